/** Everything that takes time in the size of a game. It runs in workers, never on the event loop. */

import { channel } from 'node:diagnostics_channel';
import { planAsCsv, planAsGeojson, sitesOf } from '../formats/write/plan-table.js';
import { decomposeRequest } from '../games/decomposition/decompose.js';
import type { DecompositionRequest, DecompositionResult } from '../games/decomposition/schema.js';
import { largestDrawBytes, makeDrawable, postsOf, type SizedDrawable } from '../games/draws.js';
import { Run } from '../games/kind.js';
import type { Game, GameResult } from '../games/kinds.js';
import { kindOf, solveGame } from '../games/kinds.js';
import { placedSites } from '../games/postings.js';
import { refusal, relocated } from '../model/errors.js';
import { type Network, networkOf } from '../model/network.js';
import type { SolveOptions } from '../model/result.js';
import type { Route } from '../model/routes.js';
import type { Site } from '../model/strategy.js';
import { searchPlaces } from '../places/find.js';
import type { PlaceQuery } from '../places/schema.js';
import type { Page } from '../store/pages.js';
import type { JobCollection } from '../store/tables.js';
import { audit } from './audits.js';
import { fromBytes, toBytes } from './bytes.js';
import { heldNetwork, makeRoom } from './held-networks.js';
import { checkDecompositionRequest, checkEquilibrium, checkGame, checkNetwork, checkSiteList } from './intake.js';
import { type Stretch, takePage } from './paging.js';
import { drawRoster, exportRoster, listPostings, pageDuties } from './rosters.js';
import { timetableTasks } from './timetables.js';
import { verify } from './verification.js';

/** Lets a profiler or a test follow a solve from within its worker. */
const progressChannel = channel('cordon:progress');

interface SolveTask {
  collection: JobCollection;
  input: Uint8Array;
  /** The digest of the network that `input` lacks. */
  network?: string;
  options: SolveOptions;
}

async function solve(
  { collection, input, network, options }: SolveTask,
  onProgress: Run['report'],
): Promise<Uint8Array> {
  const checked = fromBytes<Game | DecompositionRequest>(input);
  if (network) Object.assign(checked, { network: heldNetwork(network) });
  makeRoom();
  const run = new Run(options, (report) => {
    onProgress(report);
    progressChannel.publish({ name: checked.name, ...report });
  });
  if (collection === 'decompositions') return toBytes(await decomposeRequest(checked as DecompositionRequest, run));
  return toBytes(await solveGame(checked as Game, run).catch((error) => Promise.reject(relocated(error, '/game'))));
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

function pagePlaces({
  network,
  query,
  first,
  limit,
}: { network: Uint8Array; query: PlaceQuery } & Stretch): Uint8Array {
  const stored = fromBytes<Network | Game>(network);
  const searched = 'edges' in stored ? stored : networkOf(stored);
  if (!searched) throw refusal(404, 'not-found', 'This game has no network.');
  const { total, labels, slice } = searchPlaces(searched, query);
  const next = first + limit < total ? String(first + limit) : null;
  return toBytes({ items: slice(first, first + limit), next, total, labels: labels.slice(0, limit) });
}

export const tasks = {
  ...timetableTasks,
  checkNetwork,
  checkGame,
  checkSiteList,
  checkEquilibrium,
  checkDecompositionRequest,
  solve,
  audit,
  verify,
  prepareDraws,
  exportPlan,
  summarise,
  pageRoutes,
  pagePlaces,
  listPostings,
  drawRoster,
  pageDuties,
  exportRoster,
};

export type TaskName = keyof typeof tasks;
export type TaskInput<N extends TaskName> = Parameters<(typeof tasks)[N]>[0];
export type TaskOutput<N extends TaskName> = Awaited<ReturnType<(typeof tasks)[N]>>;
