/**
 * Problem: draws that hit the edges that leave each vertex set X with probability curve(weight of X) − level.
 * Invariant: a path to the sink hits every X that holds its first vertex, so the draws are the paths of one flow.
 *   For each piece of the curve, flattest first, a vertex may send its weight times the slope, and all together send
 *   the piece's value for all vertices. Then every X sends at least the piece's value for X, and never less later.
 *   (⋆) says that no cut stops this flow, if every X holds the source or the empty set would require nothing.
 * Cost: one growing maximum flow, and at most m + n draws.
 * Source: the max-flow min-cut theorem, in place of Theorem 10 of Matuschke, arXiv:2311.03346.
 */
import { type Digraph, NONE } from '../../graph/digraph.js';
import { cancelCycles } from '../../graph/flow-cycles.js';
import { flowPathsOn } from '../../graph/flow-paths.js';
import { MaxFlow } from '../../graph/max-flow.js';
import { sumOver } from '../../sets/system.js';
import type { Draw } from '../../strategy/stack.js';
import type { ArcElements } from '../affine.js';
import type { Residual } from '../support-candidates.js';
import type { CutSystem } from './cuts.js';

export function cutPaths(system: CutSystem, { marginals, level }: Residual, poll: () => void): Iterable<Draw> {
  const { graph, elementOf, source, sink, weights, lines } = system;
  const senders = [...weights.keys()].filter((vertex) => vertex !== sink);
  const [start, end] = [graph.vertexCount, graph.vertexCount + 1];
  const fed: Digraph = {
    vertexCount: end + 1,
    tail: Int32Array.from([...graph.tail, ...senders.map(() => start), sink]),
    head: Int32Array.from([...graph.head, ...senders, end]),
  };
  const capacity = [
    ...Array.from(elementOf, (element) => marginals[element]),
    ...senders.map((vertex) => (vertex === source ? 1 : 0)),
    0,
  ];
  const flow = new MaxFlow(fed, capacity, start, end);
  const weight = sumOver(weights, senders);
  let [reachedSlope, total] = [0, 0];
  for (const { slope, intercept } of lines.toSorted((a, b) => a.slope - b.slope)) {
    const steeper = Math.max(0, slope - reachedSlope);
    const more = Math.max(0, Math.min(1, slope * weight + intercept) - level - total);
    for (const [i, vertex] of senders.entries()) flow.raiseCapacity(elementOf.length + i, steeper * weights[vertex]);
    flow.raiseCapacity(capacity.length - 1, more);
    flow.augment(poll);
    reachedSlope += steeper;
    total += more;
  }
  return pathDraws({ graph: fed, elementOf }, flow);
}

/** The paths of a flow as draws. An arc whose element is NONE, or missing, draws nothing. */
export function* pathDraws({ graph, elementOf }: ArcElements, flow: MaxFlow): Generator<Draw> {
  const amounts = Float64Array.from(graph.tail, (_, arc) => flow.flowOn(arc));
  cancelCycles(graph, amounts);
  for (const { arcs, amount } of flowPathsOn(graph, amounts)) {
    const elements = arcs.map((arc) => elementOf[arc] ?? NONE).filter((element) => element !== NONE);
    yield { elements, probability: amount };
  }
}
