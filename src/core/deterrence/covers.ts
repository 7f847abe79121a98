/**
 * Problem: marginals of least cost that satisfy (⋆) for π − level, with the dual packing, for each kind of system.
 * Invariant: no set without elements requires more than `level`, so a cover exists.
 * Cost: one LP for listed sets, n oracle calls for supermodular requirements, one network simplex for paths.
 * Source: Edmonds' greedy (1970); the marginal LP of interdiction/marginal-lp.ts. Lattices use lattice/greedy.ts.
 */
import type { ArcElements } from '../decompose/affine.js';
import { twoPhaseGreedy } from '../decompose/lattice/greedy.js';
import { type Arc, positiveIndices } from '../graph/digraph.js';
import { flowPathsOn } from '../graph/flow-paths.js';
import { pathTo, shortestPaths } from '../graph/shortest-paths.js';
import { SINK, SOURCE } from '../interdiction/marginal-lp.js';
import { playableOptimum } from '../interdiction/optimum.js';
import { solveWithSimplex } from '../interdiction/simplex-engine.js';
import { largest, OBJECTIVE_SCALE, optimumOf, PROBABILITY_SCALE, type Row, type Tools } from '../lp/program.js';
import { type Cover, type RequiredSet, sumOver, type ViolationOracle } from '../sets/system.js';
import { NOISE } from '../tolerances.js';

/** More than any requirement: an element with this marginal is never worth including in a violated set. */
export const OUT_OF_REACH = 1e6;

export function listedCover(sets: readonly RequiredSet[], costs: Float64Array, level: number, { solve }: Tools): Cover {
  const due = sets.filter(({ requirement }) => requirement - level > NOISE);
  if (due.length === 0) return { marginals: new Float64Array(costs.length), packing: [] };
  // No element is worth more than meeting every set by its cheapest element, so far dearer ones need not set the scale.
  const ceiling =
    2 * due.reduce((sum, { elements }) => sum + elements.reduce((least, e) => Math.min(least, costs[e]), Infinity), 0);
  const capped = costs.map((cost) => (ceiling > 0 ? Math.min(cost, ceiling) : Math.sign(cost)));
  const unit = (largest(capped) || 1) / OBJECTIVE_SCALE;
  const variables = Array.from(capped, (cost) => ({ objective: cost / unit }));
  const rows = due.map(
    ({ elements, requirement }): Row => ({
      terms: elements.map((e) => [e, 1]),
      min: (requirement - level) * PROBABILITY_SCALE,
    }),
  );
  const { values, duals } = optimumOf(solve({ goal: 'minimise', variables, rows }));
  return {
    marginals: values.map((value) => (value > NOISE ? Math.min(1, value / PROBABILITY_SCALE) : 0)),
    packing: due.map((set, i) => ({ ...set, weight: Math.max(0, duals[i] * unit) })),
  };
}

/** Each set of elements requires the most that any of its subsets does. That is monotone, so the greedy applies. */
export function supermodularCover(mostViolated: ViolationOracle, costs: Float64Array, level: number): Cover {
  const { marginals, packing } = twoPhaseGreedy(
    (allowed) => {
      const inner = mostViolated(costs.map((_, element) => (allowed[element] ? 0 : OUT_OF_REACH)));
      const elements = [...allowed.keys()].filter((element) => allowed[element]);
      // If a set out of reach is still the most violated, those within reach require far less than nothing.
      if (!inner?.elements.every((element) => allowed[element])) return undefined;
      return { elements, requirement: inner.requirement, origin: inner.elements };
    },
    costs,
    level,
  );
  return {
    marginals,
    packing: packing.map(({ origin = [], requirement, weight }) => ({ elements: origin, requirement, weight })),
  };
}

/** SOURCE–SINK paths, each requiring 1 less the discounts along it. A set's `origin` is its arcs. */
export interface PathSystem extends ArcElements {
  readonly discounts: Float64Array;
  /** Whether an element can be drawn, rather than only carry a discount. */
  isSite(element: number): boolean;
}

function pathSet({ elementOf, discounts, isSite }: PathSystem, origin: Arc[]): RequiredSet {
  const met = origin.map((arc) => elementOf[arc]);
  return { elements: met.filter(isSite), requirement: 1 - sumOver(discounts, met), origin };
}

export function pathLengths({ elementOf, discounts, isSite }: PathSystem, x: Float64Array): Float64Array {
  return Float64Array.from(elementOf, (element) => discounts[element] + (isSite(element) ? x[element] : 0));
}

export function pathOracle(system: PathSystem): ViolationOracle {
  return (x) => {
    const paths = shortestPaths(system.graph, pathLengths(system, x), SOURCE);
    return paths.distance[SINK] < Infinity ? pathSet(system, pathTo(system.graph, paths, SINK)) : undefined;
  };
}

export function pathCover(system: PathSystem, costs: Float64Array, level: number, poll: () => void): Cover {
  const { graph, elementOf, discounts } = system;
  const length = Float64Array.from(elementOf, (element, arc) =>
    Math.min(2, discounts[element] + (graph.tail[arc] === SOURCE ? level : 0)),
  );
  const lp = { graph, length, limit: Float64Array.from(elementOf, (element) => costs[element]) };
  const { flow, price } = playableOptimum(lp, solveWithSimplex(lp, poll));
  const marginals = new Float64Array(costs.length);
  for (const arc of positiveIndices(price)) marginals[elementOf[arc]] = price[arc];
  const packing = Array.from(flowPathsOn(graph, flow), ({ arcs, amount }) => ({
    ...pathSet(system, arcs),
    weight: amount,
  }));
  return { marginals, packing };
}
