/** The times of a feed's trips: in order, with blanks filled in, and repeated by their frequencies. */
import { secondsOf } from '../../model/clock-time.js';
import { limitExceeded } from '../../model/errors.js';
import { DAY_SECONDS } from '../../model/roster.js';
import { count, quoteAll } from '../../model/wording.js';
import type { Feed, FeedRow } from './feed.js';
import type { Stations } from './stations.js';

/** A timetable of this size is some 70 MB of JSON. */
const MOST_STOP_TIMES = 1_000_000;

/** Times are seconds, and NaN where they are blank. */
export interface Call {
  readonly stop: string;
  readonly sequence: number;
  readonly distance?: number;
  arrive: number;
  leave: number;
}

/** A trip of the feed, and by how many seconds each of its runs is shifted. No shifts: it runs once, as listed. */
export interface Pattern {
  readonly calls: readonly Call[];
  readonly shifts: Set<number>;
}

function timeOf(row: FeedRow, column: string): number {
  return row.parsed(column, secondsOf, 'a time such as 25:10:00');
}

function checkCount(stopTimes: number): void {
  if (stopTimes > MOST_STOP_TIMES)
    throw limitExceeded(
      `This day has more than the ${count(MOST_STOP_TIMES, 'stop time')} that would fit. Choose some "lines".`,
      '/lines',
    );
}

/** `allIds` also has the trips of other days and lines. */
export function readPatterns(
  feed: Feed,
  tripIds: Iterable<string>,
  allIds: ReadonlySet<string>,
  stations: Stations,
): Map<string, Pattern> {
  const callsOf = new Map(Array.from(tripIds, (id) => [id, [] as Call[]]));
  const [restricted, unlisted] = [new Set<string>(), new Set<string>()];
  let total = 0;
  for (const row of feed.rows('stop_times.txt')) {
    const trip = row.required('trip_id');
    const calls = callsOf.get(trip);
    if (!calls && !allIds.has(trip)) unlisted.add(trip);
    // A row without a stop is a zone served on demand.
    if (!calls || (row.text('stop_id') === undefined && (row.text('location_id') ?? row.text('location_group_id'))))
      continue;
    const stop = row.required('stop_id');
    if (!stations.has(stop)) throw row.fault('stop_id', 'is not in stops.txt');
    const [arrive, leave] = ['arrival_time', 'departure_time'].map((column) =>
      row.text(column) === undefined ? undefined : timeOf(row, column),
    );
    const sequence = row.parsed('stop_sequence', Number, 'a number');
    calls.push({
      stop,
      sequence,
      distance: row.number('shape_dist_traveled'),
      arrive: arrive ?? leave ?? Number.NaN,
      leave: leave ?? arrive ?? Number.NaN,
    });
    if (row.text('pickup_type') === '1' && row.text('drop_off_type') === '1') restricted.add(trip);
    checkCount(++total);
  }
  const [blank, wrapped, broken]: string[][] = [[], [], []];
  const patterns = new Map<string, Pattern>();
  for (const [id, listed] of callsOf) {
    const calls = listed
      .sort((a, b) => a.sequence - b.sequence)
      .filter(
        (call, i) =>
          call.sequence !== listed[i - 1]?.sequence || JSON.stringify(call) !== JSON.stringify(listed[i - 1]),
      );
    if (unwrapMidnight(calls)) wrapped.push(id);
    if (fillBlanks(calls)) blank.push(id);
    const isSound = calls.every(
      ({ sequence, arrive, leave }, i) =>
        arrive <= leave && (i === 0 || (calls[i - 1].leave <= arrive && calls[i - 1].sequence < sequence)),
    );
    if (isSound && calls.length > 1) patterns.set(id, { calls, shifts: new Set() });
    else broken.push(id);
  }
  const inexact = addFrequencies(feed, patterns, total);
  for (const [code, trips, detail] of [
    ['trips-left-out', broken, 'Left out, for having fewer than two stops, no time at an end, or times out of order'],
    ['trips-left-out', [...unlisted], 'Left out, for being in stop_times.txt but not in trips.txt'],
    ['times-estimated', blank, 'Blank times were estimated between the timed stops'],
    ['times-past-midnight', wrapped, 'Times that start again at 00:00 were counted on from 24:00'],
    ['headways', inexact, 'The feed gives only headways, so the real times will differ from those in the tours'],
    ['no-boarding', [...restricted], 'Stops where nobody may board or leave are treated as ordinary stops'],
  ] as const)
    if (trips.length > 0)
      feed.reading.warnings.push({ code, detail: `${detail}: ${count(trips.length, 'trip')}, ${quoteAll(trips)}.` });
  return patterns;
}

function unwrapMidnight(calls: readonly Call[]): boolean {
  let [latest, found] = [0, false];
  for (const call of calls) {
    for (const side of ['arrive', 'leave'] as const) {
      if (call[side] < latest - DAY_SECONDS / 2) [call[side], found] = [call[side] + DAY_SECONDS, true];
      if (call[side] > latest) latest = call[side];
    }
  }
  return found;
}

/** By the distance travelled where the feed gives it, and else evenly. */
function fillBlanks(calls: readonly Call[]): boolean {
  const timed = [...calls.keys()].filter((i) => !Number.isNaN(calls[i].arrive));
  for (let k = 1; k < timed.length; k++) {
    const stretch = calls.slice(timed[k - 1], timed[k] + 1);
    const distances = stretch.map(({ distance = Number.NaN }) => distance);
    const marks = distances.every((distance, i) => i === 0 || distance > distances[i - 1])
      ? distances
      : [...stretch.keys()];
    const last = stretch.length - 1;
    for (let i = 1; i < last; i++) {
      const share = (marks[i] - marks[0]) / (marks[last] - marks[0]);
      stretch[i].arrive = Math.round(stretch[0].leave + share * (stretch[last].arrive - stretch[0].leave));
      stretch[i].leave = stretch[i].arrive;
    }
  }
  return timed.length < calls.length;
}

/** Returns the trips whose times are not exact. */
function addFrequencies(feed: Feed, patterns: ReadonlyMap<string, Pattern>, stopTimes: number): string[] {
  const inexact = new Set<string>();
  let total = stopTimes;
  for (const row of feed.rows('frequencies.txt', false)) {
    const pattern = patterns.get(row.required('trip_id'));
    if (!pattern) continue;
    const [start, end] = [timeOf(row, 'start_time'), timeOf(row, 'end_time')];
    const headway = row.parsed(
      'headway_secs',
      (text) => (/^0*[1-9]\d*$/.test(text) ? Number(text) : Number.NaN),
      'a whole number above 0',
    );
    if (end < start) throw row.fault('end_time', 'is before the start; after midnight, count the hours on from 24');
    for (let time = start; time < end || time === start; time += headway) {
      pattern.shifts.add(time - pattern.calls[0].leave);
      total += pattern.calls.length;
      checkCount(total);
    }
    if (row.text('exact_times') !== '1') inexact.add(row.required('trip_id'));
  }
  return [...inexact];
}
