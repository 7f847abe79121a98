/**
 * Problem: decompose an extreme point of a lattice polyhedron, and a mixture of them.
 * Invariant: a pivot lies in a stretch of the chain that ends at its own set. Walking the chain backwards and jumping
 *   over each chosen pivot's stretch meets every set that still requires something exactly once, which makes the
 *   choice admissible. No other set can cut a step short.
 * Cost: O(m) for each of at most m steps, on a chain of m sets.
 * Source: Lemma 12 and Theorem 13 of Matuschke, arXiv:2311.03346.
 */
import type { Element } from '../../sets/system.js';
import type { Draw } from '../../strategy/stack.js';
import { NOISE } from '../../tolerances.js';
import { type CandidateSystem, candidateSteps } from '../support-candidates.js';
import type { ExtremePoint } from './greedy.js';
import type { Share } from './split-by-faces.js';

export function candidatesOf({ packing, pivots, marginals }: ExtremePoint): CandidateSystem {
  const firstSet = new Int32Array(marginals.length);
  for (let i = packing.length - 1; i >= 0; i--) for (const element of packing[i].elements) firstSet[element] = i;
  const stretchStart = pivots.map((pivot) => firstSet[pivot]);
  const requirements = packing.map(({ requirement }) => requirement);
  return {
    top: requirements[0] ?? -Infinity,
    rule: {
      propose({ marginals: left, level }) {
        const candidate: Element[] = [];
        for (let i = pivots.length - 1; i >= 0; i--) {
          if (left[pivots[i]] === 0 || requirements[i] - level <= NOISE) continue;
          candidate.push(pivots[i]);
          i = stretchStart[i];
        }
        return candidate;
      },
    },
  };
}

export function* extremeDraws(
  mixture: Iterable<Share<ExtremePoint>>,
  level: number,
  poll: () => void,
): Generator<Draw> {
  for (const { share, point } of mixture) {
    for (const { elements, probability } of candidateSteps(
      candidatesOf(point),
      { marginals: point.marginals, level },
      poll,
    )) {
      yield { elements, probability: share * probability };
    }
  }
}
