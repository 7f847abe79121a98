/** The flags of `cordon roster`, and the request that they make. */
import { type Command, InvalidArgumentError } from 'commander';
import { type Shift, WEEKDAYS, type Weekday } from '../model/roster.js';
import { parseNumber } from './game-flags.js';

export interface RosterFlags {
  name?: string;
  timeZone?: string;
  startDate?: string;
  days?: number;
  team?: { name: string; group?: string }[];
  shift?: (Shift & { file?: string })[];
  seed?: string;
  out?: string[];
  only?: string;
  json?: boolean;
}

const DAY = `(?:${WEEKDAYS.join('|')})`;
const DAYS = `${DAY}(?:-${DAY})?`;
const TIME = '\\d\\d?:\\d\\d';
const SHIFT = new RegExp(
  `^(?<name>[^@=]*?)(?:(?:^|\\s+)(?<start>${TIME})\\s*[-–]\\s*(?<end>${TIME}))?(?:\\s+(?<days>${DAYS}(?:,\\s*${DAYS})*))?(?:\\s*=(?<teams>[^@]+?))?(?:\\s+@(?<file>.+))?$`,
  'i',
);

/** "sat-mon,wed". */
function weekdaysIn(text: string): Weekday[] {
  return text.split(',').flatMap((range) => {
    const [first, last = first] = range.split('-').map((day) => WEEKDAYS.indexOf(day.trim().toLowerCase() as Weekday));
    return Array.from({ length: 1 + ((last - first + 7) % 7) }, (_, i) => WEEKDAYS[(first + i) % 7]);
  });
}

function addShift(text: string, earlier: RosterFlags['shift'] = []): RosterFlags['shift'] {
  const { name, start, end, days, teams, file } = SHIFT.exec(text.trim())?.groups ?? {};
  if (name === undefined || /\d:\d|\d-\d/.test(name))
    throw new InvalidArgumentError('Give a name and times, such as "Night 22:00-06:00" or "Day 06:00-14:00 mon-fri".');
  const weekdays = days === undefined ? undefined : weekdaysIn(days);
  const own = teams?.split(',').map((team) => team.trim());
  return [...earlier, { name: name || `${start}-${end}`, start, end, weekdays, teams: own, file }];
}

function addTeams(text: string, earlier: RosterFlags['team'] = []): RosterFlags['team'] {
  const [, group, names] = /^(?:([^=]+)=)?(.*)$/s.exec(text) as string[];
  return [...earlier, ...names.split(',').map((name) => ({ name: name.trim(), group }))];
}

export function addRosterFlags(command: Command): Command {
  return command
    .option('--start-date <yyyy-mm-dd>', 'the first day')
    .option('--days <number>', 'how many days (default: 7)', parseNumber)
    .option('--time-zone <name>', "such as Europe/Berlin (default: the timetable's, or this machine's)")
    .option(
      '--shift <shift>',
      '"Night 22:00-06:00", then if needed its days (mon-thu,sun), its teams (=Alpha,Bravo) and its own game or plan (@friday.json); repeat for more (default: whole days)',
      addShift,
    )
    .option('--team <names>', 'Alpha,Bravo, or dogs=Rex,Luna for a group; repeat for more', addTeams)
    .option('--name <text>', 'the title')
    .option('--seed <secret>', 'repeats an earlier roster; best left out')
    .option(
      '-o, --out <file>',
      'save as .csv, .xlsx, .ics, .html, .geojson or .json; week-{team}.ics gives each team a file; repeat for more',
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
    .option('--only <team>', "just this team's duties")
    .option('--json', 'print the whole roster as JSON');
}
