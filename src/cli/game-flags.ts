/** Makes a game of a game file, or of a network file and flags. */
import { basename } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { readJson } from '../formats/text/json.js';
import type { Game } from '../games/kinds.js';
import { EquilibriumRequest } from '../games/requests.js';
import { readNetwork } from '../library.js';
import { type CordonError, refusal } from '../model/errors.js';
import { FORMATS, type ImportOptions } from '../model/import.js';
import { NO_LIMITS } from '../model/limits.js';
import type { SolveOptions } from '../model/result.js';
import { validate } from '../model/validate.js';
import { count } from '../model/wording.js';
import { readBytes } from './files.js';
import { NamedPlaces } from './places.js';
import { printable, warn } from './terminal.js';

export interface GameFlags extends Omit<ImportOptions, 'name'> {
  source?: string[];
  sink?: string[];
  attackerValue?: number;
  defenderValue?: number;
  target?: { node: string; value: number }[];
  teams?: number;
  budget?: number;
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
const NETWORK_FLAGS = [...IMPORT_FLAGS, 'source', 'sink', 'target', 'nodes', 'directed', 'undirected'] as const;
/** These also change a game file. */
const VALUE_FLAGS = ['attackerValue', 'defenderValue', 'teams', 'budget'] as const;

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

export function addGameFlags(command: Command): Command {
  return command
    .addHelpText('after', PLACES_HELP)
    .optionsGroup('A flow game on a network file:')
    .option('--source <place>', 'where goods enter, or the attacker starts; repeat for more', addId)
    .option('--sink <place>', 'where goods are delivered; repeat for more', addId)
    .option('--attacker-value <number>', "the attacker's gain per unit delivered", parseNumber)
    .option('--defender-value <number>', "the defender's gain per unit seized", parseNumber)
    .optionsGroup('A checkpoint game on a network file, with --source:')
    .option('--target <place=value>', 'a target and its value; repeat for more', addTarget)
    .option('--teams <number>', 'the most sites inspected at once', parseNumber)
    .option('--budget <number>', 'the most expected inspection cost', parseNumber)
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
      typeof document === 'object' && document !== null && !('edges' in document) && !('features' in document);
    return isOwn ? (document as Record<string, unknown>) : undefined;
  } catch (error) {
    if (/\.json$/i.test(path)) throw error;
    return undefined;
  }
}

/** The game is not yet checked. It is a decomposition request if the file holds one. */
export function loadGame(path: string, flags: GameFlags): { game: Game; options?: SolveOptions } {
  const bytes = readBytes(path);
  const document = ownDocument(path, bytes, flags);
  if (!document) return { game: gameOnNetwork(path, bytes, flags) };
  // A stored game comes with its id and summary; a request has nothing else.
  const { game = document, options } =
    'game' in document && !('id' in document)
      ? validate(EquilibriumRequest, document)
      : { game: document.game, options: undefined };
  return { game: { ...(game as Game), ...picked(flags, VALUE_FLAGS) }, options };
}

function gameOnNetwork(path: string, bytes: Uint8Array, flags: GameFlags): Game {
  const directed = flags.undirected ? false : flags.directed;
  const options = { ...picked(flags, IMPORT_FLAGS), directed, header: flags.header === false ? false : undefined };
  const { network, terminals, warnings, ...report } = readNetwork(bytes, {
    ...options,
    nodes: flags.nodes === undefined ? undefined : readBytes(flags.nodes),
  });
  const mapping = Object.entries(report.mapping).map(([field, column]) => `${field} = ${column}`);
  console.error(
    printable(
      `Read ${count(report.nodeCount, 'node')} and ${count(report.edgeCount, 'edge')} as ${report.format}: ${mapping.join(', ')}.`,
    ),
  );
  warn(warnings);

  const places = new NamedPlaces(network);
  const sources = flags.source ? places.sources(flags.source) : terminals?.sources;
  const sinks = flags.sink ? places.sinks(flags.sink) : flags.target ? undefined : terminals?.sinks;
  const common = { name: path === '-' ? undefined : basename(path), network, ...picked(flags, VALUE_FLAGS) };
  if (sources && flags.target && !sinks)
    return { kind: 'checkpoint', ...common, sources, targets: places.targets(flags.target) };
  if (sources && sinks && !flags.target && flags.attackerValue !== undefined && flags.defenderValue !== undefined) {
    return { kind: 'flow-interdiction', ...common, sources, sinks } as Game;
  }
  throw usage(
    'A network needs a game: --source, --sink, --attacker-value and --defender-value; or --source, --target and one of --teams and --budget.',
  );
}
