/** Makes sense of a file that the server would not read. Its refusals name options; the page has fields for them. */
import { fault, Refusal } from '../api.js';
import { listInWords } from '../words.js';
import type { FileKind } from './files.js';

export type Failures = Map<FileKind, Error>;

export function fieldOf(error?: Error): string {
  return error instanceof Refusal ? error.field : '';
}

/** A refusal for want of a column lists those that the file has. */
export function columnsIn(error?: Error): string[] {
  const [, list = ''] = /^No column is recognised .*the file has (.*)/.exec(error?.message ?? '') ?? [];
  return (list.match(/"(?:[^"\\]|\\.)*"/g) ?? []).map((quoted) => JSON.parse(quoted));
}

export function inPlainWords<E extends Error | undefined>(error: E): E | Refusal {
  const columns = columnsIn(error).map((column) => `“${column}”`);
  return columns.length > 0
    ? fault(fieldOf(error), `Which column is this? The file has ${listInWords(columns)}.`)
    : error;
}

/** A table that has names for its rows, and no column for where a road starts, is meant as a list of sites. */
export function likeliestKind(failures: Failures): 'network' | 'sites' {
  const asSites = failures.get('sites');
  return asSites && fieldOf(failures.get('network')) === 'from' && fieldOf(asSites) !== 'label' ? 'sites' : 'network';
}
