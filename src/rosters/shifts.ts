/** Checks the dates and shifts of a request, and readies each shift's plan for drawing. */

import { heaviestDraw } from '../core/strategy/heaviest.js';
import { type IntervalIndex, indexIntervals } from '../core/strategy/stabbing.js';
import type { Posting } from '../games/postings.js';
import { malformed, senseless } from '../model/errors.js';
import { madeDistinct } from '../model/places.js';
import { DAY_SECONDS, dateOf, dayOf, type Shift, WEEKDAYS, weekdayOf } from '../model/roster.js';
import type { Warning } from '../model/schema.js';
import { quote } from '../model/wording.js';
import { onServiceDays } from './service-days.js';

export type Hours = NonNullable<Posting['hours']>;

/** All that a roster knows of a plan. */
export interface Offer {
  readonly postings: readonly Posting[];
  readonly crs?: string;
  /** Those of the timetable that the postings follow. */
  readonly dates?: readonly string[];
}

export interface Group {
  /** The most of its teams that one draw needs. */
  readonly need: number;
  /** From the first start to the last end of its postings. */
  readonly hours: Hours;
}

export interface ReadyShift {
  readonly shift: Shift;
  readonly pointer: string;
  /** The days on which it starts, counted from 1970. */
  readonly days: readonly number[];
  readonly hours: Hours;
  readonly postings: readonly Posting[];
  readonly intervals: IntervalIndex;
  /** Postings that name no group are in the group `undefined`. */
  readonly groups: ReadonlyMap<string | undefined, Group>;
}

export function timeOfDay(seconds: number): string {
  return new Date(1000 * seconds).toISOString().slice(11, 19).replace(/:00$/, '');
}

export function daysOf({ startDate, days }: { startDate: string; days: number }): number[] {
  const first = dayOf(startDate);
  if (first === undefined || !/^2/.test(startDate))
    throw malformed('/startDate', `${quote(startDate)} is not a date of the form 2027-01-31, from the year 2000 on.`);
  return Array.from({ length: days }, (_, i) => first + i);
}

/** Refuses names that are blank, or that differ only in case or spacing, since people would mix them up. */
export function checkNames(names: readonly string[], pointerOf: (position: number) => string): void {
  const seen = new Set<string>();
  names.forEach((name, i) => {
    const plain = name.normalize().trim().toLowerCase();
    if (plain === '') throw malformed(pointerOf(i), 'This name is blank.');
    if (seen.add(plain).size > i) return;
    throw senseless('duplicate-id', pointerOf(i), `${quote(name)} is listed twice; keep one, or rename one.`);
  });
}

function secondsOf(text: string | undefined, pointer: string): number {
  if (text === undefined) throw malformed(pointer, 'This shift needs a "start" and an "end", such as "06:00".');
  const [, hours, minutes, seconds = 0] = /^(\d\d?):([0-5]\d)(?::([0-5]\d))?$/.exec(text) ?? [];
  const total = 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
  if (total <= DAY_SECONDS) return total;
  throw malformed(pointer, `${quote(text)} is not a time from "00:00" to "24:00".`);
}

function statedHours(shift: Shift, pointer: string): Hours {
  const [start, end] = [secondsOf(shift.start, `${pointer}/start`), secondsOf(shift.end, `${pointer}/end`)];
  return { start, end: end > start ? end : end + DAY_SECONDS };
}

function spanOf(all: readonly Hours[]): Hours {
  return all.reduce((a, b) => ({ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) }));
}

function groupsOf(postings: readonly Posting[], hours: Hours): Map<string | undefined, Group> {
  const members = new Map<string | undefined, Posting[]>();
  for (const posting of postings) members.get(posting.group)?.push(posting) ?? members.set(posting.group, [posting]);
  const groupOf = (own: Posting[]): Group => ({
    need: heaviestDraw(indexIntervals(own.map(({ intervals }) => intervals)), () => 1),
    hours: spanOf(own.map((posting) => posting.hours ?? hours)),
  });
  return new Map(Array.from(members, ([name, own]) => [name, groupOf(own)]));
}

/** `offers` has the plan of each shift. */
export function readyShifts(
  shifts: readonly Shift[],
  offers: readonly Offer[],
  days: readonly number[],
  warnings: Warning[],
): ReadyShift[] {
  checkNames(
    shifts.map(({ name }) => name),
    (i) => `/shifts/${i}/name`,
  );
  // Two plans may have the same words for different sites.
  const plans = [...new Set(offers)];
  const all = plans.flatMap(({ postings }) => postings);
  const distinct = madeDistinct(all, (i) => all[i].site);
  const postingsOf = new Map(plans.map((offer) => [offer, distinct.splice(0, offer.postings.length)]));

  return shifts.map((shift, i) => {
    const pointer = `/shifts/${i}`;
    const postings = postingsOf.get(offers[i]) as Posting[];
    const own = postings.flatMap(({ hours }) => hours ?? []);
    const hasOwnHours = own.length > 0 && own.length === postings.length;
    const hours = hasOwnHours ? spanOf(own) : statedHours(shift, pointer);
    if (hasOwnHours && (shift.start ?? shift.end) !== undefined) {
      const { start, end } = statedHours(shift, pointer);
      const detail = `The shift ${quote(shift.name)} takes its times from its tours: ${timeOfDay(hours.start)} to ${timeOfDay(hours.end)}.`;
      if (start > hours.start || end < hours.end) warnings.push({ code: 'times-from-tours', detail });
    }
    const wanted = days.filter((day) => shift.weekdays?.includes(WEEKDAYS[weekdayOf(dateOf(day))]) ?? true);
    return {
      shift,
      pointer,
      days: onServiceDays(wanted, offers[i].dates, shift.name, warnings),
      hours,
      postings,
      intervals: indexIntervals(postings.map(({ intervals }) => intervals)),
      groups: groupsOf(postings, hours),
    };
  });
}
