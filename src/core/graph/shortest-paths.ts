/**
 * Problem: shortest paths from one vertex under lengths of at least 0; an infinite length closes its arc.
 * Invariant: a vertex leaves the queue for the first time at its final distance.
 * Cost: O(m log n).
 * Source: Dijkstra (1959), with a binary heap whose stale entries are skipped.
 */
import FlatQueue from 'flatqueue';
import { type Adjacency, type Arc, type Digraph, NONE, outgoing, type Vertex } from './digraph.js';

export interface ShortestPaths {
  /** Infinity where no path leads. */
  readonly distance: Float64Array;
  /** The last arc of a shortest path; NONE at the start and where no path leads. */
  readonly arrivingArc: Int32Array;
}

export function shortestPaths(
  graph: Digraph,
  length: Float64Array,
  start: Vertex,
  leaving: Adjacency = outgoing(graph),
): ShortestPaths {
  const { head, vertexCount } = graph;
  const { first, arcs } = leaving;
  const distance = new Float64Array(vertexCount).fill(Infinity);
  const arrivingArc = new Int32Array(vertexCount).fill(NONE);
  const settled = new Uint8Array(vertexCount);
  const queue = new FlatQueue<Vertex>(arcs.length + 1);
  distance[start] = 0;
  queue.push(start, 0);
  for (let vertex = queue.pop(); vertex !== undefined; vertex = queue.pop()) {
    if (settled[vertex]) continue;
    settled[vertex] = 1;
    for (let i = first[vertex]; i < first[vertex + 1]; i++) {
      const arc = arcs[i];
      const reach = distance[vertex] + length[arc];
      if (reach >= distance[head[arc]]) continue;
      distance[head[arc]] = reach;
      arrivingArc[head[arc]] = arc;
      queue.push(head[arc], reach);
    }
  }
  return { distance, arrivingArc };
}

/** The arcs of the shortest path to `end`, first to last. */
export function pathTo(graph: Digraph, { arrivingArc }: ShortestPaths, end: Vertex): Arc[] {
  const path: Arc[] = [];
  for (let arc = arrivingArc[end]; arc !== NONE; arc = arrivingArc[graph.tail[arc]]) path.push(arc);
  return path.reverse();
}
