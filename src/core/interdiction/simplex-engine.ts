/**
 * Problem: the marginal LP as a circulation, for the network simplex.
 * Invariant: SOURCE and SINK are one vertex, the root, and an arc into SINK costs 1 less than its length. The first
 *   basis is the tree of shortest paths into SINK, so at first only the arcs out of SOURCE are worth entering.
 * Cost: one shortest-path search, then the pivots.
 * Source: marginal-lp.ts.
 */
import { type Arc, NONE, reversed } from '../graph/digraph.js';
import { type CirculationProblem, networkSimplex } from '../graph/network-simplex.js';
import { scatteredOrder } from '../graph/pricing.js';
import { shortestPaths } from '../graph/shortest-paths.js';
import { solveBypassed } from './bypass.js';
import { type LpSolution, type MarginalLp, SINK, SOURCE } from './marginal-lp.js';

export function solveWithSimplex(lp: MarginalLp, poll: () => void): LpSolution {
  return solveBypassed(lp, (smaller) => solveAsCirculation(smaller, poll));
}

function solveAsCirculation(lp: MarginalLp, poll: () => void): LpSolution {
  const { problem, arcOf } = asCirculation(lp);
  const { flow: circulating, potential } = networkSimplex(problem, poll);
  const flow = new Float64Array(lp.limit.length);
  for (let i = 0; i < arcOf.length; i++) flow[arcOf[i]] = circulating[i];
  potential[SINK] = 1;
  return { flow, potential };
}

/** `arcOf` gives the LP's arc for each of the circulation's. */
function asCirculation({ graph, length, limit }: MarginalLp): { problem: CirculationProblem; arcOf: ArrayLike<Arc> } {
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
  return { problem, arcOf: order.subarray(0, count) };
}
