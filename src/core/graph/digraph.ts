export type Vertex = number;
export type Arc = number;

/** Stands for "no vertex" and "no arc" in index arrays. */
export const NONE = -1;

/** Arc a runs from tail[a] to head[a]. Loops and parallel arcs are allowed. */
export interface Digraph {
  readonly vertexCount: number;
  readonly tail: Int32Array;
  readonly head: Int32Array;
}

/** The arcs at vertex v are arcs[first[v]] up to, but not including, arcs[first[v + 1]]. */
export interface Adjacency {
  readonly first: Int32Array;
  readonly arcs: Int32Array;
}

/** Groups `among` (by default all arcs) by one of their ends, keeping their order within each group. */
function groupByEnd(vertexCount: number, end: Int32Array, among?: ArrayLike<Arc>): Adjacency {
  const count = among ? among.length : end.length;
  const first = new Int32Array(vertexCount + 1);
  for (let i = 0; i < count; i++) first[end[among ? among[i] : i]]++;
  for (let v = 0; v < vertexCount; v++) first[v + 1] += first[v];
  const arcs = new Int32Array(count);
  for (let i = count - 1; i >= 0; i--) {
    const arc = among ? among[i] : i;
    arcs[--first[end[arc]]] = arc;
  }
  return { first, arcs };
}

export function outgoing(graph: Digraph, among?: ArrayLike<Arc>): Adjacency {
  return groupByEnd(graph.vertexCount, graph.tail, among);
}

export function incoming(graph: Digraph, among?: ArrayLike<Arc>): Adjacency {
  return groupByEnd(graph.vertexCount, graph.head, among);
}

export function reversed({ vertexCount, tail, head }: Digraph): Digraph {
  return { vertexCount, tail: head, head: tail };
}

/** The indices, in rising order, at which `values` is above 0. */
export function positiveIndices(values: Float64Array): number[] {
  const indices: number[] = [];
  for (let i = 0; i < values.length; i++) if (values[i] > 0) indices.push(i);
  return indices;
}

/** Marks with 1 each vertex that `start` reaches along the arcs of `leaving`. */
export function reachable(graph: Digraph, leaving: Adjacency, start: Vertex): Uint8Array {
  const reached = new Uint8Array(graph.vertexCount);
  const found = [start];
  reached[start] = 1;
  for (let next = 0; next < found.length; next++) {
    const vertex = found[next];
    for (let i = leaving.first[vertex]; i < leaving.first[vertex + 1]; i++) {
      const neighbour = graph.head[leaving.arcs[i]];
      if (reached[neighbour]) continue;
      reached[neighbour] = 1;
      found.push(neighbour);
    }
  }
  return reached;
}
