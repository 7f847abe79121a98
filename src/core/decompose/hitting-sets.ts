/**
 * Problem: given marginals ρ with ρ(P) ≥ 1 − μ(P) − level in a system with the max-flow/min-cut property, find a
 *   distribution with those marginals that hits each P that often.
 * Invariant: the vertices of { x ≥ 0 : x(P) ≥ 1 } are sets that hit every P, so ρ + μ lies above a mixture of them. Each
 *   element keeps ρ of its time in the mixture and drops at most μ, so P is missed for at most μ(P).
 * Cost: at most n + 1 cheapest hitting sets; see lattice/split-by-faces.ts.
 * Source: Matuschke, arXiv:2211.04922, with Carathéodory's theorem in place of the ellipsoid method.
 */
import { positiveIndices } from '../graph/digraph.js';
import type { ViolationOracle } from '../sets/system.js';
import type { Draw } from '../strategy/stack.js';
import { splitByFaces } from './lattice/split-by-faces.js';
import type { Residual } from './support-candidates.js';

export interface AffineSystem {
  readonly discounts: Float64Array;
  /** The set of least total length, with a requirement of 1. */
  readonly shortest: ViolationOracle;
  /** Marks with 1 the cheapest elements that hit every set. */
  cheapestHit(costs: Float64Array): Float64Array;
}

export function* hittingDraws(system: AffineSystem, { marginals, level }: Residual, poll: () => void): Generator<Draw> {
  const lengths = marginals.map((marginal, element) => marginal + system.discounts[element]);
  const left = marginals.slice();
  const cheapest = (costs: Float64Array): { marginals: Float64Array } => ({
    marginals: system.cheapestHit(costs).map((flag) => flag * (1 - level)),
  });
  if (level >= 1) return;
  for (const { point, share } of splitByFaces(cheapest, system.shortest, { marginals: lengths, level })) {
    poll();
    let elements = positiveIndices(point.marginals);
    for (let time = share * (1 - level); time > 0; ) {
      elements = elements.filter((element) => left[element] > 0);
      const probability = elements.reduce((least, element) => Math.min(least, left[element]), time);
      yield { elements, probability };
      for (const element of elements) left[element] -= probability;
      time -= probability;
    }
  }
}
