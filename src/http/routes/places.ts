/** Searches a stored network, or the copy of one that a game keeps. */
import Type from 'typebox';
import { asBuffer } from '../../formats/text/encodings.js';
import { Closed } from '../../model/schema.js';
import { Place, placeQueryFields } from '../../places/schema.js';
import { requireDocument } from '../../service/lifecycle.js';
import type { App } from '../context.js';
import { JSON_TYPE } from '../replies.js';
import { answer, IdParameter, PageOf, positionPageFields, problems } from '../schemas.js';

const Places = Type.Object({
  ...PageOf(Place).properties,
  total: Type.Integer({ description: 'On all pages.' }),
  labels: Type.Array(Type.String(), { description: 'The labels that `q` matches, each once, up to `limit`.' }),
});

export function placesRoute(app: App, collection: 'networks' | 'games', exampleId: string): void {
  app.get(
    `/v1/${collection}/:id/places`,
    {
      schema: {
        tags: [collection],
        operationId: collection === 'networks' ? 'findPlaces' : 'findPlacesInGame',
        'x-role': 'viewer',
        summary: 'Find nodes and edges by name or position',
        description:
          'Search with `q`, `near` or both. `at` gives the nodes of one place, for the sources or targets of a game; a name that several places share gets 422 `ambiguous-place`, with the candidates in `errors`.',
        params: IdParameter(exampleId),
        querystring: Closed({ ...placeQueryFields, ...positionPageFields }),
        response: { 200: answer('A page.', Places), ...problems(400, 404, 413, 422) },
      },
    },
    async ({ backend, params: { id }, query: { cursor, limit, ...query } }, reply) => {
      const network = await requireDocument(backend, { collection, id, name: 'input' });
      const page = await backend.workers.run('pagePlaces', { network, query, first: Number(cursor ?? 0), limit });
      return reply.type(JSON_TYPE).send(asBuffer(page));
    },
  );
}
