/** A throwaway PostgreSQL cluster on loopback, which the tests can also stop and start. */
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';

const DEBIAN = '/usr/lib/postgresql';
const programs = existsSync(DEBIAN) ? join(DEBIAN, readdirSync(DEBIAN).at(-1), 'bin') : '';

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

export function useCluster() {
  const folder = mkdtempSync(join(tmpdir(), 'cordon-postgres-'));
  // PostgreSQL does not run as root.
  const [uid, gid] =
    process.getuid() === 0 ? ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'postgres']))) : [];
  const run = (program, ...words) =>
    execFileSync(join(programs, program), ['-D', join(folder, 'data'), ...words], { uid, gid, cwd: folder });
  const cluster = { stop: () => run('pg_ctl', 'stop', '-m', 'immediate') };
  beforeAll(async () => {
    if (uid) chownSync(folder, uid, gid);
    const port = await freePort();
    cluster.url = `postgres://cordon@127.0.0.1:${port}/postgres`;
    cluster.start = () =>
      run('pg_ctl', 'start', '-w', '-l', join(folder, 'log'), '-o', `-h 127.0.0.1 -p ${port} -k ${folder}`);
    run('initdb', '-U', 'cordon', '-A', 'trust', '-E', 'UTF8', '--no-sync');
    cluster.start();
  });
  afterAll(() => {
    cluster.stop();
    rmSync(folder, { recursive: true });
  });
  return cluster;
}
