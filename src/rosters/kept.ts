/** Reads a roster from a CSV file or a workbook, in the layouts in which people keep them. */
import { InputFile } from '../formats/text/input-file.js';
import { type Cell, placeOfCell, plainName, type Reading, type Table } from '../formats/text/table.js';
import { unreadable } from '../formats/text/unreadable.js';
import { isWorkbook, Workbook } from '../formats/text/workbook.js';
import { ALL_TEAMS } from '../formats/write/roster-text.js';
import type { Game } from '../games/kinds.js';
import type { KeptRoster, KeptShift, RosterFileOptions } from '../model/audit.js';
import { type InputLimits, pastLimit } from '../model/limits.js';
import { count, quote, quoteAll } from '../model/wording.js';
import { isDate, orderOf, readDate } from './kept-dates.js';
import { SiteNames } from './site-names.js';

const DATE_NAMES = [
  'date',
  'datum',
  'fecha',
  'data',
  'day',
  'tag',
  'jour',
  'dag',
  'when',
  'start',
  'startdate',
  'datetime',
];
const SHIFT_NAMES = ['shift', 'shiftname', 'watch', 'period', 'schicht', 'dienst', 'turno'];
const TIME_NAMES = ['start', 'starttime', 'time', 'from', 'hours'];
/** The most precise come first. */
const SITE_NAMES = ['site', 'siteid', 'inspect', 'edge', 'target', 'checkpoint', 'place', 'location', 'post', 'ort'];
const TEAM_NAMES = ['team', 'crew', 'unit'];
/** Their cells may look like ids of sites. */
const OTHER_NAMES = [...TEAM_NAMES, 'index', 'no', 'nr', 'week', 'weekday', 'end', 'note', 'notes', 'comment', 'total'];
const SHIFT_IN_HEADER =
  /\b(?:day|night|early|late|morning|afternoon|evening|am|pm|tag|nacht|früh|spät|shift \w+|\d\d?(?::\d\d)? ?[-–] ?\d\d?(?::\d\d)?)\b/i;
/** Its cells are sites even if none is known, so that a misspelt one is refused and not passed over. */
const ONE_TEAM = new RegExp(`^(?:${TEAM_NAMES.join('|')})(?: ?\\d+| [a-z])$`, 'i');
const TICK = /^(?:[x✓✔1]|y|yes|true)$/i;
const NO_TICK = /^(?:[-–0]|n|no|false)$/i;

/** A column with sites in its cells, or with ticks under the name of a site. */
interface Source {
  readonly column: number;
  readonly shift?: string;
  readonly isTicked?: boolean;
}

function tableIn(bytes: Uint8Array, reading: Reading, mostRows: number): Table {
  const { options, limits } = reading;
  const { zip } = new InputFile(bytes, { ...reading, warnings: [] });
  const isOurs = isWorkbook(zip) && new Workbook(zip, limits).sheets.some(({ name }) => name === ALL_TEAMS);
  const layer = options.layer ?? (isOurs ? ALL_TEAMS : undefined);
  const table = new InputFile(bytes, { ...reading, options: { ...options, layer } }).table({
    needed: [[...DATE_NAMES, ...SHIFT_NAMES, ...SITE_NAMES, ...TEAM_NAMES]],
    unnamed: [],
    hasHeader: true,
    checkRowCount(rows): void {
      if (rows > mostRows) throw pastLimit('The number of rows', mostRows, 'MAX_DUTIES');
    },
  });
  if (table.columns.filter(isDate).length > 1) return transposed(table);
  if (!table.columns.some(isDate)) return table;
  throw unreadable('The table has no header. Add a first row that names the columns, such as "date,shift,site".');
}

/** For dates that run across the top. The cells before the first date name each row, and fill down. */
function transposed({ columns, rows }: Table): Table {
  const first = columns.findIndex(isDate);
  let above: Cell[] = [];
  const names = rows.map((row) => {
    above = columns.slice(0, first).map((_, i) => row[i] ?? above[i]);
    return above.join(' ');
  });
  return {
    columns: ['date', ...names],
    rows: columns.slice(first).map((date, i) => [date, ...rows.map((row) => row[first + i])]),
    placeOf: (row) => `date ${row + 1}`,
  };
}

function cellsOf({ rows }: Table, column: number): string[] {
  return rows.flatMap((row) => row[column] ?? []);
}

function columnsNamed({ columns }: Table, names: readonly string[]): number[] {
  const plain = columns.map((column) => plainName(column).replace(/s?\d*$/, ''));
  const name = names.find((candidate) => plain.includes(candidate.replace(/s$/, '')))?.replace(/s$/, '');
  return [...plain.keys()].filter((column) => plain[column] === name);
}

function dateColumn(table: Table): number {
  const named = DATE_NAMES.flatMap((name) => columnsNamed(table, [name]));
  const column = [...named, ...table.columns.keys()].find((candidate) => {
    const cells = cellsOf(table, candidate);
    return 2 * cells.filter(isDate).length > cells.length;
  });
  if (column !== undefined) return column;
  throw unreadable(`None of the columns ${quoteAll(table.columns)} holds dates with a year, such as 2027-01-31.`);
}

function sourcesOf(table: Table, taken: readonly number[], names: SiteNames): Source[] {
  const named = columnsNamed(table, SITE_NAMES);
  if (named.length > 0) return named.map((column) => ({ column }));
  const sources = table.columns.flatMap((header, column): Source[] => {
    if (taken.includes(column) || OTHER_NAMES.includes(plainName(header))) return [];
    const cells = [...new Set(cellsOf(table, column))];
    const hasSites = cells.some((cell) => names.knows(cell));
    const hasTicks = cells.every((cell) => TICK.test(cell) || NO_TICK.test(cell));
    if (names.knows(header) && (hasTicks || !hasSites)) return [{ column, isTicked: true }];
    const shift = SHIFT_IN_HEADER.exec(header)?.[0];
    // A shift in which nothing is ever inspected counts too.
    const isIdle = shift !== undefined && cells.every((cell) => typeof names.read(cell) !== 'string');
    return hasSites || isIdle || ONE_TEAM.test(header) ? [{ column, shift }] : [];
  });
  if (sources.length > 0) return sources;
  throw unreadable(`None of the columns ${quoteAll(table.columns)} holds sites of this game. Name that column "site".`);
}

export function readKeptRoster(
  game: Game,
  bytes: Uint8Array,
  { dateOrder, ...options }: RosterFileOptions,
  limits: InputLimits & { duties: number },
): KeptRoster {
  const reading: Reading = { options, limits, warnings: [] };
  const table = tableIn(bytes, reading, limits.duties);
  const names = new SiteNames(game);
  const dates = dateColumn(table);
  const order = dateOrder ?? orderOf(cellsOf(table, dates));
  const holdsSites = (column: number): boolean =>
    /\d$/.test(table.columns[column]) && cellsOf(table, column).some((cell) => names.knows(cell));
  const shifts = columnsNamed(table, SHIFT_NAMES).find((column) => !holdsSites(column));
  const times = shifts === undefined ? (columnsNamed(table, TIME_NAMES)[0] ?? dates) : shifts;
  const sources = sourcesOf(table, [dates, times], names);

  function sitesAt(row: number, { column, isTicked }: Source): string[] {
    const cell = table.rows[row][column] ?? '';
    if (isTicked && (cell === '' || NO_TICK.test(cell))) return [];
    const text = isTicked ? table.columns[column] : cell;
    const sites = names.read(text);
    if (typeof sites !== 'string') return sites;
    throw unreadable(`At ${placeOfCell(table, row, column)}: ${sites}${names.suggestionFor(text)}`);
  }

  // "Night", "night" and "NIGHT." are one shift, under its first spelling.
  const spellings = new Map<string, string>();
  function spelt(name: Cell): Cell {
    if (name === undefined) return undefined;
    const plain = name
      .normalize('NFKC')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]/gu, '');
    return spellings.get(plain) ?? spellings.set(plain, name).get(plain);
  }

  const roster = new Map<string, KeptShift & { inspect: string[] }>();
  let [date, shift]: Cell[] = [];
  table.rows.forEach((cells, row) => {
    const isBlank = sources.every(({ column }) => cells[column] === undefined);
    if (isBlank && !isDate(cells[dates]) && cells[shifts ?? -1] === undefined) return;
    // A date or a shift that is written once for several rows fills down.
    const before = date;
    date = cells[dates] === undefined ? date : readDate(cells[dates], order);
    if (date === undefined)
      throw unreadable(
        `At ${placeOfCell(table, row, dates)}: ${quote(cells[dates] ?? '')} is not a date like the others.`,
      );
    const own = shifts === undefined ? /\d\d?:\d\d/.exec(cells[times] ?? '')?.[0] : cells[shifts];
    shift = own ?? (date === before ? shift : undefined);
    for (const source of sources) {
      const name = spelt(shift ?? source.shift);
      const key = date + (name ?? '');
      const entry = roster.get(key) ?? { date, ...(name !== undefined && { shift: name }), inspect: [] };
      entry.inspect = [...new Set([...entry.inspect, ...sitesAt(row, source)])];
      roster.set(key, entry);
    }
  });

  const used = [dates, times, ...sources.map(({ column }) => column)];
  const headers = (columns: number[]): string => quoteAll(columns.map((column) => table.columns[column]));
  const unused = [...table.columns.keys()].filter((column) => !used.includes(column));
  const days = new Set(Array.from(roster.values(), (entry) => entry.date)).size;
  const named = spellings.size > 0 ? ` (${quoteAll([...spellings.values()])})` : '';
  const detail = `Read ${count(roster.size, 'shift')}${named} on ${count(days, 'day')}, with sites from ${headers(used.slice(2))}.${unused.length > 0 ? ` Not used: ${headers(unused)}.` : ''}`;
  return { roster: [...roster.values()], warnings: [...reading.warnings, { code: 'roster-read', detail }] };
}
