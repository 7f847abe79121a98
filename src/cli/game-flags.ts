/** Makes a game of a game file, or of a network file and flags. */

import { basename } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { readJson } from '../formats/text/json.js';
import type { Game } from '../games/kinds.js';
import { EquilibriumRequest } from '../games/requests.js';
import { readNetwork, readSites } from '../library.js';
import { type CordonError, refusal } from '../model/errors.js';
import { FORMATS, type ImportOptions, type ImportReport } from '../model/import.js';
import { NO_LIMITS } from '../model/limits.js';
import type { SolveOptions } from '../model/result.js';
import { validate } from '../model/validate.js';
import { count } from '../model/wording.js';
import { readBytes } from './files.js';
import { NamedPlaces } from './places.js';
import { withRuleFlags } from './rule-flags.js';
import { printable, warn } from './terminal.js';
import {
  addTourFlags,
  gameOnFeed,
  patrolOn,
  TOUR_FILE_FLAGS,
  TOUR_VALUE_FLAGS,
  type TourFlags,
  wantsFeed,
} from './tour-flags.js';

export interface GameFlags extends Omit<ImportOptions, 'name'>, TourFlags {
  source?: string[];
  sink?: string[];
  attackerValue?: number;
  defenderValue?: number;
  target?: { node: string; value: number }[];
  teams?: number;
  budget?: number;
  always?: string[];
  never?: string[];
  /** A number, or a column of a spreadsheet of sites. */
  detection?: string;
  value?: string;
  atLeast?: string;
  nodes?: string;
  undirected?: boolean;
}

const IMPORT_FLAGS = [
  'format',
  'from',
  'to',
  'id',
  'label',
  'capacity',
  'cost',
  'inspectionCost',
  'encoding',
  'decimal',
  'layer',
  'twoWay',
  'snap',
  'crs',
  'travel',
] as const;
const NETWORK_FLAGS = [
  ...IMPORT_FLAGS,
  ...TOUR_FILE_FLAGS,
  'source',
  'sink',
  'target',
  'nodes',
  'directed',
  'undirected',
] as const;
/** These also change a game file. */
const VALUE_FLAGS = ['attackerValue', 'defenderValue', 'teams', 'budget', ...TOUR_VALUE_FLAGS] as const;

const PLACES_HELP = `
A place is a node's id or label, a street, "Street & Street", @x,y for the nearest node, map-edge,
crossing:zone.geojson for where roads cross a polygon, or inside:zone.geojson.`;

export function parseNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number, such as 2.5.');
}

function addId(id: string, earlier: string[] = []): string[] {
  return [...earlier, id];
}

function addTarget(text: string, earlier: GameFlags['target'] = []): GameFlags['target'] {
  const split = text.lastIndexOf('=');
  if (split < 0) throw new InvalidArgumentError('Give a place and its value, such as harbour=100.');
  return [...earlier, { node: text.slice(0, split), value: parseNumber(text.slice(split + 1)) }];
}

export function addGameFlags(command: Command, parseMeans: (text: string) => unknown = parseNumber): Command {
  command
    .addHelpText('after', PLACES_HELP)
    .optionsGroup('A flow game on a network file:')
    .option('--source <place>', 'where goods enter, or the attacker starts; repeat for more', addId)
    .option('--sink <place>', 'where goods are delivered; repeat for more', addId)
    .option('--attacker-value <number>', "the attacker's gain per unit delivered", parseNumber)
    .option('--defender-value <number>', "the defender's gain per unit seized", parseNumber)
    .optionsGroup('A checkpoint game on a network file, with --source:')
    .option('--target <place=value>', 'a target and its value; repeat for more', addTarget)
    .option('--teams <number>', 'the most sites inspected at once', parseMeans)
    .option('--budget <number>', 'the most expected inspection cost', parseMeans);
  return addTourFlags(command, parseNumber)
    .optionsGroup('A spreadsheet of sites, with --teams:')
    .option('--value <column>', "the sites' values; --label names the column with their names")
    .option('--at-least <column|number>', 'their least coverage')
    .optionsGroup('Rules:')
    .option('--always <site>', 'in every draw; repeat for more', addId)
    .option('--never <site>', 'in no draw, or a whole street; repeat for more', addId)
    .option('--detection <number|column>', 'the chance that an inspection catches the attacker')
    .optionsGroup('Reading a network file:')
    .addOption(new Option('--format <name>', 'detected when left out').choices(FORMATS))
    .option('--nodes <file>', "a file with the nodes' coordinates")
    .option('--from <column>', 'the node where an edge starts')
    .option('--to <column>', 'the node where it ends')
    .option('--id <column>', 'edge ids')
    .option('--label <column>', 'edge labels')
    .option('--capacity <column|number>', 'the most flow on an edge')
    .option('--cost <column|number>', "the attacker's cost per unit on an edge")
    .option('--inspection-cost <column|number>', 'the cost of inspecting an edge')
    .option('--directed', 'edges are one-way')
    .addOption(new Option('--undirected', 'edges are two-way').conflicts('directed'))
    .addOption(
      new Option('--two-way <how>', 'make one edge of a street that is listed once each way').choices(['merge']),
    )
    .option('--layer <name>', 'the layer or sheet, where there are several')
    .option('--crs <code>', 'the coordinate system, such as EPSG:27700')
    .option('--snap <metres>', 'how near a loose line end must be to join a line (default: 0.1)', parseNumber)
    .addOption(
      new Option('--travel <mode>', 'which OpenStreetMap ways to read (default: drive)').choices(['drive', 'walk']),
    )
    .option('--no-header', 'the table has no header; its first columns are from and to')
    .option('--encoding <name>', 'such as windows-1250')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['point', 'comma']));
}

function picked<K extends keyof GameFlags>(flags: GameFlags, keys: readonly K[]): Pick<GameFlags, K> {
  return Object.fromEntries(keys.filter((key) => flags[key] !== undefined).map((key) => [key, flags[key]])) as Pick<
    GameFlags,
    K
  >;
}

function usage(detail: string): CordonError {
  return refusal(400, 'usage', detail);
}

/** The document in a file that holds JSON of Cordon's own, and nothing for a network in any other format. */
function ownDocument(path: string, bytes: Uint8Array, flags: GameFlags): Record<string, unknown> | undefined {
  if (Object.keys(picked(flags, NETWORK_FLAGS)).length > 0) return undefined;
  try {
    const document = readJson(bytes, NO_LIMITS);
    const isOwn =
      typeof document === 'object' &&
      document !== null &&
      !['edges', 'links', 'features'].some((key) => key in document);
    return isOwn ? (document as Record<string, unknown>) : undefined;
  } catch (error) {
    if (/\.json$/i.test(path)) throw error;
    return undefined;
  }
}

/**
 * The game is not yet checked. It is a decomposition request if the file holds one. `means` stand in for --teams and
 * --budget where the file is no game.
 */
export function loadGame(
  path: string,
  flags: GameFlags,
  means: Pick<GameFlags, 'teams' | 'budget'> = {},
): { game: Game; options?: SolveOptions } {
  const bytes = readBytes(path);
  const document = ownDocument(path, bytes, flags);
  const all = { ...means, ...flags };
  if (!document && all.teams !== undefined && !flags.source && !flags.target && !flags.sink)
    return { game: withRuleFlags(gameOnSites(path, bytes, all, all.teams), flags) };
  const [stray] = Object.keys(picked(flags, ['value', 'atLeast']));
  if (stray) throw usage('--value and --at-least are for a spreadsheet of sites, with --teams.');
  // A stored game comes with its id and summary; a request has nothing else.
  const { game = document, options } = !document
    ? { game: (wantsFeed(flags) ? gameOnFeed : gameOnNetwork)(path, bytes, all), options: undefined }
    : 'game' in document && !('id' in document)
      ? validate(EquilibriumRequest, document)
      : { game: document.game, options: undefined };
  const changed = { ...(game as Game), ...picked(flags, VALUE_FLAGS) } as Game;
  return { game: withRuleFlags(withDetection(changed, flags.detection), flags), options };
}

function withDetection(game: Game, text: string | undefined): Game {
  if (text === undefined) return game;
  const detection = Number(text);
  if (!(detection > 0 && detection <= 1)) throw usage('--detection must be above 0 and at most 1, such as 0.8.');
  if (game.kind !== 'targets' || !Array.isArray(game.targets)) return { ...game, detection } as Game;
  return { ...game, targets: game.targets.map((target) => ({ ...target, detection })) };
}

function reportReading(what: string, { mapping, warnings }: Pick<ImportReport, 'mapping' | 'warnings'>): void {
  const columns = Object.entries(mapping).map(([field, column]) => `${field} = ${column}`);
  console.error(printable(`Read ${what}: ${columns.join(', ')}.`));
  warn(warnings);
}

function gameOnSites(path: string, bytes: Uint8Array, flags: GameFlags, teams: number): Game {
  const { game, ...report } = readSites(bytes, {
    ...picked(flags, ['id', 'label', 'value', 'detection', 'atLeast', 'encoding', 'decimal', 'layer']),
    teams,
    name: path === '-' ? undefined : basename(path),
    header: flags.header === false ? false : undefined,
  });
  reportReading(count(game.targets.length, 'site'), report);
  return game;
}

function gameOnNetwork(path: string, bytes: Uint8Array, flags: GameFlags): Game {
  const directed = flags.undirected ? false : flags.directed;
  const options = { ...picked(flags, IMPORT_FLAGS), directed, header: flags.header === false ? false : undefined };
  const { network, terminals, ...report } = readNetwork(bytes, {
    ...options,
    nodes: flags.nodes === undefined ? undefined : readBytes(flags.nodes),
  });
  reportReading(
    `${count(report.nodeCount, 'node')} and ${count(report.edgeCount, 'edge')} as ${report.format}`,
    report,
  );

  const places = new NamedPlaces(network);
  const sources = flags.source ? places.sources(flags.source) : terminals?.sources;
  const sinks = flags.sink ? places.sinks(flags.sink) : flags.target ? undefined : terminals?.sinks;
  const common = { name: path === '-' ? undefined : basename(path), network, ...picked(flags, VALUE_FLAGS) };
  if (flags.crew || flags.attackMinutes !== undefined)
    return patrolOn(common, places, flags, String(report.mapping.cost));
  if (sources && flags.target && !sinks)
    return { kind: 'checkpoint', ...common, sources, targets: places.targets(flags.target) };
  if (sources && sinks && !flags.target && flags.attackerValue !== undefined && flags.defenderValue !== undefined) {
    return { kind: 'flow-interdiction', ...common, sources, sinks } as Game;
  }
  throw usage(
    'A network needs a game: --source, --sink, --attacker-value and --defender-value; or --source, --target and one of --teams and --budget. A spreadsheet of sites needs --teams. A patrol or a GTFS feed needs --crew.',
  );
}
