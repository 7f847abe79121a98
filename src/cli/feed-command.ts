/** `cordon feed`: the dates and lines of a GTFS feed. */
import { describeFeed } from '../library.js';
import { count } from '../model/wording.js';
import { readBytes } from './files.js';
import { columns, printLines } from './terminal.js';

export function feedCommand(
  path: string,
  { json, ...options }: { date?: string; encoding?: string; json?: boolean },
): void {
  const contents = describeFeed(readBytes(path), options);
  const { dates, lines, timeZone } = contents;
  const rows = lines
    .filter(({ runs }) => runs !== false)
    .map(({ id, name, longName = '', mode }) => [id, name, mode, longName]);
  const span = dates.length > 0 ? ` from ${dates[0]} to ${dates.at(-1)}` : '';
  const days = `There is service on ${count(dates.length, 'day')}${span}${timeZone ? `, in ${timeZone} time` : ''}.`;
  if (json) console.log(JSON.stringify(contents));
  else printLines([...columns([['Id', 'Line', 'Mode', ''], ...rows]), '', days]);
}
