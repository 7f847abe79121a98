import { expect, test } from 'vitest';
import { listRoutes, listStrategy, sample, solve } from '../../src/index.js';
import { gridGame } from '../support/networks.js';
import { allPages, example, expectProblem, scratchFolder, startApp, useServer } from '../support/server.js';

const server = useServer();
const restartFolder = scratchFolder();
const { game } = example('port-smuggling');
const post = (body, query = {}) => server.api.post('/v1/equilibria').query(query).send(body);

test('the server and the library give one equilibrium and the same draws', async () => {
  const { body, headers } = await post({ game }).expect(201);
  const expected = await solve(game);
  expect(body.result).toEqual({ ...expected, solver: { engine: 'glpk', seconds: expect.any(Number) } });
  await server.api.get(headers.location).expect(200, body);
  const request = { count: 5000, seed: 'a secret' };
  await server.api.post(`${headers.location}/samples`).send(request).expect(200, sample(expected, request));
});

test('a stored game is read back as given, solved by its id, and deleted with its equilibria', async () => {
  const { body: stored } = await server.api.post('/v1/games').send(game).expect(201);
  expect(stored).toMatchObject({ kind: game.kind, name: game.name, warnings: [] });
  await server.api.get(`/v1/games/${stored.id}`).expect(200, { ...stored, game });
  const ids = [];
  for (const engine of ['glpk', 'network-simplex', 'auto'])
    ids.unshift((await post({ gameId: stored.id, options: { engine } }).expect(201)).body.id);
  const listed = await allPages(server.api, `/v1/equilibria?gameId=${stored.id}`, 2);
  expect(listed.map(({ id, result }) => [id, result])).toEqual(ids.map((id) => [id, undefined]));

  await server.api.post(`/v1/equilibria/${ids[0]}/samples`).expect(200);
  await server.api.delete(`/v1/games/${stored.id}`).expect(204);
  expectProblem(await server.api.get(`/v1/equilibria/${ids[1]}`), 404, 'not-found');
  expectProblem(await server.api.post(`/v1/equilibria/${ids[0]}/samples`), 404, 'not-found');
  expectProblem(await server.api.delete(`/v1/games/${stored.id}`), 404, 'not-found');
});

test('lists too long for the result are paged whole', async () => {
  const { body, headers } = await post({ game: gridGame(60) }).expect(201);
  expect([body.result.defender.strategy, body.result.attacker.routes]).toEqual([null, null]);
  expect(await allPages(server.api, `${headers.location}/strategy`, 333)).toEqual([...listStrategy(body.result)]);
  expect(await allPages(server.api, `${headers.location}/routes`, 333)).toEqual([...listRoutes(body.result)]);
});

test('any text is an id', async () => {
  const ids = ['__proto__', 'constructor', '007', 'a,b', 'Zürich', '"\\\u0000', '', '🚚'.repeat(250)];
  const edges = ids.flatMap((id, i) => [
    { id, from: 7, to: id, capacity: 1, inspectionCost: i % 2 ? 0.5 : 9 },
    { from: id, to: 't', inspectable: false },
  ]);
  const { body } = await post({
    game: { ...game, name: '\u0000', network: { edges }, sources: ['7'], sinks: ['t'] },
  }).expect(201);
  const { defender, certificate } = body.result;
  expect(Object.keys(certificate.capacityPrices)).toEqual(ids.filter((_, i) => i % 2 === 0));
  const { body: drawn } = await server.api.post(`/v1/equilibria/${body.id}/samples`).expect(200);
  expect(drawn.samples[0].inspect).toEqual(ids.filter((_, i) => i % 2 === 1));
  expect(defender.supportSize).toBe(1);
});

test('after a restart, equilibria and seeded draws are the same', async () => {
  const read = async ({ api }, path) => [
    (await api.get(path).expect(200)).text,
    (await api.post(`${path}/samples`).send({ count: 50, seed: 's' }).expect(200)).text,
  ];
  const first = await startApp({ DATA_DIR: restartFolder });
  const { location } = (await first.api.post('/v1/equilibria').send({ game }).expect(201)).headers;
  const before = await read(first, location);
  await first.app.close();
  const second = await startApp({ DATA_DIR: restartFolder });
  expect(await read(second, location)).toEqual(before);
  await second.app.close();
});
