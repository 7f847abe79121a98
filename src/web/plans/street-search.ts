/** Finds what a planner means by a name or a click. */
import LineString from 'ol/geom/LineString.js';
import { findPart } from '../../model/indexed-network.js';
import type { Place } from '../../places/schema.js';
import { hasCode, listAll } from '../api.js';
import type { Point, StreetGround, Streets } from '../map/ground.js';
import { nodeNames, type Rule, type Spot, wordsFor } from './street-draft.js';

export type Origin = { networkId: string; gameId?: undefined } | { gameId: string; networkId?: undefined };

const MOST_CANDIDATES = 6;

/** `place` is written as in docs/maps.md. */
export async function nodesAt({ networkId, gameId }: Origin, place: string): Promise<string[]> {
  const owner =
    networkId === undefined ? `games/${encodeURIComponent(gameId)}` : `networks/${encodeURIComponent(networkId)}`;
  return (await listAll<Place>(`${owner}/places`, { at: place })).map(({ id }) => id);
}

/** Several, if places far apart share the name. */
export async function spotsCalled(
  origin: Origin,
  streets: Streets,
  name: string,
): Promise<(Spot & { near?: string })[]> {
  try {
    return [{ name, nodes: await nodesAt(origin, name) }];
  } catch (error) {
    if (hasCode(error, 'unknown-node')) throw new Error(`Nothing on this map is called “${name}”.`);
    if (!hasCode(error, 'ambiguous-place')) throw error;
    const candidates =
      error.problem.errors?.slice(0, MOST_CANDIDATES).map(({ detail }) => detail.replace(/ \([^(]*\)$/, '')) ?? [];
    const found = await Promise.all(candidates.map((candidate) => nodesAt(origin, candidate)));
    return found.map((nodes) => ({ name, nodes, near: nodeNames(streets, [nodes[nodes.length >> 1]])[0] }));
  }
}

/** The stretches of a street on which a team can stand. */
export function stretchesOf({ net, byName }: Streets, name: string): string[] {
  const byId = findPart(net, name);
  const edges = byName.get(name) ?? (byId >= 0 && byId < net.edgeCount ? [byId] : []);
  return edges.filter((edge) => net.inspectionCost[edge] < Infinity).map((edge) => net.edgeIds[edge]);
}

/** A ban is for the whole street. A team stands on one stretch, which is at first the middle one. */
export function ruleFor(streets: Streets, kind: Rule['kind'], name: string): Rule {
  const sites = stretchesOf(streets, name);
  if (sites.length === 0) throw new Error(`No street on which a team could stand is called “${name}”.`);
  return { kind, name, when: '', sites: kind === 'never' ? sites : [sites[sites.length >> 1]] };
}

function nearest(points: Point[], [x, y]: Point): number {
  const distances = points.map((point) => Math.hypot(point[0] - x, point[1] - y));
  return distances.reduce((best, distance, i) => (distance < distances[best] ? i : best), 0);
}

export function spotNear({ places, streets }: StreetGround, at: Point): Spot {
  const nodes = [
    places[
      nearest(
        places.map((place) => place.at),
        at,
      )
    ].id,
  ];
  return { name: nodeNames(streets, nodes)[0], nodes };
}

/** For the stretch that was clicked. A ban is for both of its directions. */
export function ruleNear({ lines, streets }: StreetGround, kind: Rule['kind'], at: Point): Rule {
  const { from, to, edgeIds } = streets.net;
  const edge = nearest(
    lines.map(({ points }) => new LineString(points).getClosestPoint(at)),
    at,
  );
  const opposite = edgeIds.filter(
    (_, other) => kind === 'never' && other !== edge && from[other] === to[edge] && to[other] === from[edge],
  );
  const [place] = wordsFor(streets, [edgeIds[edge]]);
  return {
    kind,
    when: '',
    name: kind === 'never' ? place.replace(/, \w+bound$/, '') : (lines[edge].name ?? place),
    sites: [edgeIds[edge], ...opposite],
  };
}
