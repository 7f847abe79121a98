/** Text for a person at a terminal. */
import stringWidth from 'string-width';
import type { Progress } from '../model/result.js';
import type { Warning } from '../model/schema.js';

/** Ids and labels come from files, and must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, ' ');
}

export function amount(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return value.toExponential(3);
  return value.toLocaleString('en', size < 10 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 2 });
}

export function percent(probability: number): string {
  if (probability > 0 && probability < 0.0005) return '<0.1%';
  return probability < 1 && probability >= 0.9995 ? '>99.9%' : `${(100 * probability).toFixed(1)}%`;
}

/** Aligned columns; those in `numeric` are aligned to the right. */
export function columns(rows: readonly string[][], numeric: readonly number[] = []): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) => cells.reduce((most, row) => Math.max(most, stringWidth(row[column])), 0));
  function pad(cell: string, column: number): string {
    const space = ' '.repeat(widths[column] - stringWidth(cell));
    return numeric.includes(column) ? space + cell : cell + space;
  }
  return cells.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd());
}

export function printLines(lines: readonly string[]): void {
  console.log(lines.map(printable).join('\n'));
}

export function warn(warnings: readonly Warning[]): void {
  for (const { detail } of warnings) console.error(`Note: ${printable(detail)}`);
}

/** Shows progress on one line while `work` runs, if someone is watching. */
export async function withProgress<T>(work: (onProgress: (progress: Progress) => void) => Promise<T>): Promise<T> {
  const show = (text: string): unknown => process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);
  try {
    return await work(({ phase, lower, upper }) => {
      const bounds =
        lower === undefined || upper === undefined
          ? ''
          : `: the attacker gets between ${amount(lower)} and ${amount(upper)}`;
      show(`${phase[0].toUpperCase()}${phase.slice(1)}${bounds}…`);
    });
  } finally {
    show('');
  }
}
