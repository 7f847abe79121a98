/** Tables as spreadsheets save them, and as people type them. */
import { count } from '../../model/wording.js';
import { csvRows } from './csv-rows.js';
import { collectRows, namesColumns, passesAsHeader, ROWS_SEARCHED, type Row, type TableShape } from './layout.js';
import { looksNumeric } from './numbers.js';
import type { Cell, Reading, Table } from './table.js';
import { unreadable } from './unreadable.js';

const DELIMITERS = ['\t', ';', ',', '|', ' '];
const LONGEST_LINE_SEARCHED = 65_536;

interface Start {
  readonly delimiter: string;
  /** The position among the lines of the header, or else of the first row. */
  readonly firstLine: number;
  readonly cells: Cell[];
  readonly isHeader: boolean;
}

function splitLine(line: string, delimiter: string): Cell[] {
  try {
    return csvRows(line, delimiter).next().value?.cells ?? [];
  } catch {
    // A line of a title, or part of a cell with line breaks.
    return [];
  }
}

function findStart(lines: readonly string[], shape: TableShape): Start {
  const stated = /^"?sep=(.)/i.exec(lines[0])?.[1];
  const rows = lines.flatMap((line, firstLine) =>
    (stated ? [stated] : DELIMITERS).map((delimiter) => ({ delimiter, firstLine, cells: splitLine(line, delimiter) })),
  );
  const isNamed = ({ cells }: { cells: Cell[] }): boolean => namesColumns(cells, shape);
  const tabular = rows.filter(
    ({ cells, firstLine }) => cells.length > 1 && !/^\s*(?:#|%|"?sep=)/i.test(lines[firstLine]),
  );
  if (shape.hasHeader !== false) {
    // A title such as "Roads from A to B" looks like a header too, when it is split at its spaces.
    const marked = rows.filter(({ delimiter }) => delimiter !== ' ');
    const spaced = tabular.some(({ delimiter }) => delimiter !== ' ') ? [] : tabular;
    // In a list without a header, nodes may be called "u" and "v".
    const isData = ({ cells }: { cells: Cell[] }): boolean => {
      const alike = spaced
        .map((row) => row.cells)
        .filter((other) => other.length === cells.length && `${other}` !== `${cells}`);
      return !shape.hasHeader && !!shape.isData?.(cells, alike);
    };
    const header = marked.find(isNamed) ?? spaced.findLast((row) => isNamed(row) && !isData(row));
    if (header) return { ...header, isHeader: true };
  }
  // Otherwise the table starts where a delimiter first gives the number of cells that it gives at the end.
  const endings = tabular.filter(({ firstLine }) => firstLine === tabular.at(-1)?.firstLine);
  const last = endings.find(({ cells }) => cells.every((cell) => looksNumeric(cell ?? ''))) ?? endings.at(0);
  // A header may lack the name of one column; that is an error, and no title to be skipped.
  const least = (last?.cells.length ?? 0) - Number(last?.delimiter !== ' ' && (last?.cells.length ?? 0) > 3);
  const first = tabular.find(({ delimiter, cells }) => delimiter === last?.delimiter && cells.length >= least);
  if (!first)
    throw unreadable('The format was not recognised. A table needs a header, and two columns or more.', 'format');
  const alike = tabular.slice(tabular.indexOf(first)).filter(({ delimiter }) => delimiter === first.delimiter);
  return {
    ...first,
    isHeader: passesAsHeader(
      alike.map(({ cells }) => cells),
      shape,
    ),
  };
}

export function readTable(text: string, shape: TableShape, reading: Reading): Table {
  const whole = text.split('\n', ROWS_SEARCHED);
  const top = whole.map((line) => line.slice(0, LONGEST_LINE_SEARCHED));
  const { delimiter, firstLine, cells: first, isHeader } = findStart(top, shape);
  const titles = top.slice(0, firstLine).filter((line) => /[^\s,;|"]/.test(line) && !/^"?sep=/i.test(line));
  const above = firstLine + Number(isHeader);
  const body = text.slice(whole.slice(0, above).reduce((length, line) => length + line.length + 1, 0));
  function* rows(): Generator<Row> {
    for (const row of csvRows(body, delimiter, above + 1)) {
      if (row.isOpen && row.width < first.length && !/^[#%]/.test(row.cells[0] ?? '')) {
        throw unreadable(
          `The last line, ${row.number}, has ${count(row.width, 'cell')} of ${first.length}. The file may have been cut off.`,
        );
      }
      yield row;
    }
  }
  const table = collectRows(
    { titles, first, isHeader, isAligned: delimiter === '\t', unit: 'line' },
    rows(),
    shape,
    reading,
  );
  return { ...table, delimiter: delimiter === ' ' ? undefined : delimiter };
}
