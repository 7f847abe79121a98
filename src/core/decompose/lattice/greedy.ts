/**
 * Problem: minimise w·x over x ≥ 0 with x(P) ≥ π(P) − level for all P in a submodular, consecutive lattice with
 *   monotone, supermodular requirements.
 * Invariant: the first phase packs a falling chain of sets, each until the weight of one of its elements is used up;
 *   the second makes the chain tight on those elements. Both are then feasible and complementary.
 * Cost: at most n oracle calls.
 * Source: Kornblum (1978) and Frank (1999); Theorem 11 in Matuschke, arXiv:2311.03346.
 */
import { type Cover, type Element, type RequiredSet, sumOver, type WeightedSet } from '../../sets/system.js';
import { NOISE } from '../../tolerances.js';

/** The largest member of the lattice that has only allowed elements, if any has. */
export type LatticeOracle = (allowed: Uint8Array) => RequiredSet | undefined;

/** An extreme point, with its greedy support: pivots[i] lies in packing[i] and in no later set. */
export interface ExtremePoint extends Cover {
  readonly pivots: Element[];
  /** A set without elements that requires something, so that no x is feasible. */
  readonly unmet?: RequiredSet;
}

export function twoPhaseGreedy(maximum: LatticeOracle, weights: Float64Array, level: number): ExtremePoint {
  const reduced = weights.slice();
  const allowed = new Uint8Array(weights.length).fill(1);
  const marginals = new Float64Array(weights.length);
  const packing: WeightedSet[] = [];
  const pivots: Element[] = [];
  for (let set = maximum(allowed); set && set.requirement - level > NOISE; set = maximum(allowed)) {
    if (set.elements.length === 0) return { marginals, packing, pivots, unmet: set };
    const pivot = set.elements.reduce((least, element) => (reduced[element] < reduced[least] ? element : least));
    const weight = reduced[pivot];
    for (const element of set.elements) reduced[element] -= weight;
    allowed[pivot] = 0;
    packing.push({ ...set, weight });
    pivots.push(pivot);
  }
  for (let i = pivots.length - 1; i >= 0; i--) {
    const lacking = packing[i].requirement - level - sumOver(marginals, packing[i].elements);
    marginals[pivots[i]] = lacking > NOISE ? lacking : 0;
  }
  return { marginals, packing, pivots };
}
