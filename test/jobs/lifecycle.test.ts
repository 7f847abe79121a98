import { expect, test } from 'vitest';
import { range } from '../support/brute-force.js';
import { gridGame } from '../support/networks.js';
import { eventually, heldSolve, submit, untilPhase } from '../support/processes.js';
import { example, expectProblem, useServer } from '../support/server.js';

const server = useServer({ SOLVERS: '1' });
const small = example('port-smuggling');

test('quick games of any size pass long ones, which can be watched, cancelled and deleted', async () => {
  const { api } = server;
  const paths = [];
  for (const _ of range(3)) paths.push(await submit(api, heldSolve('large').request));
  const statuses = async () => Promise.all(paths.map(async (path) => (await api.get(path)).body.status));
  await eventually(async () => expect((await statuses()).sort()).toEqual(['queued', 'queued', 'running']));
  if ((await statuses())[0] !== 'running') paths.unshift(...paths.splice((await statuses()).indexOf('running'), 1));
  for (const body of [small, { game: gridGame(45) }]) await api.post('/v1/equilibria').send(body).expect(201);
  expectProblem(await api.post(`${paths[0]}/samples`), 409, 'not-solved');

  const waiting = api.get(`${paths[0]}?wait=50`).then(({ body }) => body.status);
  for (const path of [paths[1], paths[0]]) await api.post(`${path}/cancel`).expect(200);
  expect(await waiting).toBe('cancelled');
  await untilPhase(api, paths[2], 'solving');
  await api.delete(paths[2]).expect(204);
  expect(await statuses()).toEqual(['cancelled', 'cancelled', 404]);
});

test('small inputs that take long give up the short lane', async () => {
  const paths = [];
  for (const _ of range(3)) paths.push(await submit(server.api, heldSolve().request));
  await server.api.post('/v1/equilibria').send(small).expect(201);
  for (const path of paths) expect((await server.api.post(`${path}/cancel`)).body.status).toBe('cancelled');
});

test('a job that was acknowledged keeps its failure, also when its POST is retried', async () => {
  const { request, release } = heldSolve();
  const post = (wait) =>
    server.api
      .post(`/v1/equilibria?wait=${wait}`)
      .set('idempotency-key', 'late')
      .send({ ...request, options: { engine: 'network-simplex', timeLimit: 1e-9 } });
  const path = (await post(0).expect(202)).headers.location;
  release();
  expectProblem(await post(50), 422, 'time-limit');
  expect((await server.api.get(`${path}?wait=50`).expect(200)).body).toMatchObject({
    status: 'failed',
    error: { code: 'time-limit' },
  });
});

test.each([
  ['equilibria', small],
  ['games', small.game],
  ['decompositions', example('committee')],
  ['networks', small.game.network],
])('a POST to %s with the same Idempotency-Key creates nothing new', async (collection, body) => {
  const post = (key, sent = body) => server.api.post(`/v1/${collection}`).set('idempotency-key', key).send(sent);
  const [first, retried] = await Promise.all([post('one').expect(201), post('one').expect(201)]);
  expect(retried.body).toEqual(first.body);
  expect((await post('two').expect(201)).body.id).not.toBe(first.body.id);
  expectProblem(await post('one', { ...body, more: 1 }), 422, 'idempotency-key-reused');
});
