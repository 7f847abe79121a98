/** A network with its map, and positions as people write them. */
import { canBeDegrees, type Point } from '../formats/geometry/crs.js';
import { NetworkMap } from '../formats/geometry/network-map.js';
import { SegmentIndex } from '../formats/geometry/segment-index.js';
import { malformed, senseless } from '../model/errors.js';
import { type IndexedNetwork, indexNetwork, type NodeIndex, type Part } from '../model/indexed-network.js';
import type { Network } from '../model/network.js';
import { quote } from '../model/wording.js';

export class Atlas {
  readonly net: IndexedNetwork;
  readonly map: NetworkMap;
  /** By node. */
  readonly positions: (Point | undefined)[];
  private box?: [least: Point, most: Point];

  constructor(network: Network) {
    this.net = indexNetwork(network);
    this.map = new NetworkMap(network);
    this.positions = this.net.nodeIds.map((id) => this.map.positions.get(id));
  }

  labelOf(part: Part): string | undefined {
    const { network, edgeCount } = this.net;
    return (part < edgeCount ? network.edges[part] : network.nodes?.[part - edgeCount])?.label;
  }

  /** One point for a node, and none where coordinates are missing. */
  pointsOf(part: Part): Point[] {
    const { network, edgeCount } = this.net;
    const position = this.positions[part - edgeCount];
    return part < edgeCount ? (this.map.lineOf(network.edges[part]) ?? []) : position ? [position] : [];
  }

  metresTo(part: Part, point: Point): number {
    const { ruler } = this.map;
    const line = this.pointsOf(part);
    let metres = line.length === 1 ? ruler.metres(line[0], point) : Infinity;
    for (let i = 1; i < line.length; i++) metres = Math.min(metres, ruler.foot(point, line[i - 1], line[i]).metres);
    return metres;
  }

  nearest(nodes: Iterable<NodeIndex>, point: Point): NodeIndex | undefined {
    let [best, least]: [NodeIndex | undefined, number] = [undefined, Infinity];
    for (const node of nodes) {
      const metres = this.metresTo(this.net.edgeCount + node, point);
      if (metres < least) [best, least] = [node, metres];
    }
    return best;
  }

  /** Its lines are the edges. */
  segments(): SegmentIndex {
    const lines = this.net.network.edges.map((_, edge) => this.pointsOf(edge));
    return new SegmentIndex(lines, this.map.ruler);
  }

  /** The corners of the box around the nodes. */
  bounds(): [least: Point, most: Point] {
    const placed = [...this.map.positions.values()];
    if (placed.length === 0)
      throw senseless('no-coordinates', '', 'No node has "x" and "y", so places can be found only by name.');
    const corner = (pick: (a: number, b: number) => number): Point =>
      [0, 1].map((axis) => placed.reduce((value, point) => pick(value, point[axis]), placed[0][axis]));
    this.box ??= [corner(Math.min), corner(Math.max)];
    return this.box;
  }

  /** Within the network's box, widened on each side by its size. */
  isAround(point: Point): boolean {
    const [least, most] = this.box ?? this.bounds();
    const size = Math.max(most[0] - least[0], most[1] - least[1]);
    return [0, 1].every((axis) => least[axis] - size <= point[axis] && point[axis] <= most[axis] + size);
  }

  /** In the network's coordinates. A projected network also takes longitudes and latitudes. */
  local(points: readonly Point[]): Point[] {
    const { lonLat } = this.map.ruler.system;
    const areLonLat = !points.some((point) => this.isAround(point)) && points.every(canBeDegrees);
    return points.map((point) => (lonLat && areLonLat ? lonLat.from(point) : point));
  }

  position(text: string): Point {
    const [point, ...more] = parsePoints(text) ?? [];
    if (point && more.length === 0) return this.local([point])[0];
    throw malformed('', `${quote(text)} is not a position. Write x,y, such as 24.94,60.17.`);
  }
}

/** Pairs of numbers, with commas, semicolons or spaces between. */
export function parsePoints(text: string): Point[] | undefined {
  const numbers = (text.match(/[^\s,;]+/g) ?? []).map(Number);
  if (numbers.length === 0 || numbers.length % 2 === 1 || !numbers.every(Number.isFinite)) return undefined;
  return Array.from({ length: numbers.length / 2 }, (_, i) => numbers.slice(2 * i, 2 * i + 2));
}
