import Type from 'typebox';
import { createGame } from '../../jobs/create.js';
import { Game } from '../../model/game.js';
import { Closed } from '../../model/schema.js';
import type { App, Context } from '../context.js';
import { EXAMPLE_GAME, exampleBodies } from '../examples.js';
import { bodyBytes, creationOf } from '../plugins/input.js';
import { answer, gameFields, IdempotencyHeader, problems } from '../schemas.js';
import { entryRoutes, sendCreated } from './entries.js';

const GameSummary = Type.Object(gameFields, { title: 'GameSummary' });

export function gameRoutes(app: App, context: Context): void {
  app.post(
    '/v1/games',
    {
      schema: {
        tags: ['games'],
        operationId: 'createGame',
        summary: 'Check and store a game',
        description:
          'Solve it later by posting its id as `gameId` to `/v1/equilibria`. A game that is refused is not stored.',
        headers: IdempotencyHeader,
        querystring: Closed({}),
        body: { ...Game, 'x-examples': exampleBodies('games', EXAMPLE_GAME) },
        response: { 201: answer('The game is stored.', GameSummary), ...problems(400, 413, 422) },
      },
    },
    async (request, reply) => {
      const body = bodyBytes(request);
      return sendCreated(reply, context, 'games', await createGame(context, body, await creationOf(request, body)));
    },
  );

  entryRoutes(app, context, {
    collection: 'games',
    noun: 'Game',
    summary: GameSummary,
    document: Game,
    exampleId: EXAMPLE_GAME,
    onDelete: 'Its equilibria go with it, and those that are running are stopped.',
  });
}
