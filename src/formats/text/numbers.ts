/** Reads columns of numbers in whichever way a spreadsheet wrote them, and never guesses in silence. */
import { quote } from '../../model/wording.js';
import { type Cell, placeOfCell, type Reading, type Table } from './table.js';
import { unreadable } from './unreadable.js';

type DecimalMark = 'point' | 'comma';

function numberPattern(decimal: string, thousands: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:[${thousands} '’\u00a0\u202f\u2009]\\d{3})+|[1-9]\\d?(?:[${thousands}]\\d\\d)+[${thousands}]\\d{3}`;
  return new RegExp(`^[-+−]?(?:(?:\\d+|${grouped})(?:[${decimal}]\\d*)?|[${decimal}]\\d+)(?:[eE][-+]?\\d+)?$`);
}

const WRITTEN_WITH: Record<DecimalMark, RegExp> = { point: numberPattern('.', ','), comma: numberPattern(',', '.') };
const INFINITE = /^\+?(?:inf|infinity|∞|unlimited)$/i;
const MISSING = /^(?:na|n\/a|#n\/a|nan|null|<null>|\\N|none|-|–|—)$/i;
const LONGEST_NUMBER = 400;
const PLAIN = /^\d+(?:\.\d+)?$/;

export const isInfinite = (text: string): boolean => INFINITE.test(text);
export const isMissing = (text: string): boolean => MISSING.test(text);

function parse(text: string, mark: DecimalMark): number {
  if (text.length > LONGEST_NUMBER) return Number.NaN;
  if (mark === 'point' && PLAIN.test(text)) return Number(text);
  if (!WRITTEN_WITH[mark].test(text)) return Number.NaN;
  const bare = text.replace('−', '-').replace(mark === 'point' ? /[^-+\d.eE]/g : /[^-+\d,eE]/g, '');
  return Number(bare.replace(',', '.'));
}

/** Whether a text is a number under one decimal mark or the other. */
export function looksNumeric(text: string): boolean {
  return text.length <= LONGEST_NUMBER && (WRITTEN_WITH.point.test(text) || WRITTEN_WITH.comma.test(text));
}

/** The mark of the first cell that can be read in one way only. */
function evidentMark(cells: Iterable<Cell>): DecimalMark | undefined {
  for (const cell of cells) {
    if (cell === undefined || cell.length > LONGEST_NUMBER || !/[.,]/.test(cell)) continue;
    const asPoint = WRITTEN_WITH.point.test(cell);
    if (asPoint !== WRITTEN_WITH.comma.test(cell)) return asPoint ? 'point' : 'comma';
  }
  return undefined;
}

function* cellsOf({ rows, storedNumbers }: Table, columns: readonly number[]): Generator<Cell> {
  for (const row of rows) for (const column of columns) if (!storedNumbers?.has(row[column] ?? '')) yield row[column];
}

/** `related` are the other columns of numbers: ids and labels such as "1.2" say nothing about the mark. */
function decimalMark(table: Table, column: number, related: readonly number[], reading: Reading): DecimalMark {
  if (reading.options.decimal) return reading.options.decimal;
  const evident = evidentMark(cellsOf(table, [column]));
  const isTyped = (cell = ''): boolean => /[.,]/.test(cell) && looksNumeric(cell) && !table.storedNumbers?.has(cell);
  const row = table.rows.findIndex((cells) => isTyped(cells[column]));
  if (evident || row < 0) return evident ?? 'point';

  const text = table.rows[row][column] as string;
  const hasComma = text.includes(',');
  if (!hasComma && !table.storedNumbers && (table.delimiter ?? ',') === ',') return 'point';
  const elsewhere = evidentMark(cellsOf(table, related));
  if (elsewhere) return elsewhere;
  const doubt = `At ${placeOfCell(table, row, column)}, ${quote(text)} could be ${parse(text, 'point')} or ${parse(text, 'comma')}`;
  if (table.storedNumbers || table.delimiter === ';' || (hasComma && table.delimiter !== ',')) {
    throw unreadable(`${doubt}. Set "decimal" to "point" or "comma".`, 'decimal');
  }
  const detail = `${doubt}; the first was taken. Set "decimal" to "comma" for the second.`;
  reading.warnings.push({ code: 'decimal-mark-assumed', detail });
  return 'point';
}

/** NaN stands for an empty cell. */
export function readNumbers(table: Table, column: number, related: readonly number[], reading: Reading): Float64Array {
  const mark = decimalMark(table, column, related, reading);
  const numbers = new Float64Array(table.rows.length).fill(Number.NaN);
  table.rows.forEach((cells, row) => {
    const text = cells[column];
    if (text === undefined) return;
    numbers[row] = table.storedNumbers?.has(text) ? Number(text) : parse(text, mark);
    if (Number.isFinite(numbers[row]) || MISSING.test(text)) return;
    if (INFINITE.test(text)) {
      numbers[row] = Infinity;
      return;
    }
    const mixed = Number.isNaN(numbers[row]) && looksNumeric(text);
    const cause = mixed ? `does not use the decimal ${mark} that applies to this column` : 'is not a number';
    throw unreadable(
      `At ${placeOfCell(table, row, column)}, ${quote(text)} ${cause}. Correct it, or choose another column.`,
    );
  });
  return numbers;
}
