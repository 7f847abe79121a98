/** Python's lists and dictionaries, as NetworkX and OSMnx print them into files, and what GDAL makes of those lists. */
import { MOST_COLUMNS } from '../text/table.js';

const LONGEST_LIST = 10_000;
/** As programs print an empty cell. Nan and None are towns. */
export const NO_VALUE = /^(?:nan|NaN|null|NULL|<Null>|\\N)$/;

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

/** The items of a printed list, such as ['a', 'b'] or (2:a,b); any other cell is its one item. */
export function listItems(cell: string): string[] {
  if (cell.length >= LONGEST_LIST) return [cell];
  if (/^\(\d+:.*\)$/s.test(cell))
    return cell
      .slice(cell.indexOf(':') + 1, -1)
      .split(',')
      .map((item) => item.trim());
  const isList = /^\[ ?(?:['"\d]|-1|true|false|nan|null).*\]$/is.test(cell);
  return isList ? splitOutside(cell.slice(1, -1), ',').map(literalText) : [cell];
}

/** A street that OSMnx joined from several ways has a list of names. */
export function readableName(cell: string | undefined): string | undefined {
  if (cell === undefined || NO_VALUE.test(cell)) return undefined;
  if (!/^\[.*['"]|^\(\d+:/s.test(cell)) return cell;
  return [...new Set(listItems(cell))].filter((name) => !NO_VALUE.test(name)).join(' / ') || undefined;
}
