/** The tours of inspectors and of patrols, in one form. */
import type { Game, GameResult } from '../../games/kinds.js';
import { secondsOf } from '../../model/clock-time.js';
import type { Trip } from '../../model/timetable.js';
import type { Ground } from '../map/ground.js';
import { nodeNames } from './street-draft.js';

export interface Tour {
  team: string;
  probability: number;
  /** A ride or a stay. `places` are the ids of the stations or nodes that it passes. */
  spans: { from: number; to: number; text: string; places: string[] }[];
}

/** The likeliest first. */
export function toursOf(game: Game, result: GameResult, ground?: Ground): Tour[] {
  const chances = new Map(result.defender.sites.map(({ id, probability }) => [id, probability]));
  const common = ({ id, team }: { id: string; team: string }): Omit<Tour, 'spans'> => ({
    team,
    probability: chances.get(id) ?? 0,
  });
  let tours: Tour[] = [];
  if (game.kind === 'fare-inspection' && result.kind === 'fare-inspection') {
    const { trips = [], stations = [], lines = [] } = game.timetable ?? {};
    const tripOf = new Map(trips.map((trip) => [String(trip.id), trip]));
    const [stationNames, lineNames] = [stations, lines].map(
      (all) => new Map(all.map(({ id, name }) => [String(id), name])),
    );
    tours = result.defender.tours.map((tour) => ({
      ...common(tour),
      spans: tour.legs.map(({ trip, from, to }) => {
        const { stops, name, line = trip } = tripOf.get(trip) as Trip;
        const places = stops.slice(from, to + 1).map(({ station }) => String(station));
        const ends = [places[0], places[to - from]].map((id) => stationNames.get(id) ?? id);
        const text = `${name ?? lineNames.get(String(line)) ?? line}: ${ends.join(' to ')}`;
        return { from: secondsOf(stops[from].leave), to: secondsOf(stops[to].arrive), text, places };
      }),
    }));
  }
  if (result.kind === 'patrol' && ground?.streets) {
    const nodes = [...new Set(result.defender.tours.flatMap(({ stops }) => stops.map(({ node }) => node)))];
    const names = new Map(nodeNames(ground.streets, nodes).map((name, i) => [nodes[i], name]));
    tours = result.defender.tours.map((tour) => ({
      ...common(tour),
      spans: tour.stops.map(({ node, arrive, leave }) => ({
        from: secondsOf(arrive),
        to: secondsOf(leave),
        text: names.get(node) ?? node,
        places: [node],
      })),
    }));
  }
  return tours.filter(({ spans }) => spans.length > 0).sort((a, b) => b.probability - a.probability);
}
