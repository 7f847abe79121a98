/**
 * Problem: a circulation of nearly least cost and a tree around it, from which the simplex has little left to do.
 * Invariant: no residual arc has a reduced cost below −ε. The arcs that are cheap at first are filled, and the excess
 *   moves to the deficits along short paths of negative reduced cost. Now and then one search from the deficits lowers
 *   all potentials at once. Amounts are whole multiples of a power of two, so they add up exactly.
 * Cost: O(nm/ε) at worst, and about m^1.4 on grids. One phase is enough, as the simplex is quicker than a second.
 * Source: a phase of Goldberg's cost scaling (1997), with the partial augmentations of Király and Kovács (2012).
 */
import type { Circulation, CirculationProblem } from './circulation.js';
import { NONE, outgoing, type Vertex } from './digraph.js';
import { shortestPaths } from './shortest-paths.js';

const LONGEST_PUSH = 8;
/** ε is this share of a usual arc's cost, or of what an arc would cost in a square mesh if that is more. */
const SHARE_OF_A_COST = 0.2;
const SHARE_OF_A_MESH_COST = 0.05;
/** No arc gets more than this many usual capacities, lest a huge one take the digits of the others. */
const MOST_CAPACITIES = 1024;
const COST_STEP = 2 ** -32;
const BITS_OF_FLOW = 50;
const SAMPLE_SIZE = 1000;

/** `potential` gives no arc but those at the root a negative reduced cost. Arcs outside the tree may be between bounds. */
export function nearlyOptimalBasis(
  problem: CirculationProblem,
  potential: Float64Array,
  poll: () => void,
): { flow: Float64Array; arcToRoot: Int32Array } {
  const meshCost = 1 / Math.sqrt(problem.graph.vertexCount);
  const epsilon = onGrid(Math.max(SHARE_OF_A_COST * (usual(problem.cost) ?? 0), SHARE_OF_A_MESH_COST * meshCost));
  const network = new ResidualNetwork(problem, potential);
  network.refine(epsilon, poll);
  const near = network.circulation();
  return { flow: near.flow, arcToRoot: treeAround(problem, near, epsilon) };
}

/** Sums of such costs are exact, so rounding cannot close a cycle of negative reduced costs. */
function onGrid(cost: number): number {
  return Math.ceil(cost / COST_STEP) * COST_STEP;
}

/** The median of a sample of the finite values. */
function usual(values: Float64Array): number | undefined {
  const stride = Math.ceil(values.length / SAMPLE_SIZE);
  const sample = values.filter((value, i) => i % stride === 0 && value < Infinity).sort();
  return sample.at(sample.length >> 1);
}

/** For each vertex, an arc with room towards the root. Paths keep to arcs of small reduced cost, and between bounds. */
function treeAround(
  { graph, cost, capacity, root }: CirculationProblem,
  { flow, potential }: Circulation,
  epsilon: number,
): Int32Array {
  const { vertexCount, tail, head } = graph;
  const count = cost.length;
  // The residual arcs, turned round: arc a stands for going along a, and arc count + a for going against it.
  const turned = { vertexCount, tail: joined(head, tail), head: joined(tail, head) };
  const length = new Float64Array(2 * count);
  for (let arc = 0; arc < count; arc++) {
    const offPar = Math.abs(cost[arc] + potential[tail[arc]] - potential[head[arc]]);
    const detour = flow[arc] > 0 && flow[arc] < capacity[arc] && offPar <= epsilon ? 0 : offPar;
    length[arc] = flow[arc] < capacity[arc] ? detour : Infinity;
    length[count + arc] = flow[arc] > 0 ? detour : Infinity;
  }
  return shortestPaths(turned, length, root).arrivingArc.map((arc) => (arc >= count ? arc - count : arc));
}

function joined(first: Int32Array, second: Int32Array): Int32Array {
  const both = new Int32Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

class ResidualNetwork {
  /** Residual arcs are numbered by their tails: those of v run from first[v] up to first[v + 1]. */
  private readonly first: Int32Array;
  private readonly end: Int32Array;
  private readonly opposite: Int32Array;
  private readonly cost: Float64Array;
  private readonly room: Float64Array;
  /** By arc of the problem: the residual arc against it, whose room is its flow. */
  private readonly against: Int32Array;
  private readonly potential: Float64Array;
  private readonly excess: Float64Array;
  private readonly cursor: Int32Array;
  private readonly path = new Int32Array(LONGEST_PUSH);
  /** Until the next search from the deficits. */
  private relabelsLeft = 0;
  private readonly rank: Int32Array;
  private readonly links: { firstOfRank: Int32Array; next: Int32Array; previous: Int32Array };

  constructor({ graph, cost, capacity }: CirculationProblem, start: Float64Array) {
    const { vertexCount, tail, head } = graph;
    const arcCount = tail.length;
    const tails = joined(tail, head);
    const { first, arcs } = outgoing({ vertexCount, tail: tails, head: tails });
    const positionOf = tails;
    for (let position = 0; position < arcs.length; position++) positionOf[arcs[position]] = position;
    this.first = first;
    this.end = arcs;
    this.opposite = new Int32Array(2 * arcCount);
    this.cost = new Float64Array(2 * arcCount);
    this.room = new Float64Array(2 * arcCount);
    this.against = positionOf.slice(arcCount);
    const most = MOST_CAPACITIES * (usual(capacity) ?? 1);
    const total = capacity.reduce((sum, value) => sum + Math.min(value, most), 0);
    const unit = 2 ** (Math.ceil(Math.log2(total)) - BITS_OF_FLOW);
    for (let arc = 0; arc < arcCount; arc++) {
      const along = positionOf[arc];
      const back = positionOf[arcCount + arc];
      this.end[along] = head[arc];
      this.end[back] = tail[arc];
      this.opposite[along] = back;
      this.opposite[back] = along;
      // One more step, so that rounding the potentials makes no arc cheap.
      this.cost[along] = onGrid(cost[arc]) + COST_STEP;
      this.cost[back] = -this.cost[along];
      this.room[along] = Math.floor(Math.min(capacity[arc], most) / unit) * unit;
    }
    this.potential = start.map(onGrid);
    this.excess = new Float64Array(vertexCount);
    this.cursor = first.slice(0, vertexCount);
    this.rank = new Int32Array(vertexCount);
    const [firstOfRank, next, previous] = [0, 1, 2].map(() => new Int32Array(vertexCount + 1));
    this.links = { firstOfRank, next, previous };
  }

  circulation(): Circulation {
    return { flow: Float64Array.from(this.against, (arc) => this.room[arc]), potential: this.potential };
  }

  refine(epsilon: number, poll: () => void): void {
    const { first, end, opposite, cost, room, potential, excess, path } = this;
    const vertexCount = excess.length;
    function push(from: Vertex, arc: number, amount: number): void {
      room[arc] -= amount;
      room[opposite[arc]] += amount;
      excess[from] -= amount;
      excess[end[arc]] += amount;
    }
    for (let u = 0; u < vertexCount; u++) {
      for (let arc = first[u]; arc < first[u + 1]; arc++)
        if (cost[arc] + potential[u] - potential[end[arc]] < 0) push(u, arc, room[arc]);
    }

    const ring = new Int32Array(vertexCount + 1);
    const isInRing = new Uint8Array(vertexCount);
    let [front, back] = [0, 0];
    function noteExcess(vertex: Vertex): void {
      if (excess[vertex] <= 0 || isInRing[vertex]) return;
      isInRing[vertex] = 1;
      ring[back] = vertex;
      back = back === vertexCount ? 0 : back + 1;
    }
    for (let u = 0; u < vertexCount; u++) noteExcess(u);
    for (; front !== back; front = front === vertexCount ? 0 : front + 1) {
      const start = ring[front];
      while (excess[start] > 0) {
        if (this.relabelsLeft <= 0) {
          poll();
          this.lowerAll(epsilon);
        }
        let u = start;
        for (let i = 0, length = this.findPath(start, epsilon); i < length; u = end[path[i++]]) {
          push(u, path[i], Math.min(room[path[i]], Math.max(0, excess[u])));
          noteExcess(u);
        }
        noteExcess(u);
      }
      isInRing[start] = 0;
    }
  }

  /** Fills `path` with arcs of negative reduced cost, and returns how many. A dead end lowers its own potential. */
  private findPath(start: Vertex, epsilon: number): number {
    const { first, end, opposite, cost, room, potential, excess, cursor, path } = this;
    let length = 0;
    for (let tip = start; length < LONGEST_PUSH && excess[tip] >= 0; ) {
      const own = potential[tip];
      const last = first[tip + 1];
      let least = Infinity;
      let arc = cursor[tip];
      for (; arc < last; arc++) {
        if (room[arc] === 0) continue;
        const reduced = cost[arc] + own - potential[end[arc]];
        if (reduced < 0) break;
        if (reduced < least) least = reduced;
      }
      if (arc < last) {
        cursor[tip] = arc;
        path[length++] = arc;
        tip = end[arc];
        if (tip === start) break;
        continue;
      }
      for (arc = first[tip]; arc < cursor[tip]; arc++)
        if (room[arc] > 0) least = Math.min(least, cost[arc] + own - potential[end[arc]]);
      const stuck = tip;
      if (length > 0) {
        const wayBack = opposite[path[--length]];
        tip = end[wayBack];
        least = Math.min(least, cost[wayBack] + own - potential[tip]);
      }
      potential[stuck] = own - least - epsilon;
      cursor[stuck] = first[stuck];
      this.relabelsLeft--;
    }
    return length;
  }

  /** Lowers each potential by ε times the number of such steps that part its vertex from a deficit. */
  private lowerAll(epsilon: number): void {
    const { first, end, opposite, cost, room, potential, excess, cursor, rank } = this;
    const { firstOfRank, next, previous } = this.links;
    const unranked = excess.length;
    function enter(vertex: Vertex, at: number): void {
      rank[vertex] = at;
      next[vertex] = firstOfRank[at];
      previous[vertex] = NONE;
      if (next[vertex] !== NONE) previous[next[vertex]] = vertex;
      firstOfRank[at] = vertex;
    }
    function leave(vertex: Vertex): void {
      if (previous[vertex] === NONE) firstOfRank[rank[vertex]] = next[vertex];
      else next[previous[vertex]] = next[vertex];
      if (next[vertex] !== NONE) previous[next[vertex]] = previous[vertex];
    }
    this.relabelsLeft = unranked;
    firstOfRank.fill(NONE);
    rank.fill(unranked);
    let waiting = 0;
    for (let u = 0; u < unranked; u++) {
      if (excess[u] < 0) enter(u, 0);
      else if (excess[u] > 0) waiting++;
    }
    let reached = 0;
    while (reached < unranked && waiting > 0) {
      const u = firstOfRank[reached];
      if (u === NONE) {
        reached++;
        continue;
      }
      leave(u);
      if (excess[u] > 0) waiting--;
      for (let arc = first[u]; arc < first[u + 1]; arc++) {
        const v = end[arc];
        if (rank[v] <= reached || room[opposite[arc]] === 0) continue;
        const steps = Math.max(0, Math.floor((potential[v] - potential[u] - cost[arc]) / epsilon) + 1);
        if (reached + steps >= rank[v]) continue;
        if (rank[v] < unranked) leave(v);
        enter(v, reached + steps);
      }
    }
    for (let u = 0; u < unranked; u++) {
      potential[u] -= epsilon * Math.min(rank[u], reached);
      cursor[u] = first[u];
    }
  }
}
