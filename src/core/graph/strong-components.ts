/**
 * Problem: label the vertices so that two share a label exactly when each reaches the other.
 * Invariant: low[v] is the earliest unlabelled vertex known to be reachable from v; a vertex that reaches none
 *   earlier than itself closes a component.
 * Cost: O(n + m), without recursion.
 * Source: Tarjan (1972).
 */
import { type Digraph, NONE, outgoing, type Vertex } from './digraph.js';

export function strongComponents(graph: Digraph): Int32Array {
  const { vertexCount, head } = graph;
  const { first, arcs } = outgoing(graph);
  const component = new Int32Array(vertexCount).fill(NONE);
  const visitTime = new Int32Array(vertexCount);
  const low = new Int32Array(vertexCount);
  const cursor = first.slice();
  const unlabelled: Vertex[] = [];
  const path: Vertex[] = [];
  let clock = 0;

  for (let root = 0; root < vertexCount; root++) {
    if (visitTime[root] === 0) path.push(root);
    while (path.length > 0) {
      const vertex = path[path.length - 1];
      if (visitTime[vertex] === 0) {
        visitTime[vertex] = low[vertex] = ++clock;
        unlabelled.push(vertex);
      }
      if (cursor[vertex] < first[vertex + 1]) {
        const neighbour = head[arcs[cursor[vertex]]];
        if (visitTime[neighbour] === 0) {
          path.push(neighbour);
          continue;
        }
        if (component[neighbour] === NONE && low[neighbour] < low[vertex]) low[vertex] = low[neighbour];
        cursor[vertex]++;
        continue;
      }
      path.pop();
      if (low[vertex] < visitTime[vertex]) continue;
      while (component[vertex] === NONE) component[unlabelled.pop() as Vertex] = vertex;
    }
  }
  return component;
}
