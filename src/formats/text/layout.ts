/** Makes a table of the rows of a CSV file or a sheet, once it is known where the table starts. */
import { count, quoteAll } from '../../model/wording.js';
import { looksNumeric } from './numbers.js';
import { type Cell, checkCellCount, plainName, type Reading, type Table } from './table.js';
import { unreadable } from './unreadable.js';

/** How far down a header is looked for. */
export const ROWS_SEARCHED = 60;

export interface TableShape {
  /** The header is the first row that has one plain name from each of these lists. */
  readonly needed: readonly (readonly string[])[];
  /** What the first columns are when there is no header. */
  readonly unnamed: readonly string[];
  readonly checkRowCount: (rows: number) => void;
  readonly hasHeader?: boolean;
  /** The plain names of sheets that hold another table. */
  readonly otherSheets?: readonly string[];
  /** Whether a first row of text that names no column is data all the same. */
  readonly isData?: (first: readonly Cell[], below: readonly (readonly Cell[])[]) => boolean;
}

/** A row that is not empty, without the empty cells at its end. */
export interface Row {
  readonly cells: Cell[];
  readonly number: number;
}

export interface Layout {
  /** The text above the table. */
  readonly titles: readonly string[];
  /** The header, or else the first row. */
  readonly first: readonly Cell[];
  readonly isHeader: boolean;
  /** Cells are parted by tabs, which may be doubled. */
  readonly isAligned?: boolean;
  readonly unit: 'line' | 'row';
}

export function namesColumns(cells: readonly Cell[], { needed }: TableShape): boolean {
  const plain = cells.map((cell) => plainName(cell ?? ''));
  return needed.every((names) => plain.some((name) => names.includes(name)));
}

/** For a first row that has none of the names that are looked for. */
export function passesAsHeader([first, ...below]: readonly Cell[][], { hasHeader, isData }: TableShape): boolean {
  return hasHeader ?? !(first.slice(0, 2).every((cell) => looksNumeric(cell ?? '')) || isData?.(first, below));
}

export function collectRows(layout: Layout, body: Iterable<Row>, shape: TableShape, reading: Reading): Table {
  const { titles, first, isHeader, unit } = layout;
  const { warnings, limits } = reading;
  if (titles.length > 0) {
    const detail = `Above the table, ${count(titles.length, unit)} of text was skipped: ${quoteAll(titles)}.`;
    warnings.push({ code: 'lines-skipped', detail });
  }
  const columns = Array.from(first, (cell, i) => (isHeader ? cell : shape.unnamed[i]) ?? `column ${i + 1}`);
  if (!isHeader && shape.hasHeader === undefined) {
    const detail = `The table has no header, so its columns are taken as ${quoteAll(columns)}.`;
    warnings.push({ code: 'no-header', detail });
  }

  const rows: Cell[][] = [];
  const numbers: number[] = [];
  const skipped: number[] = [];
  let cellCount = 0;
  for (const { cells: given, number } of body) {
    // Tabs that line columns up make empty cells, which show by the row being too long.
    const filled = layout.isAligned && given.length > columns.length ? given.filter(Boolean) : given;
    const cells = filled.length === columns.length ? filled : given;
    cellCount += cells.length;
    checkCellCount(cellCount, limits);
    const isComment = /^[#%]/.test(cells[0] ?? '') && (cells.length === 1 || cells[0]?.length === 1);
    if (isComment || (isHeader && first.every((name, i) => cells[i] === name))) {
      shape.checkRowCount(skipped.push(number));
    } else if (cells.length > columns.length) {
      const advice = unit === 'line' ? 'Put quotes around a cell that holds the delimiter, or name' : 'Name';
      throw unreadable(
        `${unit === 'line' ? 'Line' : 'Row'} ${number} has ${cells.length} cells, but the table has ${columns.length} columns. ${advice} the extra column.`,
      );
    } else {
      shape.checkRowCount(rows.push(cells));
      numbers.push(number);
    }
  }
  if (skipped.length > 0) {
    const detail = `${count(skipped.length, unit)} with a comment or the header again was skipped, the first at ${unit} ${skipped[0]}.`;
    warnings.push({ code: 'lines-skipped', detail });
  }
  return { columns, rows, placeOf: (row) => `${unit} ${numbers[row]}`, isHeadless: !isHeader };
}
