/** A patrol's tours for a roster: each stop, and the streets between. */
import type { ShortestPaths } from '../../core/graph/shortest-paths.js';
import { secondsOf } from '../../model/clock-time.js';
import { type Place, placesOf, streetsOf } from '../../model/places.js';
import type { Posting } from '../postings.js';
import { tourPostings } from '../tours/postings.js';
import { type PatrolRules, readPatrol } from './read.js';
import type { PatrolGame, PatrolResult } from './schema.js';
import { Streets } from './streets.js';

/** A target whose id is a word, such as "bank", goes by that sooner than by its streets. */
export function namesOfPlaces({ net, places }: PatrolRules): Place[] {
  const parts = places.map((node) => net.edgeCount + node);
  return placesOf(net, parts).map((named, i) => {
    const id = net.nodeIds[places[i]];
    return /^\p{L}\D+$/u.test(id) && !net.network.nodes?.[places[i]]?.label ? { ...named, place: id } : named;
  });
}

export function patrolPostings(game: PatrolGame, { defender }: PatrolResult): Posting[] {
  const rules = readPatrol(game);
  const { net, places } = rules;
  const names = namesOfPlaces(rules);
  const placeOf = new Map(places.map((node, place) => [net.nodeIds[node], place]));
  const streets = new Streets(net);

  /** The streets by name or, where they have none, the nodes that are passed. */
  function wayInWords(paths: ShortestPaths, to: number): string {
    const edges = streets.edgesTo(paths, places[to]);
    const named = edges.map(({ edge }) => streetsOf(net.network.edges[edge].label).join(' / ')).filter(Boolean);
    if (named.length > 0) return ` along ${named.filter((name, i) => name !== named[i - 1]).join(', ')}`;
    const passed = edges.slice(0, -1).map((edge) => net.network.nodes?.[edge.to]?.label ?? net.nodeIds[edge.to]);
    return passed.length > 0 ? ` by way of ${passed.join(', ')}` : '';
  }
  const journeys = new Map<number, string[]>();
  function journey(from: number, to: number): string {
    if (!journeys.has(from)) {
      const paths = streets.from(places[from]);
      journeys.set(
        from,
        names.map(({ place }, other) => `leave for ${place}${wayInWords(paths, other)}`),
      );
    }
    return (journeys.get(from) as string[])[to];
  }

  return tourPostings(game.teams, defender, ({ stops }) =>
    stops.flatMap(({ node, arrive, leave }, i) => {
      const here = placeOf.get(node) as number;
      const { place, x, y } = names[here];
      const onward = i + 1 < stops.length ? journey(here, placeOf.get(stops[i + 1].node) as number) : `end at ${place}`;
      const reached = `${i === 0 ? 'start' : 'arrive'} at ${place}`;
      if (arrive === leave)
        return [
          {
            at: secondsOf(arrive),
            text: i + 1 < stops.length ? `${i === 0 ? reached : `check ${place}`}, and ${onward}` : onward,
            x,
            y,
          },
        ];
      return [
        { at: secondsOf(arrive), text: reached, x, y },
        { at: secondsOf(leave), text: onward, x, y },
      ];
    }),
  );
}
