/** Everything that takes time in the size of a game. It runs in workers, never on the event loop. */
import { channel } from 'node:diagnostics_channel';
import type { MessagePort } from 'node:worker_threads';
import { readJson } from '../formats/text/json.js';
import { planAsCsv, planAsGeojson, sitesOf } from '../formats/write/plan-table.js';
import { decomposeRequest } from '../games/decomposition/decompose.js';
import type { DecompositionRequest, DecompositionResult } from '../games/decomposition/schema.js';
import { largestDrawBytes, makeDrawable, postsOf, type SizedDrawable } from '../games/draws.js';
import { Run } from '../games/kind.js';
import type { Game, GameResult } from '../games/kinds.js';
import { auditGame, kindOf, solveGame } from '../games/kinds.js';
import { placedSites } from '../games/postings.js';
import { AuditRequest } from '../model/audit.js';
import { limitExceeded, refusal, relocated } from '../model/errors.js';
import { networkOf } from '../model/network.js';
import type { SolveOptions } from '../model/result.js';
import type { Route } from '../model/routes.js';
import type { Site } from '../model/strategy.js';
import { validate } from '../model/validate.js';
import type { Page } from '../store/pages.js';
import type { JobCollection } from '../store/tables.js';
import { fromBytes, toBytes } from './bytes.js';
import { checkDecompositionRequest, checkEquilibrium, checkGame, checkNetwork, type Submission } from './intake.js';
import { type Stretch, takePage } from './paging.js';
import { drawRoster, exportRoster, listPostings, pageDuties } from './rosters.js';
import { verify } from './verification.js';

/** An audit is no job: its caller waits on the line. */
const AUDIT_SECONDS = 60;
/** Lets a profiler or a test follow a solve from within its thread. */
const progressChannel = channel('cordon:progress');

interface SolveTask {
  collection: JobCollection;
  input: Uint8Array;
  options: SolveOptions;
  progress: MessagePort;
}

async function solve({ collection, input, options, progress }: SolveTask): Promise<Uint8Array> {
  const checked = fromBytes<Game | DecompositionRequest>(input);
  const run = new Run(options, (report) => {
    progress.postMessage(report);
    progressChannel.publish({ name: checked.name, ...report });
  });
  if (collection === 'decompositions') return toBytes(await decomposeRequest(checked as DecompositionRequest, run));
  return toBytes(await solveGame(checked as Game, run).catch((error) => Promise.reject(relocated(error, '/game'))));
}

function audit({ game, body, limits }: { game: Uint8Array } & Submission): Uint8Array {
  const { strategy, options: { timeLimit = AUDIT_SECONDS } = {} } = validate(AuditRequest, readJson(body, limits));
  if (timeLimit > AUDIT_SECONDS)
    throw limitExceeded(
      `"timeLimit" is past the limit of ${AUDIT_SECONDS} seconds for an audit.`,
      '/options/timeLimit',
    );
  return toBytes(auditGame(fromBytes(game), strategy, new Run({ timeLimit })));
}

/** `input` is parsed only for a result from before places had words. */
function prepareDraws({ input, result }: { input: Uint8Array; result: Uint8Array }): SizedDrawable {
  const solved = fromBytes<GameResult | DecompositionResult>(result);
  let sites: readonly Site[] = sitesOf(solved);
  if (sites.some(({ type, place }) => type && place === undefined))
    sites = placedSites(sites, networkOf(fromBytes(input)));
  const drawable = makeDrawable(sites, postsOf(solved));
  return { ...drawable, largestBytes: largestDrawBytes(sites, drawable) };
}

function exportPlan({
  input,
  result,
  format,
}: {
  input: Uint8Array;
  result: Uint8Array;
  format: 'csv' | 'geojson';
}): Uint8Array {
  const solved = fromBytes<GameResult | DecompositionResult>(result);
  const routes = ('kind' in solved && kindOf(solved).routes?.(solved)) || [];
  return new TextEncoder().encode(
    (format === 'csv' ? planAsCsv : planAsGeojson)({ input: fromBytes(input), result: solved, routes }),
  );
}

function summarise({ input, result }: { input: Uint8Array; result: Uint8Array }): { outcome: string[] } {
  const game = fromBytes<Game>(input);
  return { outcome: kindOf(game).outcomeInWords(game, fromBytes(result)) };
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

export const tasks = {
  checkNetwork,
  checkGame,
  checkEquilibrium,
  checkDecompositionRequest,
  solve,
  audit,
  verify,
  prepareDraws,
  exportPlan,
  summarise,
  pageRoutes,
  listPostings,
  drawRoster,
  pageDuties,
  exportRoster,
};

export type TaskName = keyof typeof tasks;
export type TaskInput<N extends TaskName> = Parameters<(typeof tasks)[N]>[0];
export type TaskOutput<N extends TaskName> = Awaited<ReturnType<(typeof tasks)[N]>>;
