/**
 * Problem: split an acyclic flow into paths, each from a vertex that nothing enters to one that nothing leaves.
 * Invariant: every path uses up an arc, so there are at most m of them.
 * Cost: O(m), plus the length of each path that is asked for.
 * Source: the flow decomposition theorem of Ford and Fulkerson (1962).
 *
 * Paths grow in both directions from an arc with flow left. Where rounding has used up a vertex's other arcs, the
 * path follows the largest of them regardless, so a flow of 1e-6 is not lost for sharing an arc with one of 1e9.
 */
import { SLIVER } from '../tolerances.js';
import {
  type Adjacency,
  type Arc,
  type Digraph,
  incoming,
  NONE,
  outgoing,
  positiveIndices,
  type Vertex,
} from './digraph.js';

export interface FlowPath {
  readonly arcs: Arc[];
  readonly amount: number;
}

/** Returns a function that follows arcs from a vertex as far as they go, in the direction of `farEnd`. */
function walker(
  { first, arcs }: Adjacency,
  farEnd: Int32Array,
  flow: Float64Array,
  left: Float64Array,
): (start: Vertex) => Arc[] {
  const cursor = first.slice();
  function nextArc(vertex: Vertex): Arc {
    for (; cursor[vertex] < first[vertex + 1]; cursor[vertex]++) {
      if (left[arcs[cursor[vertex]]] > 0) return arcs[cursor[vertex]];
    }
    let largest = NONE;
    for (let i = first[vertex]; i < first[vertex + 1]; i++) {
      if (largest === NONE || flow[arcs[i]] > flow[largest]) largest = arcs[i];
    }
    return largest;
  }
  return (start) => {
    const walk: Arc[] = [];
    for (let arc = nextArc(start); arc !== NONE; arc = nextArc(farEnd[arc])) {
      if (walk.push(arc) > arcs.length) throw new RangeError('The flow has a cycle.');
    }
    return walk;
  };
}

/** Every arc of `graph` must carry flow. */
export function* flowPaths(graph: Digraph, flow: Float64Array): Generator<FlowPath> {
  const left = flow.slice();
  const walkBack = walker(incoming(graph), graph.tail, flow, left);
  const walkOn = walker(outgoing(graph), graph.head, flow, left);
  for (let seed = 0; seed < flow.length; seed++) {
    while (left[seed] > 0) {
      const arcs = walkBack(graph.tail[seed]).reverse().concat(seed, walkOn(graph.head[seed]));
      let amount = Infinity;
      for (const arc of arcs) if (left[arc] > 0 && left[arc] < amount) amount = left[arc];
      for (const arc of arcs) left[arc] = left[arc] - amount > SLIVER * flow[arc] ? left[arc] - amount : 0;
      yield { arcs, amount };
    }
  }
}

/** The same for a graph in which most arcs are empty. */
export function* flowPathsOn({ vertexCount, tail, head }: Digraph, flow: Float64Array): Generator<FlowPath> {
  const used = Int32Array.from(positiveIndices(flow));
  const support = { vertexCount, tail: used.map((arc) => tail[arc]), head: used.map((arc) => head[arc]) };
  for (const { arcs, amount } of flowPaths(
    support,
    Float64Array.from(used, (arc) => flow[arc]),
  )) {
    yield { arcs: arcs.map((i) => used[i]), amount };
  }
}
