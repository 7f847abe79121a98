/** Checks the groups of teams of a game with tours. */
import { clockTime, secondsOf } from '../../model/clock-time.js';
import { limitExceeded, senseless } from '../../model/errors.js';
import { listedGround } from '../../model/ground.js';
import type { TeamGroup } from './schema.js';

export const MOST_TEAMS = 200;
const MOST_GROUPS = 50;
const DAY_SECONDS = 86_400;

/** In seconds from midnight. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export function readHours(hours: readonly string[], pointer: string): Span {
  const [start, end] = hours.map(secondsOf);
  if (end >= start) return { start, end };
  const detail = `These hours end at ${hours[1]}, before they start. For the next morning, write ${clockTime(end + DAY_SECONDS)}.`;
  throw senseless('invalid-hours', pointer, detail);
}

export function readShifts(teams: readonly TeamGroup[]): Span[] {
  listedGround(
    teams.map(({ name }) => name),
    (position) => `/teams/${position}/name`,
  );
  const total = teams.reduce((sum, { count }) => sum + count, 0);
  if (total > MOST_TEAMS || teams.length > MOST_GROUPS) {
    const detail = `There are ${total} teams in ${teams.length} groups; ${MOST_TEAMS} teams in ${MOST_GROUPS} groups would fit.`;
    throw limitExceeded(detail, '/teams');
  }
  return teams.map(({ shift }, i) => readHours(shift, `/teams/${i}/shift`));
}
