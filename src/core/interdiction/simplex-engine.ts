/**
 * Problem: the marginal LP as a circulation, for the network simplex.
 * Invariant: SOURCE and SINK are one vertex, the root, and an arc into SINK costs 1 less than its length. The first
 *   basis is the tree of shortest paths into SINK, so at first only the arcs out of SOURCE are worth entering.
 * Cost: one shortest-path search, then the pivots.
 * Source: marginal-lp.ts.
 */
import { incoming, NONE, positiveIndices, reversed } from '../graph/digraph.js';
import { networkSimplex } from '../graph/network-simplex.js';
import { shortestPaths } from '../graph/shortest-paths.js';
import { type LpSolution, type MarginalLp, SINK, SOURCE } from './marginal-lp.js';

export function solveWithSimplex({ graph, length, limit }: MarginalLp, poll: () => void): LpSolution {
  const open = positiveIndices(limit);
  const { distance, arrivingArc } = shortestPaths(reversed(graph), length, SINK, incoming(graph, open));
  // A vertex that cannot reach the sink carries no flow, and a potential of 0 suits it.
  const useful = Int32Array.from(open.filter((arc) => distance[graph.head[arc]] < Infinity));
  const position = new Int32Array(limit.length);
  const cost = new Float64Array(useful.length);
  const capacity = new Float64Array(useful.length);
  useful.forEach((arc, i) => {
    position[arc] = i;
    cost[i] = graph.head[arc] === SINK ? length[arc] - 1 : length[arc];
    capacity[i] = limit[arc];
  });
  const tail = useful.map((arc) => graph.tail[arc]);
  const head = useful.map((arc) => (graph.head[arc] === SINK ? SOURCE : graph.head[arc]));
  const arcToRoot = arrivingArc.map((arc, vertex) => (arc === NONE || vertex === SOURCE ? NONE : position[arc]));

  const merged = { vertexCount: graph.vertexCount, tail, head };
  const circulation = networkSimplex({ graph: merged, cost, capacity, root: SOURCE, arcToRoot }, poll);
  const flow = new Float64Array(limit.length);
  useful.forEach((arc, i) => {
    flow[arc] = circulation.flow[i];
  });
  circulation.potential[SINK] = 1;
  return { flow, potential: circulation.potential };
}
