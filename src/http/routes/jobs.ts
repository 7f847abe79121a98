/** The life cycle that equilibria and decompositions have in common. */

import type { FastifyReply } from 'fastify';
import Type, { type TSchema } from 'typebox';
import { asBuffer } from '../../formats/text/encodings.js';
import { CordonError, refusal } from '../../model/errors.js';
import { Closed, StoredId } from '../../model/schema.js';
import type { Backend } from '../../service/backend.js';
import { createJob } from '../../service/create.js';
import { awaitJob, cancel, remove, requireDocument, requireJob, requireResult } from '../../service/lifecycle.js';
import { inputOf, type Job, listJobs, UNFINISHED } from '../../store/jobs.js';
import type { JobCollection } from '../../store/tables.js';
import type { App, Context } from '../context.js';
import { exampleBodies } from '../examples.js';
import { bodyBytes, releaseBody } from '../plugins/bodies.js';
import { creationOf } from '../plugins/input.js';
import { asDownload, chosenFormat, FormatParameter, MEDIA_TYPES } from '../plugins/negotiation.js';
import { sendWithDocument } from '../replies.js';
import {
  answer,
  deleted,
  IdempotencyHeader,
  IdParameter,
  jobFields,
  namedPageFields,
  PageOf,
  problems,
} from '../schemas.js';
import { renameRoute } from './names.js';
import { progressRoute } from './progress.js';

export interface JobResource {
  collection: JobCollection;
  /** Capitalised, as is `plural`. */
  noun: string;
  plural: string;
  request: TSchema;
  result: TSchema;
  exampleId: string;
  onCreate: { summary: string; description: string };
}

const FORMATS = ['json', 'csv', 'geojson'] as const;
const JobSummary = Type.Object(jobFields, { title: 'Job' });

const Keep = Type.Optional(
  Type.Boolean({
    description:
      'With `false`, for a what-if, all that the request stored is deleted before it is answered, solved or not.',
  }),
);

function Wait(seconds: number): Type.TNumber {
  return Type.Optional(
    Type.Number({
      minimum: 0,
      maximum: 3600,
      default: seconds,
      description: 'The most seconds to wait for the result.',
    }),
  );
}

export function jobRoutes(app: App, context: Context, resource: JobResource): void {
  const { collection, noun, exampleId } = resource;
  const Whole = Type.Object({ ...jobFields, result: Type.Optional(resource.result) }, { title: noun });
  const one = { tags: [collection], params: IdParameter(exampleId), querystring: Closed({}) };

  function waitFor(reply: FastifyReply, id: string, seconds: number): Promise<Job> {
    return awaitJob(
      reply.request.backend,
      { collection, id },
      seconds,
      () => context.phase() === 'closing' || reply.raw.destroyed,
    );
  }

  async function sendJob(reply: FastifyReply, job: Job): Promise<FastifyReply> {
    if (job.status !== 'solved') return reply.send(job);
    return sendWithDocument(
      reply,
      job,
      'result',
      await requireDocument(reply.request.backend, { collection, id: job.id, name: 'result' }),
    );
  }

  async function resultOrRefusal(backend: Backend, { id, status, error }: Job): Promise<Buffer> {
    if (error) throw new CordonError(error);
    if (status === 'solved') return requireDocument(backend, { collection, id, name: 'result' });
    throw refusal(422, 'time-limit', 'It was not solved within "wait", and is not kept.', '/wait');
  }

  app.post(
    `/v1/${collection}`,
    {
      schema: {
        ...resource.onCreate,
        tags: [collection],
        operationId: `create${noun}`,
        'x-role': 'planner',
        headers: IdempotencyHeader,
        querystring: Closed({ wait: Wait(30), keep: Keep }),
        body: { ...resource.request, 'x-examples': exampleBodies(collection, exampleId) },
        response: {
          200: answer('Solved, and not kept.', Whole),
          201: answer('Solved.', Whole),
          202: answer('Accepted, and not solved yet. Ask again at `Location`.', JobSummary),
          ...problems(400, 413, 422),
        },
      },
    },
    async (request, reply) => {
      const creation = await creationOf(request, bodyBytes(request));
      const { id, isNew, newGameId } = await createJob(request.backend, collection, bodyBytes(request), creation);
      releaseBody(request);
      const discard = (): Promise<void> => remove(request.backend, newGameId ? 'games' : collection, newGameId ?? id);
      const job = await waitFor(reply, id, request.query.wait);
      if (isNew && request.query.keep === false)
        return sendWithDocument(reply, job, 'result', await resultOrRefusal(request.backend, job).finally(discard));
      if (isNew && job.error && job.error.status < 500) {
        // The caller gets a refusal and no id, so nothing is left behind.
        await discard();
        throw new CordonError(job.error);
      }
      reply.header('location', `/v1/${collection}/${id}`);
      if (job.error) throw new CordonError(job.error);
      return sendJob(reply.code(job.status === 'solved' ? 201 : 202), job);
    },
  );

  const gameId = Type.Optional(StoredId('Only the equilibria of this game.'));
  app.get(
    `/v1/${collection}`,
    {
      schema: {
        tags: [collection],
        operationId: `list${resource.plural}`,
        'x-role': 'viewer',
        summary: `List ${collection}`,
        description: 'Newest first, without their results.',
        querystring: collection === 'equilibria' ? Closed({ ...namedPageFields, gameId }) : Closed(namedPageFields),
        response: { 200: answer('A page.', PageOf(JobSummary)), ...problems(400) },
      },
    },
    (request) => listJobs(request.backend.db, collection, request.query),
  );

  app.get(
    `/v1/${collection}/:id`,
    {
      schema: {
        ...one,
        operationId: `get${noun}`,
        'x-role': 'viewer',
        summary: 'Read the status and the result',
        description: `Has \`progress\` while it runs, \`result\` when it is solved, and \`error\` when it failed. As CSV or GeoJSON, it is the plan alone: a row for each site that is inspected and each edge that the attacker uses.`,
        querystring: Closed({ wait: Wait(0), format: FormatParameter(FORMATS) }),
        response: {
          200: answer('As it stands.', Whole, [MEDIA_TYPES.csv, MEDIA_TYPES.geojson]),
          ...problems(400, 404, 409, 422),
        },
      },
    },
    async (request, reply) => {
      const job = await waitFor(reply, request.params.id, request.query.wait);
      const format = chosenFormat(request, FORMATS);
      if (format === 'json') return sendJob(reply, job);
      const result = await requireResult(request.backend, { collection, id: job.id });
      const input = await requireDocument(request.backend, inputOf({ ...job, collection }));
      const plan = await context.workers.run('exportPlan', { input, result, format });
      return asDownload(reply, `plan-${job.id}`, format).send(asBuffer(plan));
    },
  );

  progressRoute(app, context, resource);
  renameRoute(app, context, { ...resource, summary: JobSummary }, (backend, id) =>
    requireJob(backend, { collection, id }),
  );

  app.delete(
    `/v1/${collection}/:id`,
    {
      schema: {
        ...one,
        operationId: `delete${noun}`,
        'x-role': 'planner',
        summary: 'Delete it',
        description: 'Stops it first if it is running.',
        response: { ...deleted, ...problems(404) },
      },
    },
    async ({ backend, params }, reply) => {
      await remove(backend, collection, params.id);
      return reply.code(204).send();
    },
  );

  app.post(
    `/v1/${collection}/:id/cancel`,
    {
      schema: {
        ...one,
        operationId: `cancel${noun}`,
        'x-role': 'planner',
        summary: 'Stop solving',
        description: `Cancels it if it is ${UNFINISHED.join(' or ')}. One that has finished stays as it is; see \`status\`.`,
        response: { 200: answer('As it stands now.', JobSummary), ...problems(404) },
      },
    },
    ({ backend, params }) => cancel(backend, { collection, id: params.id }),
  );
}
