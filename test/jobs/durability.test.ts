import { join } from 'node:path';
import { expect, test } from 'vitest';
import { gridGame } from '../support/networks.js';
import {
  eventually,
  expectFinishedOnce,
  finished,
  heldSolve,
  startProcess,
  submit,
  timesFinished,
  untilPhase,
} from '../support/processes.js';
import { example, expectProblem, scratchFolder } from '../support/server.js';

const folder = scratchFolder();
const serve = (name, more, wrapper) =>
  startProcess('serve', { DATA_DIR: join(folder, name), SOLVERS: '1', ...more }, wrapper);
const small = example('port-smuggling');
const onUnix = test.skipIf(process.platform === 'win32');

test('after kill -9 in mid-solve, every acknowledged job ends solved, once', async () => {
  const first = await serve('killed');
  const held = heldSolve();
  const paths = [await submit(first.api, held.request)];
  await untilPhase(first.api, paths[0], 'solving');
  paths.push((await first.api.post('/v1/equilibria?wait=0').send(small)).headers.location);
  await first.end('SIGKILL');
  expect(timesFinished(first.log, paths[0])).toBe(0);

  held.release();
  const second = await serve('killed');
  for (const path of paths) expect((await finished(second.api, path)).result.certificate.exact).toBe(true);
  await expectFinishedOnce(() => first.log + second.log, paths);
});

onUnix('SIGTERM lets a running job finish and answers those who wait', async () => {
  const server = await serve('drained', { DRAIN_SECONDS: '50' });
  const held = heldSolve('large');
  const path = await submit(server.api, held.request);
  const waiting = finished(server.api, path);
  await untilPhase(server.api, path, 'solving');
  const exit = server.end('SIGTERM');
  await eventually(() => server.api.get('/readyz').expect(503));
  held.release();
  expect([(await waiting).status, await exit]).toEqual(['solved', 0]);
});

onUnix('a job that outlasts the drain goes back to the queue', async () => {
  const first = await serve('requeued', { DRAIN_SECONDS: '0' });
  const path = await submit(first.api, heldSolve('large').request);
  await untilPhase(first.api, path, 'solving');
  expect(await first.end('SIGTERM')).toBe(0);
  expect((await (await serve('requeued', { SOLVERS: '0' })).api.get(path)).body.status).toBe('queued');
});

test('a solve that exhausts its worker fails alone', async () => {
  const roomy = await serve('crash', { SOLVERS: '0' });
  const path = await submit(roomy.api, { game: gridGame(200), options: { engine: 'glpk' } });
  await roomy.end('SIGKILL');
  const { api } = await serve('crash', { WORKER_HEAP_MB: '64' });
  expect(await finished(api, path)).toMatchObject({
    status: 'failed',
    error: { code: 'out-of-memory', detail: expect.stringContaining('WORKER_HEAP_MB') },
  });
  await api.post('/v1/equilibria').send(small).expect(201);
});

onUnix('a disk that takes no more gives 503 and keeps nothing half written', async () => {
  const { api } = await serve('full', {}, 'ulimit -f 2000');
  expectProblem(await api.post('/v1/equilibria').send({ game: gridGame(130) }), 503, 'storage-unavailable');
  for (const collection of ['games', 'equilibria'])
    await api.get(`/v1/${collection}`).expect(200, { items: [], next: null });
  await api.post('/v1/equilibria').send(small).expect(201);
});

onUnix('SIGTERM to `npm start` drains the server', async () => {
  const server = await serve('npm', { HOME: folder, npm_config_update_notifier: 'false' }, 'exec npm start');
  expect(await server.end('SIGTERM')).toBe(0);
  await eventually(() => expect(server.log).toContain('"stopped"'));
});
