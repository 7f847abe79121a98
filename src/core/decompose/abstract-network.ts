/**
 * Problem: support candidates for an abstract network whose requirements obey the weak conservation law.
 * Invariant: the candidate is every element with marginal left, except those that follow another such element on a
 *   tight path. Only the tight paths learnt so far count, so it contains the paper's candidate, and (S3) carries over.
 * Cost: O(n + total length of the learnt paths that are still tight) for a candidate.
 * Source: Theorem 9 of Matuschke, arXiv:2311.03346.
 */
import { positiveIndices } from '../graph/digraph.js';
import type { RequiredSet } from '../sets/system.js';
import { type CandidateRule, isTight } from './support-candidates.js';

/** Paths list their elements in order. */
export function abstractNetworkRule(): CandidateRule {
  let tight: RequiredSet[] = [];
  return {
    learn(path) {
      tight.push(path);
    },
    propose(residual) {
      const { marginals } = residual;
      tight = tight.filter((path) => isTight(path, residual));
      const follows = new Uint8Array(marginals.length);
      for (const { elements } of tight) {
        const leader = elements.findIndex((element) => marginals[element] > 0);
        for (let i = leader + 1; i < elements.length; i++) follows[elements[i]] = 1;
      }
      return positiveIndices(marginals).filter((element) => !follows[element]);
    },
  };
}
