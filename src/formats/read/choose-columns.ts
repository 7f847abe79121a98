/** Where several columns have a usual name for one field, their values decide which is meant. */
import { count, quote } from '../../model/wording.js';
import { isMissing, looksNumeric } from '../text/numbers.js';
import { type Cell, type FileContents, plainName, type Reading, type Table, usualColumn } from '../text/table.js';
import { EDGE_COLUMNS, NODE_COLUMNS } from './columns.js';

const MOST_CANDIDATES = 6;
/** OpenStreetMap's tags for things whose `capacity` counts bicycles, cars, seats or beds. */
const FACILITY_TAGS = ['amenity', 'bicycleparking', 'parking', 'leisure', 'tourism', 'shop', 'building'];

interface Candidate {
  readonly name: string;
  readonly column: number;
  /** The position of its name among the usual ones. */
  readonly rank: number;
}

function candidates({ columns }: Table, usual: readonly string[]): Candidate[] {
  return columns
    .map((name, column) => ({ name, column, rank: usual.indexOf(plainName(name)) }))
    .filter(({ rank }) => rank >= 0)
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_CANDIDATES);
}

/** Names that belong together come first, so that `_uid_` is no start beside `source` and `target`. */
export function chooseEnds({ edges: table, endsOf }: FileContents): { from?: string; to?: string } {
  const [starts, ends] = [candidates(table, EDGE_COLUMNS.from), candidates(table, EDGE_COLUMNS.to)];
  const pairs = starts.flatMap((from) => ends.map((to) => ({ from, to })));
  if (pairs.length < 2) return {};
  const matched = pairs.filter(({ from, to }) => from.rank === to.rank);
  let best = { pair: pairs[0], merit: -1 };
  for (const pair of matched.length > 0 ? matched : pairs) {
    const merit = meritAsEnds(table, pair.from.column, pair.to.column, endsOf);
    if (merit > best.merit) best = { pair, merit };
  }
  // Two columns of one name are left to be settled, or refused, as for any field.
  const nameOf = ({ rank }: Candidate, end: 'from' | 'to'): string =>
    table.columns[usualColumn(table, [EDGE_COLUMNS[end][rank]], end)];
  return { from: nameOf(best.pair.from, 'from'), to: nameOf(best.pair.to, 'to') };
}

/** By weight: no cell is empty, the edges are not all loops, each node has one position, and some edges meet. */
function meritAsEnds({ rows }: Table, from: number, to: number, endsOf: FileContents['endsOf']): number {
  const positions = new Map<Cell, string>();
  let misplaced = 0;
  for (let row = 0; endsOf && row < rows.length; row++) {
    // Either end will do, as lines may be drawn against their direction.
    const drawn = endsOf(row).map(String);
    [rows[row][from], rows[row][to]].forEach((id, end) => {
      if (!positions.has(id)) positions.set(id, drawn[end]);
      else if (!drawn.includes(positions.get(id) as string)) misplaced++;
    });
  }
  const starts = new Set(rows.map((cells) => cells[from]));
  const tests = [
    rows.every((cells) => cells[from] !== undefined && cells[to] !== undefined),
    rows.some((cells) => cells[from] !== cells[to]),
    misplaced <= rows.length / 10,
    rows.some((cells) => starts.has(cells[to])),
  ];
  return tests.reduce((merit, passes) => 2 * merit + Number(passes), 0);
}

/** Gephi gives every edge a weight of 1, and many exports have a `cost` that nobody filled in. */
export function chooseCost(table: Table, taken: readonly unknown[], { warnings }: Reading): { cost?: string } {
  const found = candidates(table, EDGE_COLUMNS.cost).filter(({ name }) => !taken.includes(name));
  if (found.length < 2 || found[0].rank === found[1].rank) return {};
  const [first, ...others] = found.map(({ name, column }) => ({ name, merit: meritAsCost(table, column) }));
  const best = others.reduce((a, b) => (b.merit > a.merit ? b : a), first);
  if (best === first || best.merit === 0) return {};
  const fault = first.merit === 0 ? 'holds no numbers' : 'is the same for every edge';
  const detail = `The cost is taken from ${quote(best.name)}, as ${quote(first.name)} ${fault}. Set "cost" to choose.`;
  warnings.push({ code: 'column-passed-over', detail });
  return { cost: best.name };
}

/** 0 for no numbers, 1 for a placeholder, 2 for another constant and 3 for numbers that vary. */
function meritAsCost({ rows }: Table, column: number): number {
  const sample = rows.find((cells) => looksNumeric(cells[column] ?? ''))?.[column];
  if (sample === undefined) return 0;
  const differs = (cell: Cell): boolean =>
    cell !== undefined && cell !== sample && !isMissing(cell) && Number(cell) !== Number(sample);
  if (rows.some((cells) => differs(cells[column]))) return 3;
  return /^[01](?:[.,]0*)?$/.test(sample) ? 1 : 2;
}

/** The column that names most of the nodes that the edges have, so that a row number is not taken for an id. */
export function chooseNodeId(table: Table, nodeIds: () => Iterable<Cell>): { id?: string } {
  const found = candidates(table, NODE_COLUMNS.id);
  if (found.length < 2) return {};
  const wanted = new Set(nodeIds());
  const named = found.map(
    ({ column }) => new Set(table.rows.map((cells) => cells[column]).filter((id) => wanted.has(id))).size,
  );
  const best = named.indexOf(Math.max(...named));
  return best === 0 ? {} : { id: found[best].name };
}

/** The table without the capacities of bicycle racks, car parks and the like, which say nothing about traffic. */
export function withoutFacilityCapacities(table: Table, { warnings }: Reading): Table {
  const [capacity] = candidates(table, ['capacity']);
  const tags = candidates(table, FACILITY_TAGS);
  if (!capacity || tags.length === 0) return table;
  // Tag values are lower-case words; a column of the user's own with such a name has numbers, names, or yes and no.
  const isTag = (cell: Cell): boolean => /^(?!yes$|no$|true$|false$)[a-z][a-z_;]+$/.test(cell ?? '');
  let dropped = 0;
  const rows = table.rows.map((cells) => {
    if (cells[capacity.column] === undefined || !tags.some(({ column }) => isTag(cells[column]))) return cells;
    dropped++;
    return cells.map((cell, column) => (column === capacity.column ? undefined : cell));
  });
  if (dropped > 0) {
    const detail = `${quote(capacity.name)} was not used for ${count(dropped, 'feature')} with a tag such as "amenity", where it counts places and not traffic.`;
    warnings.push({ code: 'column-passed-over', detail });
  }
  return { ...table, rows };
}
