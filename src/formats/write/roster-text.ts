/** The wording that the files of a roster share. */
import { positionInWords } from '../../model/places.js';
import { type Duty, dateOf, dayOf, type Period, type Roster, WEEKDAY_NAMES, weekdayOf } from '../../model/roster.js';
import { NetworkMap } from '../geometry/network-map.js';

/** A roster whose `duties` are those of `team`, if one is named. */
export interface Handout extends Roster {
  readonly team?: string;
}

export const ALL_TEAMS = 'All teams';
export const NO_INSPECTION = 'No inspection';

/** Calendars, XML and HTML all forbid control characters. */
export function withoutControls(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(/[^\P{Cc}\n]|[\p{Cs}\uFFFE\uFFFF]/gu, ' ');
}

export function titleOf({ name, team }: Handout): string {
  return `${name || 'Roster'}${team === undefined ? '' : `: ${team}`}`;
}

/** What a reader needs to tell this copy from another, and to know whether it still stands. */
export function imprintOf(roster: Roster): string[] {
  const { id, startDate, days, timeZone, createdAt, revision, reason, replacedBy } = roster;
  const lastDate = dateOf((dayOf(startDate) as number) + days - 1);
  return [
    ...(replacedBy ? ['REPLACED: this roster no longer stands. Do not use it.'] : []),
    `${startDate} to ${lastDate}, times in ${timeZone}. Confidential.`,
    ...(revision > 0 ? [`Revision ${revision}, which replaces earlier copies: ${reason}`] : []),
    `Drawn ${createdAt.slice(0, 16).replace('T', ' ')} UTC as ${id}.`,
  ];
}

export function weekdayName(date: string): string {
  return WEEKDAY_NAMES[weekdayOf(date)].slice(0, 3);
}

/** "06:00", or "06:00 Sat" for a time that is not on the shift's date. */
export function timeInWords(time: string, date: string): string {
  const clock = time.slice(11, 19).replace(/:00$/, '');
  return time.startsWith(date) ? clock : `${clock} ${weekdayName(time.slice(0, 10))}`;
}

export function hoursInWords({ date, start, end }: Period): string {
  return `${timeInWords(start, date)} – ${timeInWords(end, date)}`;
}

export function stepsInWords({ steps = [] }: Duty): string[] {
  return steps.map(({ time, text }) => `${time} ${text}`);
}

/** Each shift with its duties. A team's copy has only the shifts that are open to it. */
export function dutiesByPeriod({ periods, duties, shifts, team }: Handout): { period: Period; duties: Duty[] }[] {
  const closed = shifts.filter(({ teams }) => team !== undefined && teams?.includes(team) === false);
  const groups = new Map(periods.map((period) => [period.date + period.shift, { period, duties: [] as Duty[] }]));
  for (const duty of duties) groups.get(duty.date + duty.shift)?.duties.push(duty);
  return [...groups.values()].filter(({ period }) => !closed.some(({ name }) => name === period.shift));
}

/** The positions of a roster's duties, for maps and for people. */
export class Locator {
  readonly map: NetworkMap;
  /** False without coordinates, and for the round ones of a sketch, which would send a team into the Atlantic. */
  readonly isSurveyed: boolean;

  constructor({ crs, duties }: Roster) {
    const sites = new Map(duties.map(({ site, x, y }) => [site, { id: site, x, y }]));
    this.map = new NetworkMap({ crs, nodes: [...sites.values()] });
    const isRound = (value: number): boolean => Math.abs(value) <= 180 && Number(value.toFixed(2)) === value;
    this.isSurveyed = [...this.map.positions.values()].some((point) => crs !== undefined || !point.every(isRound));
  }

  lonLat({ x, y }: Duty): readonly number[] | undefined {
    return x === undefined || y === undefined || !this.isSurveyed
      ? undefined
      : this.map.ruler.system.lonLat?.to([x, y]);
  }

  /** For a phone's map if it can be, and otherwise in the network's own coordinates. */
  inWords(duty: Duty): string {
    const [x, y] = this.lonLat(duty) ?? [duty.x, duty.y];
    return x === undefined || y === undefined || !this.isSurveyed ? '' : positionInWords(x, y);
  }
}
