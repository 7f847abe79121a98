/** The functions behind the package's exports. Each checks its input as the server does. */

import Type from 'typebox';
import { readFeedContents, readTimetableFile } from './formats/gtfs/read-timetable.js';
import { readRiderFile } from './formats/gtfs/riders.js';
import { type ImportedMarginals, readMarginalsFile } from './formats/read/marginals.js';
import { type ImportedNetwork, readNetworkFiles } from './formats/read/read-network.js';
import { type ImportedSites, readSiteList } from './formats/read/site-list.js';
import { sitesOf } from './formats/write/plan-table.js';
import { type Comparison, ComparisonRequest, compareGame } from './games/compare.js';
import { decomposeByOracle, verifyByOracle } from './games/decomposition/by-oracle.js';
import { decomposeRequest } from './games/decomposition/decompose.js';
import { hasOracles, OracleGame, OracleRequest } from './games/decomposition/oracle-schema.js';
import { DecompositionRequest, type DecompositionResult } from './games/decomposition/schema.js';
import { deterByOracle, verifyDeterrenceByOracle } from './games/deterrence/by-oracle.js';
import type { DeterrenceResult } from './games/deterrence/schema.js';
import { type Drawable, listSets, makeDrawable, planDraws, samplesOf } from './games/draws.js';
import { Run } from './games/kind.js';
import { Game, GameResult, kindOf, type ResultOf, solveGame } from './games/kinds.js';
import { verifyResult } from './games/verify.js';
import { type Audit, AuditBody, type AuditRequest, type RosterAuditRequest } from './model/audit.js';
import {
  type FeedContents,
  FeedOptions,
  type ImportedTimetable,
  type PlacedRiders,
  RiderOptions,
} from './model/feed.js';
import { ImportOptions } from './model/import.js';
import { NO_LIMITS } from './model/limits.js';
import { Network } from './model/network.js';
import { type Progress, SolveOptions, type Verdict } from './model/result.js';
import type { Route } from './model/routes.js';
import { SiteListOptions } from './model/site-list.js';
import { type InspectionSet, Post, SampleRequest, type Samples, Site, type Strategy } from './model/strategy.js';
import { Timetable } from './model/timetable.js';
import { validate } from './model/validate.js';
import { searchPlaces } from './places/find.js';
import { type Place, PlaceQuery } from './places/schema.js';
import { auditRequest } from './rosters/audit.js';

export interface SolveSettings extends SolveOptions {
  /** Called as the solve moves on. Throw from it to stop the solve. */
  onProgress?: (progress: Progress) => void;
}

/** A result, or just its strategy. */
export type HasStrategy = Pick<Strategy, 'sites'> | DecompositionResult | { defender: Pick<Strategy, 'sites'> };

const Sites = Type.Object({ sites: Type.Array(Site), posts: Type.Optional(Type.Array(Post)) });

/** Solves a game on the calling thread and returns its certified equilibrium. Rejects with a CordonError. */
export function solve(game: OracleGame, settings?: SolveSettings): Promise<DeterrenceResult>;
export function solve<G extends Game>(game: G, settings?: SolveSettings): Promise<ResultOf<G>>;
export async function solve(game: Game | OracleGame, settings: SolveSettings = {}): Promise<GameResult> {
  if (!hasOracles(game)) return solveGame(validate(Game, game), runWith(settings));
  validate(OracleGame, game);
  return deterByOracle(game, runWith(settings));
}

/** Turns marginals into a distribution that meets a system's requirements, or proves that there is none. */
export async function decompose(
  request: DecompositionRequest | OracleRequest,
  settings: SolveSettings = {},
): Promise<DecompositionResult> {
  if (!hasOracles(request)) {
    const { options } = validate(DecompositionRequest, request);
    return decomposeRequest(request, runWith({ ...options, ...settings }));
  }
  validate(OracleRequest, request);
  return decomposeByOracle(request, runWith(settings));
}

/** Checks a result against its game or decomposition request, with none of the solvers' code. */
export async function verify(
  input: Game | OracleGame | DecompositionRequest | OracleRequest,
  output: GameResult | DecompositionResult,
): Promise<Verdict> {
  if (hasOracles(input) && 'kind' in input) {
    validate(OracleGame, input);
    return verifyDeterrenceByOracle(input, output);
  }
  if (hasOracles(input)) {
    validate(OracleRequest, input);
    return verifyByOracle(input, output);
  }
  const isDecomposition = Object.hasOwn(input ?? {}, 'marginals');
  return verifyResult(isDecomposition ? validate(DecompositionRequest, input) : validate(Game, input), output);
}

/** The attacker's best response to a strategy or a dated roster of your own, in a `checkpoint` or `targets` game. */
export async function audit(game: Game, request: AuditRequest | RosterAuditRequest): Promise<Audit> {
  const body = validate(AuditBody, request);
  return auditRequest(validate(Game, game), body);
}

/** Draws inspections. The same strategy, seed and index give the same draw, here and on any server. */
export function sample(from: HasStrategy, request: SampleRequest = {}): Samples {
  const draws = planDraws(validate(SampleRequest, request));
  return samplesOf(drawableOf(from), draws);
}

/** Every set that can be drawn, even when the result is too large to list them. */
export function listStrategy(from: HasStrategy): Iterable<InspectionSet> {
  return listSets(drawableOf(from));
}

/** The attacker's routes, even when the result is too large to list them. None for a game without routes. */
export function listRoutes(result: GameResult): Iterable<Route> {
  return kindOf(validate(GameResult, result)).routes?.(result) ?? [];
}

/** Reads a network from the contents of a file, in any format that the server takes. */
export function readNetwork(
  file: Uint8Array | string,
  settings: ImportOptions & { nodes?: Uint8Array | string } = {},
): ImportedNetwork {
  const { nodes, ...options } = settings;
  return readNetworkFiles(
    { network: bytesOf(file), nodes: nodes === undefined ? undefined : bytesOf(nodes) },
    validate(ImportOptions, options),
    NO_LIMITS,
  );
}

/** Nodes and edges by label or position, or with `at` the nodes of one place. The best matches come first. */
export function findPlaces(network: Network, query: PlaceQuery): Place[] {
  return searchPlaces(validate(Network, network), validate(PlaceQuery, query)).slice();
}

/** Reads a `targets` game from a CSV file or a workbook with a row for each site. */
export function readSites(file: Uint8Array | string, options: SiteListOptions): ImportedSites {
  return readSiteList(bytesOf(file), validate(SiteListOptions, options), NO_LIMITS);
}

/** Reads a decomposition's marginals from a CSV file or a workbook. */
export function readMarginals(
  file: Uint8Array | string,
  options: Pick<ImportOptions, 'layer' | 'encoding' | 'decimal'> = {},
): ImportedMarginals {
  return readMarginalsFile(bytesOf(file), {
    options: validate(ImportOptions, options),
    limits: NO_LIMITS,
    warnings: [],
  });
}

/** The loss for a range of teams or budgets, and the price of each rule. A time limit applies to each solve. */
export async function compare(
  game: Game,
  request: ComparisonRequest = {},
  settings: SolveSettings = {},
): Promise<Comparison> {
  return compareGame(validate(Game, game), validate(ComparisonRequest, request), () => runWith(settings));
}

/** Text is marked as UTF-8, so that its encoding is not guessed. */
function bytesOf(contents: Uint8Array | string): Uint8Array {
  return typeof contents === 'string' ? Buffer.from(`\uFEFF${contents}`) : contents;
}

/** The dates and lines of a GTFS zip. */
export function describeFeed(file: Uint8Array, options: FeedOptions = {}): FeedContents {
  return readFeedContents(file, validate(FeedOptions, options), NO_LIMITS);
}

/** Reads one service day of a GTFS zip, for a `fare-inspection` game. */
export function readTimetable(file: Uint8Array, options: FeedOptions = {}): ImportedTimetable {
  return readTimetableFile(file, validate(FeedOptions, options), NO_LIMITS);
}

/** Spreads a CSV or xlsx table of riders between stations by hour over the direct trips. */
export function readRiders(file: Uint8Array | string, timetable: Timetable, options: RiderOptions = {}): PlacedRiders {
  return readRiderFile(bytesOf(file), validate(Timetable, timetable), validate(RiderOptions, options), NO_LIMITS);
}

function runWith({ onProgress, ...options }: SolveSettings): Run {
  return new Run(validate(SolveOptions, options), onProgress);
}

function drawableOf(from: HasStrategy): Drawable {
  if ((from as DecompositionResult)?.feasible === false) return makeDrawable(sitesOf(from as DecompositionResult));
  const { sites, posts } = validate(Sites, (from as { defender?: unknown })?.defender ?? from);
  return makeDrawable(sites, posts);
}
