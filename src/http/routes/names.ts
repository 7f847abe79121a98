/** Renaming, which all that is stored has in common. */

import type { TObject } from 'typebox';
import { Closed } from '../../model/schema.js';
import type { Backend } from '../../service/backend.js';
import { rename } from '../../service/lifecycle.js';
import type { Collection } from '../../store/tables.js';
import type { App, Context } from '../context.js';
import { smallBody } from '../plugins/input.js';
import { answer, IdParameter, problems, Renaming } from '../schemas.js';

export function renameRoute(
  app: App,
  context: Context,
  {
    collection,
    noun,
    summary,
    exampleId,
  }: { collection: Collection; noun: string; summary: TObject; exampleId: string },
  read: (backend: Backend, id: string) => Promise<object>,
): void {
  app.patch(
    `/v1/${collection}/:id`,
    {
      schema: {
        tags: [collection],
        operationId: `rename${noun}`,
        'x-role': 'planner',
        summary: 'Rename it',
        description:
          collection === 'equilibria'
            ? 'An equilibrium goes by the name of its game, so this renames the game.'
            : 'Nothing else can be changed. Names need not differ.',
        params: IdParameter(exampleId),
        querystring: Closed({}),
        body: { ...Renaming, 'x-examples': { name: { summary: 'A new name', value: { name: 'Spring' } } } },
        response: { 200: answer('As it stands now.', summary), ...problems(400, 404) },
      },
    },
    async (request) => {
      await rename(request.backend, collection, request.params.id, smallBody(request, Renaming, context.settings).name);
      return read(request.backend, request.params.id);
    },
  );
}
