/**
 * Problem: find the arcs that every optimal flow fills; these are the arcs that some optimal solution prices.
 * Invariant: two optimal flows differ by cycles of residual arcs with zero reduced cost, so a full arc can be
 *   relieved exactly when its ends share a strong component of those arcs.
 * Cost: O(n + m).
 * Source: strict complementarity (Goldman and Tucker, 1956).
 */
import type { Arc, Vertex } from '../graph/digraph.js';
import { strongComponents } from '../graph/strong-components.js';
import { type MarginalLp, SINK, SOURCE } from './marginal-lp.js';
import { isFull, type Optimum, TIGHT } from './optimum.js';

export function alwaysFullArcs({ graph, length, limit }: MarginalLp, { flow, potential, price }: Optimum): Arc[] {
  const { vertexCount, tail, head } = graph;
  // The volume is free to change either way.
  const from: Vertex[] = [SOURCE, SINK];
  const to: Vertex[] = [SINK, SOURCE];
  const full: Arc[] = [];
  for (let arc = 0; arc < limit.length; arc++) {
    const filled = isFull(flow[arc], limit[arc]);
    if (filled || price[arc] > 0) full.push(arc);
    if (Math.abs(length[arc] + potential[tail[arc]] - potential[head[arc]]) > TIGHT) continue;
    if (!filled) {
      from.push(tail[arc]);
      to.push(head[arc]);
    }
    if (flow[arc] > 0) {
      from.push(head[arc]);
      to.push(tail[arc]);
    }
  }
  const component = strongComponents({ vertexCount, tail: new Int32Array(from), head: new Int32Array(to) });
  return full.filter((arc) => price[arc] > 0 || limit[arc] === 0 || component[tail[arc]] !== component[head[arc]]);
}
