/**
 * Problem: the marginal LP on an engine whose time grows with the square of the arcs, of which few carry flow.
 * Invariant: the engine gets only the arcs chosen so far, with their chains bypassed. Its potentials are carried on
 *   along the other arcs by a shortest-path search. A path that arrives at a chosen vertex below its potential prices
 *   in. When none does, the potentials hold on every arc, so the flow is optimal for the whole LP.
 * Cost: a small LP and O(m log n) a round.
 * Source: column generation by shortest paths (Ford and Fulkerson, 1958).
 */
import { type Arc, NONE, outgoing } from '../graph/digraph.js';
import { shortestPaths } from '../graph/shortest-paths.js';
import { NOISE } from '../tolerances.js';
import { solveBypassed } from './bypass.js';
import { type LpSolution, type MarginalLp, SINK, SOURCE } from './marginal-lp.js';

/** The first arcs are those that carry the flow `guess`. */
export function solveOnPricedArcs(
  lp: MarginalLp,
  guess: Float64Array,
  solve: (smaller: MarginalLp) => LpSolution,
): LpSolution {
  const { tail, head, vertexCount } = lp.graph;
  const arcCount = tail.length;
  const isChosen = Uint8Array.from(guess, (amount) => Number(amount > 0));
  // A further vertex starts the search, with an arc to each vertex whose length is that vertex's potential.
  const start = vertexCount;
  const graph = {
    vertexCount: vertexCount + 1,
    tail: Int32Array.from({ length: arcCount + vertexCount }, (_, arc) => tail[arc] ?? start),
    head: Int32Array.from({ length: arcCount + vertexCount }, (_, arc) => head[arc] ?? arc - arcCount),
  };
  const leaving = outgoing(graph);
  const length = new Float64Array(arcCount + vertexCount);
  const given = length.subarray(arcCount);
  for (;;) {
    const chosen = [...isChosen.keys()].filter((arc) => isChosen[arc]);
    const solution = solveBypassed(restricted(lp, chosen), solve);
    const isHeld = new Uint8Array(vertexCount);
    for (const arc of chosen) isHeld[tail[arc]] = isHeld[head[arc]] = 1;
    isHeld[SOURCE] = isHeld[SINK] = 1;
    for (let v = 0; v < vertexCount; v++) given[v] = isHeld[v] ? Math.min(1, Math.max(0, solution.potential[v])) : 1;
    for (let arc = 0; arc < arcCount; arc++) length[arc] = isHeld[head[arc]] ? Infinity : lp.length[arc];
    const { distance, arrivingArc } = shortestPaths(graph, length, start, leaving);

    let grown = false;
    for (let last = 0; last < arcCount; last++) {
      if (isChosen[last] || distance[tail[last]] + lp.length[last] >= distance[head[last]] - NOISE) continue;
      for (let arc = last; arc !== NONE && arc < arcCount && !isChosen[arc]; arc = arrivingArc[tail[arc]])
        isChosen[arc] = 1;
      grown = true;
    }
    if (grown) continue;
    const flow = new Float64Array(arcCount);
    for (const [i, arc] of chosen.entries()) flow[arc] = solution.flow[i];
    return { flow, potential: distance.slice(0, vertexCount) };
  }
}

function restricted({ graph, length, limit }: MarginalLp, arcs: readonly Arc[]): MarginalLp {
  const [tail, head] = [graph.tail, graph.head].map((ends) => Int32Array.from(arcs, (arc) => ends[arc]));
  const [lengths, limits] = [length, limit].map((values) => Float64Array.from(arcs, (arc) => values[arc]));
  return { graph: { vertexCount: graph.vertexCount, tail, head }, length: lengths, limit: limits };
}
