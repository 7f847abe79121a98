/** Which way each row of an edge table may be travelled, in the conventions of the programs that write such tables. */
import { quote } from '../../model/wording.js';
import { FALSE_WORDS, TRUE_WORDS } from '../text/fields.js';
import { isMissing, readNumbers } from '../text/numbers.js';
import { isCutOff, tagReader, tagsColumn } from '../text/other-tags.js';
import {
  type Cell,
  checkCellCount,
  describeRows,
  placeOfCell,
  plainName,
  type Reading,
  type Table,
} from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import { listItems } from './python.js';

export type Way = 'forward' | 'backward' | 'both' | 'closed';
/** `changing` is one-way, but not always the same way. */
type Vocabulary = ReadonlyMap<string, Way | 'changing' | 'unstated'>;

export interface Directions {
  /** By row; nothing where the file does not say. */
  readonly ways: (Way | undefined)[];
  readonly columns: number[];
  /** The file marks its one-way streets, so the others are two-way. */
  marksOneWay: boolean;
}

function vocabulary(words: Partial<Record<Way | 'changing' | 'unstated', string>>): Vocabulary {
  return new Map(Object.entries(words).flatMap(([way, list]) => list.split(' ').map((word) => [word, way as Way])));
}

const ALONG_THE_LINE = vocabulary({
  forward: '1 f ft forward forwards fwd ab with oneway directed indirection sensdirect',
  backward: '-1 t tf backward backwards reverse reversed ba against inoppositedirection sensinverse',
  both: '0 b both bothways twoway bidirectional undirected mutual bothdirections doublesens',
  changing: 'reversible alternating',
  unstated: 'unknown',
});
/** 2 and 3 are the codes of osm2pgrouting. */
const ONE_WAY = new Map([
  ...ALONG_THE_LINE,
  ...vocabulary({ forward: TRUE_WORDS.join(' '), both: `${FALSE_WORDS.join(' ')} 2`, changing: '3' }),
]);
const TWO_WAY = vocabulary({ both: `${TRUE_WORDS.join(' ')} t`, forward: `${FALSE_WORDS.join(' ')} f` });
const LETTER_FLAGS = vocabulary({ forward: 't', both: 'f', unstated: 'unknown' });
const GEPHI_TYPE = vocabulary({ forward: 'directed', both: 'undirected mutual' });

/** The earlier column decides. Those that are not `certain` can mean other things, and count only if all values fit. */
const CONVENTIONS = [
  { names: /^(?:is)?oneway$/, words: ONE_WAY, certain: true },
  {
    names: /^(?:oneway(?:dir|direction|ind|flag|yn|street)?(?:code|cd)?|einbahn(?:stra(?:ß|ss)e)?|sensunique)$/,
    words: ONE_WAY,
    certain: false,
  },
  { names: /^(?:(?:is)?twoway|bidirectional)$/, words: TWO_WAY, certain: false },
  {
    names:
      /^(?:(?:travel|traf|traffic)?dir(?:ection)?|dirflag|dir(?:ection)?(?:of)?travel|directionality|sens(?:decirculation)?)$/,
    words: ALONG_THE_LINE,
    certain: false,
  },
  { names: /^type$/, words: GEPHI_TYPE, certain: false },
];
/** A rule for some of the traffic is not the street's. */
const FOR_SOME = /bi(?:cycle|ke)|cycl|bus|psv|foot|ped|truck|hgv|moped|cond/;
/** OpenStreetMap's tags that make a way one-way unless it says otherwise. */
const IMPLYING_TAGS = { junction: ['roundabout', 'circular'], highway: ['motorway'] };
/** osm2po closes a direction with this cost. */
export const PROHIBITIVE_COST = 1e6;

function columnsNamed({ columns }: Table, names: readonly string[]): number[] {
  return columns.flatMap((name, column) => (names.includes(plainName(name)) ? [column] : []));
}

/** `taken` are the names of columns that already have a meaning. */
export function statedDirections(edges: Table, taken: readonly unknown[], reading: Reading): Directions {
  const table = withOtherTags(edges, reading);
  const found: Directions = { ways: table.rows.map(() => undefined), columns: [], marksOneWay: false };
  const use = (column: number): number =>
    found.columns.push(column < edges.columns.length ? column : tagsColumn(edges));
  const plain = table.columns.map(plainName);
  const untried = new Set([...plain.keys()].filter((column) => !taken.includes(table.columns[column])));
  function tryColumn(column: number, words: Vocabulary, certain: boolean): void {
    untried.delete(column);
    if (!readWays(table, column, words, certain, found, reading)) return;
    use(column);
    found.marksOneWay ||= words !== GEPHI_TYPE;
  }
  for (const { names, words, certain } of CONVENTIONS)
    for (const column of untried) if (names.test(plain[column])) tryColumn(column, words, certain);
  for (const column of untried) {
    if (found.marksOneWay || FOR_SOME.test(plain[column])) continue;
    if (hasEsriCodes(table, column)) tryColumn(column, ONE_WAY, false);
    else if (plain[column].includes('oneway')) {
      const detail = `The column ${quote(table.columns[column])} was not used. If it says which edges are one-way, call it "oneway".`;
      reading.warnings.push({ code: 'direction-unread', detail });
    }
  }
  for (const [tag, values] of Object.entries(IMPLYING_TAGS)) {
    for (const column of columnsNamed(table, [tag])) {
      let isUsed = false;
      table.rows.forEach((cells, row) => {
        if (found.ways[row] || !values.includes(cells[column] ?? '')) return;
        found.ways[row] = 'forward';
        isUsed = true;
      });
      if (isUsed) use(column);
    }
  }
  return found;
}

/** FT and TF together mean nothing else, whatever the column is called. */
function hasEsriCodes({ rows }: Table, column: number): boolean {
  const has = (code: string): boolean => rows.some((cells) => cells[column] === code);
  return rows.every((cells) => (cells[column]?.length ?? 0) <= '<Null>'.length) && has('TF') && has('FT');
}

/** With a column for each of the packed tags that bear on directions. */
function withOtherTags(table: Table, { warnings, limits }: Reading): Table {
  const packed = tagsColumn(table);
  if (packed < 0) return table;
  const tags = ['oneway', ...Object.keys(IMPLYING_TAGS)];
  // Short rows are filled up here.
  checkCellCount(table.rows.length * table.columns.length, limits);
  const readers = tags.map(tagReader);
  const rows = table.rows.map((cells) => [
    ...table.columns.map((_, column) => cells[column]),
    ...readers.map((read) => read(cells[packed])),
  ]);
  const cut = [...rows.keys()].filter((row) => !rows[row][table.columns.length] && isCutOff(rows[row][packed]));
  if (cut.length > 0) {
    const detail = `${quote(table.columns[packed])} is cut off, as in a shapefile, for ${describeRows(table, cut, 'edge')}, which may be one-way or bridges. Export the layer as GeoPackage, or send the OpenStreetMap file itself.`;
    warnings.push({ code: 'tags-cut', detail });
  }
  return { ...table, columns: [...table.columns, ...tags], rows };
}

/** OSMnx lists the values of the ways that it joined; one that is one-way makes the whole edge so. */
function wordOf(cell: string): string {
  const items = listItems(cell).map((item) => item.toLowerCase().replace(/(?<=\d)[.,]0+$|(?<=\w)[ _-](?=[a-z])/g, ''));
  return items.find((item) => ONE_WAY.get(item) === 'forward') ?? items[0] ?? 'unknown';
}

/** Whether the column was read. */
function readWays(
  table: Table,
  column: number,
  usual: Vocabulary,
  certain: boolean,
  { ways }: Directions,
  reading: Reading,
): boolean {
  const spelt = new Map<string | undefined, string>();
  for (let row = 0; row < table.rows.length; row++) {
    const cell = table.rows[row][column];
    if (spelt.has(cell)) continue;
    const word = cell === undefined || isMissing(cell) ? 'unknown' : wordOf(cell);
    spelt.set(cell, word);
    if (word === 'unknown' || usual.has(word)) continue;
    const doubt = `At ${placeOfCell(table, row, column)}, ${quote(cell ?? '')} is not a known direction`;
    if (certain) throw unreadable(`${doubt}. Use yes, no or -1, or set "directed" for all edges.`, 'directed');
    if (usual !== GEPHI_TYPE || [...spelt.values()].some((other) => usual.has(other)))
      reading.warnings.push({ code: 'direction-unread', detail: `${doubt}, so the column was not used.` });
    return false;
  }
  const seen = new Set(spelt.values());
  const words = usual === ONE_WAY ? settleLetters(spelt, table.columns[column], reading) : usual;
  if (usual === ALONG_THE_LINE && seen.size === 2 && seen.has('0') && seen.has('1') && ways.includes(undefined)) {
    const detail = `In ${quote(table.columns[column])}, 0 is read as two-way and 1 as one-way. If they mean outbound and inbound, set "directed" to true.`;
    reading.warnings.push({ code: 'direction-assumed', detail });
  }
  const changing: number[] = [];
  table.rows.forEach((cells, row) => {
    const word = spelt.get(cells[column]) as string;
    const way = words.get(word);
    // One column may say that a street is one-way, and the next which way.
    const turns = way === 'backward' && ways[row] === 'forward' && (usual === ONE_WAY || word === 'tf');
    if ((ways[row] && !turns) || way === 'unstated') return;
    if (way === 'changing') changing.push(row);
    ways[row] = way === 'changing' ? 'both' : way;
  });
  if (changing.length > 0) {
    const detail = `Read as two-way, for being reversible or alternating: ${describeRows(table, changing, 'edge')}.`;
    reading.warnings.push({ code: 'direction-changes', detail });
  }
  return certain || [...seen].some((word) => word !== 'unknown');
}

/** F, T and N mean different things to different programs; the other values of the column tell which wrote it. */
function settleLetters(spelt: ReadonlyMap<Cell, string>, name: string, { warnings }: Reading): Vocabulary {
  const seen = new Set(spelt.values());
  // PostgreSQL's booleans.
  if ([...spelt].every(([cell, word]) => cell === 't' || cell === 'f' || word === 'unknown')) return LETTER_FLAGS;
  if (seen.has('n') && !seen.has('y') && (seen.has('ft') || seen.has('tf'))) return new Map(ONE_WAY).set('n', 'closed');
  const hasOnly = (...words: string[]): boolean => [...seen].every((word) => words.includes(word));
  const assume = (what: string): number =>
    warnings.push({ code: 'direction-assumed', detail: `The column ${quote(name)} has only ${what}` });
  if (hasOnly('t', 'f')) {
    assume('T and F, which are read as true and false. If they mean along and against the line, write FT and TF.');
    return LETTER_FLAGS;
  }
  if (hasOnly('t', 'f', 'unknown'))
    assume(
      'T, F and empty cells. F is read as along the line, and T against it. For true and false, write yes and no.',
    );
  // Access and Visual Basic write true as -1.
  if (hasOnly('-1', '0') && seen.size === 2) assume('0 and -1, which is read as against the line. For true, write 1.');
  return ONE_WAY;
}

export interface CostsEachWay {
  readonly columns: readonly [forward: number, backward: number];
  /** Infinity where that direction is closed, NaN where the cell is empty. */
  readonly forward: Float64Array;
  readonly backward: Float64Array;
}

/** As pgRouting names the cost of the way back, or ArcGIS (FT_Minutes, TF_Minutes) and TransCAD (AB_Time, BA_Time). */
function reverseNames(name: string): string[] {
  const turned = [name.replace(/^ft/, 'tf'), name.replace(/^ab/, 'ba'), name.replace(/ab$/, 'ba')];
  return [`reverse${name}`, `rev${name}`, `r${name}`, `${name}reverse`, ...turned.filter((other) => other !== name)];
}

/** pgRouting's `cost` and `reverse_cost`, where a negative one closes its direction. */
export function costsEachWay(table: Table, costName: unknown, reading: Reading): CostsEachWay | undefined {
  for (const name of [plainName(String(costName)), 'cost']) {
    const [along] = columnsNamed(table, [name]);
    const [against] = columnsNamed(table, reverseNames(name));
    if (along === undefined || against === undefined || !table.rows.some((cells) => cells[against])) continue;
    const columns = [along, against] as const;
    const [forward, backward] = columns.map((column) => readNumbers(table, column, columns, reading));
    const orClosed = (cost: number, other: number): number =>
      cost < 0 || (cost === PROHIBITIVE_COST && other < cost / 1000 && other >= 0) ? Infinity : cost;
    return {
      columns,
      forward: forward.map((cost, row) => orClosed(cost, backward[row])),
      backward: backward.map((cost, row) => orClosed(cost, forward[row])),
    };
  }
  return undefined;
}
