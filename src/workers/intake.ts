/** Worker tasks that turn request bodies into checked documents, ready to store. */

import { type NetworkFiles, readNetworkFiles } from '../formats/read/read-network.js';
import { readSiteList } from '../formats/read/site-list.js';
import { readJson, readJsonKeeping } from '../formats/text/json.js';
import { withChanges } from '../games/changes.js';
import { checkDecomposition } from '../games/decomposition/decompose.js';
import { DecompositionRequest } from '../games/decomposition/schema.js';
import { Game, kindOf } from '../games/kinds.js';
import { EquilibriumRequest } from '../games/requests.js';
import { checkPairedSets } from '../games/systems/schema.js';
import { malformed, within } from '../model/errors.js';
import type { ImportOptions } from '../model/import.js';
import { keepIndexed } from '../model/indexed-network.js';
import type { InputLimits } from '../model/limits.js';
import type { HasNetwork, Network } from '../model/network.js';
import type { SolveOptions } from '../model/result.js';
import type { SiteListOptions } from '../model/site-list.js';
import { validate } from '../model/validate.js';
import type { NewEntry } from '../store/entries.js';
import { fromBytes, toBytes } from './bytes.js';
import { digestIfHeld, digestOf, heldNetwork, hold } from './held-networks.js';

/** A smaller network is quicker to copy than to share. */
const LEAST_SHARED_EDGES = 100;

export interface Submission {
  body: Uint8Array;
  limits: InputLimits;
  /** What an earlier answer asked for: a stored timetable, or the digest of a stored network. */
  network?: Uint8Array | string;
  /** Likewise, the stored game that is to be changed. */
  base?: Uint8Array;
  /** The digest of the network that `base` lacks. */
  baseNetwork?: string;
}

export interface BaseNeeded {
  baseId: string;
}

/** Workers have no store, so a task answers this and is run again with the network, or with the timetable. */
export interface NetworkNeeded {
  noun: 'network' | 'timetable';
  networkId: string;
  pointer: string;
}

export interface NewGame extends NewEntry {
  /**
   * What `document` lacks. Its JSON is given as bytes or as a stretch of the request's body, and not at all for a network
   * that the task was given by its digest.
   */
  network?: { digest: string; edgeCount: number; json?: Uint8Array | [start: number, end: number] };
}

/** What a request to solve asks for: a new game, a stored one, or an input of its own. */
export interface Order {
  options: SolveOptions;
  game?: NewGame;
  gameId?: string;
  input?: Uint8Array;
  name?: string;
}

export function checkNetwork(task: NetworkFiles & { options: ImportOptions; limits: InputLimits }): NewEntry {
  const { network, ...report } = readNetworkFiles(task, task.options, task.limits);
  return { summary: { name: task.options.name ?? null, ...report }, document: toBytes(network) };
}

export function checkSiteList({
  file,
  options,
  limits,
}: {
  file: Uint8Array;
  options: SiteListOptions;
  limits: InputLimits;
}): NewEntry {
  const { game, mapping, warnings } = readSiteList(file, options, limits);
  warnings.push(...kindOf(game).check(game));
  return { summary: { kind: game.kind, name: game.name ?? null, mapping, warnings }, document: toBytes(game) };
}

export function checkGame({ body, limits, network }: Submission): NewGame | NetworkNeeded {
  const { value: given, source } = readJsonKeeping(body, limits, ['network']);
  if (hasField(given, 'game') && !hasField(given, 'kind')) {
    throw malformed('/game', 'Send the game itself here, without { "game": … } around it.');
  }
  return admitGame(validate(Game, given), '', { body, limits, network }, source);
}

export function checkEquilibrium({
  body,
  limits,
  network,
  base,
  baseNetwork,
}: Submission): Order | NetworkNeeded | BaseNeeded {
  const { value: given, source } = readJsonKeeping(body, limits, ['game', 'network']);
  if (hasField(given, 'kind')) throw malformed('/kind', 'This is a game on its own. Send it as { "game": … }.');
  const { game, gameId, changes, options = {} } = validate(EquilibriumRequest, given);
  if (game && gameId !== undefined) throw malformed('/gameId', 'Give "game" or "gameId", not both.');
  if (changes && gameId === undefined)
    throw malformed('/changes', '"changes" apply to a stored game; add its "gameId".');
  if (gameId !== undefined && !changes) return { gameId, options };
  if (gameId !== undefined && !base) return { baseId: gameId };
  const pointer = changes ? '/changes' : '/game';
  const stored = base && { ...fromBytes<object>(base), ...(baseNetwork && { network: heldNetwork(baseNetwork) }) };
  const wanted = changes && stored ? within(pointer, () => validate(Game, withChanges(stored, changes))) : game;
  if (!wanted) throw malformed('/game', 'There is nothing to solve; add "game" or "gameId".');
  const admitted = admitGame(wanted, pointer, { body, limits, network }, source);
  if ('networkId' in admitted) return admitted;
  return { game: { ...admitted, summary: { ...admitted.summary, basedOn: gameId } }, options };
}

export function checkDecompositionRequest({ body, limits, network }: Submission): Order | NetworkNeeded {
  const { options = {}, ...request } = validate(DecompositionRequest, readJson(body, limits));
  const needed = adoptNetwork(request, '', network);
  if (needed) return needed;
  checkPairedSets(request.system, limits);
  checkDecomposition(request);
  return { input: toBytes(request), name: request.name, options };
}

function hasField(value: unknown, field: string): boolean {
  return typeof value === 'object' && value !== null && field in value;
}

/** `source` is the game's network as it was posted. */
function admitGame(
  game: Game,
  pointer: string,
  { body, limits, network }: Submission,
  source?: Uint8Array,
): NewGame | NetworkNeeded {
  const needed = adoptNetwork(game, pointer, network);
  if (needed) return needed;
  if ('system' in game) checkPairedSets(game.system, limits);
  const { network: own, ...rest } = game as Game & HasNetwork;
  if (own) keepIndexed(own);
  const warnings = within(pointer, () => kindOf(game).check(game));
  const summary = { kind: game.kind, name: game.name ?? null, warnings };
  if (!own || own.edges.length < LEAST_SHARED_EDGES) return { summary, document: toBytes(game) };
  return { summary, document: toBytes(rest), network: setApart(own, body, source) };
}

function setApart(network: Network, body: Uint8Array, source?: Uint8Array): NewGame['network'] {
  const edgeCount = network.edges.length;
  const known = digestIfHeld(network);
  if (known) return { digest: known, edgeCount };
  const bytes = source ?? toBytes(network);
  const digest = digestOf(bytes);
  hold(digest, network);
  const start = bytes.byteOffset - body.byteOffset;
  const isInBody = bytes.buffer === body.buffer && start >= 0 && start < body.length;
  return { digest, edgeCount, json: isInBody ? [start, start + bytes.length] : bytes };
}

/** Replaces a `networkId` or a `timetableId`, in the input itself or in its system, by a copy of what it names. */
export function adoptNetwork(
  input: object,
  pointer: string,
  stored?: Submission['network'],
): NetworkNeeded | undefined {
  if ('system' in input) return adoptNetwork(input.system as object, `${pointer}/system`, stored);
  const noun = 'timetableId' in input ? 'timetable' : 'network';
  const holder: HasNetwork & { timetable?: unknown; timetableId?: string } = input;
  const id = holder[`${noun}Id`];
  if (id === undefined || holder[noun]) return undefined;
  if (!stored) return { noun, networkId: id, pointer: `${pointer}/${noun}Id` };
  holder[noun] = typeof stored === 'string' ? heldNetwork(stored) : fromBytes(stored);
  delete holder[`${noun}Id`];
  return undefined;
}
