/** The nodes at which a network meets a polygon, or the edge of its own map. */
import type { Point } from '../formats/geometry/crs.js';
import type { SegmentIndex } from '../formats/geometry/segment-index.js';
import { deadEnds } from '../formats/geometry/soundness.js';
import { limitExceeded, malformed } from '../model/errors.js';
import type { NodeIndex } from '../model/indexed-network.js';
import { partsOf } from '../model/parts.js';
import { type Atlas, parsePoints } from './atlas.js';

/** An outline and its holes. */
export type Polygon = Point[][];

const COMPASS = [
  [0, 1],
  [0, -1],
  [1, 1],
  [1, -1],
] as const;
/** A ray is first tried at this share of the map's size, since most are blocked at once. */
const SHORTEST_RAY = 4 ** -5;
/** An extract may cut a road off at a junction this near its border: the lesser of these. */
const [BORDER_METRES, BORDER_SHARE] = [50, 0.015];

/** From `x,y,x,y,…`, WKT or GeoJSON. */
export function parsePolygons(text: string): Polygon[] {
  const polygons = text.trimStart().startsWith('{') ? geojsonPolygons(text) : writtenPolygons(text);
  const isPoint = (point: unknown): boolean =>
    Array.isArray(point) && Number.isFinite(point[0]) && Number.isFinite(point[1]);
  const isRing = (ring: unknown): boolean => Array.isArray(ring) && ring.length >= 3 && ring.every(isPoint);
  if (polygons.length > 0 && polygons.every((rings) => Array.isArray(rings) && rings.every(isRing)))
    return polygons as Polygon[];
  throw malformed('', 'A polygon is three corners or more, as x,y,x,y,x,y, or a polygon in WKT or GeoJSON.');
}

function writtenPolygons(text: string): unknown[] {
  if (!/^\s*(?:MULTI)?POLYGON\s*\(/i.test(text)) return [[parsePoints(text)]];
  return text
    .split(/\)\s*\)\s*,/)
    .map((polygon) => polygon.split(/\)\s*,/).map((ring) => parsePoints(ring.replace(/(?:MULTI)?POLYGON|[()]/gi, ''))));
}

function geojsonPolygons(text: string): unknown[] {
  const polygons: unknown[][] = [];
  try {
    JSON.parse(text, (_, value) => {
      if (value?.type === 'Polygon') polygons.push([value.coordinates]);
      if (value?.type === 'MultiPolygon') polygons.push(value.coordinates);
      return value;
    });
  } catch {
    return [];
  }
  return polygons.flat();
}

/** Positive if `point` is to the left of the line from `a` to `b`. */
function side(a: Point, b: Point, point: Point): number {
  return Math.sign((b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]));
}

/** By the number of sides that a ray to the east crosses. */
function isInside(polygons: readonly Polygon[], point: Point): boolean {
  return polygons.some((rings) => {
    let crossings = 0;
    for (const ring of rings) {
      for (let i = 0; i < ring.length; i++) {
        const a = ring[i];
        const b = ring[(i + 1) % ring.length];
        if (a[1] > point[1] !== b[1] > point[1] && side(a, b, point) === Math.sign(b[1] - a[1])) crossings++;
      }
    }
    return crossings % 2 === 1;
  });
}

export function nodesInside({ positions }: Atlas, polygons: readonly Polygon[]): NodeIndex[] {
  return [...positions.keys()].filter((node) => positions[node] && isInside(polygons, positions[node]));
}

/** The outer ends of the edges that cross an outline, so that those edges can be inspected on the way in or out. */
export function nodesCrossing(atlas: Atlas, polygons: readonly Polygon[]): NodeIndex[] {
  const { net, positions } = atlas;
  const index = atlas.segments();
  const inside = new Set(nodesInside(atlas, polygons));
  const crossing = new Set<number>();
  for (let edge = 0; edge < net.edgeCount; edge++)
    if (inside.has(net.from[edge]) !== inside.has(net.to[edge])) crossing.add(edge);
  for (const ring of polygons.flat()) {
    for (const [i, a] of ring.entries()) {
      const b = ring[(i + 1) % ring.length];
      checkWork(index);
      for (const { line, at } of index.inBox(a, b)) {
        const [c, d] = [index.lines[line][at], index.lines[line][at + 1]];
        if (side(a, b, c) * side(a, b, d) < 0 && side(c, d, a) !== side(c, d, b)) crossing.add(line);
      }
    }
  }
  const ends = new Set([...crossing].flatMap((edge) => [net.from[edge], net.to[edge]]));
  return [...ends].filter((node) => positions[node] && !inside.has(node)).sort((a, b) => a - b);
}

/**
 * Where roads run off the map: the dead ends from which one can go due north, south, east or west without meeting an
 * edge, and other such nodes right at the map's border, or anywhere if there is no such dead end. Scraps of the network
 * neither count nor block.
 */
export function nodesAtMapEdge(atlas: Atlas): NodeIndex[] {
  const { net, positions } = atlas;
  const [least, most] = atlas.bounds();
  const size = Math.max(most[0] - least[0], most[1] - least[1]);
  const { isSmallAt } = partsOf(net);
  const index = atlas.segments();

  function isBlocked(start: Point, axis: number, sign: number, length: number): boolean {
    const across = 1 - axis;
    checkWork(index);
    return index.inBox(start, start.with(axis, start[axis] + sign * length)).some(({ line, at }) => {
      const [a, b] = [index.lines[line][at], index.lines[line][at + 1]];
      const [aheadA, aheadB] = [sign * (a[axis] - start[axis]), sign * (b[axis] - start[axis])];
      const share = (start[across] - a[across]) / (b[across] - a[across]);
      const ahead = Number.isNaN(share) ? Math.max(aheadA, aheadB) : (1 - share) * aheadA + share * aheadB;
      return ahead > 0 && !isSmallAt(net.from[line]);
    });
  }
  function looksOut(node: NodeIndex): boolean {
    const start = positions[node];
    if (!start || isSmallAt(node)) return false;
    return COMPASS.some(([axis, sign]) => {
      for (let share = SHORTEST_RAY; share <= 1; share *= 4)
        if (isBlocked(start, axis, sign, share * size)) return false;
      return true;
    });
  }
  function isAtBorder(point: Point | undefined): boolean {
    if (!point) return false;
    return atlas.map.ruler.scaleAt(point).some((metres, axis) => {
      const gap = Math.min(point[axis] - least[axis], most[axis] - point[axis]);
      return gap * metres <= BORDER_METRES && gap <= BORDER_SHARE * (most[axis] - least[axis]);
    });
  }
  const ends = new Set(deadEnds(net).flatMap(([node]) => (looksOut(node) ? node : [])));
  return [...positions.keys()].filter(
    (node) => ends.has(node) || ((ends.size === 0 || isAtBorder(positions[node])) && looksOut(node)),
  );
}

function checkWork(index: SegmentIndex): void {
  if (index.isOverworked) throw limitExceeded('Too many lines lie on top of each other to search them.');
}
