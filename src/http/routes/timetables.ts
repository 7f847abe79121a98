import Type from 'typebox';
import { asBuffer } from '../../formats/text/encodings.js';
import { FeedContents, FeedOptions, PlacedRiders, RiderOptions, timetableReportFields } from '../../model/feed.js';
import { Timetable } from '../../model/timetable.js';
import { createTimetable } from '../../service/create.js';
import { requireDocument } from '../../service/lifecycle.js';
import { inputLimits } from '../../service/settings.js';
import type { App, Context } from '../context.js';
import { EXAMPLE_RIDERS, EXAMPLE_TIMETABLE, exampleText } from '../examples.js';
import { bodyBytes } from '../plugins/bodies.js';
import { creationOf } from '../plugins/input.js';
import { JSON_TYPE } from '../replies.js';
import { answer, entryFields, IdempotencyHeader, IdParameter, problems } from '../schemas.js';
import { entryRoutes, sendCreated } from './entries.js';

const TimetableSummary = Type.Object({ ...entryFields, ...timetableReportFields }, { title: 'TimetableSummary' });
const feedUpload = {
  tags: ['timetables'],
  querystring: FeedOptions,
  body: { content: { 'application/zip': { schema: Type.String({ format: 'binary' }) } } },
};

export function timetableRoutes(app: App, context: Context): void {
  const limits = inputLimits(context.settings);

  app.post(
    '/v1/timetables',
    {
      schema: {
        ...feedUpload,
        operationId: 'createTimetable',
        'x-role': 'planner',
        summary: 'Read one day of a GTFS feed',
        description:
          'Send the zip as the body (`curl --data-binary @feed.zip`). Without a `date`, or for one with no service, the refusal lists the feed’s `dates`. Games then name the timetable by `timetableId`.',
        headers: IdempotencyHeader,
        response: { 201: answer('The timetable is stored.', TimetableSummary), ...problems(400, 413, 422) },
      },
    },
    async (request, reply) => {
      const file = bodyBytes(request);
      const creation = await creationOf(request, file, JSON.stringify(request.query));
      return sendCreated(reply, 'timetables', await createTimetable(request.backend, file, request.query, creation));
    },
  );

  app.post(
    '/v1/timetables/preview',
    {
      schema: {
        ...feedUpload,
        operationId: 'previewFeed',
        'x-role': 'planner',
        summary: 'List the dates and lines of a GTFS feed',
        description: 'For choosing `date` and `lines`. Nothing is stored.',
        response: { 200: answer('What the feed has.', FeedContents), ...problems(400, 413, 422) },
      },
    },
    (request) => context.workers.run('previewFeed', { file: bodyBytes(request), options: request.query, limits }),
  );

  app.post(
    '/v1/timetables/:id/rides',
    {
      schema: {
        tags: ['timetables'],
        operationId: 'placeRiders',
        'x-role': 'planner',
        summary: 'Spread counts of riders over the trips',
        description:
          'The body is a CSV file or an xlsx workbook with the columns `from`, `to`, `hour` and `count`. Nothing is stored: put `rides` in a game.',
        params: IdParameter(EXAMPLE_TIMETABLE),
        querystring: RiderOptions,
        body: { content: { 'text/csv': { schema: Type.String({ examples: [exampleText(EXAMPLE_RIDERS)] }) } } },
        response: { 200: answer('The rides, and what could not be placed.', PlacedRiders), ...problems(400, 404, 413) },
      },
    },
    async (request, reply) => {
      const key = { collection: 'timetables', id: request.params.id, name: 'input' } as const;
      const timetable = await requireDocument(request.backend, key);
      const task = { file: bodyBytes(request), timetable, options: request.query, limits };
      return reply.type(JSON_TYPE).send(asBuffer(await context.workers.run('placeRiders', task)));
    },
  );

  entryRoutes(app, context, {
    collection: 'timetables',
    noun: 'Timetable',
    summary: TimetableSummary,
    document: Timetable,
    exampleId: EXAMPLE_TIMETABLE,
    onDelete: 'Games that were made from it keep their own copy.',
  });
}
