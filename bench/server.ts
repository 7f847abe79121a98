/** A server of our own on loopback, with an empty data folder. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FlowResult } from '#dist/index.js';
import { timed } from './tools.js';

export interface Server {
  url: string;
  /** Now, or at its peak. NaN on a system without /proc. */
  megabytes(which: 'VmRSS' | 'VmHWM'): number;
}

export async function withServer<T>(
  use: (server: Server) => Promise<T>,
  settings: Record<string, string> = {},
): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'cordon-bench-'));
  const log = join(folder, 'log');
  const child = spawn(process.execPath, ['dist/cli/main.js', 'serve'], {
    env: { PORT: '0', DATA_DIR: folder, DRAIN_SECONDS: '0', ...settings },
    stdio: ['ignore', openSync(log, 'w'), 'inherit'],
  });
  const exited = once(child, 'exit');
  function megabytes(which: string): number {
    const status = `/proc/${child.pid}/status`;
    return existsSync(status)
      ? Number(new RegExp(`${which}:\\s*(\\d+)`).exec(readFileSync(status, 'utf8'))?.[1]) / 1024
      : Number.NaN;
  }
  try {
    for (; child.exitCode === null; await sleep(50)) {
      const url = /http:\/\/127\.0\.0\.1:\d+/.exec(readFileSync(log, 'utf8'))?.[0];
      if (url) return await use({ url, megabytes });
    }
    throw new Error('The server did not start.');
  } finally {
    child.kill();
    await exited;
    rmSync(folder, { recursive: true });
  }
}

/** The time is from the first byte sent to the last byte received. */
export async function solveOverHttp(
  { url }: Server,
  body: string,
): Promise<{ seconds: number; id: string; result: FlowResult }> {
  const [seconds, text] = await timed(async () =>
    (await fetch(`${url}/v1/equilibria?wait=280`, { method: 'POST', body })).text(),
  );
  const { id, result } = JSON.parse(text);
  if (!result) throw new Error(`No result: ${text.slice(0, 300)}`);
  return { seconds, id, result };
}
