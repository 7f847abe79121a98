/** Small pieces of the messages that users read. */
import { distance } from 'fastest-levenshtein';

const LONGEST_QUOTE = 120;
const MOST_LISTED = 12;

export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

export function quoteAll(texts: readonly string[], separator = ', '): string {
  const listed = texts.slice(0, MOST_LISTED).map(quote).join(separator);
  return texts.length > MOST_LISTED ? `${listed} and ${texts.length - MOST_LISTED} more` : listed;
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}

/** A sentence, with a leading space, that offers the known name nearest to `name`; empty if none is near. */
export function suggestion(name: string, known: Iterable<string>): string {
  if (name.length > LONGEST_QUOTE) return '';
  let nearest: string | undefined;
  let least = Math.max(2, name.length / 3) + 0.5;
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const edits = distance(name.toLowerCase(), candidate.toLowerCase());
    if (edits < least && edits < Math.max(name.length, candidate.length)) [nearest, least] = [candidate, edits];
  }
  return nearest === undefined ? '' : ` Did you mean ${quote(nearest)}?`;
}
