/**
 * Problem: oracles for the lattice of s–t cuts, where the edges that leave a vertex set X require curve(weight of X).
 * Invariant: the largest X whose leaving edges are all allowed is the set of vertices that cannot reach the sink over
 *   the other edges. Under one piece of the curve, the most violated X is a minimum cut in which each vertex left
 *   outside costs its weight times the slope.
 * Cost: O(m) for the largest set; one maximum flow for each piece for the most violated.
 * Source: Hoffman and Schwartz (1978); Section 4 of Matuschke, arXiv:2311.03346.
 */
import { type Digraph, incoming, type Vertex } from '../../graph/digraph.js';
import { MaxFlow } from '../../graph/max-flow.js';
import { envelopeAt, type Line } from '../../sets/curve.js';
import { type Element, listedOracle, type RequiredSet, sumOver, type ViolationOracle } from '../../sets/system.js';
import type { ArcElements } from '../affine.js';
import type { LatticeOracle } from './greedy.js';

export interface CutSystem extends ArcElements {
  /** Every X holds it. Without it, X is any set that is not empty. */
  readonly source?: Vertex;
  readonly sink: Vertex;
  /** At least 0, as are the slopes. */
  readonly weights: Float64Array;
  readonly lines: readonly Line[];
}

/** The set's `origin` is its X. */
export function cutAround({ graph, elementOf, weights, lines }: CutSystem, inside: Uint8Array): RequiredSet {
  const { tail, head } = graph;
  const elements: Element[] = [];
  for (let arc = 0; arc < tail.length; arc++)
    if (inside[tail[arc]] && !inside[head[arc]]) elements.push(elementOf[arc]);
  const origin: Vertex[] = [];
  for (let vertex = 0; vertex < inside.length; vertex++) if (inside[vertex]) origin.push(vertex);
  return { elements, requirement: envelopeAt(lines, sumOver(weights, origin)), origin };
}

export function largestCut(system: CutSystem): LatticeOracle {
  const { graph, elementOf, source, sink } = system;
  const { vertexCount, tail } = graph;
  const { first, arcs } = incoming(graph);
  return (allowed) => {
    const inside = new Uint8Array(vertexCount).fill(1);
    const outside = [sink];
    inside[sink] = 0;
    for (const vertex of outside) {
      for (let i = first[vertex]; i < first[vertex + 1]; i++) {
        if (allowed[elementOf[arcs[i]]] || !inside[tail[arcs[i]]]) continue;
        inside[tail[arcs[i]]] = 0;
        outside.push(tail[arcs[i]]);
      }
    }
    const isSet = source === undefined ? outside.length < vertexCount : inside[source];
    return isSet ? cutAround(system, inside) : undefined;
  };
}

export function cutOracle(system: CutSystem, source: Vertex): ViolationOracle {
  const { graph, elementOf, sink, weights, lines } = system;
  const { vertexCount, tail, head } = graph;
  const vertices = [...weights.keys()];
  const fed: Digraph = {
    vertexCount,
    tail: Int32Array.from([...tail, ...vertices.map(() => source)]),
    head: Int32Array.from([...head, ...vertices]),
  };
  const capacity = new Float64Array(fed.tail.length);
  const slopes = lines.map(({ slope }) => Math.max(0, slope)).sort((a, b) => a - b);
  return (x) => {
    for (let arc = 0; arc < tail.length; arc++) capacity[arc] = x[elementOf[arc]];
    const flow = new MaxFlow(fed, capacity, source, sink);
    const cuts = slopes.map((slope, i) => {
      for (const vertex of vertices)
        flow.raiseCapacity(tail.length + vertex, weights[vertex] * (slope - (slopes[i - 1] ?? 0)));
      flow.augment();
      return cutAround(
        system,
        new Uint8Array(vertexCount).map((_, vertex) => Number(flow.onSourceSide(vertex))),
      );
    });
    return listedOracle(cuts)(x);
  };
}
