import Type from 'typebox';
import { asBuffer } from '../../formats/text/encodings.js';
import { GameResult } from '../../games/kinds.js';
import { EquilibriumRequest } from '../../games/requests.js';
import { Route } from '../../model/routes.js';
import { Closed } from '../../model/schema.js';
import type { Drawables } from '../../service/drawables.js';
import { requireDocument, requireJob, requireResult } from '../../service/lifecycle.js';
import { inputOf } from '../../store/jobs.js';
import type { App, Context } from '../context.js';
import { EXAMPLE_GAME } from '../examples.js';
import { JSON_TYPE } from '../replies.js';
import { answer, IdParameter, PageOf, positionPageFields, problems } from '../schemas.js';
import { type JobResource, jobRoutes } from './jobs.js';
import { strategyRoutes } from './strategies.js';

const equilibria: JobResource = {
  collection: 'equilibria',
  noun: 'Equilibrium',
  plural: 'Equilibria',
  request: EquilibriumRequest,
  result: GameResult,
  exampleId: EXAMPLE_GAME,
  onCreate: {
    summary: 'Solve a game',
    description:
      'Takes a `game`, which is stored too, or the `gameId` of a stored one. `result.defender.sites` says where to inspect and how often, and `result.certificate` that neither player can do better.',
  },
};

export function equilibriumRoutes(app: App, context: Context, drawables: Drawables): void {
  jobRoutes(app, context, equilibria);
  strategyRoutes(app, context, drawables, equilibria);

  app.get(
    '/v1/equilibria/:id/summary',
    {
      schema: {
        tags: ['equilibria'],
        operationId: 'summariseEquilibrium',
        'x-role': 'viewer',
        summary: 'Read the outcome in words',
        description: 'A few sentences for people. Their wording may change between releases.',
        params: IdParameter(EXAMPLE_GAME),
        querystring: Closed({}),
        response: {
          200: answer('The sentences.', Type.Object({ outcome: Type.Array(Type.String()) })),
          ...problems(400, 404, 409),
        },
      },
    },
    async ({ backend, params }) => {
      const key = { collection: 'equilibria', id: params.id } as const;
      const result = await requireResult(backend, key);
      const input = await requireDocument(backend, inputOf({ ...(await requireJob(backend, key)), ...key }));
      return context.workers.run('summarise', { input, result });
    },
  );

  app.get(
    '/v1/equilibria/:id/routes',
    {
      schema: {
        tags: ['equilibria'],
        operationId: 'listEquilibriumRoutes',
        'x-role': 'viewer',
        summary: "Page through the attacker's routes",
        description: 'For games on a network. A page of very long routes may be shorter than `limit`.',
        params: IdParameter(EXAMPLE_GAME),
        querystring: Closed(positionPageFields),
        response: { 200: answer('A page.', PageOf(Route)), ...problems(400, 404, 409) },
      },
    },
    async ({ backend, params, query }, reply) => {
      const result = await requireResult(backend, { collection: 'equilibria', id: params.id });
      const page = await context.workers.run('pageRoutes', {
        result,
        first: Number(query.cursor ?? 0),
        limit: query.limit,
      });
      return reply.type(JSON_TYPE).send(asBuffer(page));
    },
  );
}
