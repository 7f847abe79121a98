import { spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { gridGame } from '../support/networks.js';
import { eventually, startProcess } from '../support/processes.js';
import { example, expectProblem, scratchFolder } from '../support/server.js';

const folder = scratchFolder();
// A small disk that only the server sees. Linux alone has these, and may not allow them.
const mount = `mount -t tmpfs -o size=48m tmpfs ${folder}`;
const hasSmallDisk = spawnSync('unshare', ['-rm', 'sh', '-c', mount]).status === 0;

test.runIf(hasSmallDisk)('a full disk turns /readyz 503, and deleting makes room', async () => {
  const wrapper = `exec unshare -rm sh -c '${mount}; exec "$@"' sh "$@"`;
  const { api, child } = await startProcess('serve', { DATA_DIR: folder }, wrapper);
  const post = (network) => api.post('/v1/networks').send(network);
  const [large, small] = [gridGame(65).network, example('port-smuggling').game.network];
  const paths = [(await post(large).expect(201)).headers.location, (await post(large).expect(201)).headers.location];

  const filler = `/proc/${child.pid}/root${folder}/filler`;
  expect(() => writeFileSync(filler, Buffer.alloc(48 * 2 ** 20))).toThrow('ENOSPC');
  expect(expectProblem(await post(large), 503, 'storage-unavailable')).toContain('no room');
  expectProblem(await api.get('/readyz'), 503, 'storage-unavailable');
  expect((await api.get('/metrics')).text).toMatch(/^cordon_failed_writes_total [2-9]$/m);
  await api.get(paths[0]).expect(200);

  await api.delete(paths[0]).expect(204);
  await api.get('/readyz').expect(200);
  await post(small).expect(201);
  rmSync(filler);
  await post(large).expect(201);

  // Now Cordon fills the disk itself.
  await eventually(() => post(large).expect(503));
  await api.delete(paths[1]).expect(204);
  await post(small).expect(201);
});
