import { expect, test } from 'vitest';
import { example, expectProblem, useServer } from '../support/server.js';

const server = useServer();
const stored = async (game) => (await server.api.post('/v1/games').send(game).expect(201)).body.id;
const change = (gameId, changes) => server.api.post('/v1/equilibria').send({ gameId, changes });

test('a changed game is solved and stored as a new one, and the first stays as it was', async () => {
  const { game } = example('city-checkpoints');
  const gameId = await stored(game);
  const { body } = await change(gameId, { teams: null, budget: 3, name: 'By budget' }).expect(201);
  const { teams: _, ...rest } = game;
  expect((await server.api.get(`/v1/games/${body.gameId}`)).body).toMatchObject({ basedOn: gameId, name: 'By budget' });
  expect((await server.api.get(`/v1/games/${body.gameId}`)).body.game).toEqual({
    ...rest,
    budget: 3,
    name: 'By budget',
  });
  expect((await server.api.get(`/v1/games/${gameId}`)).body.game).toEqual(game);
});

test('objects are merged, whatever their keys', async () => {
  const system = {
    type: 'explicit',
    elements: ['__proto__', 'b'],
    sets: [{ elements: ['__proto__', 'b'], requirement: 1 }],
  };
  const gameId = await stored({ kind: 'deterrence', system, inspectionCosts: { b: 5 } });
  const { body } = await server.api
    .post('/v1/equilibria')
    .type('json')
    .send(`{ "gameId": "${gameId}", "changes": { "inspectionCosts": { "__proto__": 7 } } }`)
    .expect(201);
  expect(body.result.defender.expectedCost).toBe(5);
});

test('changes that make no game are refused where they stand, and nothing is stored', async () => {
  const gameId = await stored(example('city-checkpoints').game);
  const count = async () => (await server.api.get('/v1/games')).body.items.length;
  const before = await count();
  expect(expectProblem(await change(gameId, { teems: 3 }), 400, 'invalid-request', '/changes/teems')).toMatch(
    /"teams"/,
  );
  expectProblem(await change(gameId, { teams: 0, always: ['ferry'] }), 422, 'rules-conflict', '/changes/always/0');
  expectProblem(await change('none', {}), 422, 'unknown-game', '/gameId');
  expectProblem(await change(undefined, { teams: 3 }), 400, 'invalid-request', '/changes');
  expect(await count()).toBe(before);
});
