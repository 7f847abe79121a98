/** Reads sets and dated draws from the sites of a result. */
import { randomBytes } from 'node:crypto';
import { drawPoints } from '../core/strategy/draws.js';
import { elementsAt, type IntervalIndex, indexIntervals } from '../core/strategy/stabbing.js';
import { type Support, supportOf } from '../core/strategy/support.js';
import { malformed } from '../model/errors.js';
import type { InspectionSet, Sample, SampleRequest, Site } from '../model/strategy.js';
import { quote } from '../model/wording.js';

const SEED_BYTES = 16;
const DAY_MILLISECONDS = 86_400_000;

/** Many texts as one, which passes between threads at once. */
interface PackedTexts {
  readonly text: string;
  readonly start: Uint32Array;
}

/** A strategy made ready for drawing. */
export interface Drawable {
  readonly intervals: IntervalIndex;
  readonly support: Support;
  readonly ids: PackedTexts;
  readonly labels: PackedTexts;
}

function pack(texts: readonly string[]): PackedTexts {
  const start = new Uint32Array(texts.length + 1);
  for (let i = 0; i < texts.length; i++) start[i + 1] = start[i] + texts[i].length;
  return { text: texts.join(''), start };
}

function unpack({ text, start }: PackedTexts, positions: Int32Array): string[] {
  const texts: string[] = [];
  for (const position of positions) texts.push(text.slice(start[position], start[position + 1]));
  return texts;
}

export function makeDrawable(sites: readonly Site[]): Drawable {
  const intervals = indexIntervals(sites.map((site) => site.intervals));
  return {
    intervals,
    support: supportOf(intervals),
    ids: pack(sites.map(({ id }) => id)),
    labels: pack(sites.map(({ label }) => label ?? '')),
  };
}

export function* listSets({ support, intervals, ids }: Drawable, first = 0): Generator<InspectionSet> {
  for (let i = first; i < support.point.length; i++) {
    yield { probability: support.probability[i], inspect: unpack(ids, elementsAt(intervals, support.point[i])) };
  }
}

let randomDigits = '';

/** 128 bits. They are fetched for many seeds at once, since one call to the generator takes longer than a draw. */
function freshSeed(): string {
  randomDigits ||= randomBytes(64 * SEED_BYTES).toString('hex');
  const seed = randomDigits.slice(0, 2 * SEED_BYTES);
  randomDigits = randomDigits.slice(2 * SEED_BYTES);
  return seed;
}

/** A request with its defaults filled in and its dates checked. */
export interface Roster {
  readonly seed: string;
  readonly count: number;
  readonly firstIndex: number;
  readonly dateOf?: (index: number) => Pick<Sample, 'date' | 'shift'>;
}

export function planRoster(request: SampleRequest): Roster {
  const { seed = freshSeed(), count = 1, firstIndex = 0, startDate, shiftsPerDay = 1 } = request;
  if (startDate === undefined) {
    if (request.shiftsPerDay !== undefined)
      throw malformed('/startDate', '"shiftsPerDay" needs a "startDate" to count from.');
    return { seed, count, firstIndex };
  }
  const start = Date.parse(`${startDate}T00:00Z`);
  // Null for an invalid date, and with a sign past the year 9999.
  const dayOf = (index: number): string =>
    String(new Date(start + Math.floor(index / shiftsPerDay) * DAY_MILLISECONDS).toJSON()).slice(0, 10);
  if (dayOf(0) !== startDate || Number.isNaN(start))
    throw malformed('/startDate', `${quote(startDate)} is not a date of the form 2027-01-31.`);
  if (!/^\d/.test(dayOf(firstIndex + count - 1))) throw malformed('/count', 'The roster would run past the year 9999.');
  return { seed, count, firstIndex, dateOf: (index) => ({ date: dayOf(index), shift: 1 + (index % shiftsPerDay) }) };
}

function* drawn<T>(
  { intervals }: Drawable,
  roster: Roster,
  describe: (sites: Int32Array) => T,
): Generator<Omit<Sample, 'inspect'> & T> {
  const pointOf = drawPoints(roster.seed);
  for (let index = roster.firstIndex; index < roster.firstIndex + roster.count; index++) {
    yield { index, ...roster.dateOf?.(index), ...describe(elementsAt(intervals, pointOf(index))) };
  }
}

export function drawSets(drawable: Drawable, roster: Roster): Generator<Sample> {
  return drawn(drawable, roster, (sites) => ({ inspect: unpack(drawable.ids, sites) }));
}

export function drawLabelledSets(drawable: Drawable, roster: Roster): Generator<Sample & { labels: string[] }> {
  return drawn(drawable, roster, (sites) => ({
    inspect: unpack(drawable.ids, sites),
    labels: unpack(drawable.labels, sites),
  }));
}
