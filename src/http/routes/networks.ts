import Type from 'typebox';
import { ImportOptions } from '../../model/import.js';
import { Network } from '../../model/network.js';
import { createNetwork } from '../../service/create.js';
import type { App, Context } from '../context.js';
import { EXAMPLE_NETWORK, exampleText } from '../examples.js';
import { creationOf } from '../plugins/input.js';
import { readUpload } from '../plugins/uploads.js';
import { answer, IdempotencyHeader, networkEntryFields, problems } from '../schemas.js';
import { entryRoutes, sendCreated } from './entries.js';
import { placesRoute } from './places.js';

const File = Type.String({ format: 'binary' });
const NetworkSummary = Type.Object(networkEntryFields, { title: 'NetworkSummary' });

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

  placesRoute(app, 'networks', EXAMPLE_NETWORK);
  entryRoutes(app, context, {
    collection: 'networks',
    noun: 'Network',
    summary: NetworkSummary,
    document: Network,
    exampleId: EXAMPLE_NETWORK,
    onDelete: 'Games that were made from it keep their own copy.',
  });
}
