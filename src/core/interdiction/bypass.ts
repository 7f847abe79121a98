/**
 * Problem: shrink the marginal LP by its dead ends and by the vertices that a path can only pass straight through.
 *   These are most vertices of a finely drawn road network.
 * Invariant: no optimal flow needs to turn back to the vertex that it came from. So a vertex can go when each of its
 *   arcs has at most one way on: arcs with none are dropped, and each pair becomes one arc. Restoring vertices in the
 *   reverse order, the least potential that complementary slackness allows is always a consistent one.
 * Cost: O(n + m).
 * Source: series reduction; the potentials come by Fourier–Motzkin elimination.
 */
import { type Arc, NONE, type Vertex } from '../graph/digraph.js';
import { type LpSolution, type MarginalLp, SINK } from './marginal-lp.js';

/** Those of a vertex on a two-way road. */
const MOST_ARCS = 4;

/** `solve` gets an LP with no limit of 0 and no loop. */
export function solveBypassed(lp: MarginalLp, solve: (smaller: MarginalLp) => LpSolution): LpSolution {
  const graph = new ShrinkingGraph(lp);
  graph.shrink();
  const { smaller, arcOf, numberOf } = graph.remainder();
  const solution = solve(smaller);
  const flow = new Float64Array(graph.arcCount);
  const potential = new Float64Array(numberOf.length).fill(-Infinity);
  for (let i = 0; i < arcOf.length; i++) flow[arcOf[i]] = solution.flow[i];
  for (let v = 0; v < numberOf.length; v++) if (numberOf[v] !== NONE) potential[v] = solution.potential[numberOf[v]];
  graph.restore(flow, potential);
  return { flow: flow.subarray(0, lp.limit.length), potential };
}

/** Arcs never change: they are added after the LP's own, and removed by a mark. */
class ShrinkingGraph {
  arcCount = 0;
  private readonly tail: Int32Array;
  private readonly head: Int32Array;
  private readonly length: Float64Array;
  private readonly limit: Float64Array;
  /** The vertex with which an arc was removed, and the arc that took over its flow. */
  private readonly removedAt: Int32Array;
  private readonly heir: Int32Array;
  private readonly removals: Arc[] = [];
  /** Linked lists of the arc ends at each vertex: end 2a is the tail of arc a, and end 2a + 1 its head. */
  private readonly firstEnd: Int32Array;
  private readonly nextEnd: Int32Array;
  private readonly degree: Int32Array;
  private readonly pending: Vertex[] = [];
  private readonly nearby = new Int32Array(MOST_ARCS);
  private readonly partner = new Int32Array(MOST_ARCS);

  constructor({ graph: { vertexCount, tail, head }, length, limit }: MarginalLp) {
    const room = tail.length + Math.min(tail.length, 2 * vertexCount);
    [this.tail, this.head, this.nextEnd] = [new Int32Array(room), new Int32Array(room), new Int32Array(2 * room)];
    [this.length, this.limit] = [new Float64Array(room), new Float64Array(room)];
    this.removedAt = new Int32Array(room).fill(NONE);
    this.heir = new Int32Array(room).fill(NONE);
    this.firstEnd = new Int32Array(vertexCount).fill(NONE);
    this.degree = new Int32Array(vertexCount);
    for (let arc = 0; arc < tail.length; arc++) {
      if (limit[arc] > 0 && tail[arc] !== head[arc]) this.add(tail[arc], head[arc], length[arc], limit[arc]);
      else this.removedAt[this.arcCount++] = tail[arc];
    }
  }

  shrink(): void {
    const { degree, pending } = this;
    for (let vertex = 0; vertex < degree.length; vertex++) {
      for (let next: Vertex | undefined = vertex; next !== undefined; next = pending.pop()) {
        if (next > SINK && degree[next] > 0 && degree[next] <= MOST_ARCS) this.tryToBypass(next);
      }
    }
  }

  /** `arcOf` gives our arc for each of the smaller LP's, and `numberOf` its vertex for each of ours. */
  remainder(): { smaller: MarginalLp; arcOf: Int32Array; numberOf: Int32Array } {
    const { degree, removedAt } = this;
    const numberOf = new Int32Array(degree.length);
    let vertexCount = 0;
    let ends = 0;
    for (let v = 0; v < degree.length; v++) {
      numberOf[v] = v <= SINK || degree[v] > 0 ? vertexCount++ : NONE;
      ends += degree[v];
    }
    const [arcOf, tail, head] = [new Int32Array(ends / 2), new Int32Array(ends / 2), new Int32Array(ends / 2)];
    const [length, limit] = [new Float64Array(ends / 2), new Float64Array(ends / 2)];
    for (let arc = 0, i = 0; arc < this.arcCount; arc++) {
      if (removedAt[arc] !== NONE) continue;
      tail[i] = numberOf[this.tail[arc]];
      head[i] = numberOf[this.head[arc]];
      length[i] = this.length[arc];
      limit[i] = this.limit[arc];
      arcOf[i++] = arc;
    }
    return { smaller: { graph: { vertexCount, tail, head }, length, limit }, arcOf, numberOf };
  }

  /** Extends a solution of the remainder. Nothing is clipped, as rounding can leave flow below potential 0. */
  restore(flow: Float64Array, potential: Float64Array): void {
    const { tail, head, length, limit, removals, removedAt, heir } = this;
    for (let i = removals.length - 1; i >= 0; i--) {
      const arc = removals[i];
      const vertex = removedAt[arc];
      if (heir[arc] !== NONE) flow[arc] = flow[heir[arc]];
      if (head[arc] === vertex && flow[arc] > 0)
        potential[vertex] = Math.max(potential[vertex], potential[tail[arc]] + length[arc]);
      if (tail[arc] === vertex && flow[arc] < limit[arc])
        potential[vertex] = Math.max(potential[vertex], potential[head[arc]] - length[arc]);
    }
  }

  private add(from: Vertex, to: Vertex, length: number, limit: number): Arc {
    const { firstEnd, nextEnd, degree } = this;
    const arc = this.arcCount++;
    this.tail[arc] = from;
    this.head[arc] = to;
    this.length[arc] = length;
    this.limit[arc] = limit;
    nextEnd[2 * arc] = firstEnd[from];
    firstEnd[from] = 2 * arc;
    nextEnd[2 * arc + 1] = firstEnd[to];
    firstEnd[to] = 2 * arc + 1;
    degree[from]++;
    degree[to]++;
    return arc;
  }

  private tryToBypass(vertex: Vertex): void {
    const { tail, head, length, limit, nearby, partner, degree, removedAt, heir } = this;
    const count = degree[vertex];
    for (let end = this.firstEnd[vertex], i = 0; i < count; end = this.nextEnd[end]) {
      if (removedAt[end >> 1] !== NONE) continue;
      partner[i] = NONE;
      nearby[i++] = end >> 1;
    }
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < count && head[nearby[i]] === vertex; j++) {
        if (tail[nearby[j]] !== vertex || head[nearby[j]] === tail[nearby[i]]) continue;
        if (partner[i] !== NONE || partner[j] !== NONE) return;
        partner[i] = nearby[j];
        partner[j] = nearby[i];
      }
    }
    for (let i = 0; i < count; i++) {
      const arc = nearby[i];
      const onward = partner[i];
      removedAt[arc] = vertex;
      this.removals.push(arc);
      degree[tail[arc]]--;
      degree[head[arc]]--;
      if (onward === NONE) this.pending.push(head[arc] === vertex ? tail[arc] : head[arc]);
      else if (head[arc] === vertex) {
        const joined = this.add(
          tail[arc],
          head[onward],
          length[arc] + length[onward],
          Math.min(limit[arc], limit[onward]),
        );
        heir[arc] = heir[onward] = joined;
      }
    }
  }
}
