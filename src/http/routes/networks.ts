import Type from 'typebox';
import { asBuffer } from '../../formats/text/encodings.js';
import { ImportOptions } from '../../model/import.js';
import { Network } from '../../model/network.js';
import { Closed } from '../../model/schema.js';
import { Place, placeQueryFields } from '../../places/schema.js';
import { createNetwork } from '../../service/create.js';
import { requireDocument } from '../../service/lifecycle.js';
import type { App, Context } from '../context.js';
import { EXAMPLE_NETWORK, exampleText } from '../examples.js';
import { creationOf } from '../plugins/input.js';
import { readUpload } from '../plugins/uploads.js';
import { JSON_TYPE } from '../replies.js';
import {
  answer,
  IdempotencyHeader,
  IdParameter,
  networkEntryFields,
  PageOf,
  positionPageFields,
  problems,
} from '../schemas.js';
import { entryRoutes, sendCreated } from './entries.js';

const File = Type.String({ format: 'binary' });
const NetworkSummary = Type.Object(networkEntryFields, { title: 'NetworkSummary' });
const Places = Type.Object({
  ...PageOf(Place).properties,
  total: Type.Integer({ description: 'On all pages.' }),
  labels: Type.Array(Type.String(), { description: 'The labels that `q` matches, each once, up to `limit`.' }),
});

export function networkRoutes(app: App, context: Context): void {
  app.post(
    '/v1/networks',
    {
      schema: {
        tags: ['networks'],
        operationId: 'createNetwork',
        'x-role': 'planner',
        summary: 'Read a network from a file',
        description:
          'A table, a graph file or a map layer in any `format`, gzipped or not. Send it as the body with any content type (`curl --data-binary @file`), or as the multipart field `file`, with coordinates in `nodes` if you like. `mapping` in the answer says which columns were used. Games then name the network by `networkId`.',
        headers: IdempotencyHeader,
        querystring: ImportOptions,
        body: {
          content: {
            'text/plain': { schema: Type.String({ examples: [exampleText(EXAMPLE_NETWORK)] }) },
            'multipart/form-data': { schema: Type.Object({ file: File, nodes: Type.Optional(File) }) },
          },
        },
        response: { 201: answer('The network is stored.', NetworkSummary), ...problems(400, 413, 422) },
      },
    },
    async (request, reply) => {
      const { files, options } = await readUpload(request);
      const creation = await creationOf(request, files.network, files.nodes ?? '', JSON.stringify(options));
      return sendCreated(reply, 'networks', await createNetwork(request.backend, files, options, creation));
    },
  );

  app.get(
    '/v1/networks/:id/places',
    {
      schema: {
        tags: ['networks'],
        operationId: 'findPlaces',
        'x-role': 'viewer',
        summary: 'Find nodes and edges by name or position',
        description:
          'Search with `q`, `near` or both. `at` gives the nodes of one place, for the sources or targets of a game; a name that several places share gets 422 `ambiguous-place`, with the candidates in `errors`.',
        params: IdParameter(EXAMPLE_NETWORK),
        querystring: Closed({ ...placeQueryFields, ...positionPageFields }),
        response: { 200: answer('A page.', Places), ...problems(400, 404, 413, 422) },
      },
    },
    async ({ backend, params: { id }, query: { cursor, limit, ...query } }, reply) => {
      const network = await requireDocument(backend, { collection: 'networks', id, name: 'input' });
      const page = await context.workers.run('pagePlaces', { network, query, first: Number(cursor ?? 0), limit });
      return reply.type(JSON_TYPE).send(asBuffer(page));
    },
  );

  entryRoutes(app, context, {
    collection: 'networks',
    noun: 'Network',
    summary: NetworkSummary,
    document: Network,
    exampleId: EXAMPLE_NETWORK,
    onDelete: 'Games that were made from it keep their own copy.',
  });
}
