/**
 * Problem: lower a flow along its directed cycles until it has none; no vertex's balance changes.
 * Invariant: a finished vertex lies on no cycle of the remaining flow, and each cancellation empties an arc.
 * Cost: O(n + m), plus the length of each cancelled cycle.
 * Source: depth-first search, as in the flow decomposition theorem of Ford and Fulkerson (1962).
 */
import { type Arc, type Digraph, outgoing, positiveIndices } from './digraph.js';

const UNSEEN = 0;
const ON_PATH = 1;
const FINISHED = 2;

export function cancelCycles(graph: Digraph, flow: Float64Array): void {
  const { tail, head } = graph;
  const carrying = positiveIndices(flow);
  const { first, arcs } = outgoing(graph, carrying);
  const cursor = first.slice();
  const state = new Uint8Array(graph.vertexCount);
  const path: Arc[] = [];

  for (const seed of carrying) {
    let vertex = tail[seed];
    while (state[vertex] !== FINISHED) {
      state[vertex] = ON_PATH;
      if (cursor[vertex] === first[vertex + 1]) {
        state[vertex] = FINISHED;
        if (path.length > 0) vertex = tail[path.pop() as Arc];
        continue;
      }
      const arc = arcs[cursor[vertex]];
      if (flow[arc] === 0 || state[head[arc]] === FINISHED) {
        cursor[vertex]++;
        continue;
      }
      path.push(arc);
      vertex = head[arc];
      if (state[vertex] !== ON_PATH) continue;
      const cycle = path.splice(path.findLastIndex((step) => tail[step] === vertex));
      const amount = cycle.reduce((least, step) => Math.min(least, flow[step]), Infinity);
      for (const step of cycle) {
        flow[step] -= amount;
        state[head[step]] = UNSEEN;
      }
    }
  }
}
