/** Everything that takes time in the size of a game. It runs in workers, never on the event loop. */
import type { MessagePort } from 'node:worker_threads';
import { Run } from '../games/kind.js';
import { kindOf } from '../games/kinds.js';
import { type Drawable, makeDrawable } from '../games/strategy.js';
import { refusal } from '../model/errors.js';
import type { Game, GameResult, Route } from '../model/game.js';
import type { SolveOptions } from '../model/result.js';
import type { Page } from '../store/pages.js';
import type { JobCollection } from '../store/tables.js';
import { fromBytes, toBytes } from './bytes.js';
import { checkEquilibrium, checkGame, checkNetwork } from './intake.js';
import { type Stretch, takePage } from './paging.js';

interface SolveTask {
  collection: JobCollection;
  input: Uint8Array;
  options: SolveOptions;
  progress: MessagePort;
}

async function solve({ input, options, progress }: SolveTask): Promise<Uint8Array> {
  const game = fromBytes<Game>(input);
  const run = new Run(options, (report) => progress.postMessage(report));
  return toBytes(await kindOf(game).solve(game, run));
}

function prepareDraws({ result }: { result: Uint8Array }): Drawable {
  return makeDrawable(fromBytes<GameResult>(result).defender.sites);
}

function pageRoutes({ result, ...stretch }: { result: Uint8Array } & Stretch): Uint8Array {
  const solved = fromBytes<GameResult>(result);
  const routes = kindOf(solved).routes?.(solved);
  if (!routes) throw refusal(404, 'not-found', `A ${solved.kind} game has no routes.`);
  const remaining = routes[Symbol.iterator]();
  for (let skipped = 0; skipped < stretch.first && !remaining.next().done; ) skipped++;
  const page: Page<Route> = takePage(remaining, stretch, (route) => 2 * route.edges.length);
  return toBytes(page);
}

export const tasks = { checkNetwork, checkGame, checkEquilibrium, solve, prepareDraws, pageRoutes };

export type TaskName = keyof typeof tasks;
export type TaskInput<N extends TaskName> = Parameters<(typeof tasks)[N]>[0];
export type TaskOutput<N extends TaskName> = Awaited<ReturnType<(typeof tasks)[N]>>;
