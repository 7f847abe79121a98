/** Dates as people write them in a table. */
import { unreadable } from '../formats/text/unreadable.js';
import type { RosterFileOptions } from '../model/audit.js';
import { dateOf, dayOf } from '../model/roster.js';
import { quote } from '../model/wording.js';

type Order = NonNullable<RosterFileOptions['dateOrder']>;

const LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'nl', 'pt'];
/** A spreadsheet's number for 1970-01-01. */
const SERIAL_OF_1970 = 25_569;
const LONGEST_DATE = 60;

const YEAR_FIRST = /(?<!\d)(\d{4})([-/.]?)(\d\d?)\2(\d\d?)(?!\d)/;
const NUMBERS = /(?<![\d:])(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?!\d)/;
const DAY_THEN_MONTH =
  /(?<!\d)(\d\d?)(?:st|nd|rd|th|er|\.)?[ -]*(?:of |de )?(\p{L}{3,})[ .,-]*(?:de )?(\d{4}|\d\d)(?![\d:])/u;
const MONTH_THEN_DAY = /(\p{L}{3,})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})/u;

let monthNames: string[][] | undefined;

function monthOf(word: string): number {
  monthNames ??= LANGUAGES.map((language) => {
    const { format } = new Intl.DateTimeFormat(language, { month: 'long', timeZone: 'UTC' });
    return Array.from({ length: 12 }, (_, month) => format(Date.UTC(2000, month)).toLowerCase());
  });
  const months = monthNames.map((names) => 1 + names.findIndex((name) => name.startsWith(word.toLowerCase())));
  return months.find(Boolean) ?? 0;
}

function joined(year: string, month: string | number, day: string): string | undefined {
  const date = `${year.padStart(4, '20')}-${String(month).padStart(2, '0')}-${day.padStart(2, '0')}`;
  return dayOf(date) === undefined ? undefined : date;
}

/** As `2027-01-31`. A weekday or a time beside the date is passed over. */
export function readDate(text: string, order: Order): string | undefined {
  if (text.length > LONGEST_DATE) return undefined;
  if (/^[3-6]\d{4}$/.test(text)) return dateOf(Number(text) - SERIAL_OF_1970);
  const iso = YEAR_FIRST.exec(text);
  if (iso) return /^(?:19|20)/.test(iso[1]) ? joined(iso[1], iso[3], iso[4]) : undefined;
  const numbers = NUMBERS.exec(text);
  if (numbers)
    return order === 'dmy' ? joined(numbers[4], numbers[3], numbers[1]) : joined(numbers[4], numbers[1], numbers[3]);
  const [dayFirst, monthFirst] = [DAY_THEN_MONTH.exec(text), MONTH_THEN_DAY.exec(text)];
  if (dayFirst) return joined(dayFirst[3], monthOf(dayFirst[2]), dayFirst[1]);
  return monthFirst ? joined(monthFirst[3], monthOf(monthFirst[1]), monthFirst[2]) : undefined;
}

export function isDate(text: string | undefined): boolean {
  return text !== undefined && (readDate(text, 'dmy') ?? readDate(text, 'mdy')) !== undefined;
}

/** Whether the day or the month comes first. Points mean the day; otherwise one of the dates must show it. */
export function orderOf(texts: readonly string[]): Order {
  const differing = texts.filter((text) => readDate(text, 'dmy') !== readDate(text, 'mdy'));
  const telling = differing.find((text) => !readDate(text, 'dmy') || !readDate(text, 'mdy'));
  if (telling !== undefined) return readDate(telling, 'dmy') ? 'dmy' : 'mdy';
  if (differing.every((text) => NUMBERS.exec(text)?.[2] === '.')) return 'dmy';
  const detail = `${quote(differing[0])} could have the day or the month first. Set "dateOrder" to "dmy" or "mdy".`;
  throw unreadable(detail, 'dateOrder');
}
