/** How long quick solves take while long jobs wait. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Backend, openBackend } from '#dist/service/backend.js';
import { actingAs } from '#dist/service/callers.js';
import { createJob } from '#dist/service/create.js';
import { awaitJob } from '#dist/service/lifecycle.js';
import { createLog } from '#dist/service/log.js';
import { readSettings } from '#dist/service/settings.js';
import { countJobs } from '#dist/store/jobs.js';
import { gridGame } from './grids.js';
import { median, range, table, timed } from './tools.js';

const LONG_JOBS = 20;
const SOLVES = 9;
const PAUSE_MILLISECONDS = 400;
const MOST_SLOWDOWN = 3;

async function submit(backend: Backend, workspace: string, request: object): Promise<string> {
  const planner = actingAs(backend, { name: 'bench', role: 'planner', workspace });
  return (await createJob(planner, 'equilibria', Buffer.from(JSON.stringify(request)), {})).id;
}

async function solveTimes(backend: Backend, workspace: string, side: number): Promise<number[]> {
  const [game, times]: [object, number[]] = [gridGame(side), []];
  for (const _ of range(SOLVES)) {
    await sleep(PAUSE_MILLISECONDS);
    const [seconds, { status }] = await timed(async () =>
      awaitJob(backend, { collection: 'equilibria', id: await submit(backend, workspace, { game }) }, 120, () => false),
    );
    if (status !== 'solved') throw new Error(`A quick solve is ${status}.`);
    times.push(1000 * seconds);
  }
  return times;
}

export async function fairness(): Promise<void> {
  const DATA_DIR = mkdtempSync(join(tmpdir(), 'cordon-bench-'));
  const backend = await openBackend(readSettings({ DATA_DIR, DRAIN_SECONDS: '0' }), createLog('silent'));
  const cases = [
    ['Small, from another workspace', 'south', 25],
    ['600 KB, from another workspace', 'south', 45],
    ['Small, from the same workspace', 'north', 25],
  ] as const;
  try {
    await solveTimes(backend, 'south', 25);
    const idle: number[] = [];
    for (const [, workspace, side] of cases) idle.push(median(await solveTimes(backend, workspace, side)));
    const long = { game: gridGame(80), options: { engine: 'glpk' } };
    for (const _ of range(LONG_JOBS)) await submit(backend, 'north', long);
    const title = `Milliseconds for a solve, with ${LONG_JOBS} long jobs submitted; medians of ${SOLVES}`;
    const row = table(title, 'Game', 'Idle', 'Busy', 'Ratio', 'Slowest', 'Jobs still queued');
    for (const [i, [name, workspace, side]] of cases.entries()) {
      const times = await solveTimes(backend, workspace, side);
      const ratio = median(times) / idle[i];
      row(name, idle[i], median(times), ratio, Math.max(...times), String(await countJobs(backend.db, 'queued')));
      if (workspace === 'south' && ratio > MOST_SLOWDOWN) process.exitCode = 1;
    }
  } finally {
    await backend.close();
    rmSync(DATA_DIR, { recursive: true });
  }
}
