import { type CordonError, refusal } from '../../model/errors.js';

const LONGEST_LINE = 2 ** 16;

/** A file cannot be read. `option` names the import option that would settle the matter. */
export function unreadable(detail: string, option?: string): CordonError {
  return refusal(400, 'unreadable-file', detail, option ? `/${option}` : '');
}

export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < position; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

/** The lines of a text that are not blank, with their numbers, one at a time. */
export function* numberedLines(text: string): Generator<[line: string, number: number]> {
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    if (end - start > LONGEST_LINE) throw unreadable(`Line ${number} is longer than 64 KB.`);
    const line = text.slice(start, end);
    if (line.trim() !== '') yield [line, number];
    start = end + 1;
  }
}
