/**
 * Problem: the vertex set X, not empty and without the sink, that maximises curve(weight of X) less the marginals
 *   that leave X and less the probability of the earlier draws that reach into X.
 * Invariant: an earlier draw is a way to the sink from each of its vertices. Under one piece of the curve, each vertex
 *   sends its weight times the slope, and those that get stuck are the best X. If none does, the best X is a least cut
 *   of what room is left: each vertex in turn sends more, and then counts as part of the sink.
 * Cost: 2n small flows for each piece of the curve.
 * Source: Hao and Orlin (1994) for the growing sink.
 */
import { NONE, type Vertex } from '../../graph/digraph.js';
import { listedOracle, type RequiredSet, violation } from '../../sets/system.js';
import { type CutSystem, cutAround } from '../lattice/cuts.js';

/** The node through which an earlier draw's vertices reach the sink. */
interface Hub {
  /** By vertex: its arc to the hub, or NONE. */
  readonly entries: Int32Array;
  /** The arc whose capacity is the draw's probability. */
  readonly exit: number;
}

/** Residual arc 2a runs along arc a, and 2a + 1 against it. */
class Drainage {
  /** The vertices that the last search reached. */
  reached: Vertex[] = [];
  private readonly arrival: Int32Array;
  private readonly visit: Int32Array;
  private searches = 0;

  constructor(
    private readonly end: readonly Vertex[],
    /** Most vertices enter most hubs. Those arcs are not in `leaving`, so a search looks only at hubs that it lacks. */
    private readonly hubs: readonly Hub[],
    private readonly leaving: number[][],
    private readonly room: Float64Array,
    /** An arc against the flow is in `leaving` only from when it gets room until it is found full, as most have none. */
    private readonly isListed = new Uint8Array(end.length / 2),
  ) {
    this.arrival = new Int32Array(leaving.length);
    this.visit = new Int32Array(leaving.length);
  }

  copy(): Drainage {
    return new Drainage(
      this.end,
      this.hubs,
      this.leaving.map((arcs) => arcs.slice()),
      this.room.slice(),
      this.isListed.slice(),
    );
  }

  /** Sends from `start` to vertices that are marked 1, never over those marked −1. Returns what could not be sent. */
  send(start: Vertex, amount: number, marks: Int8Array): number {
    let left = amount;
    for (let sent = 1; sent > 0 && left > 0; left -= sent) sent = this.search(start, left, marks);
    return left;
  }

  /** Goes on past the first path for as long as the search's own arcs have room, since many paths are short and thin. */
  private search(start: Vertex, most: number, marks: Int8Array): number {
    const { end, leaving, room, arrival, visit } = this;
    const stamp = ++this.searches;
    const reached = [start];
    this.reached = reached;
    visit[start] = stamp;
    const unreached = this.hubs.slice();
    const vertexCount = leaving.length - unreached.length;
    let total = 0;
    for (let next = 0; next < reached.length; next++) {
      if (total > 0 && this.roomAlong(start, reached[next]) === 0) continue;
      const arcs = leaving[reached[next]];
      for (let i = 0; i < arcs.length; i++) {
        if (arcs[i] & 1 && room[arcs[i]] === 0) {
          this.isListed[arcs[i] >> 1] = 0;
          arcs[i--] = arcs[arcs.length - 1];
          arcs.pop();
          continue;
        }
        const far = end[arcs[i]];
        if (room[arcs[i]] <= Number.EPSILON || marks[far] < 0 || visit[far] === stamp) continue;
        arrival[far] = arcs[i];
        if (marks[far] === 0) {
          visit[far] = stamp;
          reached.push(far);
          continue;
        }
        const sent = this.augment(start, far, most - total);
        if (sent === most - total) return most;
        if (sent === 0) break;
        total += sent;
      }
      if (reached[next] >= vertexCount) continue;
      let kept = 0;
      for (const hub of unreached) {
        const arc = hub.entries[reached[next]];
        if (arc === NONE) unreached[kept++] = hub;
        else if (marks[end[arc]] === 0) {
          arrival[end[arc]] = arc;
          reached.push(end[arc]);
        }
      }
      unreached.length = kept;
    }
    return total;
  }

  private roomAlong(start: Vertex, finish: Vertex): number {
    const { end, room, arrival } = this;
    let least = Infinity;
    for (let at = finish; at !== start && least > 0; at = end[arrival[at] ^ 1])
      least = Math.min(least, room[arrival[at]]);
    return least;
  }

  private augment(start: Vertex, finish: Vertex, most: number): number {
    const { end, room, arrival, isListed } = this;
    const sent = Math.min(most, this.roomAlong(start, finish));
    for (let at = finish; at !== start && sent > 0; at = end[arrival[at] ^ 1]) {
      const arc = arrival[at];
      room[arc] -= sent;
      room[arc ^ 1] += sent;
      if (arc & 1 || isListed[arc >> 1]) continue;
      this.leaving[at].push(arc ^ 1);
      isListed[arc >> 1] = 1;
    }
    return sent;
  }
}

export class RootedOracle {
  private readonly end: Vertex[] = [];
  private readonly capacity: number[] = [];
  private readonly leaving: number[][];
  private readonly hubs: Hub[];

  /** A set that holds the tail of one of a draw's arcs requires that draw's probability less. */
  constructor(
    private readonly system: CutSystem,
    served: readonly { tails: readonly Vertex[]; probability: number }[] = [],
  ) {
    const { vertexCount, tail, head } = system.graph;
    this.leaving = Array.from({ length: vertexCount }, () => []);
    for (const arc of tail.keys()) this.leaving[tail[arc]].push(this.connect(tail[arc], head[arc], 0));
    this.hubs = served.map(({ tails, probability }) => {
      const hub = this.leaving.length;
      const entries = new Int32Array(vertexCount).fill(NONE);
      for (const vertex of tails) entries[vertex] = this.connect(vertex, hub, Infinity);
      const exit = this.connect(hub, system.sink, probability);
      this.leaving.push([exit]);
      return { entries, exit };
    });
  }

  readonly mostViolated = (x: Float64Array): RequiredSet | undefined => listedOracle(this.demandingSets(x))(x);

  /** A most violated set is among them. With `floor`, so are all that the search meets with a violation above that. */
  demandingSets(x: Float64Array, floor = Infinity): RequiredSet[] {
    const { elementOf, sink, weights, lines } = this.system;
    const senders = [...weights.keys()].filter((vertex) => vertex !== sink);
    if (senders.length === 0) return [];
    const room = new Float64Array(this.capacity);
    for (let arc = 0; arc < elementOf.length; arc++) room[2 * arc] = x[elementOf[arc]];
    const drainage = new Drainage(
      this.end,
      this.hubs,
      this.leaving.map((arcs) => arcs.slice()),
      room,
    );
    const marks = new Int8Array(this.leaving.length);
    marks[sink] = 1;
    const sets: RequiredSet[] = [];
    let toBeat = -Infinity;
    const consider = (vertices: readonly Vertex[]): void => {
      sets.push(this.setOf(vertices));
      toBeat = Math.min(floor, Math.max(toBeat, violation(sets.at(-1), x)));
    };
    consider(senders);

    const stuck: Vertex[] = [];
    let reachedSlope = 0;
    for (const { slope, intercept } of lines.toSorted((a, b) => a.slope - b.slope)) {
      const steeper = Math.max(0, slope - reachedSlope);
      reachedSlope += steeper;
      const stuckBefore = stuck.length;
      for (const vertex of senders) {
        const amount = steeper * weights[vertex];
        if (marks[vertex] < 0 || amount === 0 || drainage.send(vertex, amount, marks) === 0) continue;
        for (const reached of drainage.reached) marks[reached] = -1;
        for (const reached of drainage.reached) stuck.push(reached);
      }
      if (stuck.length > stuckBefore) consider(stuck);
      if ((stuck.length > 0 && floor === Infinity) || intercept <= toBeat) continue;
      const [spare, grown] = [drainage.copy(), marks.map(Math.abs)];
      for (const vertex of senders) {
        if (!grown[vertex] && intercept > toBeat && spare.send(vertex, intercept - toBeat, grown) > 0)
          consider(spare.reached);
        grown[vertex] = 1;
      }
    }
    return sets;
  }

  private setOf(vertices: readonly Vertex[]): RequiredSet {
    const inside = new Uint8Array(this.system.graph.vertexCount);
    for (const vertex of vertices) if (vertex < inside.length) inside[vertex] = 1;
    const set = cutAround(this.system, inside);
    let served = 0;
    for (const { entries, exit } of this.hubs)
      if (set.origin?.some((vertex) => entries[vertex] !== NONE)) served += this.capacity[exit];
    return { ...set, requirement: set.requirement - served };
  }

  private connect(tail: Vertex, head: Vertex, capacity: number): number {
    this.capacity.push(capacity, 0);
    return this.end.push(head, tail) - 2;
  }
}
