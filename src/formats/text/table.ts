/** What every reader makes of its file: rows of cells under column names. build.ts gives them their meaning. */
import type { Format, ImportOptions, ImportReport } from '../../model/import.js';
import { type InputLimits, NO_LIMITS } from '../../model/limits.js';
import type { Warning } from '../../model/schema.js';
import { count, quote, quoteAll, suggestion } from '../../model/wording.js';
import { mostItems, pastItemLimit } from './item-limit.js';
import { unreadable } from './unreadable.js';

/** Nothing stands for an empty cell. */
export type Cell = string | undefined;

export interface Table {
  readonly columns: string[];
  readonly rows: Cell[][];
  /** Where a row stands in the file, such as "line 12". */
  placeOf(row: number): string;
  /** What a spreadsheet put between the cells; a hint at how it writes numbers. */
  readonly delimiter?: string;
  /** Cells that a workbook held as numbers, so that their point is a decimal point. */
  readonly storedNumbers?: ReadonlySet<string>;
  /** For nodes that a map has placed, whatever their columns say. */
  readonly positions?: readonly (readonly number[])[];
  /** The file names no columns. */
  readonly isHeadless?: boolean;
}

export interface FileContents {
  /** Where only reading the file shows what it is. */
  readonly format?: Format;
  readonly edges: Table;
  readonly nodes?: Table;
  /** Nothing if the file does not say. */
  readonly directed?: boolean;
  /** The file is an undirected graph: the order of an edge's ends means nothing. */
  readonly isUnordered?: boolean;
  /** Columns whose meaning the format fixes. */
  readonly fixed?: Partial<Record<string, string>>;
  readonly isThrough?: (node: string) => boolean;
  /** The coordinates of a row's two ends, where the edges carry them. */
  readonly endsOf?: (row: number) => (readonly number[] | undefined)[];
  /** The bends between those ends, if there are any. */
  readonly pathOf?: (row: number) => number[][] | undefined;
  readonly crs?: string;
  /** For rows that are pieces of a longer line: their share of its cost. */
  readonly costShares?: readonly number[];
  readonly terminals?: ImportReport['terminals'];
}

export interface Reading {
  readonly options: ImportOptions;
  readonly limits: InputLimits;
  readonly warnings: Warning[];
}

export const NO_COLUMN = -1;
export const MOST_COLUMNS = 1000;

export function checkCellCount(cells: number, limits: InputLimits): void {
  if (cells > mostItems(limits)) throw pastItemLimit('cells', limits);
}

export function checkColumnCount(columns: number): void {
  if (columns > MOST_COLUMNS)
    throw unreadable(`The file has more than ${MOST_COLUMNS} attributes. Export only those that you need.`);
}

export function tableOfLines(columns: string[], rows: Cell[][], lines: number[]): Table {
  return { columns, rows, placeOf: (row) => `line ${lines[row]}` };
}

/** Collects rows whose columns become known along the way. */
export class TableBuilder {
  private readonly positions: Map<string, number>;
  private readonly rows: Cell[][] = [];
  private readonly places: number[] = [];
  private cellCount = 0;

  constructor(
    firstColumns: readonly string[],
    private readonly limits: InputLimits = NO_LIMITS,
  ) {
    this.positions = new Map(firstColumns.map((name, position) => [name, position]));
  }

  /** Returns the number of rows so far. */
  add(cells: Iterable<readonly [column: string, cell: Cell]>, place: number): number {
    const row: Cell[] = [];
    for (const [column, cell] of cells) row[this.positionOf(column)] = cell;
    return this.keep(row, place);
  }

  /** As `add`, but a column is made only for a cell that is filled. */
  addFilled(columns: readonly string[], cells: readonly Cell[], place: number): number {
    const row: Cell[] = [];
    for (let i = 0; i < columns.length; i++) if (cells[i] !== undefined) row[this.positionOf(columns[i])] = cells[i];
    return this.keep(row, place);
  }

  private positionOf(column: string): number {
    return this.positions.get(column) ?? this.positions.set(column, this.positions.size).size - 1;
  }

  private keep(row: Cell[], place: number): number {
    checkColumnCount(this.positions.size);
    this.cellCount += row.length;
    checkCellCount(this.cellCount, this.limits);
    this.places.push(place);
    // A copy has none of the spare room of an array that has grown.
    return this.rows.push(row.slice());
  }

  table(unit: 'line' | 'feature' | 'node' | 'link'): Table {
    return { columns: [...this.positions.keys()], rows: this.rows, placeOf: (row) => `${unit} ${this.places[row]}` };
  }
}

const bareName = (name: string): string => name.toLowerCase().replace(/\([^()]*\)|\[[^[\]]*\]|[^\p{L}\p{N}]/gu, '');

/** A shapefile cuts names to this length, and so they stay in whatever is exported from it. */
const CUT_LENGTH = 10;
const LONG_NAMES = [
  'reverse_cost travel_time free_flow_time total_capacity distance_km inspectable street_name',
  'bidirectional directionality travel_direction start_grade_separation end_grade_separation',
].flatMap((names) => names.split(' '));
const WHOLE_NAMES = new Map(
  LONG_NAMES.flatMap((name) =>
    [name, bareName(name)].map((spelt) => [bareName(spelt.slice(0, CUT_LENGTH)), bareName(name)]),
  ),
);

/** Ignores case, spacing, punctuation and a unit in brackets: "Free Flow Time (min)" is "freeflowtime". */
export function plainName(name: string): string {
  const bare = bareName(name.slice(0, 500));
  return (name.length === CUT_LENGTH && WHOLE_NAMES.get(bare)) || bare;
}

/** The column with the first of the `usual` plain names. Empty columns come last, and a copy is no rival. */
export function usualColumn({ columns, rows }: Table, usual: readonly string[], option?: string): number {
  const plain = columns.map(plainName);
  const named = usual.flatMap((name) => [...plain.keys()].filter((column) => plain[column] === name));
  const filled = named.filter((column) => rows.some((cells) => cells[column] !== undefined));
  const [first = named[0] ?? NO_COLUMN] = filled;
  const differs = (column: number): boolean => rows.some((cells) => cells[column] !== cells[first]);
  const rivals = filled.filter((column) => column !== first && plain[column] === plain[first] && differs(column));
  if (rivals.length === 0) return first;
  const matches = [first, ...rivals].map((column) => columns[column]);
  const advice = option && new Set(matches).size > 1 ? `name one with "${option}"` : 'rename one';
  throw unreadable(`The columns ${quoteAll(matches)} could each be the one that is meant; ${advice}.`, option);
}

export function namedColumn(table: Table, name: string, option: string): number {
  const { columns } = table;
  const exact = columns.indexOf(name);
  const column =
    exact >= 0 && exact === columns.lastIndexOf(name) ? exact : usualColumn(table, [plainName(name)], option);
  if (column !== NO_COLUMN) return column;
  const advice = suggestion(name, columns) || ` Its columns are ${quoteAll(columns)}.`;
  throw unreadable(`"${option}" names the column ${quote(name)}, which the file lacks.${advice}`, option);
}

export function placeOfCell(table: Table, row: number, column: number): string {
  return `${table.placeOf(row)}, column ${quote(table.columns[column])}`;
}

/** "3 rows (the first at line 7)". */
export function describeRows(table: Table, rows: readonly number[], noun = 'row'): string {
  return `${count(rows.length, noun)} (${rows.length > 1 ? 'the first at ' : ''}${table.placeOf(rows[0])})`;
}
