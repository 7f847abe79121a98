/** Inspectors' tours for a roster: where to board what, and where to leave it. */
import { secondsOf } from '../../model/clock-time.js';
import type { Timetable, Trip } from '../../model/timetable.js';
import type { Posting } from '../postings.js';
import { tourPostings } from '../tours/postings.js';
import { timetableOf } from './read.js';
import type { FareInspectionGame, FareInspectionResult } from './schema.js';

export function stationFinder({
  stations = [],
}: Timetable): (id: string | number) => { name: string; x?: number; y?: number } {
  const listed = new Map(stations.map((station) => [String(station.id), station]));
  return (id) => {
    const { name = String(id), x, y } = listed.get(String(id)) ?? {};
    return { name, x, y };
  };
}

export function lineNamer({ lines = [] }: Timetable): (id: string | number) => string {
  const names = new Map(lines.map(({ id, name }) => [String(id), name]));
  return (id) => names.get(String(id)) ?? String(id);
}

export function farePostings(game: FareInspectionGame, { defender }: FareInspectionResult): Posting[] {
  const timetable = timetableOf(game);
  const [stationOf, lineName] = [stationFinder(timetable), lineNamer(timetable)];
  const trips = new Map(timetable.trips.map((trip) => [String(trip.id), trip]));
  // Without a number of its own, a vehicle is known by its line and where it goes.
  const nameOf = ({ id, name, line, headsign, stops }: Trip): string =>
    name ??
    (line === undefined
      ? String(id)
      : `${lineName(line)} to ${headsign ?? stationOf(stops[stops.length - 1].station).name}`);
  return tourPostings(game.teams, defender, ({ legs }) =>
    legs.flatMap(({ trip: id, from, to }) => {
      const trip = trips.get(id) as Trip;
      const [board, leave] = [from, to].map((stop) => stationOf(trip.stops[stop].station));
      return [
        {
          at: secondsOf(trip.stops[from].leave),
          text: `board ${nameOf(trip)} at ${board.name}`,
          x: board.x,
          y: board.y,
        },
        { at: secondsOf(trip.stops[to].arrive), text: `leave at ${leave.name}`, x: leave.x, y: leave.y },
      ];
    }),
  );
}
