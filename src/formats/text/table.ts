/** What every reader makes of its file: rows of cells under column names. build.ts gives them their meaning. */
import type { ImportOptions, ImportReport } from '../../model/import.js';
import { type InputLimits, NO_LIMITS, pastLimit } from '../../model/limits.js';
import type { Warning } from '../../model/schema.js';
import { count, quote, quoteAll, suggestion } from '../../model/wording.js';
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
  /** The file names no columns. */
  readonly isHeadless?: boolean;
}

export interface FileContents {
  readonly edges: Table;
  readonly nodes?: Table;
  /** Nothing if the file does not say. */
  readonly directed?: boolean;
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
/** An empty cell costs one byte or none to send, and eight to hold. */
const BYTES_PER_CELL = 8;

export function checkCellCount(cells: number, limits: InputLimits): void {
  const most = Math.ceil(limits.bodyBytes / BYTES_PER_CELL);
  if (cells > most) throw pastLimit('The number of cells', most, 'MAX_BODY_BYTES / 8');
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
    for (const [column, cell] of cells) {
      if (!this.positions.has(column)) this.positions.set(column, this.positions.size);
      row[this.positions.get(column) as number] = cell;
    }
    if (this.positions.size > MOST_COLUMNS)
      throw unreadable(`The file has more than ${MOST_COLUMNS} attributes. Export only those that you need.`);
    this.cellCount += row.length;
    checkCellCount(this.cellCount, this.limits);
    this.places.push(place);
    // A copy has none of the spare room of an array that has grown.
    return this.rows.push(row.slice());
  }

  table(unit: 'line' | 'feature'): Table {
    return { columns: [...this.positions.keys()], rows: this.rows, placeOf: (row) => `${unit} ${this.places[row]}` };
  }
}

/** Ignores case, spacing, punctuation and a unit in brackets: "Free Flow Time (min)" is "freeflowtime". */
export function plainName(name: string): string {
  return name
    .slice(0, 500)
    .toLowerCase()
    .replace(/\([^()]*\)|\[[^[\]]*\]|[^\p{L}\p{N}]/gu, '');
}

/** The first of the `usual` plain names that a column has. */
export function usualColumn({ columns }: Table, usual: readonly string[], option?: string): number {
  const plain = columns.map(plainName);
  const name = usual.find((candidate) => plain.includes(candidate));
  if (name === undefined) return NO_COLUMN;
  const matches = columns.filter((_, column) => plain[column] === name);
  if (matches.length === 1) return plain.indexOf(name);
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
