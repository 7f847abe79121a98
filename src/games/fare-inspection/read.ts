/** Checks a fare-inspection game, and turns its ids into numbers and its times into seconds. */
import type { FareProblem, Ride, Trip } from '../../core/tours/fares.js';
import { secondsOf } from '../../model/clock-time.js';
import { limitExceeded, malformed, senseless } from '../../model/errors.js';
import { type Ground, listedGround } from '../../model/ground.js';
import { IdIndex } from '../../model/id-index.js';
import type { Warning } from '../../model/schema.js';
import { possibleRides, type Timetable } from '../../model/timetable.js';
import { count, quote, quoteAll, suggestion } from '../../model/wording.js';
import { readShifts } from '../tours/teams.js';
import type { FareInspectionGame } from './schema.js';

/** Of rides, and of pairs of stops on the same trip, each. */
export const MOST_RIDES = 1_000_000;
/** Of such pairs within a shift, over all groups of teams. */
const MOST_LEGS = 4_000_000;
const MOST_STOPS = 300;
const CHANGE_MINUTES = 3;

/** Its rides are in the game's order. */
export interface FareRules extends FareProblem {
  readonly game: FareInspectionGame;
  readonly timetable: Timetable;
  readonly findTrip: Ground['find'];
  readonly fullFares: number;
  readonly warnings: Warning[];
}

export function timetableOf({ timetable, timetableId }: FareInspectionGame): Timetable {
  if (timetableId === undefined && timetable) return timetable;
  if (timetable) throw malformed('/timetableId', 'Give "timetable" or "timetableId", not both.');
  if (timetableId !== undefined)
    throw malformed('/timetableId', 'Only a server has stored timetables; give "timetable".');
  throw malformed('/timetable', 'A timetable is missing; add "timetable" or "timetableId".');
}

export function readFares(game: FareInspectionGame): FareRules {
  const timetable = timetableOf(game);
  checkSize(game, timetable);
  const stations = new IdIndex(timetable.trips.length);
  const changeSeconds = 60 * (game.changeMinutes ?? CHANGE_MINUTES);
  const trips = timetable.trips.map((_, i) => readTrip(timetable, i, stations, changeSeconds));
  const { find: findTrip } = listedGround(
    timetable.trips.map(({ id }) => id),
    (position) => `/timetable/trips/${position}/id`,
  );
  const shifts = readShifts(game.teams).map((hours, i) => {
    const { count, base } = game.teams[i];
    return { ...hours, count, base: base === undefined ? undefined : requireStation(stations, String(base), i) };
  });
  const legCounts = shifts.map(({ start, end }) =>
    trips.reduce((sum, { arrive, leave }) => {
      const hops = leave.filter((time, stop) => time >= start && arrive[stop + 1] <= end).length;
      return sum + (hops * (hops + 1)) / 2;
    }, 0),
  );
  const legs = legCounts.reduce((sum, some) => sum + some, 0);
  if (legs > MOST_LEGS) {
    const detail = `The shifts hold ${count(legs, 'leg')} that a team could ride; ${MOST_LEGS.toLocaleString('en')} would fit. Take fewer groups of teams, or fewer lines.`;
    throw limitExceeded(detail, '/teams');
  }
  const idle = game.teams.filter((_, i) => legCounts[i] === 0).map(({ name }) => name);
  const rides = readRides(game, timetable, findTrip);
  const warnings: Warning[] = [];
  if (idle.length > 0) warnings.push({ code: 'no-trips', detail: `No trip runs in the shift of ${quoteAll(idle)}.` });
  if (rides.some(({ fare }) => fare > game.fine))
    warnings.push({
      code: 'fine-below-fare',
      detail: 'Where the fine is below the fare, no inspection makes it cheaper to pay.',
    });
  const fullFares = rides.reduce((sum, ride) => sum + ride.count * ride.fare, 0);
  const numbers = {
    stationCount: stations.ids.length,
    fine: game.fine,
    checksPerSecond: game.checkRate / 60,
    changeSeconds,
  };
  return { game, timetable, findTrip, trips, rides, shifts, fullFares, warnings, ...numbers };
}

function checkSize({ rides = [] }: FareInspectionGame, timetable: Timetable): void {
  const limit = MOST_RIDES.toLocaleString('en');
  if (rides.length > MOST_RIDES)
    throw limitExceeded(`There are ${count(rides.length, 'ride')}; ${limit} would fit.`, '/rides');
  const long = timetable.trips.findIndex(({ stops }) => stops.length > MOST_STOPS);
  if (long >= 0)
    throw limitExceeded(
      `This trip has ${timetable.trips[long].stops.length} stops; ${MOST_STOPS} would fit.`,
      `/timetable/trips/${long}/stops`,
    );
  const pairs = possibleRides(timetable);
  if (pairs <= MOST_RIDES) return;
  const fitting = Math.floor((timetable.trips.length * MOST_RIDES) / pairs).toLocaleString('en');
  const detail = `The ${count(timetable.trips.length, 'trip')} allow ${count(pairs, 'ride')} between two stops, past the limit of ${limit}. About ${fitting} such trips would fit; read the feed with fewer "lines".`;
  throw limitExceeded(detail, '/timetable');
}

function readTrip({ trips }: Timetable, position: number, stations: IdIndex, changeSeconds: number): Trip {
  const { id, stops } = trips[position];
  const arrive = Float64Array.from(stops, (stop) => secondsOf(stop.arrive));
  const leave = Float64Array.from(stops, (stop) => secondsOf(stop.leave));
  const back = stops.findIndex((_, stop) => leave[stop] < arrive[stop] || arrive[stop] < leave[stop - 1]);
  if (back >= 0) {
    const detail = `Trip ${quote(String(id))} goes back in time at ${quote(String(stops[back].station))}. After midnight, count the hours on from 24.`;
    throw senseless('invalid-hours', `/timetable/trips/${position}/stops/${back}`, detail);
  }
  if (changeSeconds === 0 && arrive.some((time, stop) => time === leave[stop - 1])) {
    const detail = `Trip ${quote(String(id))} has a hop that takes no time, so changes must take some. Set "changeMinutes" above 0.`;
    throw senseless('invalid-hours', '/changeMinutes', detail);
  }
  return { stations: Int32Array.from(stops, ({ station }) => stations.add(String(station))), arrive, leave };
}

function requireStation(stations: IdIndex, id: string, team: number): number {
  const station = stations.get(id);
  if (station !== undefined) return station;
  const longer = stations.ids.filter((other) => other.toLowerCase().includes(id.toLowerCase()));
  const advice = longer.length > 0 ? ` Did you mean ${quoteAll(longer, ' or ')}?` : suggestion(id, stations.ids);
  const detail = `No trip stops at ${quote(id)}.${advice || ` The stations are ${quoteAll(stations.ids)}.`}`;
  throw senseless('unknown-station', `/teams/${team}/base`, detail);
}

function readRides({ rides, fare: usual }: FareInspectionGame, { trips }: Timetable, findTrip: Ground['find']): Ride[] {
  if (!rides)
    return trips.flatMap(({ stops }, trip) =>
      stops.flatMap((_, to) => Array.from({ length: to }, (_, from) => ({ trip, from, to, count: 1, fare: usual }))),
    );
  return rides.map(({ trip: id, from, to, count, fare = usual }, i) => {
    const trip = findTrip(String(id));
    if (trip < 0)
      throw senseless('unknown-trip', `/rides/${i}/trip`, `The timetable has no trip ${quote(String(id))}.`);
    const last = trips[trip].stops.length - 1;
    if (from < to && to <= last) return { trip, from, to, count, fare };
    const detail = `A ride goes from one position in its trip's stops to a later one, here from 0 to ${last}; this one goes from ${from} to ${to}.`;
    throw senseless('invalid-ride', `/rides/${i}`, detail);
  });
}
