/** Listing, reading and deleting, which games, networks and rosters have in common. */
import type { FastifyReply } from 'fastify';
import Type, { type TObject, type TSchema } from 'typebox';
import { Closed } from '../../model/schema.js';
import { remove, requireDocument, requireEntry } from '../../service/lifecycle.js';
import { type EntryCollection, listEntries } from '../../store/entries.js';
import type { App, Context } from '../context.js';
import { sendWithDocument } from '../replies.js';
import { answer, deleted, IdParameter, namedPageFields, PageOf, problems } from '../schemas.js';
import { renameRoute } from './names.js';

export interface EntryResource {
  collection: EntryCollection;
  /** Capitalised. In lower case, it is the field that holds the document. */
  noun: string;
  summary: TObject;
  /** Left out where the summary is all that is read. */
  document?: TSchema;
  exampleId: string;
  onDelete: string;
}

export async function sendCreated(reply: FastifyReply, collection: EntryCollection, id: string): Promise<FastifyReply> {
  const entry = await requireEntry(reply.request.backend, collection, id);
  return reply.code(201).header('location', `/v1/${collection}/${id}`).send(entry);
}

export function entryRoutes(app: App, context: Context, resource: EntryResource): void {
  const { collection, noun, summary, document } = resource;
  // A plan says how likely an inspection is, but a roster says when it will be.
  const reader = collection === 'rosters' ? 'planner' : 'viewer';
  const field = noun.toLowerCase();
  const one = { tags: [collection], params: IdParameter(resource.exampleId), querystring: Closed({}) };

  app.get(
    `/v1/${collection}`,
    {
      schema: {
        tags: [collection],
        operationId: `list${noun}s`,
        'x-role': reader,
        summary: `List ${collection}`,
        description: 'Newest first, without their contents.',
        querystring: Closed(namedPageFields),
        response: { 200: answer('A page.', PageOf(summary)), ...problems(400) },
      },
    },
    (request) => listEntries(request.backend.db, collection, request.query),
  );

  const Whole = document
    ? Type.Object({ ...summary.properties, [field]: document }, { title: `Stored${noun}` })
    : summary;
  app.get(
    `/v1/${collection}/:id`,
    {
      schema: {
        ...one,
        operationId: `get${noun}`,
        'x-role': reader,
        summary: `Read a ${field}`,
        description: document
          ? `The ${field} is under \`${field}\`, in the form in which it can be posted again.`
          : 'Without its contents, which have a route of their own.',
        response: { 200: answer(`The ${field}.`, Whole), ...problems(404) },
      },
    },
    async ({ backend, params: { id } }, reply) => {
      const entry = await requireEntry(backend, collection, id);
      if (!document) return entry;
      return sendWithDocument(reply, entry, field, await requireDocument(backend, { collection, id, name: 'input' }));
    },
  );

  renameRoute(app, context, resource, (backend, id) => requireEntry(backend, collection, id));

  app.delete(
    `/v1/${collection}/:id`,
    {
      schema: {
        ...one,
        operationId: `delete${noun}`,
        'x-role': 'planner',
        summary: `Delete a ${field}`,
        description: resource.onDelete,
        response: { ...deleted, ...problems(404) },
      },
    },
    async ({ backend, params: { id } }, reply) => {
      await remove(backend, collection, id);
      return reply.code(204).send();
    },
  );
}
