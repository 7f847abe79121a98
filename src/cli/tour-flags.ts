/** Makes a patrol or a fare-inspection game of a file and flags. */
import { basename } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { stationLookup } from '../formats/gtfs/riders.js';
import type { Game } from '../games/kinds.js';
import type { TeamGroup } from '../games/tours/schema.js';
import { readRiders, readTimetable } from '../library.js';
import { clockTime, secondsOf } from '../model/clock-time.js';
import { refusal } from '../model/errors.js';
import { amount } from '../model/figures.js';
import type { Network } from '../model/network.js';
import { DAY_SECONDS } from '../model/roster.js';
import { count, quote } from '../model/wording.js';
import { readBytes } from './files.js';
import type { GameFlags } from './game-flags.js';
import type { NamedPlaces } from './places.js';
import { warn } from './terminal.js';

export interface TourFlags {
  crew?: TeamGroup[];
  attackMinutes?: number;
  stepMinutes?: number;
  minutesPerCost?: number;
  date?: string;
  lines?: string;
  riders?: string;
  fare?: number;
  fine?: number;
  checkRate?: number;
  changeMinutes?: number;
}

/** These also change a game file. */
export const TOUR_VALUE_FLAGS = [
  'stepMinutes',
  'minutesPerCost',
  'fare',
  'fine',
  'checkRate',
  'changeMinutes',
] as const;
/** With one of these, the file is a feed or a network. */
export const TOUR_FILE_FLAGS = ['crew', 'attackMinutes', 'date', 'lines', 'riders'] as const;

const STEP_MINUTES = 5;
const LENGTH = /len|dist|metre|meter|mile|feet|km/i;
const CREW =
  /^(?<name>.+?)\s+(?<start>\d\d?:[0-5]\d)\s*[-–]\s*(?<end>\d\d?:[0-5]\d)(?:\s+[x×](?<teams>\d+))?(?:\s+at\s+(?<base>.+))?$/;

function addCrew(text: string, earlier: TeamGroup[] = []): TeamGroup[] {
  const { name, start, end, teams = 1, base } = CREW.exec(text.trim())?.groups ?? {};
  if (name === undefined)
    throw new InvalidArgumentError(
      'Give a name and times, such as "early 06:00-14:00" or "late 14:00-22:00 x3 at Central".',
    );
  const [from, to] = [start, end].map(secondsOf);
  return [
    ...earlier,
    { name, count: Number(teams), shift: [from, to > from ? to : to + DAY_SECONDS].map(clockTime), base },
  ];
}

export function addTourFlags(command: Command, parseNumber: (text: string) => number): Command {
  return command
    .optionsGroup('A patrol on a network file, with --target:')
    .option(
      '--crew <shift>',
      '"car 06:00-14:00", then if needed how many (x3) and their base (at Depot); repeat for more',
      addCrew,
    )
    .option('--attack-minutes <number>', 'how long an attack takes', parseNumber)
    .option('--step-minutes <number>', `the minutes between ticks (default: ${STEP_MINUTES})`, parseNumber)
    .option('--minutes-per-cost <number>', "the minutes for one unit of an edge's cost (default: 1)", parseNumber)
    .optionsGroup('Fare inspection on a GTFS feed, with --crew:')
    .option('--date <yyyy-mm-dd>', 'the service day; "cordon feed" lists dates and lines')
    .option('--lines <names>', 'only these lines, with commas between')
    .option('--riders <file>', 'CSV or xlsx with from, to, hour and count')
    .option('--fare <number>', 'what a ride costs', parseNumber)
    .option('--fine <number>', 'what a rider without a ticket pays when caught', parseNumber)
    .option('--check-rate <number>', 'the share of the riders on board that a team checks in a minute', parseNumber)
    .option('--change-minutes <number>', 'the least time to change trips (default: 3)', parseNumber);
}

export function wantsFeed({ date, lines, riders, fare, fine, checkRate, crew, target }: GameFlags): boolean {
  return (date ?? lines ?? riders ?? fare ?? fine ?? checkRate) !== undefined || (crew !== undefined && !target);
}

export function gameOnFeed(path: string, bytes: Uint8Array, flags: GameFlags): Game {
  const { date, lines, encoding, crew, fare, fine, checkRate } = flags;
  if (!crew || fare === undefined || fine === undefined || checkRate === undefined)
    throw refusal(
      400,
      'usage',
      'Fare inspection needs --date, --crew, --fare, --fine and --check-rate. A patrol needs --target.',
    );
  const { timetable, ...report } = readTimetable(bytes, { date, lines, encoding });
  console.error(
    `Read ${count(report.tripCount, 'trip')} between ${count(report.stationCount, 'station')} on ${report.date}.`,
  );
  warn(report.warnings);
  const riders =
    flags.riders === undefined
      ? undefined
      : readRiders(readBytes(flags.riders), timetable, { encoding, decimal: flags.decimal, layer: flags.layer });
  if (riders) console.error(`Placed ${amount(riders.placed)} riders.`);
  warn(riders?.warnings ?? []);
  const stationOf = stationLookup(timetable);
  const teams = crew.map(({ base, ...team }) => ({ ...team, base: base && (stationOf(String(base)) ?? base) }));
  const name = path === '-' ? undefined : basename(path);
  return { kind: 'fare-inspection', name, timetable, rides: riders?.rides, fare, fine, checkRate, teams };
}

export function patrolOn(
  common: { name?: string; network: Network },
  places: NamedPlaces,
  flags: GameFlags,
  costColumn: string,
): Game {
  const { crew, target, attackMinutes: minutes, stepMinutes = STEP_MINUTES } = flags;
  if (!crew || !target || minutes === undefined || flags.source || flags.sink)
    throw refusal(400, 'usage', 'A patrol needs --target, --crew and --attack-minutes, and has no --source or --sink.');
  if (flags.minutesPerCost === undefined && LENGTH.test(costColumn))
    throw refusal(
      400,
      'usage',
      `The edges' cost is ${quote(costColumn)}, a distance, and a patrol needs times. Add --minutes-per-cost: for metres, 0.002 is 30 km/h and 0.0125 is on foot.`,
    );
  const teams = crew.map(({ base, ...team }) => {
    const nodes = base === undefined ? [] : places.targets([{ node: String(base), value: 0 }]);
    if (nodes.length > 1)
      throw refusal(
        400,
        'usage',
        `The base ${base} is ${count(nodes.length, 'node')}; name one place, such as a junction.`,
      );
    return { ...team, base: nodes[0]?.node };
  });
  return {
    kind: 'patrol',
    ...common,
    stepMinutes,
    targets: places.targets(target).map((one) => ({ ...one, minutes })),
    teams,
  };
}
