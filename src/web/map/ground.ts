/** What lies under a plan on the map: streets, the lines of a timetable, or bare sites. */
import { fromLonLat, toLonLat } from 'ol/proj.js';
import type { Game } from '../../games/kinds.js';
import { type IndexedNetwork, indexNetwork } from '../../model/indexed-network.js';
import { type Network, networkOf } from '../../model/network.js';
import { streetsOf } from '../../model/places.js';
import type { Timetable } from '../../model/timetable.js';
import { positionsOf } from './positions.js';

/** In the map's own coordinates, unless it is said to be in a file's. */
export type Point = number[];

/** In a network of at most this many nodes without street names, nodes are labelled with their ids. */
const MOST_NUMBERED_NODES = 1000;

interface Projection {
  /** From a file's coordinates, and back. */
  project(point: Point): Point;
  unproject(point: Point): Point;
  /** Whether tiles would lie in the right place. */
  isOnEarth: boolean;
}

export interface Ground extends Projection {
  lines: { points: Point[]; name?: string }[];
  places: { at: Point; name?: string; id: string }[];
  note?: string;
  streets?: Streets;
}

/** The ground of a network. Its `lines` are by edge, and its `places` by node. */
export interface Streets {
  net: IndexedNetwork;
  isSurveyed: boolean;
  /** The edges of each street. */
  byName: Map<string, number[]>;
}

export type StreetGround = Ground & { streets: Streets };

function projectionOf(points: readonly Point[], crs?: string): Projection {
  if (crs !== 'layout' && points.every(([x, y]) => Math.abs(x) <= 180 && Math.abs(y) <= 85))
    return { project: (point) => fromLonLat(point), unproject: (point) => toLonLat(point), isOnEarth: true };
  return { project: (point) => point, unproject: (point) => point, isOnEarth: crs === 'EPSG:3857' };
}

export function streetNames(label?: string): string[] {
  return streetsOf(label).flatMap((name) => name.split(/;\s*/));
}

export async function groundOfNetwork(network: Network): Promise<StreetGround> {
  const net = indexNetwork(network);
  const { points, isSurveyed, note } = await positionsOf(net);
  const given = points.map(({ x, y }) => [x, y]);
  const projection = projectionOf(given, isSurveyed ? network.crs : 'layout');
  const at = given.map(projection.project);
  const byName = new Map<string, number[]>();
  const lines = network.edges.map(({ label, path = [] }, edge) => {
    const names = streetNames(label);
    for (const name of names) byName.get(name)?.push(edge) ?? byName.set(name, [edge]);
    const bends = isSurveyed ? path.map(projection.project) : [];
    return { points: [at[net.from[edge]], ...bends, at[net.to[edge]]], name: names[0] };
  });
  const showsIds = at.length <= (byName.size === 0 ? MOST_NUMBERED_NODES : 0) || !isSurveyed;
  const places = net.nodeIds.map((id, node) => ({
    id,
    at: at[node],
    name: network.nodes?.[node]?.label ?? (showsIds ? id : undefined),
  }));
  return { ...projection, lines, places, note, streets: { net, isSurveyed, byName } };
}

function groundOfPlaces(given: { id: string | number; name?: string; x?: number; y?: number }[]): Ground | undefined {
  const placed = given.flatMap(({ id, name, x, y }) =>
    x === undefined || y === undefined ? [] : { id: String(id), name: name ?? String(id), at: [x, y] },
  );
  if (placed.length === 0) return undefined;
  const projection = projectionOf(placed.map(({ at }) => at));
  return { ...projection, lines: [], places: placed.map((place) => ({ ...place, at: projection.project(place.at) })) };
}

/** The positions of those places that have one. */
export function locator(ground: Ground | undefined): (ids: (string | number)[]) => Point[] {
  const positions = new Map(ground?.places.map(({ id, at }) => [id, at]));
  return (ids) => ids.map((id) => positions.get(String(id))).filter((at) => at !== undefined);
}

export function groundOfTimetable({ stations = [], trips }: Timetable): Ground | undefined {
  const ground = groundOfPlaces(stations);
  const locate = locator(ground);
  const lines = trips.flatMap(({ stops }) =>
    stops.slice(1).map(({ station }, i) => ({ points: locate([stops[i].station, station]) })),
  );
  return ground && { ...ground, lines: lines.filter(({ points }) => points.length === 2) };
}

/** Nothing for a game that has no places to show. */
export async function groundOf(game: Game): Promise<Ground | undefined> {
  if (game.kind === 'targets') return groundOfPlaces(game.targets.map((site) => ({ ...site, name: site.label })));
  if (game.kind === 'fare-inspection') return game.timetable && groundOfTimetable(game.timetable);
  const network = networkOf(game);
  return network && groundOfNetwork(network);
}
