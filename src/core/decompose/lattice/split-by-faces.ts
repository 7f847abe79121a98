/**
 * Problem: find a mixture of extreme points that lies below given marginals, with a violation oracle at hand.
 * Invariant: what is left of the marginals, divided by the share that is left, lies in the polyhedron and on every
 *   constraint that has been tight. The greedy, weighted by the sum of those constraints, gives an extreme point on
 *   all of them; as much of it is removed as keeps the rest inside, which makes one more constraint tight.
 * Cost: at most n + 1 extreme points, each with one greedy and a few oracle calls.
 * Source: Carathéodory's theorem, as made algorithmic by Grötschel, Lovász and Schrijver (1981).
 */
import { type Element, sumOver, type ViolationOracle } from '../../sets/system.js';
import { LAW_TOLERANCE, NOISE } from '../../tolerances.js';
import type { Residual } from '../support-candidates.js';
import { type Share, shareOf } from './extreme-draws.js';
import { type LatticeOracle, twoPhaseGreedy } from './greedy.js';

/** A last share this small is left out. */
const LAST_SHARE = 1e-10;

export interface LatticeOracles {
  readonly maximum: LatticeOracle;
  readonly mostViolated: ViolationOracle;
}

export function* splitByFaces(
  { maximum, mostViolated }: LatticeOracles,
  { marginals, level }: Residual,
): Generator<Share> {
  const left = marginals.slice();
  const tightCount = left.map((marginal) => (marginal > 0 ? 0 : 1));
  let mass = 1;

  /** How much of x can be removed, and the elements of the constraint that says so. */
  function largestShare(x: Float64Array): { share: number; tight: readonly Element[] } {
    let share = mass;
    let tight: readonly Element[] = [];
    x.forEach((amount, element) => {
      if (amount * share > left[element] + NOISE) [share, tight] = [left[element] / amount, [element]];
    });
    while (share > 0 && share < mass) {
      const set = mostViolated(
        left.map((amount, element) => Math.max(0, amount - share * x[element]) / (mass - share)),
      );
      if (!set) break;
      const slack = sumOver(left, set.elements) - mass * (set.requirement - level);
      const rate = sumOver(x, set.elements) - (set.requirement - level);
      // A set on which x is tight loses no slack, and then no other set is any worse.
      if (rate <= LAW_TOLERANCE || slack - share * rate >= -NOISE) break;
      [share, tight] = [Math.max(0, slack / rate), set.elements];
    }
    return { share, tight };
  }

  for (let round = 0; mass > LAST_SHARE && round <= 2 * left.length + 1; round++) {
    const point = twoPhaseGreedy(maximum, tightCount, level);
    const { share, tight } = largestShare(point.marginals);
    if (share > 0) yield shareOf(point, share);
    for (const element of point.pivots) left[element] = Math.max(0, left[element] - share * point.marginals[element]);
    for (const element of tight) tightCount[element]++;
    mass -= share;
  }
}
