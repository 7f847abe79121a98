import { expect, test } from 'vitest';
import { heldSolve, submit } from '../support/processes.js';
import { allPages, example, expectProblem, useServer } from '../support/server.js';

const server = useServer();
const solve = async (name) =>
  (await server.api.post('/v1/equilibria').send({ game: { ...example('airport-dogs').game, name } })).body;
const names = async (path) => (await allPages(server.api, path, 1)).map(({ name }) => name);

test('plans are found by the words of their names, page by page, and renamed with their games', async () => {
  const [first] = [await solve('Töölö, spring'), await solve('Harbour 100%'), await solve('Spring in TOOLO')];
  expect(await names('/v1/equilibria?q=spring+toolo')).toEqual(['Spring in TOOLO', 'Töölö, spring']);
  expect(await names('/v1/games?q=%25')).toEqual(['Harbour 100%']);
  const { body } = await server.api.patch(`/v1/equilibria/${first.id}`).send({ name: 'Autumn' }).expect(200);
  expect(body).toMatchObject({ id: first.id, name: 'Autumn', kind: 'targets' });
  expect(await names('/v1/games?q=autumn')).toEqual(['Autumn']);
  expect(await names('/v1/equilibria?q=spring')).toEqual(['Spring in TOOLO']);
  expectProblem(await server.api.patch(`/v1/games/${first.gameId}`).send({ teams: 1 }), 400, 'invalid-request');
  expectProblem(await server.api.patch('/v1/games/none').send({ name: 'A' }), 404, 'not-found');
});

test('a decomposition has a name of its own, and a roster is printed under its new one', async () => {
  const { body } = await server.api.post('/v1/decompositions').send({ ...example('committee'), name: 'Board' });
  expect(await names('/v1/decompositions?q=board')).toEqual(['Board']);
  await server.api.patch(`/v1/decompositions/${body.id}`).send({ name: 'Panel' }).expect(200);
  expect(await names('/v1/decompositions')).toEqual(['Panel']);
  await server.api.patch('/v1/rosters/example-roster').send({ name: 'Week two' }).expect(200);
  expect((await server.api.get('/v1/rosters/example-roster/duties?format=html')).text).toContain('<h1>Week two');
});

test('a what-if leaves nothing behind, whether it is solved or not', async () => {
  const { gameId, result } = await solve('Base');
  const before = await names('/v1/games');
  const trial = await server.api.post('/v1/equilibria?keep=false').send({ gameId, changes: { teams: 0 } });
  expect(trial.status).toBe(200);
  expect(trial.body.result.payoffs.defender).toBeLessThan(result.payoffs.defender);
  expectProblem(await server.api.post('/v1/equilibria?keep=false&wait=0').send(heldSolve().request), 422, 'time-limit');
  expect(await names('/v1/games')).toEqual(before);
});

test('progress comes as events, with the time used, until the job ends', async () => {
  const { request, release } = heldSolve();
  const response = await fetch(`${server.url}${await submit(server.api, request)}/progress`);
  expect(response.headers.get('content-type')).toContain('text/event-stream');
  let text = '';
  for await (const piece of response.body.pipeThrough(new TextDecoderStream())) {
    text += piece;
    if (/event: progress\ndata: .*"phase":"solving".*"seconds":\d/.test(text)) release();
  }
  expect(text).toMatch(/event: end\ndata: .*"status":"solved".*\n\n$/);
});

test("a game's own copy of its network can be searched", async () => {
  const { body } = await server.api.get('/v1/games/example-city-checkpoints/places?at=Parliament').expect(200);
  expect(body.items.map(({ id }) => id)).toEqual(['parliament']);
  expectProblem(await server.api.get('/v1/games/example-airport-dogs/places?q=a'), 404, 'not-found');
});
