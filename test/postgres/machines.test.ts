import { expect, test } from 'vitest';
import { range } from '../support/brute-force.js';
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
import { example, expectProblem } from '../support/server.js';
import { useCluster } from './cluster.js';

const cluster = useCluster();
const start = (command, more) =>
  startProcess(command, { DATABASE_URL: cluster.url, LEASE_SECONDS: '4', SOLVERS: '1', ...more });
const small = example('port-smuggling');

test('when one of two workers is killed in mid-solve, every job ends solved, once', { timeout: 150_000 }, async () => {
  const [{ api }, doomed, survivor] = await Promise.all([
    start('serve', { SOLVERS: '0' }),
    start('worker'),
    start('worker'),
  ]);
  // Paused, so that it is known which worker takes the held job.
  survivor.child.kill('SIGSTOP');
  const held = heldSolve('large');
  const paths = [await submit(api, held.request)];
  await untilPhase(api, paths[0], 'solving');
  survivor.child.kill('SIGCONT');
  for (const _ of range(8)) paths.push((await api.post('/v1/equilibria?wait=0').send(small)).headers.location);
  await doomed.end('SIGKILL');
  expect(timesFinished(doomed.log, paths[0])).toBe(0);
  held.release();

  for (const path of paths) expect((await finished(api, path)).result.certificate.exact).toBe(true);
  await expectFinishedOnce(() => doomed.log + survivor.log, paths);
  expect(await survivor.end('SIGTERM')).toBe(0);
});

test('what one server cancels or deletes, the other stops and forgets', async () => {
  const [front, solver] = await Promise.all([start('serve', { SOLVERS: '0' }), start('serve')]);
  const endless = await submit(front.api, heldSolve('large').request);
  await untilPhase(front.api, endless, 'solving');
  await front.api.post(`${endless}/cancel`).expect(200);
  // The solver is another process.
  const { headers } = await front.api
    .post('/v1/equilibria')
    .send({ game: gridGame(60) })
    .expect(201);
  await solver.api.post(`${headers.location}/samples`).expect(200);
  await front.api.delete(headers.location).expect(204);
  await eventually(() => solver.api.post(`${headers.location}/samples`).expect(404));
});

test('a lost database gives 503, and work goes on when it is back', { timeout: 150_000 }, async () => {
  const { api, ...server } = await start('serve');
  const held = heldSolve('large');
  const path = await submit(api, held.request);
  await untilPhase(api, path, 'solving');
  cluster.stop();
  held.release();
  for (const response of [
    await api.post('/v1/equilibria').send(small),
    await api.get(path),
    await api.get('/readyz'),
  ]) {
    expectProblem(response, 503, 'storage-unavailable');
    expect(response.headers['retry-after']).toBe('5');
  }
  await api.get('/healthz').expect(200);
  cluster.start();
  await eventually(() => api.get('/readyz').expect(200));
  expect((await finished(api, path)).result.certificate.exact).toBe(true);
  await api.post('/v1/equilibria').send(small).expect(201);
  expect(await server.end('SIGTERM')).toBe(0);
});
