/** Keeps tours to the days on which their timetable holds. */
import { dateOf, weekdayOf } from '../model/roster.js';
import type { Warning } from '../model/schema.js';
import { quote, quoteAll } from '../model/wording.js';

/** Before the first of `dates` and after the last, the timetable is taken to hold on its usual weekdays. */
export function onServiceDays(
  days: number[],
  dates: readonly string[] | undefined,
  shift: string,
  warnings: Warning[],
): number[] {
  if (!dates?.length) return days;
  const sorted = dates.toSorted();
  const [known, first, last] = [new Set(dates), sorted[0], sorted[sorted.length - 1]];
  const uses = new Array<number>(7).fill(0);
  for (const date of known) uses[weekdayOf(date)]++;
  const isBeyond = (date: string): boolean => date < first || date > last;
  const holds = (date: string): boolean =>
    isBeyond(date) ? 2 * uses[weekdayOf(date)] >= Math.max(...uses) : known.has(date);
  const skipped = days.map(dateOf).filter((date) => !holds(date));
  const kept = days.filter((day) => holds(dateOf(day)));
  if (skipped.length > 0) {
    const detail = `The shift ${quote(shift)} is left out on ${quoteAll(skipped)}, when other trips run than its plan knows. Those days need a plan of their own.`;
    warnings.push({ code: 'other-timetable', detail });
  }
  if (kept.map(dateOf).some(isBeyond)) {
    const detail = `The timetable of the shift ${quote(shift)} is known from ${first} to ${last} only. Check that its trips run on the other days.`;
    warnings.push({ code: 'timetable-expired', detail });
  }
  return kept;
}
