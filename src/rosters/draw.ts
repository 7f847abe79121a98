/** Draws a roster: for each shift of each day one set of postings from its plan, and who takes which. */
import { drawPoints } from '../core/strategy/draws.js';
import { heaviestDraw } from '../core/strategy/heaviest.js';
import { elementsAt } from '../core/strategy/stabbing.js';
import { type Game, type GameResult, kindOf } from '../games/kinds.js';
import { type Posting, sitePostings } from '../games/postings.js';
import { freshSeed, seedWarnings } from '../games/seeds.js';
import { malformed, senseless } from '../model/errors.js';
import { pastLimit } from '../model/limits.js';
import { networkOf } from '../model/network.js';
import {
  DAY_SECONDS,
  type Duty,
  dateOf,
  type Period,
  type Roster,
  type Shift,
  type StoredRosterRequest,
} from '../model/roster.js';
import type { Warning } from '../model/schema.js';
import { quote, quoteAll } from '../model/wording.js';
import { assignCrews, type Crew } from './crews.js';
import { daysOf, type Hours, type Offer, type ReadyShift, readyShifts, timeOfDay } from './shifts.js';
import { Zone } from './zone.js';

export interface RosterLimits {
  readonly duties: number;
  readonly bytes: number;
}

export type RosterOrder = Omit<StoredRosterRequest, 'shifts'> & { shifts: Shift[] };

/** What a duty takes as JSON, beside its texts. */
const DUTY_BYTES = 200;

/** Without its game, a result must bring the words for its places. */
export function offerOf({ game, result }: { game?: Game; result: GameResult }): Offer {
  const { postings, dates } = kindOf(result);
  const crs = game && networkOf(game)?.crs;
  if (game && game.kind !== result.kind)
    throw malformed('/result', `This is the result of a "${result.kind}" game, and the game is "${game.kind}".`);
  if (game && postings) return { postings: postings(game, result), crs, dates: dates?.(game) };
  if (!game && (postings || result.defender.sites.some(({ type, place }) => type && place === undefined)))
    throw malformed(
      '/game',
      'This result alone does not say where its places are. Give its game too; on the command line, before the result.',
    );
  return { postings: sitePostings(game, result.defender.sites), crs };
}

/** By the largest draw of each plan, so that a refusal does not depend on luck. */
function checkSize(shifts: readonly ReadyShift[], limits: RosterLimits): void {
  let [duties, bytes] = [0, 0];
  for (const { days, postings, intervals } of shifts) {
    const sizes = postings.map(({ site, place, steps }) => Buffer.byteLength(JSON.stringify([site, place, steps])));
    duties += days.length * (heaviestDraw(intervals, () => 1) || 1);
    bytes += days.length * heaviestDraw(intervals, (posting) => DUTY_BYTES + sizes[posting]);
  }
  const size = `The number of duties that this roster can have, ${duties.toLocaleString('en')},`;
  if (duties > limits.duties) throw pastLimit(size, limits.duties, 'MAX_DUTIES');
  if (bytes > limits.bytes) throw pastLimit('The size of this roster in bytes', limits.bytes, 'MAX_DRAWN_BYTES');
}

function commonCrs(offers: readonly Offer[]): string | undefined {
  const placed = offers.filter(({ postings }) => postings.some(({ x }) => x !== undefined));
  const systems = [...new Set(placed.flatMap(({ crs }) => crs ?? []))];
  if (systems.length < 2) return systems[0];
  const detail = `The plans have their positions in different systems, ${quoteAll(systems)}; draw a roster for each.`;
  throw senseless('mixed-coordinates', '/shifts', detail);
}

/** Point 0 picks the postings. Each further point picks a posting's team among those of its group that are left. */
function* deal(ready: ReadyShift, crew: Crew, pointOf: (index: number) => number): Generator<[string, Posting]> {
  const waiting = new Map(Array.from(crew, ([group, teams]) => [group, [...teams]]));
  for (const [i, drawn] of elementsAt(ready.intervals, pointOf(0)).entries()) {
    const teams = waiting.get(ready.postings[drawn].group) as string[];
    const pick = Math.floor(pointOf(i + 1) * teams.length);
    yield [teams[pick], ready.postings[drawn]];
    teams[pick] = teams[teams.length - 1];
    teams.pop();
  }
}

/** The fields of a duty that follow from its posting. Duties share them, steps and all. */
function taskOf({ group, site, place, x, y, steps }: Posting): Omit<Duty, keyof Period | 'team'> {
  return { group, site, place, x, y, steps: steps?.map(({ at, ...step }) => ({ time: timeOfDay(at), ...step })) };
}

function toursAcrossChanges(duties: readonly Duty[]): Warning[] {
  const across = duties.filter(({ steps, start, end }) => steps && start.slice(-6) !== end.slice(-6));
  return Array.from(new Set(across.map(({ date }) => date)), (date) => ({
    code: 'clock-change',
    detail: `The clocks change during a tour of ${date}. Its steps are timed as on any other day, so tell the team which clock to keep.`,
  }));
}

/** `offers` has the plan of each shift. */
export function drawDuties(id: string, order: RosterOrder, offers: readonly Offer[], limits: RosterLimits): Roster {
  const { name = null, startDate, days, seed = freshSeed() } = order;
  const warnings = seedWarnings(order.seed);
  const zone = new Zone(order.timeZone);
  const shifts = readyShifts(order.shifts, offers, daysOf(order), warnings);
  if (shifts.every((ready) => ready.days.length === 0))
    throw senseless(
      'no-shifts',
      '/days',
      `No shift falls on these days. ${warnings.find(({ code }) => code === 'other-timetable')?.detail ?? 'Add days, or change "weekdays".'}`,
    );
  checkSize(shifts, limits);
  const { teams, crews } = assignCrews(order.teams, shifts, warnings);
  const ranks = new Map(teams.map((team, rank) => [team, rank]));

  const periods: { instant: number; period: Period }[] = [];
  const duties: { instant: number; duty: Duty }[] = [];
  shifts.forEach((ready, i) => {
    const shift = ready.shift.name;
    const tasks = new Map(ready.postings.map((posting) => [posting, taskOf(posting)]));
    for (const day of ready.days) {
      const date = dateOf(day);
      function timed(hours: Hours): (typeof periods)[number] {
        const [start, end] = [hours.start, hours.end].map((seconds) => zone.momentOf(day * DAY_SECONDS + seconds));
        return { instant: start.instant, period: { date, shift, start: start.text, end: end.text } };
      }
      const whole = timed(ready.hours);
      if (whole.period.start === whole.period.end && ready.hours.start < ready.hours.end) {
        const detail = `The clocks skip all of the shift ${quote(shift)} on ${date}, so it is left out.`;
        warnings.push({ code: 'clock-change', detail });
        continue;
      }
      periods.push(whole);
      // With the date and the shift in the key, a seed that is used again does not replay last month.
      const dealt = [...deal(ready, crews[i], drawPoints(JSON.stringify([seed, date, shift])))];
      for (const [team, posting] of dealt.sort(([a], [b]) => Number(ranks.get(a)) - Number(ranks.get(b)))) {
        const { instant, period } = posting.hours ? timed(posting.hours) : whole;
        const task = tasks.get(posting) as ReturnType<typeof taskOf>;
        duties.push({ instant, duty: { date, shift, team, start: period.start, end: period.end, ...task } });
      }
    }
  });

  warnings.push(...toursAcrossChanges(duties.map(({ duty }) => duty)));
  const inOrder = <T extends { instant: number }>(items: T[]): T[] => items.sort((a, b) => a.instant - b.instant);
  return {
    id,
    name,
    timeZone: zone.name,
    startDate,
    days,
    teams,
    shifts: order.shifts,
    dutyCount: duties.length,
    crs: commonCrs(offers),
    series: id,
    revision: 0,
    warnings: [...warnings, ...zone.warnings],
    createdAt: new Date().toISOString(),
    periods: inOrder(periods).map(({ period }) => period),
    duties: inOrder(duties).map(({ duty }) => duty),
  };
}
