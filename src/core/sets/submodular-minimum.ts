/**
 * Problem: minimise a submodular function that is known only by its values.
 * Invariant: x is the point nearest to 0 in the hull of a few vertices of the base polytope. The negative part of x
 *   bounds the minimum from below, and the sets met while finding vertices bound it from above. Each round makes x
 *   shorter or is the last, so it ends in floating point too.
 * Cost: n values and O(n³) arithmetic per round; a few times n rounds in practice.
 * Source: Wolfe (1976) and Fujishige (1980), the minimum-norm point.
 */
import { LAST_DIGITS } from '../tolerances.js';
import type { Element } from './system.js';

function dot(one: Float64Array, other: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < one.length; i++) sum += one[i] * other[i];
  return sum;
}

export function submodularMinimum(count: number, value: (set: readonly Element[]) => number): Element[] {
  const empty = value([]);
  let best: Element[] = [];
  let least = 0;
  /** Edmonds' greedy vertex: the one that minimises the product with `direction`. */
  function vertexAgainst(direction: Float64Array): Float64Array {
    const order = [...direction.keys()].sort((a, b) => direction[a] - direction[b]);
    const vertex = new Float64Array(count);
    let previous = 0;
    order.forEach((element, i) => {
      const prefix = order.slice(0, i + 1);
      const current = value(prefix) - empty;
      if (current < least) [best, least] = [prefix, current];
      vertex[element] = current - previous;
      previous = current;
    });
    return vertex;
  }

  let x = vertexAgainst(new Float64Array(count));
  let corral: Corral | undefined = { vertices: [x], weights: [1] };
  // The squared length hides progress below 1e-8 of the length, so a round that shows none is not the last at once.
  for (let shortest = Infinity, stalls = 0; corral && stalls <= count; ) {
    const vertex = vertexAgainst(x);
    if (least - x.reduce((sum, coordinate) => sum + Math.min(0, coordinate), 0) <= 10 * LAST_DIGITS) break;
    corral = nearestInHull({ vertices: [...corral.vertices, vertex], weights: [...corral.weights, 0] });
    if (corral) x = combine(corral);
    if (dot(x, x) < shortest * (1 - LAST_DIGITS)) shortest = dot(x, x);
    else stalls++;
  }
  return best.sort((a, b) => a - b);
}

interface Corral {
  vertices: Float64Array[];
  weights: number[];
}

function combine({ vertices, weights }: Corral): Float64Array {
  return vertices[0].map((_, i) => weights.reduce((sum, weight, k) => sum + weight * vertices[k][i], 0));
}

/** Walks towards the nearest point of the affine hull, dropping each vertex whose weight runs out on the way. */
function nearestInHull(start: Corral): Corral | undefined {
  for (let { vertices, weights } = start; ; ) {
    const target = affineWeights(vertices);
    if (!target || target.every((weight) => weight > 0)) return target && { vertices, weights: target };
    const shares = target.map((weight, k) => (weight > 0 ? Infinity : weights[k] / (weights[k] - weight) || 0));
    const share = Math.min(...shares);
    const dropped = shares.indexOf(share);
    weights = weights.map((weight, k) => Math.max(0, weight + share * (target[k] - weight))).toSpliced(dropped, 1);
    vertices = vertices.toSpliced(dropped, 1);
  }
}

/** The weights of the affine hull's point nearest to 0, by Gram–Schmidt. Nothing if the vertices are dependent. */
function affineWeights([origin, ...others]: Float64Array[]): number[] | undefined {
  const basis: Float64Array[] = [];
  function project(vector: Float64Array): number[] {
    return basis.map((axis) => {
      const along = dot(axis, vector);
      for (let i = 0; i < vector.length; i++) vector[i] -= along * axis[i];
      return along;
    });
  }
  const columns: number[][] = [];
  for (const vertex of others) {
    const edge = vertex.map((coordinate, i) => coordinate - origin[i]);
    const column = project(edge);
    const length = Math.sqrt(dot(edge, edge));
    if (length <= LAST_DIGITS) return undefined;
    columns.push([...column, length]);
    basis.push(edge.map((coordinate) => coordinate / length));
  }
  const weights = project(origin.map((coordinate) => -coordinate));
  for (let k = weights.length - 1; k >= 0; k--) {
    weights[k] /= columns[k][k];
    for (let i = 0; i < k; i++) weights[i] -= columns[k][i] * weights[k];
  }
  return [1 - weights.reduce((sum, weight) => sum + weight, 0), ...weights];
}
