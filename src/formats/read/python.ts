/** Python's lists and dictionaries, as NetworkX and OSMnx print them into files. */
import { MOST_COLUMNS } from '../text/table.js';

const LONGEST_LIST = 10_000;

/** The parts of a text between the separators that stand outside quotes and brackets. */
export function splitOutside(text: string, separators: string): string[] {
  const parts: string[] = [];
  let [start, depth, quote] = [0, 0, ''];
  for (let at = 0; at < text.length && parts.length <= MOST_COLUMNS; at++) {
    const character = text[at];
    if (quote) {
      if (character === '\\') at++;
      else if (character === quote) quote = '';
    } else if ((character === "'" || character === '"') && !/[^\s,:([{]/.test(text[at - 1] ?? '')) quote = character;
    else if ('([{'.includes(character)) depth++;
    else if (')]}'.includes(character)) depth--;
    else if (depth === 0 && separators.includes(character)) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...parts, text.slice(start)].map((part) => part.trim()).filter(Boolean);
}

/** A string without its quotes, and a number without NumPy's wrapping. */
export function literalText(literal: string): string {
  const bare = /^(?:np|numpy)\.\w+\((.*)\)$/s.exec(literal)?.[1] ?? literal;
  return /^(['"]).*\1$/s.test(bare) ? bare.slice(1, -1).replace(/\\(['"\\])/g, '$1') : bare;
}

/** The items of a printed list; any other cell is its one item. */
export function listItems(cell: string): string[] {
  const isList = cell[0] === '[' && cell.length < LONGEST_LIST && /^\[(?:['"\d]|True|False|nan).*\]$/s.test(cell);
  return isList ? splitOutside(cell.slice(1, -1), ',').map(literalText) : [cell];
}

/** A street that OSMnx joined from several ways has a list of names, and one with no name may have "nan". */
export function readableName(cell: string | undefined): string | undefined {
  if (cell === 'nan') return undefined;
  if (cell?.[0] !== '[' || !/['"]/.test(cell)) return cell;
  return [...new Set(listItems(cell))].filter((name) => name !== 'nan').join(' / ');
}
