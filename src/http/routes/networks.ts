import Type from 'typebox';
import { createNetwork } from '../../jobs/create.js';
import { ImportOptions } from '../../model/import.js';
import { Network } from '../../model/network.js';
import type { App, Context } from '../context.js';
import { EXAMPLE_NETWORK, exampleText } from '../examples.js';
import { bodyBytes, creationOf } from '../plugins/input.js';
import { answer, IdempotencyHeader, networkEntryFields, problems } from '../schemas.js';
import { entryRoutes, sendCreated } from './entries.js';

const NetworkSummary = Type.Object(networkEntryFields, { title: 'NetworkSummary' });

export function networkRoutes(app: App, context: Context): void {
  app.post(
    '/v1/networks',
    {
      schema: {
        tags: ['networks'],
        operationId: 'createNetwork',
        summary: 'Read a network from a file',
        description:
          'Send the file as the body, with any content type (`curl --data-binary @file`). `mapping` in the answer says which columns were used. Games then name the network by `networkId`.',
        headers: IdempotencyHeader,
        querystring: ImportOptions,
        body: { content: { 'text/plain': { schema: Type.String({ examples: [exampleText(EXAMPLE_NETWORK)] }) } } },
        response: { 201: answer('The network is stored.', NetworkSummary), ...problems(400, 413, 422) },
      },
    },
    async (request, reply) => {
      const network = bodyBytes(request);
      const creation = await creationOf(request, network, JSON.stringify(request.query));
      return sendCreated(
        reply,
        context,
        'networks',
        await createNetwork(context, { network }, { ...request.query }, creation),
      );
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
