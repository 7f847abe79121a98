/** Which of a feed's services run on which days. Days count from 1970-01-01. */
import { CordonError } from '../../model/errors.js';
import { DAY_SECONDS, dateOf, dayOf } from '../../model/roster.js';
import { count, quote } from '../../model/wording.js';
import { unreadable } from '../text/unreadable.js';
import type { Feed, FeedRow } from './feed.js';

/** From the weekday of day 0 on. */
const WEEKDAYS = ['thursday', 'friday', 'saturday', 'sunday', 'monday', 'tuesday', 'wednesday'];
/** Some calendars run for centuries, so days are listed only this far from the one of interest. */
const DAYS_LISTED = 1100;
const NEAREST_NAMED = 4;

interface Service {
  readonly periods: { first: number; last: number; weekdays: boolean[] }[];
  readonly exceptions: Map<number, boolean>;
}

/** Takes 2027-03-01 and 20270301. NaN for what is no date. */
function readDate(text: string): number {
  const day = dayOf(text.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3')) ?? -1;
  return day >= 0 ? day : Number.NaN;
}

function oneOf(row: FeedRow, column: string, yes: string, no: string): boolean {
  if (![yes, no].includes(row.required(column))) throw row.fault(column, `is neither ${yes} nor ${no}`);
  return row.text(column) === yes;
}

export class Calendar {
  private readonly services = new Map<string, Service>();
  private readonly days: number[] = [];
  private readonly day: number;

  /** Only the services in `used` count. */
  constructor(
    feed: Feed,
    used: Iterable<string>,
    private readonly date = '',
  ) {
    if (!feed.has('calendar.txt') && !feed.has('calendar_dates.txt'))
      throw unreadable('The feed has neither calendar.txt nor calendar_dates.txt.');
    for (const id of used) this.services.set(id, { periods: [], exceptions: new Map() });
    let [start, end] = [Infinity, -Infinity];
    const readDay = (row: FeedRow, column: string): number => row.parsed(column, readDate, 'a date such as 20270301');
    for (const row of feed.rows('calendar.txt', false)) {
      const service = this.services.get(row.required('service_id'));
      if (!service) continue;
      const [first, last] = [readDay(row, 'start_date'), readDay(row, 'end_date')];
      service.periods.push({ first, last, weekdays: WEEKDAYS.map((weekday) => oneOf(row, weekday, '1', '0')) });
      [start, end] = [Math.min(start, first), Math.max(end, last)];
    }
    for (const row of feed.rows('calendar_dates.txt', false)) {
      const service = this.services.get(row.required('service_id'));
      if (!service) continue;
      const [day, runs] = [readDay(row, 'date'), oneOf(row, 'exception_type', '1', '2')];
      service.exceptions.set(day, runs);
      if (runs) [start, end] = [Math.min(start, day), Math.max(end, day)];
    }
    this.day = readDate(date);
    const middle = Math.max(start, Math.min(end, this.day || Math.floor(Date.now() / (1000 * DAY_SECONDS))));
    for (let day = Math.max(start, middle - DAYS_LISTED); day <= Math.min(end, middle + DAYS_LISTED); day++)
      if (this.servicesOn(day).length > 0) this.days.push(day);
  }

  get dates(): string[] {
    return this.days.map(dateOf);
  }

  /** On the date that was asked for. */
  get running(): string[] {
    return this.servicesOn(this.day);
  }

  /** That date as YYYY-MM-DD, and all dates with the same services. Refuses a date without any, naming those with some. */
  requireService(): { date: string; dates: string[] } {
    const services = JSON.stringify(this.running);
    if (this.running.length === 0) throw this.refusal();
    const alike = this.days.filter((day) => JSON.stringify(this.servicesOn(day)) === services);
    return { date: dateOf(this.day), dates: alike.map(dateOf) };
  }

  private servicesOn(day: number): string[] {
    const runs = ({ periods, exceptions }: Service): boolean =>
      exceptions.get(day) ??
      periods.some(({ first, last, weekdays }) => first <= day && day <= last && weekdays[day % 7]);
    return [...this.services].filter(([, service]) => runs(service)).map(([id]) => id);
  }

  private refusal(): CordonError {
    const { date, day, days, dates } = this;
    const known =
      dates.length > 0
        ? `There is service on ${count(dates.length, 'day')} from ${dates[0]} to ${dates.at(-1)}.`
        : 'There is no service on any day.';
    const nearest = days.toSorted((a, b) => Math.abs(a - day) - Math.abs(b - day)).slice(0, NEAREST_NAMED);
    const advice = dates.length > 1 ? ` The nearest are ${nearest.map(dateOf).sort().join(', ')}.` : '';
    const wanted =
      date === '' ? 'Say which day to read, with "date".' : `${quote(date)} is not a date of the form 2027-01-31.`;
    const [status, code, detail] = Number.isNaN(day)
      ? [400, 'invalid-request', `${wanted} ${known}`]
      : [422, 'no-service', `No trip runs on ${dateOf(day)}. ${known}${advice}`];
    return new CordonError({ status, code, detail, errors: [{ pointer: '/date', detail }], dates });
  }
}
