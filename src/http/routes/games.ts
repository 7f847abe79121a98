import Type from 'typebox';
import { asBuffer } from '../../formats/text/encodings.js';
import { Game } from '../../games/kinds.js';
import { Audit, AuditBody, RosterFileOptions } from '../../model/audit.js';
import { Closed } from '../../model/schema.js';
import { SiteListOptions } from '../../model/site-list.js';
import { auditStoredGame } from '../../service/audits.js';
import { createGame, createGameOfSites } from '../../service/create.js';
import type { App, Context } from '../context.js';
import { EXAMPLE_AUDITED_GAME, EXAMPLE_GAME, EXAMPLE_SITES, exampleBodies, exampleText } from '../examples.js';
import { bodyBytes } from '../plugins/bodies.js';
import { creationOf } from '../plugins/input.js';
import { JSON_TYPE } from '../replies.js';
import { answer, gameFields, IdempotencyHeader, IdParameter, problems } from '../schemas.js';
import { entryRoutes, sendCreated } from './entries.js';
import { placesRoute } from './places.js';

const GameSummary = Type.Object(gameFields, { title: 'GameSummary' });

export function gameRoutes(app: App, context: Context): void {
  app.post(
    '/v1/games',
    {
      schema: {
        tags: ['games'],
        operationId: 'createGame',
        'x-role': 'planner',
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
      return sendCreated(reply, 'games', await createGame(request.backend, body, await creationOf(request, body)));
    },
  );

  app.post(
    '/v1/games/from-sites',
    {
      schema: {
        tags: ['games'],
        operationId: 'createGameFromSites',
        'x-role': 'planner',
        summary: 'Make a targets game of a spreadsheet',
        description:
          'The body is a CSV file or an xlsx workbook (`curl --data-binary @file`) with a row for each site: its name, its value or four payoffs, and if you like its detection, least coverage and position. `mapping` in the answer says which columns were used.',
        headers: IdempotencyHeader,
        querystring: SiteListOptions,
        body: { content: { 'text/csv': { schema: Type.String({ examples: [exampleText(EXAMPLE_SITES)] }) } } },
        response: { 201: answer('The game is stored.', GameSummary), ...problems(400, 413, 422) },
      },
    },
    async (request, reply) => {
      const file = bodyBytes(request);
      const creation = await creationOf(request, file, JSON.stringify(request.query));
      return sendCreated(reply, 'games', await createGameOfSites(request.backend, file, request.query, creation));
    },
  );

  const uniformRoster = ['north-gate', 'south-gate', 'ferry'].map((site, _, all) => ({
    probability: 1 / 3,
    inspect: all.filter((other) => other !== site),
  }));
  const weeklyRota = Array.from({ length: 28 }, (_, day) => ({
    date: `2027-02-${String(day + 1).padStart(2, '0')}`,
    inspect: uniformRoster[(day % 7) % 3].inspect,
  }));
  app.post(
    '/v1/games/:id/audits',
    {
      schema: {
        tags: ['games'],
        operationId: 'auditStrategy',
        'x-role': 'planner',
        summary: 'Audit a strategy or a roster of your own',
        description:
          "For a `checkpoint` or `targets` game: the attacker's best response to your strategy, and what it gains. A dated `roster` is also searched for patterns and compared with the equilibrium; it may be the body itself, as CSV or xlsx. Nothing is stored. The search for a route stops after 60 seconds, with bounds.",
        params: IdParameter(EXAMPLE_AUDITED_GAME),
        querystring: RosterFileOptions,
        body: {
          ...AuditBody,
          'x-examples': {
            uniform: { summary: 'Two of the three entrances, evenly', value: { strategy: uniformRoster } },
            rota: { summary: 'Four weeks of a weekly rota', value: { roster: weeklyRota } },
          },
        },
        response: { 200: answer('The best response.', Audit), ...problems(400, 404, 413, 422) },
      },
    },
    async (request, reply) => {
      const audit = await auditStoredGame(request.backend, request.params.id, bodyBytes(request), request.query);
      return reply.type(JSON_TYPE).send(asBuffer(audit));
    },
  );

  placesRoute(app, 'games', EXAMPLE_GAME);
  entryRoutes(app, context, {
    collection: 'games',
    noun: 'Game',
    summary: GameSummary,
    document: Game,
    exampleId: EXAMPLE_GAME,
    onDelete: 'Its equilibria go with it, and those that are running are stopped.',
  });
}
