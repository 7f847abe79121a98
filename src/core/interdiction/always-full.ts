/**
 * Problem: find the arcs that every optimal flow fills; these are the arcs that some optimal solution prices.
 * Invariant: two optimal flows differ by cycles of residual arcs with zero reduced cost, so a full arc can be
 *   relieved exactly when its ends share a strong component of those arcs.
 * Cost: O(n + m).
 * Source: strict complementarity (Goldman and Tucker, 1956).
 */
import type { Arc, Vertex } from '../graph/digraph.js';
import { strongComponents } from '../graph/strong-components.js';
import { NOISE } from '../tolerances.js';
import { type MarginalLp, SINK, SOURCE } from './marginal-lp.js';
import { isFull, type Optimum } from './optimum.js';

export function alwaysFullArcs({ graph, length, limit }: MarginalLp, { flow, potential, price }: Optimum): Arc[] {
  const { vertexCount, tail, head } = graph;
  const [from, to] = [new Int32Array(2 * limit.length + 2), new Int32Array(2 * limit.length + 2)];
  let count = 0;
  function addResidual(start: Vertex, end: Vertex): void {
    from[count] = start;
    to[count++] = end;
  }
  // The volume is free to change either way.
  addResidual(SOURCE, SINK);
  addResidual(SINK, SOURCE);
  const full: Arc[] = [];
  for (let arc = 0; arc < limit.length; arc++) {
    const filled = isFull(flow[arc], limit[arc]);
    if (filled || price[arc] > 0) full.push(arc);
    const reducedCost = length[arc] + potential[tail[arc]] - potential[head[arc]];
    if (!filled && reducedCost <= NOISE) addResidual(tail[arc], head[arc]);
    if (flow[arc] > 0 && reducedCost >= -NOISE) addResidual(head[arc], tail[arc]);
  }
  const component = strongComponents({ vertexCount, tail: from.subarray(0, count), head: to.subarray(0, count) });
  return full.filter((arc) => price[arc] > 0 || limit[arc] === 0 || component[tail[arc]] !== component[head[arc]]);
}
