/** Text for a person at a terminal. */
import stringWidth from 'string-width';
import { progressInWords } from '../model/figures.js';
import type { Progress } from '../model/result.js';
import type { Warning } from '../model/schema.js';

/** Ids and labels come from files, and must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, ' ');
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
    return await work((progress) => show(progressInWords(progress)));
  } finally {
    show('');
  }
}
