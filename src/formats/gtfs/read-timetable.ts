/** Reads one service day of a GTFS feed as a timetable. */
import { clockTime } from '../../model/clock-time.js';
import { senseless } from '../../model/errors.js';
import type { FeedContents, FeedOptions, ImportedTimetable } from '../../model/feed.js';
import type { InputLimits } from '../../model/limits.js';
import { possibleRides, type Station, type Timetable, type Trip } from '../../model/timetable.js';
import { count, quote, quoteAll, suggestion } from '../../model/wording.js';
import type { Reading } from '../text/table.js';
import { Calendar } from './calendar.js';
import { Feed } from './feed.js';
import { Stations } from './stations.js';
import { readPatterns } from './stop-times.js';

type FeedLine = FeedContents['lines'][number];

const MODES = ['tram', 'metro', 'rail', 'bus', 'ferry', 'cable tram', 'lift', 'funicular'];
/** The extended route types, by their hundreds. */
const FURTHER_MODES: Record<number, string> = {
  1: 'rail',
  2: 'bus',
  4: 'metro',
  7: 'bus',
  8: 'bus',
  9: 'tram',
  10: 'ferry',
  12: 'ferry',
};

interface Schedule {
  readonly feed: Feed;
  readonly lines: FeedLine[];
  /** Those of the chosen lines that run on the date. */
  readonly trips: Map<string, Omit<Trip, 'id' | 'stops'>>;
  readonly allTripIds: ReadonlySet<string>;
  readonly calendar: Calendar;
  readonly timeZone?: string;
}

function readSchedule(
  bytes: Uint8Array,
  { date, lines: chosen, encoding }: FeedOptions,
  limits: InputLimits,
): Schedule {
  const feed = new Feed(bytes, { options: { encoding }, limits, warnings: [] });
  const all = new Map<string, FeedLine>();
  for (const row of feed.rows('routes.txt')) {
    const [id, longName, type = -1] = [
      row.required('route_id'),
      row.text('route_long_name'),
      row.number('route_type'),
    ] as const;
    const mode = MODES[type] ?? FURTHER_MODES[Math.floor(type / 100)] ?? 'other';
    all.set(id, { id, name: row.text('route_short_name') ?? longName ?? id, longName, mode });
  }
  const lines = chosen?.trim() ? chooseLines([...all.values()], chosen, feed.reading) : [...all.values()];
  const wanted = new Set(lines.map(({ id }) => id));
  const listed = new Map<string, Omit<Trip, 'id' | 'stops'> & { service: string }>();
  const allTripIds = new Set<string>();
  for (const row of feed.rows('trips.txt')) {
    const [id, line, service] = ['trip_id', 'route_id', 'service_id'].map((column) => row.required(column));
    allTripIds.add(id);
    if (!all.has(line)) throw row.fault('route_id', 'is not in routes.txt');
    if ((listed.get(id)?.service ?? service) !== service) throw row.fault('trip_id', 'is used twice');
    if (wanted.has(line))
      listed.set(id, { service, line, name: row.text('trip_short_name'), headsign: row.text('trip_headsign') });
  }
  const calendar = new Calendar(feed, new Set(Array.from(listed.values(), ({ service }) => service)), date);
  const running = new Set(calendar.running);
  const trips = new Map(
    [...listed].flatMap(([id, { service, ...trip }]) => (running.has(service) ? [[id, trip] as const] : [])),
  );
  const [agency] = feed.rows('agency.txt', false);
  return { feed, lines, trips, allTripIds, calendar, timeZone: agency?.text('agency_timezone') };
}

function chooseLines(lines: readonly FeedLine[], chosen: string, { warnings }: Reading): FeedLine[] {
  function named(given: string): FeedLine[] {
    const text = given.trim().normalize();
    const byId = lines.filter(({ id }) => id === text);
    const isCalled = ({ id, name, longName }: FeedLine): boolean =>
      [id, name, longName].some((known) => known?.toLowerCase() === text.toLowerCase());
    return byId.length > 0 ? byId : lines.filter(isCalled);
  }
  const items = named(chosen).length > 0 ? [chosen] : chosen.split(',');
  for (const text of items) {
    const [line] = named(text);
    const other = lines.find(({ name }) => name === text.trim());
    if (!other || line.id !== other.name || line.name === other.name) continue;
    const detail = `${quote(line.id)} is read as the id of the line ${quote(line.name)}. For the line that is called ${quote(other.name)}, give its id, ${quote(other.id)}.`;
    warnings.push({ code: 'line-by-id', detail });
  }
  return [
    ...new Set(
      items.flatMap((given) => {
        if (named(given).length > 0) return named(given);
        const names = [...new Set(lines.map(({ name }) => name))];
        throw senseless(
          'unknown-line',
          '/lines',
          `The feed has no line ${quote(given)}.${suggestion(given, names)} Its lines are ${quoteAll(names)}.`,
        );
      }),
    ),
  ];
}

/** The days and lines to choose from. It does not read the stop times, which are most of a feed. */
export function readFeedContents(bytes: Uint8Array, options: FeedOptions, limits: InputLimits): FeedContents {
  const { lines, trips, calendar, timeZone } = readSchedule(bytes, options, limits);
  if (!options.date) return { dates: calendar.dates, timeZone, lines };
  calendar.requireService();
  const running = new Set(Array.from(trips.values(), ({ line }) => line));
  return { dates: calendar.dates, timeZone, lines: lines.map((line) => ({ ...line, runs: running.has(line.id) })) };
}

export function readTimetableFile(bytes: Uint8Array, options: FeedOptions, limits: InputLimits): ImportedTimetable {
  const { feed, lines, trips: listed, allTripIds, calendar, timeZone } = readSchedule(bytes, options, limits);
  const { date, dates } = calendar.requireService();
  const { warnings } = feed.reading;
  const stops = new Stations(feed);
  const patterns = readPatterns(feed, listed.keys(), allTripIds, stops);
  if (patterns.size === 0)
    throw senseless('no-service', '/date', `No trip on ${date} has usable times. ${warnings.at(-1)?.detail}`);
  const { byStop, joinedCount } = stops.describe(
    new Set([...patterns.values()].flatMap(({ calls }) => calls.map(({ stop }) => stop))),
  );
  if (joinedCount > 0) {
    const detail = `For ${count(joinedCount, 'station')}, stops without a parent_station were joined because they have the same name and are near each other.`;
    warnings.push({ code: 'platforms-joined', detail });
  }
  const trips = [...patterns].flatMap(([id, { calls, shifts }]) =>
    (shifts.size > 0 ? [...shifts].sort((a, b) => a - b) : [0]).map((shift) => ({
      id: shifts.size > 0 ? `${id}@${clockTime(calls[0].leave + shift)}` : id,
      ...listed.get(id),
      stops: calls.map(({ stop, arrive, leave }) => ({
        station: (byStop.get(stop) as Station).id,
        arrive: clockTime(Math.max(0, arrive + shift)),
        leave: clockTime(leave + shift),
      })),
    })),
  );
  const running = new Set(trips.map(({ line }) => line));
  const idle = lines.filter(({ id }) => !running.has(id)).map(({ name }) => name);
  if (options.lines && idle.length > 0)
    warnings.push({ code: 'idle-lines', detail: `On ${date}, nothing runs on ${quoteAll(idle)}.` });
  const stations = [...new Set(byStop.values())];
  const timetable: Timetable = {
    dates,
    timeZone,
    stations,
    lines: lines.filter(({ id }) => running.has(id)).map(({ id, name }) => ({ id, name })),
    trips,
  };
  const hopCount = trips.reduce((sum, trip) => sum + trip.stops.length - 1, 0);
  return {
    date,
    stationCount: stations.length,
    tripCount: trips.length,
    hopCount,
    rideCount: possibleRides(timetable),
    warnings,
    timetable,
  };
}
