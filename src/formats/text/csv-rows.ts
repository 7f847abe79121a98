/** Splits delimited text into rows, one at a time. A CSV package builds a whole row before a limit can be applied. */
import type { Row } from './layout.js';
import { type Cell, MOST_COLUMNS } from './table.js';
import { unreadable } from './unreadable.js';

const [QUOTE, NEWLINE, SPACE, TAB] = [...'"\n \t'].map((character) => character.charCodeAt(0));
/** Spreadsheets can pad a row with empty cells up to their last column. */
const MOST_PADDED_COLUMNS = 16_384;
const LONGEST_CELL = 2 ** 24;

export interface CsvRow extends Row {
  /** The number of cells, with the empty ones at the end. */
  readonly width: number;
  /** Whether the text ends in this row, with no line end. */
  readonly isOpen: boolean;
}

/** A space as the delimiter stands for any run of spaces and tabs. Empty rows are passed over. */
export function* csvRows(text: string, delimiter: string, firstLine = 1): Generator<CsvRow> {
  const mark = delimiter.charCodeAt(0);
  const isSpaced = mark === SPACE;
  const isPadding = (code: number): boolean => code === SPACE || (code === TAB && mark !== TAB);
  const endsCell = (code: number): boolean => code === mark || code === NEWLINE || (isSpaced && code === TAB);
  let [at, line] = [0, firstLine];

  function skipPadding(): void {
    while (at < text.length && isPadding(text.charCodeAt(at))) at++;
  }

  function skipQuoted(): void {
    const opened = line;
    for (at++; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) line++;
      else if (code === QUOTE && text.charCodeAt(++at) !== QUOTE) return;
    }
    throw unreadable(
      `A quoted cell that starts at line ${opened} does not end properly. The file may have been cut off.`,
    );
  }

  function nextCell(): Cell {
    const start = at;
    if (text.charCodeAt(at) === QUOTE) skipQuoted();
    const closed = at;
    while (at < text.length && !endsCell(text.charCodeAt(at))) at++;
    if (at === start) return undefined;
    if (at - start > LONGEST_CELL) throw unreadable(`Line ${line} has a cell of more than 16 MB.`);
    const isQuoted = closed > start && text.slice(closed, at).trim() === '';
    const inner = isQuoted ? text.slice(start + 1, closed - 1) : text.slice(start, at);
    const cell = (isQuoted && inner.includes('"') ? inner.split('""').join('"') : inner).trim();
    // Excel writes ="007" to keep leading zeros.
    return (cell[0] === '=' ? cell.replace(/^="(.*)"$/s, '$1') : cell) || undefined;
  }

  const cells: Cell[] = [];
  for (; at < text.length; at++, line++) {
    if (text.charCodeAt(at) === NEWLINE) continue;
    const number = line;
    let [width, filled] = [0, 0];
    for (; ; at++) {
      skipPadding();
      const cell = nextCell();
      if (cell !== undefined || !isSpaced) cells[width++] = cell;
      // TNTP ends a row with a semicolon.
      if (cell !== undefined && cell !== ';') filled = width;
      if (filled > MOST_COLUMNS || width > MOST_PADDED_COLUMNS)
        throw unreadable(`Line ${number} has more than ${MOST_COLUMNS} columns.`);
      if (at >= text.length || text.charCodeAt(at) === NEWLINE) break;
    }
    if (filled > 0) yield { cells: cells.slice(0, filled), number, width, isOpen: at >= text.length };
  }
}
