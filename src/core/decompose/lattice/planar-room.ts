/**
 * Problem: say when a mixture of extreme points fits the marginals of planar paths, more generously than edge by edge.
 * Invariant: a walk across the edges, from the face above all paths to a face f, hits every path that has f below it.
 *   An extreme point asks for walks to the face below each pivot, as likely as the requirement falls there, and by
 *   supermodularity that meets every requirement. Any walks to those faces will do, so a mixture fits if they can be a
 *   flow within the marginals. Crossing a directed edge from its right draws nothing, and is free.
 * Cost: a row for each face, and at most 2m + (faces) draws however many points are mixed.
 * Source: planar duality, as in Hassin (1981).
 */
import { NONE } from '../../graph/digraph.js';
import { MaxFlow } from '../../graph/max-flow.js';
import type { Term } from '../../lp/program.js';
import { pathDraws } from './cut-paths.js';
import type { ExtremePoint } from './greedy.js';
import { type Faces, TOP_FACE } from './planar-paths.js';
import type { Room } from './split-by-columns.js';

/** A set's `origin` must be its darts. */
export function planarRoom({ faceCount, leftOf, undirected }: Faces, marginals: Float64Array): Room {
  const crossings = [...leftOf.keys()].filter((dart) => leftOf[dart] !== leftOf[dart ^ 1]);
  const isFree = (dart: number): boolean => (dart & 1) === 1 && !undirected[dart >> 1];
  const columnOf = ({ packing, pivots }: ExtremePoint, level: number): Term[] =>
    packing.map(({ elements, origin = [], requirement }, i) => [
      leftOf[origin[elements.indexOf(pivots[i])] ^ 1],
      Math.max(0, requirement - (packing[i + 1]?.requirement ?? level)),
    ]);
  return {
    limits: Array.from({ length: faceCount }, (_, face) => (face === TOP_FACE ? Infinity : 0)),
    helpers: crossings.map((dart) => ({
      max: isFree(dart) ? Infinity : marginals[dart >> 1],
      column: [
        [leftOf[dart], 1],
        [leftOf[dart ^ 1], -1],
      ],
    })),
    columnOf,
    weightsOf(duals) {
      const weights = new Float64Array(marginals.length);
      for (const dart of crossings)
        if (!isFree(dart)) weights[dart >> 1] += Math.max(0, duals[leftOf[dart ^ 1]] - duals[leftOf[dart]]);
      return weights;
    },
    drawsOf(mixture, level, poll) {
      const demands = new Float64Array(faceCount);
      for (const { point, share } of mixture)
        for (const [face, amount] of columnOf(point, level)) demands[face] += share * amount;
      const graph = {
        vertexCount: faceCount + 1,
        tail: Int32Array.from([...crossings.map((dart) => leftOf[dart]), ...demands.keys()]),
        head: Int32Array.from([...crossings.map((dart) => leftOf[dart ^ 1]), ...demands.map(() => faceCount)]),
      };
      // The LP's own flow may bring more than is asked for, and is conserved only to the LP's precision.
      const capacity = [...crossings.map((dart) => (isFree(dart) ? Infinity : marginals[dart >> 1])), ...demands];
      const flow = new MaxFlow(graph, capacity, TOP_FACE, faceCount);
      flow.augment(poll);
      return pathDraws({ graph, elementOf: crossings.map((dart) => (isFree(dart) ? NONE : dart >> 1)) }, flow);
    },
  };
}
