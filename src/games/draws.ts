/** Reads sets and dated draws from the sites of a result. */
import { drawPoints } from '../core/strategy/draws.js';
import { heaviestDraw } from '../core/strategy/heaviest.js';
import { elementsAt, type IntervalIndex, indexIntervals } from '../core/strategy/stabbing.js';
import { type Support, supportOf } from '../core/strategy/support.js';
import { malformed } from '../model/errors.js';
import type { Warning } from '../model/schema.js';
import type { InspectionSet, Post, Sample, SampleRequest, Samples, Site } from '../model/strategy.js';
import { quote } from '../model/wording.js';
import { freshSeed, seedWarnings } from './seeds.js';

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
  readonly places: PackedTexts;
  /** With groups of teams. Each id is a post's team and targets, as JSON. */
  readonly posts?: Drawable;
}

export interface SizedDrawable extends Drawable {
  /** The most bytes of text that one draw has: its ids in JSON, and its ids, labels and places in CSV. */
  readonly largestBytes: { readonly json: number; readonly csv: number };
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

export function makeDrawable(sites: readonly Site[], posts?: readonly Post[]): Drawable {
  const intervals = indexIntervals(sites.map((site) => site.intervals));
  return {
    intervals,
    support: supportOf(intervals),
    ids: pack(sites.map(({ id }) => id)),
    labels: pack(sites.map(({ label }) => label ?? '')),
    places: pack(sites.map(({ place, label, id }) => place ?? (label && label !== id ? `${label} (${id})` : id))),
    posts:
      posts &&
      makeDrawable(posts.map(({ team, targets, ...when }) => ({ id: JSON.stringify({ team, targets }), ...when }))),
  };
}

export function postsOf(result: object): Post[] | undefined {
  return (result as { defender?: { posts?: Post[] } }).defender?.posts;
}

export function largestDrawBytes(
  sites: readonly Site[],
  { intervals, posts }: Drawable,
): SizedDrawable['largestBytes'] {
  const heaviest = (textsOf: (site: Site) => unknown): number => {
    const bytes = sites.map((site) => Buffer.byteLength(JSON.stringify(textsOf(site))) + 1);
    return heaviestDraw(intervals, (site) => bytes[site]);
  };
  // A character takes up to three bytes.
  const ofPosts = posts
    ? heaviestDraw(posts.intervals, (post) => 3 * (posts.ids.start[post + 1] - posts.ids.start[post]))
    : 0;
  return {
    json: ofPosts + heaviest(({ id }) => id),
    csv: heaviest(({ id, label, place }) => [id, label, place ?? [label, id]]),
  };
}

export function* listSets({ support, intervals, ids }: Drawable, first = 0): Generator<InspectionSet> {
  for (let i = first; i < support.point.length; i++) {
    yield { probability: support.probability[i], inspect: unpack(ids, elementsAt(intervals, support.point[i])) };
  }
}

/** A request with its defaults filled in and its dates checked. */
export interface Draws {
  readonly seed: string;
  readonly count: number;
  readonly firstIndex: number;
  readonly warnings: Warning[];
  readonly dateOf?: (index: number) => Pick<Sample, 'date' | 'shift'>;
}

export function planDraws(request: SampleRequest): Draws {
  const { seed = freshSeed(), count = 1, firstIndex = 0, startDate, shiftsPerDay = 1 } = request;
  const warnings = seedWarnings(request.seed);
  if (startDate === undefined) {
    if (request.shiftsPerDay !== undefined)
      throw malformed('/startDate', '"shiftsPerDay" needs a "startDate" to count from.');
    return { seed, count, firstIndex, warnings };
  }
  const start = Date.parse(`${startDate}T00:00Z`);
  // Null for an invalid date, and with a sign past the year 9999.
  const dayOf = (index: number): string =>
    String(new Date(start + Math.floor(index / shiftsPerDay) * DAY_MILLISECONDS).toJSON()).slice(0, 10);
  if (dayOf(0) !== startDate || Number.isNaN(start))
    throw malformed('/startDate', `${quote(startDate)} is not a date of the form 2027-01-31.`);
  if (!/^\d/.test(dayOf(firstIndex + count - 1))) throw malformed('/count', 'The roster would run past the year 9999.');
  return {
    seed,
    count,
    firstIndex,
    warnings,
    dateOf: (index) => ({ date: dayOf(index), shift: 1 + (index % shiftsPerDay) }),
  };
}

function* drawn<T>(
  { intervals, posts }: Drawable,
  draws: Draws,
  describe: (sites: Int32Array) => T,
): Generator<Omit<Sample, 'inspect'> & T> {
  const pointOf = drawPoints(draws.seed);
  for (let index = draws.firstIndex; index < draws.firstIndex + draws.count; index++) {
    const point = pointOf(index);
    const taken = posts && {
      posts: unpack(posts.ids, elementsAt(posts.intervals, point)).map((text) => JSON.parse(text)),
    };
    yield { index, ...draws.dateOf?.(index), ...describe(elementsAt(intervals, point)), ...taken };
  }
}

export function drawSets(drawable: Drawable, draws: Draws): Generator<Sample> {
  return drawn(drawable, draws, (sites) => ({ inspect: unpack(drawable.ids, sites) }));
}

export type LabelledSample = Sample & { labels: string[]; places: string[] };

export function drawLabelledSets(drawable: Drawable, draws: Draws): Generator<LabelledSample> {
  return drawn(drawable, draws, (sites) => ({
    inspect: unpack(drawable.ids, sites),
    labels: unpack(drawable.labels, sites),
    places: unpack(drawable.places, sites),
  }));
}

export function samplesOf(drawable: Drawable, draws: Draws): Samples {
  const { seed, warnings } = draws;
  return { seed, ...(warnings.length > 0 && { warnings }), samples: [...drawSets(drawable, draws)] };
}
