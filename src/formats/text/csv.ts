/** Tables as spreadsheets save them, and as people type them. */
import { type CsvError, type Options, parse } from 'csv-parse/sync';
import { count, quoteAll } from '../../model/wording.js';
import { looksNumeric } from './numbers.js';
import { type Cell, MOST_COLUMNS, plainName, type Reading, type Table, tableOfLines } from './table.js';
import { unreadable } from './unreadable.js';

/** A space stands for any run of spaces and tabs. */
const DELIMITERS = ['\t', ';', ',', '|', ' '];
const LINES_SEARCHED = 60;

export interface TableShape {
  /** The header is the first row that has one plain name from each of these lists. */
  readonly needed: readonly (readonly string[])[];
  /** What the first columns are when there is no header. */
  readonly unnamed: readonly string[];
  readonly checkRowCount: (rows: number) => void;
  readonly hasHeader?: boolean;
}

interface Layout {
  readonly delimiter: string;
  /** The position among the lines of the header, or else of the first row. */
  readonly firstLine: number;
  readonly cells: Cell[];
  readonly isHeader: boolean;
}

function parserOptions(delimiter: string): Options {
  return { delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true, ltrim: delimiter !== ' ' };
}

function cellsOf(record: string[], delimiter: string): Cell[] {
  if (record.length > MOST_COLUMNS)
    throw unreadable(`A row has more than ${MOST_COLUMNS} columns; this is no edge list.`);
  // Excel writes ="007" to keep leading zeros, and TNTP ends a row with a semicolon.
  const cells = record.map((cell) => cell.trim().replace(/^="(.*)"$/s, '$1') || undefined);
  const filled = delimiter === ' ' ? cells.filter(Boolean) : cells;
  while (filled.length > 0 && (filled.at(-1) === undefined || filled.at(-1) === ';')) filled.pop();
  return filled;
}

function splitLine(line: string, delimiter: string): Cell[] {
  try {
    const [record = []] = parse(
      delimiter === ' ' ? line.replaceAll('\t', ' ') : line.slice(0, 65_536),
      parserOptions(delimiter),
    );
    return cellsOf(record, delimiter);
  } catch {
    // A line of a title, or part of a cell with line breaks.
    return [];
  }
}

function findLayout(lines: readonly string[], { needed, hasHeader }: TableShape): Layout {
  const stated = /^"?sep=(.)/i.exec(lines[0])?.[1];
  const rows = lines.flatMap((line, firstLine) =>
    (stated ? [stated] : DELIMITERS).map((delimiter) => ({ delimiter, firstLine, cells: splitLine(line, delimiter) })),
  );
  const isNamed = ({ cells }: { cells: Cell[] }): boolean =>
    needed.every((names) => cells.some((cell) => names.includes(plainName(cell ?? ''))));
  const tabular = rows.filter(
    ({ cells, firstLine }) => cells.length > 1 && !/^\s*(?:#|%|"?sep=)/i.test(lines[firstLine]),
  );
  if (hasHeader !== false) {
    // A title such as "Roads from A to B" looks like a header too, when it is split at its spaces.
    const marked = rows.filter(({ delimiter }) => delimiter !== ' ');
    const spaced = tabular.some(({ delimiter }) => delimiter !== ' ') ? [] : tabular;
    const header = marked.find(isNamed) ?? spaced.findLast(isNamed);
    if (header) return { ...header, isHeader: true };
  }
  // Otherwise the table starts where a delimiter first gives the number of cells that it gives at the end.
  const endings = tabular.filter(({ firstLine }) => firstLine === tabular.at(-1)?.firstLine);
  const last = endings.find(({ cells }) => cells.every((cell) => looksNumeric(cell ?? ''))) ?? endings.at(0);
  const first = tabular.find(
    ({ delimiter, cells }) => delimiter === last?.delimiter && cells.length >= last.cells.length,
  );
  if (!first)
    throw unreadable('The format was not recognised. A table needs a header, and two columns or more.', 'format');
  return { ...first, isHeader: hasHeader ?? !first.cells.slice(0, 2).every((cell) => looksNumeric(cell ?? '')) };
}

export function readTable(text: string, shape: TableShape, { warnings }: Reading): Table {
  const top = text.split('\n', LINES_SEARCHED);
  const { delimiter, firstLine, cells: first, isHeader } = findLayout(top, shape);
  const above = top.slice(0, firstLine);
  const titles = above.filter((line) => /[^\s,;|"]/.test(line) && !/^"?sep=/i.test(line));
  if (titles.length > 0)
    warnings.push({
      code: 'lines-skipped',
      detail: `Above the table, ${count(titles.length, 'line')} of text was skipped: ${quoteAll(titles)}.`,
    });
  const columns = first.map((cell, i) => (isHeader ? cell : shape.unnamed[i]) ?? `column ${i + 1}`);
  if (!isHeader && shape.hasHeader === undefined) {
    warnings.push({
      code: 'no-header',
      detail: `The table has no header, so its columns are taken as ${quoteAll(columns)}.`,
    });
  }

  const rows: Cell[][] = [];
  const lines: number[] = [];
  const skipped: number[] = [];
  let line = firstLine + Number(isHeader);
  const body = text.slice(top.slice(0, line).reduce((length, skip) => length + skip.length + 1, 0));
  let lastWidth = 0;
  function onRecord(record: string[]): null {
    const number = ++line;
    for (const cell of record) if (cell.includes('\n')) line += cell.split('\n').length - 1;
    const cells = cellsOf(record, delimiter);
    if (cells.length === 0) return null;
    const isComment = /^[#%]/.test(cells[0] ?? '') && (cells.length === 1 || cells[0]?.length === 1);
    if (isComment || (isHeader && first.every((name, i) => cells[i] === name))) skipped.push(number);
    else if (cells.length > columns.length) {
      throw unreadable(
        `Line ${number} has ${cells.length} cells, but the table has ${columns.length} columns. Put quotes around a cell that holds the delimiter, or name the extra column.`,
      );
    } else {
      shape.checkRowCount(rows.push(cells));
      lines.push(number);
      lastWidth = record.length;
    }
    return null;
  }
  try {
    parse(delimiter === ' ' ? body.replaceAll('\t', ' ') : body, { ...parserOptions(delimiter), on_record: onRecord });
  } catch (error) {
    if (!String((error as CsvError).code).startsWith('CSV_')) throw error;
    throw unreadable(
      `A quoted cell that starts at line ${line + 1} does not end properly. The file may have been cut off.`,
    );
  }
  if (lastWidth < columns.length && rows.length > 0 && !body.endsWith('\n') && lines.at(-1) === line) {
    throw unreadable(
      `The last line, ${line}, has ${count(lastWidth, 'cell')} of ${columns.length}. The file may have been cut off.`,
    );
  }
  if (skipped.length > 0) {
    warnings.push({
      code: 'lines-skipped',
      detail: `${count(skipped.length, 'line')} with a comment or the header again was skipped, the first at line ${skipped[0]}.`,
    });
  }
  return tableOfLines(columns, rows, lines, delimiter === ' ' ? undefined : delimiter);
}
