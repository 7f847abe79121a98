/** Says in words where a part of a network is: its street, the cross streets, the direction of traffic, a position. */
import { NONE } from '../core/graph/digraph.js';
import { type IndexedNetwork, type NodeIndex, type Part, partId } from './indexed-network.js';
import type { Site } from './strategy.js';

export type Place = Required<Pick<Site, 'place'>> & Pick<Site, 'x' | 'y'>;
type Point = readonly number[];

/** How many nodes along a street are searched for the next cross street. */
const LONGEST_WALK = 50;
const COMPASS = ['east', 'north', 'west', 'south'];

/** The names on an edge. A street that changes its name has "A / B", or OSMnx's Python list if an earlier release read it. */
export function streetsOf(label = ''): string[] {
  if (!/^\[['"].*['"]\]$/.test(label))
    return label
      .split(' / ')
      .map((name) => name.trim())
      .filter(Boolean);
  return Array.from(label.matchAll(/'([^']*)'|"([^"]*)"/g), (name) => name[1] ?? name[2]).sort();
}

function isDegrees(x: number, y: number): boolean {
  return Math.abs(x) <= 180 && Math.abs(y) <= 90;
}

/** To about a metre. Latitude comes first, as the search boxes of maps take it. */
export function positionInWords(x: number, y: number): string {
  return isDegrees(x, y) ? `${y.toFixed(5)}, ${x.toFixed(5)}` : `x ${Math.round(x)}, y ${Math.round(y)}`;
}

/** Tells apart the things whose words are the same: by position if that is enough, and else by id. */
export function madeDistinct<P extends Place>(places: readonly P[], idOf: (position: number) => string): P[] {
  const distinct = [...places];
  const byPosition = ({ x, y }: Place): string =>
    x === undefined || y === undefined ? '' : ` (at ${positionInWords(x, y)})`;
  // Every round gives different ids different endings, so the words of a later clash grow longer until none is left.
  for (let round = 0; ; round++) {
    const owners = new Map<string, string>();
    const shared = new Set<string>();
    distinct.forEach(({ place }, i) => {
      if ((owners.get(place) ?? idOf(i)) !== idOf(i)) shared.add(place);
      owners.set(place, idOf(i));
    });
    if (shared.size === 0) return distinct;
    distinct.forEach((one, i) => {
      if (shared.has(one.place))
        distinct[i] = { ...one, place: one.place + (round === 0 ? byPosition(one) : ` (${idOf(i)})`) };
    });
  }
}

/** The words differ between the parts. The cost is that of the parts, plus one pass over the edges if any has a name. */
export function placesOf(net: IndexedNetwork, parts: readonly Part[]): Place[] {
  const gazetteer = new Gazetteer(net);
  const places = parts.map((part) =>
    part < net.edgeCount ? gazetteer.ofEdge(part) : gazetteer.ofNode(part - net.edgeCount),
  );
  return madeDistinct(places, (i) => partId(net, parts[i]));
}

class Gazetteer {
  /** The ends of edges at each node, as linked lists. End 2e is where edge e starts, and 2e + 1 where it stops. */
  private readonly firstEnd: Int32Array;
  private readonly nextEnd: Int32Array;
  private readonly hasStreets: boolean;

  constructor(private readonly net: IndexedNetwork) {
    this.hasStreets = net.network.edges.some(({ label }) => label !== undefined);
    this.firstEnd = new Int32Array(net.nodeIds.length).fill(NONE);
    this.nextEnd = new Int32Array(this.hasStreets ? 2 * net.edgeCount : 0);
    for (let end = this.nextEnd.length - 1; end >= 0; end--) {
      const node = (end & 1 ? net.to : net.from)[end >> 1];
      this.nextEnd[end] = this.firstEnd[node];
      this.firstEnd[node] = end;
    }
  }

  ofNode(node: NodeIndex): Place {
    const streets = this.streetsAt(node);
    const byStreets =
      streets.length > 1
        ? `Junction of ${streets[0]} and ${streets[1]}`
        : streets[0] && `${streets[0]} at ${this.idOf(node)}`;
    const place = this.labelOf(node) ?? byStreets ?? this.idOf(node).replace(/^node/, 'Node');
    const point = this.pointOf(node);
    return point ? { place, x: point[0], y: point[1] } : { place };
  }

  ofEdge(edge: Part): Place {
    const { net } = this;
    const { id, label, path = [] } = net.network.edges[edge];
    const [from, to] = [net.from[edge], net.to[edge]];
    const own = streetsOf(label);
    const subject = own.join(' / ') || (this.hasStreets ? 'Unnamed link' : id === undefined ? 'Link' : `Link ${id}`);
    let start = this.landmark(from, to, own);
    const end = this.landmark(to, from, own, start);
    if (start === end) start = this.landmark(from, to, own, end);
    const [a, b] = [this.pointOf(from), this.pointOf(to)];
    const course = a && b && courseOf([a, ...path, b]);
    const heading = course?.heading;
    const traffic = net.undirected[edge] ? 'both directions' : heading !== undefined && `${COMPASS[heading]}bound`;
    const [first, last] = [start ?? this.idOf(from), end ?? this.idOf(to)];
    let stretch = traffic ? `between ${first} and ${last}` : `from ${first} to ${last}`;
    if (first === last) stretch = `near ${first}`;
    else if (this.hasStreets && heading !== undefined && !start !== !end)
      stretch = `${COMPASS[start ? heading : (heading + 2) % 4]} of ${start ?? end}`;
    // A street's name alone does not say where along it an unnamed link leaves.
    const hasOneLandmark = this.hasStreets && own.length === 0 && (first === last || !start !== !end);
    const other = hasOneLandmark && course && this.streetNear(edge, course, start ?? end);
    if (other) stretch += `${first === last ? ' and' : ', near'} ${other}`;
    const place = traffic ? `${subject} ${stretch}, ${traffic}` : `${subject} ${stretch}`;
    return course ? { place, x: course.x, y: course.y } : { place };
  }

  /** The first name that one meets from `first` on, coming from `origin`. It is `taken` only for want of another. */
  private landmark(first: NodeIndex, origin: NodeIndex, own: readonly string[], taken?: string): string | undefined {
    let [node, behind] = [first, origin];
    for (let walked = 0; walked < LONGEST_WALK; walked++) {
      const others = this.streetsAt(node).filter((street) => !own.includes(street));
      const name = this.labelOf(node) ?? others.find((street) => street !== taken) ?? others[0];
      if (name !== undefined) return name;
      if (!this.isNumbered(node)) return this.idOf(node);
      const onward = this.edgesAt(node).filter(({ beyond }) => ![behind, node, origin].includes(beyond));
      if (onward.length === 0) break;
      [node, behind] = [(onward.find(({ streets }) => streets.length > 0) ?? onward[0]).beyond, node];
    }
    return undefined;
  }

  /** Of the streets but one at the nodes that are soonest reached from an edge, the nearest to a point. */
  private streetNear(edge: Part, { x, y }: { x: number; y: number }, but?: string): string | undefined {
    const reached = new Set([this.net.from[edge], this.net.to[edge]]);
    let [nearest, least]: [string | undefined, number] = [undefined, Infinity];
    for (const node of reached) {
      const street = this.streetsAt(node).find((name) => name !== but);
      const distance = distanceBetween([x, y], this.pointOf(node) ?? [Infinity, Infinity]);
      if (street && distance < least) [nearest, least] = [street, distance];
      if (reached.size < LONGEST_WALK) for (const { beyond } of this.edgesAt(node)) reached.add(beyond);
    }
    return nearest;
  }

  private edgesAt(node: NodeIndex): { streets: string[]; beyond: NodeIndex }[] {
    const { network, from, to } = this.net;
    const found = [];
    for (let end = this.firstEnd[node]; end !== NONE && found.length < LONGEST_WALK; end = this.nextEnd[end])
      found.push({ streets: streetsOf(network.edges[end >> 1].label), beyond: (end & 1 ? from : to)[end >> 1] });
    return found;
  }

  private streetsAt(node: NodeIndex): string[] {
    if (!this.hasStreets) return [];
    // The list of a street that changes its name does not say which name is at this end.
    const lists = this.edgesAt(node).map(({ streets }) => streets);
    return [...new Set(lists.sort((a, b) => a.length - b.length).flat())];
  }

  /** Whether the id is a number or a code, and not a name that people would know. */
  private isNumbered(node: NodeIndex): boolean {
    return !/\p{L}{2}/u.test(this.net.nodeIds[node]);
  }

  private idOf(node: NodeIndex): string {
    return this.isNumbered(node) ? `node ${this.net.nodeIds[node]}` : this.net.nodeIds[node];
  }

  private labelOf(node: NodeIndex): string | undefined {
    const label = this.net.network.nodes?.[node]?.label?.trim();
    return label && /\p{L}/u.test(label) ? label : undefined;
  }

  private pointOf(node: NodeIndex): Point | undefined {
    const { x, y } = this.net.network.nodes?.[node] ?? {};
    return x === undefined || y === undefined ? undefined : [x, y];
  }
}

function xScaleAt([x, y]: Point): number {
  return isDegrees(x, y) ? Math.cos((y * Math.PI) / 180) : 1;
}

function distanceBetween(from: Point, to: Point, xScale = xScaleAt(from)): number {
  return Math.hypot((to[0] - from[0]) * xScale, to[1] - from[1]);
}

/** The middle of a line and its heading from end to end, as a position in COMPASS. Over one edge the map is as good as flat. */
function courseOf(line: readonly Point[]): { x: number; y: number; heading?: number } {
  const [first, last] = [line[0], line[line.length - 1]];
  const xScale = xScaleAt(first);
  const steps = line.slice(1).map((to, i) => distanceBetween(line[i], to, xScale));
  let left = steps.reduce((sum, step) => sum + step) / 2;
  let i = 0;
  while (i < steps.length - 1 && left > steps[i]) left -= steps[i++];
  const [x, y] = [0, 1].map((axis) => {
    const exact = line[i][axis] + (left / steps[i] || 0) * (line[i + 1][axis] - line[i][axis]);
    return Math.round(exact * 1e7) / 1e7;
  });
  const [east, north] = [(last[0] - first[0]) * xScale, last[1] - first[1]];
  const quarter = Math.round(Math.atan2(north, east) / (Math.PI / 2));
  return { x, y, heading: east === 0 && north === 0 ? undefined : (quarter + 4) % 4 };
}
