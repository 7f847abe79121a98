/**
 * Problem: support candidates and oracles when every subset has a requirement, and requirements are supermodular.
 * Invariant: the union Q of the tight sets is tight, and stays so while it has marginal left. The candidate is
 *   everything outside Q and one element of Q.
 * Cost: O(n) for a candidate; O(n) for each piece of a curve in its oracle.
 * Source: Section 2.3 and Lemma 4 of Matuschke, arXiv:2311.03346.
 */
import { positiveIndices } from '../graph/digraph.js';
import { envelopeAt, type Line } from '../sets/curve.js';
import { submodularMinimum } from '../sets/submodular-minimum.js';
import { type Element, type RequiredSet, sumOver, type Violation, type ViolationOracle } from '../sets/system.js';
import { LAW_TOLERANCE } from '../tolerances.js';
import type { CandidateRule } from './support-candidates.js';

export function supermodularRule(elementCount: number): CandidateRule {
  const inUnion = new Uint8Array(elementCount);
  return {
    learn({ elements }) {
      for (const element of elements) inUnion[element] = 1;
    },
    propose({ marginals }) {
      const available = positiveIndices(marginals);
      const delegate = available.find((element) => inUnion[element]);
      return available.filter((element) => !inUnion[element] || element === delegate);
    },
  };
}

/** π(P) = curve(weight of P) − discounts of P, for a convex curve and weights of at least 0. */
export interface CurveRequirements {
  readonly lines: readonly Line[];
  readonly weights: Float64Array;
  readonly discounts: Float64Array;
}

/** Under one piece of the curve, the best set is that of the elements with a positive gain. */
export function curveOracle({ lines, weights, discounts }: CurveRequirements): ViolationOracle {
  return (x) => {
    let bestSlope = 0;
    let most = -Infinity;
    for (const { slope, intercept } of lines) {
      let total = intercept;
      for (let e = 0; e < x.length; e++) total += Math.max(0, slope * weights[e] - discounts[e] - x[e]);
      if (total > most) [bestSlope, most] = [slope, total];
    }
    const elements: Element[] = [];
    for (let e = 0; e < x.length; e++) if (bestSlope * weights[e] - discounts[e] - x[e] > 0) elements.push(e);
    return { elements, requirement: envelopeAt(lines, sumOver(weights, elements)) - sumOver(discounts, elements) };
  };
}

export function valueOracle(requirementOf: (set: readonly Element[]) => number): ViolationOracle {
  return (x) => {
    const elements = submodularMinimum(x.length, (set) => sumOver(x, set) - requirementOf(set));
    return { elements, requirement: requirementOf(elements) };
  };
}

/** `positionOf[mask]` is the position in `sets` of the subset with those bits. Pairs of neighbours suffice. */
export function supermodularityViolation(sets: readonly RequiredSet[], positionOf: Int32Array): Violation | undefined {
  const at = (mask: number): number => sets[positionOf[mask]].requirement;
  for (let base = 0; base < positionOf.length; base++) {
    for (let one = 1; one < positionOf.length; one *= 2) {
      for (let other = 2 * one; other < positionOf.length && !(base & one); other *= 2) {
        if (base & other || at(base | one) + at(base | other) <= at(base | one | other) + at(base) + LAW_TOLERANCE)
          continue;
        return {
          rule: 'supermodular',
          sets: [base | one, base | other, base | one | other, base].map((mask) => positionOf[mask]),
        };
      }
    }
  }
  return undefined;
}
