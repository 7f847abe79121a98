import { expect, test } from 'vitest';
import { decompose, solve, verify } from '../../src/index.js';
import { Workers } from '../../src/workers/pool.js';
import { heldSolve } from '../support/processes.js';
import { example, expectProblem, useServer } from '../support/server.js';

const server = useServer();
const post = (body) => server.api.post('/v1/verifications').send(body);
const { game } = example('port-smuggling');
const result = await solve(game);

test('a true result is exact, a false one has the faults that the library finds, and nothing is stored', async () => {
  expect((await post({ game, result }).expect(200)).body).toMatchObject({ exact: true, faults: [] });
  const forged = { ...result, critical: [] };
  const { body } = await post({ game, result: forged }).expect(200);
  expect(body).toEqual(await verify(game, forged));
  expect(body.faults).toHaveLength(4);
  for (const list of ['games', 'equilibria']) expect((await server.api.get(`/v1/${list}`)).body.items).toEqual([]);
});

test('a decomposition is checked too', async () => {
  const decomposition = example('committee');
  const { body } = await post({ decomposition, result: await decompose(decomposition) }).expect(200);
  expect(body).toMatchObject({ exact: true, faults: [] });
});

test('a game may name a stored network', async () => {
  const { network, ...rest } = game;
  const { id } = (await server.api.post('/v1/networks').send(network).expect(201)).body;
  expect((await post({ game: { ...rest, networkId: id }, result }).expect(200)).body.exact).toBe(true);
  expectProblem(
    await post({ game: { ...rest, networkId: 'gone' }, result }),
    422,
    'unknown-network',
    '/game/networkId',
  );
});

test('a gap that cannot be worked out is still a number', async () => {
  const { body } = await post({ game: example('airport-dogs').game, result }).expect(200);
  expect(body).toMatchObject({ exact: false, gap: Number.MAX_VALUE });
});

test('bad requests are refused, with a pointer to the cause', async () => {
  expectProblem(await post({ result }), 400, 'invalid-request', '/game');
  expectProblem(await post({ game }), 400, 'invalid-request', '/result');
  expectProblem(
    await post({ game, decomposition: example('committee'), result }),
    400,
    'invalid-request',
    '/decomposition',
  );
  expectProblem(await post({ game, result: { ...result, critical: 1 } }), 400, 'invalid-request', '/result/critical');
  expectProblem(await post({ game: { ...game, sinks: ['moon'] }, result }), 422, 'unknown-node', '/game/sinks/0');
});

test('a task that outlasts its seconds is ended', async () => {
  const workers = new Workers(256);
  const input = Buffer.from(JSON.stringify(heldSolve().request.game));
  const task = workers.run('solve', { collection: 'equilibria', input, options: {} }, { seconds: 0.01 });
  await expect(task).rejects.toMatchObject({ code: 'time-limit' });
  await workers.close();
});
