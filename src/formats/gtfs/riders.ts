/** Reads a table of riders between stations by hour, and spreads each count evenly over the direct trips. */
import { secondsOf } from '../../model/clock-time.js';
import type { PlacedRiders, RiderOptions } from '../../model/feed.js';
import { amount, percent } from '../../model/figures.js';
import { type InputLimits, pastLimit } from '../../model/limits.js';
import type { Warning } from '../../model/schema.js';
import type { Ride, Timetable } from '../../model/timetable.js';
import { count, quote, quoteAll } from '../../model/wording.js';
import { Fields } from '../text/fields.js';
import { readTableFile } from '../text/input-file.js';
import { unreadable } from '../text/unreadable.js';

const USUAL = {
  from: ['from', 'origin', 'fromstation', 'originstation', 'fromstop', 'fromstopid', 'entry', 'entrystation', 'board'],
  to: ['to', 'destination', 'tostation', 'destinationstation', 'tostop', 'tostopid', 'exit', 'exitstation', 'dest'],
  hour: ['hour', 'hourofday', 'hr', 'time', 'starttime', 'departure', 'departuretime', 'period'],
  count: ['count', 'riders', 'passengers', 'ridership', 'trips', 'journeys', 'tripcount', 'boardings'],
  fare: ['fare', 'price'],
  date: ['date', 'day', 'servicedate'],
};

/** Finds a station by its id, a stop's id, its name, or words that only its name has. Nothing if none or several fit. */
export function stationLookup(
  { stations = [], trips }: Timetable,
  onPartOfName?: (text: string, id: string) => void,
): (text: string) => string | undefined {
  const wordsOf = (text: string): string =>
    ` ${text
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .split(/[^\p{L}\p{N}]+/u)
      .filter(Boolean)
      .join(' ')} `;
  const listed = new Map(stations.map((station) => [String(station.id), station]));
  const known = Array.from(new Set(trips.flatMap(({ stops }) => stops.map(({ station }) => String(station)))), (id) => {
    const { name = id, stopIds = [] } = listed.get(id) ?? {};
    return { id, stopIds, words: wordsOf(name) };
  });
  const found = new Map<string, string | undefined>();
  return (text) => {
    if (found.has(text)) return found.get(text);
    const words = wordsOf(text);
    // A bare number is a stop's id or nothing, never "Pier 7".
    const isName = /\p{L}/u.test(text);
    const fitting = [
      known.filter(({ id }) => id === text),
      known.filter(({ stopIds }) => stopIds.includes(text)),
      known.filter((station) => station.words === words),
      known.filter((station) => isName && station.words.startsWith(words)),
      known.filter((station) => isName && station.words.includes(words)),
    ].find(({ length }) => length > 0);
    const [first] = fitting ?? [];
    if (fitting?.length === 1 && first.id !== text && first.words !== words && !first.stopIds.includes(text))
      onPartOfName?.(text, first.id);
    return found.set(text, fitting?.length === 1 ? fitting[0].id : undefined).get(text);
  };
}

/** "7", "07:00", "7 pm" or "07:00-08:00". NaN for anything else, and for longer spans. */
function hourOf(text: string): number {
  const [first, last = Number.NaN, ...rest] = text.split(/\s*[-–]\s*/).map((part) => {
    const [, hour, minutes = '0', half] = /^(\d\d?)(?:[:.h](\d\d?)(?::00)?)?\s*(?:h|([ap])\.?m\.?)?$/i.exec(part) ?? [];
    return (half ? (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hour)) + Number(minutes) / 60;
  });
  const isOneHour = /[-–]/.test(text) ? rest.length === 0 && (last - Math.floor(first) + 24) % 24 <= 1 : true;
  return isOneHour && first < 48 ? Math.floor(first) : Number.NaN;
}

/** For a pair of stations, each ride that ends at the first chance, with its hour on the 24-hour clock. */
function directRides({ trips }: Timetable): (from: string, to: string) => (Omit<Ride, 'count'> & { hour: number })[] {
  const boardings = new Map<string, [trip: number, stop: number][]>();
  const stationsOf = trips.map(({ stops }) => stops.map(({ station }) => String(station)));
  stationsOf.forEach((stations, trip) => {
    for (const [stop, station] of stations.entries()) {
      if (!boardings.has(station)) boardings.set(station, []);
      boardings.get(station)?.push([trip, stop]);
    }
  });
  const found = new Map<string, ReturnType<ReturnType<typeof directRides>>>();
  return (origin, destination) => {
    const key = JSON.stringify([origin, destination]);
    const rides =
      found.get(key) ??
      (boardings.get(origin) ?? []).flatMap(([trip, from]) => {
        const to = stationsOf[trip].indexOf(destination, from + 1);
        // On a loop, riders board at the last call before their station.
        if (to < 0 || stationsOf[trip].slice(from + 1, to).includes(origin)) return [];
        return [
          { trip: trips[trip].id, from, to, hour: Math.floor(secondsOf(trips[trip].stops[from].leave) / 3600) % 24 },
        ];
      });
    found.set(key, rides);
    return rides;
  };
}

export function readRiderFile(
  bytes: Uint8Array,
  timetable: Timetable,
  options: RiderOptions,
  limits: InputLimits,
): PlacedRiders {
  const { layer, encoding, decimal } = options;
  const reading = { options: { layer, encoding, decimal }, limits, warnings: [] as Warning[] };
  const checkRowCount = (rows: number): void => {
    if (rows > limits.edges) throw pastLimit('The number of rows', limits.edges, 'MAX_EDGES');
  };
  const table = readTableFile(
    bytes,
    { needed: [USUAL.from, USUAL.to], unnamed: [], checkRowCount, hasHeader: true },
    reading,
  );
  const fields = new Fields(table, USUAL, options, reading, ['count', 'fare']);
  for (const field of ['from', 'to', 'count'] as const)
    if (!fields.has(field))
      throw unreadable(
        `No column is called "${field}"; the table has ${quoteAll(table.columns)}. Rename one, or name it with "${field}".`,
        field,
      );
  fields.warnOfUnusedColumns('rider');
  const { warnings } = reading;
  if (!fields.has('hour'))
    warnings.push({ code: 'no-hours', detail: 'The table has no hours, so each count is spread over the whole day.' });
  const days = new Set(table.rows.map((_, row) => fields.text('date', row))).size;
  if (days > 1)
    warnings.push({ code: 'several-days', detail: `The table covers ${count(days, 'day')}, so their mean is taken.` });

  const [counts, fares] = [fields.amounts('count', 'no riders'), fields.amounts('fare')];
  const guesses: string[] = [];
  const stationOf = stationLookup(timetable, (text, id) => guesses.push(`${text} → ${id}`));
  const ridesBetween = directRides(timetable);
  const rides = new Map<string, Ride>();
  const unplaced: PlacedRiders['unplaced'] = [];
  const unknown = new Set<string>();
  let placed = 0;
  for (const row of table.rows.keys()) {
    const riders = counts[row] / days;
    if (!(riders > 0)) continue;
    const [from, to] = [fields.required('from', row, 'station'), fields.required('to', row, 'station')];
    const hour = fields.has('hour') ? hourOf(fields.required('hour', row, 'hour')) : undefined;
    if (Number.isNaN(hour))
      throw unreadable(
        `At ${fields.place('hour', row)}, ${quote(fields.text('hour', row) ?? '')} is not one hour, such as 7 or 07:00.`,
      );
    const [origin, destination] = [stationOf(from), stationOf(to)];
    const isKnown = origin !== undefined && destination !== undefined;
    for (const name of [from, to]) if (stationOf(name) === undefined) unknown.add(name);
    const direct = isKnown
      ? ridesBetween(origin, destination).filter((ride) => ride.hour === (hour ?? ride.hour) % 24)
      : [];
    if (direct.length === 0)
      unplaced.push({ from, to, hour, count: riders, reason: isKnown ? 'no-direct-trip' : 'unknown-station' });
    else placed += riders;
    for (const { hour: _, ...leg } of direct) {
      const ride = Number.isNaN(fares[row]) ? leg : { ...leg, fare: fares[row] };
      const key = JSON.stringify(ride);
      rides.set(key, { ...ride, count: (rides.get(key)?.count ?? 0) + riders / direct.length });
    }
  }
  if (guesses.length > 0)
    warnings.push({ code: 'stations-guessed', detail: `Found by a part of the station's name: ${quoteAll(guesses)}.` });
  if (unplaced.length > 0) warnings.push(unplacedInWords(unplaced, placed, [...unknown]));
  if (placed === 0)
    throw unreadable(
      `No rider of this table is on a trip. ${unplaced.length > 0 ? warnings.at(-1)?.detail : 'All counts are 0.'}`,
    );
  return { rides: [...rides.values()], placed, unplaced, warnings };
}

function unplacedInWords(unplaced: PlacedRiders['unplaced'], placed: number, unknown: readonly string[]): Warning {
  const lost = unplaced.reduce((sum, row) => sum + row.count, 0);
  const [indirect] = unplaced.filter(({ reason }) => reason === 'no-direct-trip').sort((a, b) => b.count - a.count);
  const sentences = [
    `${amount(lost)} of ${amount(lost + placed)} riders (${percent(lost / (lost + placed))}), in ${count(unplaced.length, 'row')}, could not be placed and are left out.`,
    unknown.length > 0 && `No single station of this timetable is called ${quoteAll(unknown)}.`,
    indirect &&
      `Some have no direct trip, most of all from ${quote(indirect.from)} to ${quote(indirect.to)}${indirect.hour === undefined ? '' : ` in hour ${indirect.hour}`}.`,
  ];
  return { code: 'riders-not-placed', detail: sentences.filter(Boolean).join(' ') };
}
