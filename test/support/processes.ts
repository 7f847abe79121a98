import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import supertest from 'supertest';
import { afterEach, expect, vi } from 'vitest';
import { gridGame } from './networks.js';
import { scratchFolder } from './server.js';

const running = new Set();
afterEach(() => Promise.all([...running].map((started) => started.end('SIGKILL'))));

export const eventually = (check) => vi.waitFor(check, { timeout: 50_000, interval: 50 });

const gates = scratchFolder();

/** A request whose solve lasts until `release()`; see hold-solves.mjs. */
export function heldSolve(size = 'small') {
  const gate = join(gates, randomUUID());
  return {
    request: { game: { ...gridGame(size === 'large' ? 60 : 3), name: `held until ${gate}` } },
    release: () => writeFileSync(gate, ''),
  };
}

/** Starts `cordon serve` or `cordon worker`. `wrapper` is a shell command to run before it, or in its place. */
export async function startProcess(command, environment, wrapper) {
  const words = [process.execPath, '--import', './test/support/hold-solves.mjs', 'dist/cli/main.js', command];
  const [program, ...rest] = wrapper ? ['sh', '-c', `${wrapper}; exec "$@"`, 'sh', ...words] : words;
  const child = spawn(program, rest, {
    env: { PATH: process.env.PATH, PORT: '0', ...environment },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const started = {
    child,
    log: '',
    async end(signal) {
      running.delete(started);
      child.kill(signal);
      return (await exited)[0];
    },
  };
  running.add(started);
  child.stdout.on('data', (text) => {
    started.log += text;
  });
  const ready = await eventually(() => /http:\/\/127\.0\.0\.1:\d+|worker ready/.exec(started.log)[0]);
  return Object.assign(started, { api: supertest(ready) });
}

export async function submit(api, body) {
  return (await api.post('/v1/equilibria?wait=0').send(body).expect(202)).headers.location;
}

export const untilPhase = (api, path, phase) =>
  eventually(async () => expect((await api.get(path)).body.progress?.phase).toBe(phase));
export const finished = async (api, path) => (await api.get(`${path}?wait=50`).expect(200)).body;
/** A process that is killed may have stored a result without logging it, so only the first job must show up. */
export function expectFinishedOnce(logOf, paths) {
  return eventually(() => {
    const times = paths.map((path) => timesFinished(logOf(), path));
    expect([times[0], Math.max(...times)]).toEqual([1, 1]);
  });
}

export const timesFinished = (log, path) =>
  log.split('\n').filter((line) => line.includes('job finished') && line.includes(path.split('/').at(-1))).length;
