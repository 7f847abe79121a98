import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { isDeepStrictEqual } from 'node:util';
import { expect, test } from 'vitest';
import { Workers } from '../../src/workers/pool.js';
import { receive, send } from '../../src/workers/wire.js';
import { eventually, heldSolve, startProcess, submit, untilPhase } from '../support/processes.js';
import { example, expectProblem, scratchFolder } from '../support/server.js';

const folder = scratchFolder();
const small = example('port-smuggling');

test.each([3, 70_000])('messages come through whole in chunks of %i bytes', (size) => {
  const messages = [
    { large: randomBytes(65_536), small: randomBytes(3), more: new Map([['a', randomBytes(70_000)]]) },
    { numbers: new Float64Array([0.1, 2]), empty: Buffer.alloc(0) },
  ];
  const [written, received, socket] = [[], [], new PassThrough()];
  for (const message of messages) send({ write: (bytes) => written.push(bytes) }, message);
  receive(socket, (message) => received.push(message));
  const bytes = Buffer.concat(written);
  for (let start = 0; start < bytes.length; start += size) socket.emit('data', bytes.subarray(start, start + size));
  expect(isDeepStrictEqual(received, messages)).toBe(true);
});

test('closing while a worker loads fails the task that waits for it, and nothing else', async () => {
  const workers = new Workers(256);
  const waiting = expect(workers.run('checkGame', { body: Buffer.from('{}') })).rejects.toThrow();
  await new Promise(setImmediate);
  await workers.close();
  await waiting;
});

test('a body that outgrows a small heap at a leap ends its worker and not the server', async () => {
  const { api } = await startProcess('serve', { DATA_DIR: `${folder}/heap`, WORKER_HEAP_MB: '64' });
  const body = `{"kind":"targets","list":[${`"${'é'.repeat(40)}€",`.repeat(900_000)}1]}`;
  expectProblem(await api.post('/v1/games').type('json').send(body), 413, 'out-of-memory');
  await api.post('/v1/equilibria').send(small).expect(201);
});

const listsChildren = existsSync(`/proc/self/task/${process.pid}/children`);

test.runIf(listsChildren)('a killed worker fails its job alone, and a killed server leaves no worker', async () => {
  const { api, child, end } = await startProcess('serve', { DATA_DIR: `${folder}/killed` });
  const workers = () => readFileSync(`/proc/${child.pid}/task/${child.pid}/children`, 'utf8').match(/\d+/g).map(Number);
  const isRunning = (pid) => existsSync(`/proc/${pid}`) && !/State:\s+Z/.test(readFileSync(`/proc/${pid}/status`));
  const path = await submit(api, heldSolve().request);
  await untilPhase(api, path, 'solving');
  for (const pid of workers()) process.kill(pid, 'SIGKILL');
  expect((await api.get(`${path}?wait=50`)).body.error.code).toBe('solver-crashed');

  await untilPhase(api, await submit(api, heldSolve().request), 'solving');
  const orphans = workers();
  await end('SIGKILL');
  await eventually(() => expect(orphans.filter(isRunning)).toEqual([]));
});
