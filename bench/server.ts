/** A server of our own on loopback, with an empty data folder. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FlowResult } from '#dist/index.js';
import { timed } from './tools.js';

export interface Server {
  url: string;
  /** Now, or at their peaks, of the server and its workers together. NaN on a system without /proc. */
  megabytes(which: 'VmRSS' | 'VmHWM'): number;
  end(signal: NodeJS.Signals): Promise<unknown>;
}

function megabytesOf(pid: string, which: string): number {
  if (!existsSync(`/proc/${pid}`)) return Number.NaN;
  const own = Number(new RegExp(`${which}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0);
  const children: string[] = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
  return children.reduce((sum, child) => sum + (megabytesOf(child, which) || 0), own / 1024);
}

export async function startServer(folder: string, settings: Record<string, string>): Promise<Server> {
  const log = join(folder, 'log');
  const output = openSync(log, 'w');
  const child = spawn(process.execPath, ['dist/cli/main.js', 'serve'], {
    env: { PORT: '0', DATA_DIR: folder, DRAIN_SECONDS: '0', ...settings },
    stdio: ['ignore', output, 'inherit'],
  });
  closeSync(output);
  const exited = once(child, 'exit');
  function end(signal: NodeJS.Signals): Promise<unknown> {
    child.kill(signal);
    return exited;
  }
  for (; child.exitCode === null; await sleep(50)) {
    const url = /http:\/\/127\.0\.0\.1:\d+/.exec(readFileSync(log, 'utf8'))?.[0];
    if (url) return { url, megabytes: (which) => megabytesOf(String(child.pid), which), end };
  }
  throw new Error('The server did not start.');
}

export async function withServer<T>(
  use: (server: Server) => Promise<T>,
  settings: Record<string, string> = {},
): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'cordon-bench-'));
  try {
    const server = await startServer(folder, settings);
    return await use(server).finally(() => server.end('SIGTERM'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The time is from the first byte sent to the last byte received. */
export async function solveOverHttp(
  { url }: Server,
  body: string,
): Promise<{ seconds: number; id: string; gameId: string; result: FlowResult }> {
  const [seconds, text] = await timed(async () =>
    (await fetch(`${url}/v1/equilibria?wait=280`, { method: 'POST', body })).text(),
  );
  const { id, gameId, result } = JSON.parse(text);
  if (!result) throw new Error(`No result: ${text.slice(0, 300)}`);
  return { seconds, id, gameId, result };
}
