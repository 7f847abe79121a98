/**
 * Problem: the marginal LP as a circulation, for the network simplex.
 * Invariant: SOURCE and SINK are one vertex, the root, and an arc into SINK costs 1 less than its length. The first
 *   basis is the tree of shortest paths into SINK, so at first only the arcs out of SOURCE are worth entering.
 * Cost: one shortest-path search, then the pivots.
 * Source: marginal-lp.ts.
 */

import type { CirculationProblem } from '../graph/circulation.js';
import { nearlyOptimalBasis } from '../graph/cost-scaling.js';
import { type Arc, NONE, reversed } from '../graph/digraph.js';
import { networkSimplex } from '../graph/network-simplex.js';
import { scatteredOrder } from '../graph/pricing.js';
import { shortestPaths } from '../graph/shortest-paths.js';
import { solveBypassed } from './bypass.js';
import { type LpSolution, type MarginalLp, SINK, SOURCE } from './marginal-lp.js';

export function solveWithSimplex(lp: MarginalLp, poll: () => void, patience?: number): LpSolution {
  return solveBypassed(lp, (smaller) => solveAsCirculation(smaller, poll, patience));
}

/** A flow that earns nearly the most, found without the simplex. */
export function roughFlow(lp: MarginalLp, poll: () => void): Float64Array {
  const { problem, arcOf, distance } = asCirculation(lp);
  const potential = distance.map((toSink, vertex) => (vertex > SINK && toSink < Infinity ? 1 - toSink : 0));
  return onArcsOf(lp, arcOf, nearlyOptimalBasis(problem, potential, poll).flow);
}

function onArcsOf(lp: MarginalLp, arcOf: ArrayLike<Arc>, circulating: Float64Array): Float64Array {
  const flow = new Float64Array(lp.limit.length);
  for (let i = 0; i < arcOf.length; i++) flow[arcOf[i]] = circulating[i];
  return flow;
}

function solveAsCirculation(lp: MarginalLp, poll: () => void, patience?: number): LpSolution {
  const { problem, arcOf } = asCirculation(lp);
  const { flow: circulating, potential } = networkSimplex(problem, poll, patience);
  potential[SINK] = 1;
  return { flow: onArcsOf(lp, arcOf, circulating), potential };
}

/** `arcOf` gives the LP's arc for each of the circulation's, and `distance` is to SINK. */
function asCirculation({ graph, length, limit }: MarginalLp): {
  problem: CirculationProblem;
  arcOf: ArrayLike<Arc>;
  distance: Float64Array;
} {
  const { vertexCount } = graph;
  const { distance, arrivingArc } = shortestPaths(reversed(graph), length, SINK);
  const order = scatteredOrder(limit.length);
  const [tail, head] = [new Int32Array(order.length), new Int32Array(order.length)];
  const [cost, capacity] = [new Float64Array(order.length), new Float64Array(order.length)];
  const arcToRoot = new Int32Array(vertexCount).fill(NONE);
  let count = 0;
  for (let i = 0; i < order.length; i++) {
    const arc = order[i];
    // A vertex that cannot reach the sink carries no flow, and a potential of 0 suits it.
    if (distance[graph.head[arc]] === Infinity) continue;
    tail[count] = graph.tail[arc];
    head[count] = graph.head[arc] === SINK ? SOURCE : graph.head[arc];
    cost[count] = graph.head[arc] === SINK ? length[arc] - 1 : length[arc];
    capacity[count] = limit[arc];
    if (tail[count] !== SOURCE && arrivingArc[tail[count]] === arc) arcToRoot[tail[count]] = count;
    order[count++] = arc;
  }
  const merged = { vertexCount, tail: tail.subarray(0, count), head: head.subarray(0, count) };
  const problem = {
    graph: merged,
    cost: cost.subarray(0, count),
    capacity: capacity.subarray(0, count),
    root: SOURCE,
    arcToRoot,
  };
  return { problem, arcOf: order.subarray(0, count), distance };
}
