/**
 * Problem: find a mixture of extreme points that lies below given marginals, with a violation oracle at hand.
 * Invariant: what is left of the marginals, divided by the share that is left, lies in the polyhedron and on every
 *   constraint that has been tight. The greedy, weighted by the sum of those constraints, gives an extreme point on
 *   all of them; as much of it is removed as keeps the rest inside, which makes one more constraint tight.
 *   A constraint that has been tight limits no later share: the greedy is on it but for rounding.
 * Cost: at most n + 1 extreme points, each with one greedy and a few oracle calls.
 * Source: Carathéodory's theorem, as made algorithmic by Grötschel, Lovász and Schrijver (1981).
 */

import { NumericalFailure } from '../../lp/program.js';
import { type Element, keyOf, type RequiredSet, sumOver, type ViolationOracle } from '../../sets/system.js';
import { LAST_DIGITS, NOISE } from '../../tolerances.js';
import type { Residual } from '../support-candidates.js';

/** Exact arithmetic needs one round for each element. Rounding can add some for constraints that depend on others. */
const ROUNDS_PER_ELEMENT = 10;

export interface Share<Point> {
  readonly point: Point;
  readonly share: number;
}

/** `cheapest` gives an extreme point of least weight for the requirements less the level. */
export function* splitByFaces<Point extends { marginals: Float64Array }>(
  cheapest: (weights: Float64Array) => Point,
  mostViolated: ViolationOracle,
  { marginals, level }: Residual,
): Generator<Share<Point>> {
  const left = marginals.slice();
  const tightCount = left.map((marginal) => (marginal > 0 ? 0 : 1));
  const spent = tightCount.slice();
  const tightSets = new Set<string>();
  let mass = 1;

  /** How much of x can be removed, and the constraint that says so. */
  function largestShare(x: Float64Array): { share: number; element?: Element; set?: RequiredSet } {
    let limit: ReturnType<typeof largestShare> = { share: mass };
    x.forEach((amount, element) => {
      if (amount * limit.share > left[element] + LAST_DIGITS && !spent[element])
        limit = { share: left[element] / amount, element };
    });
    while (limit.share > 0 && limit.share < mass) {
      const { share } = limit;
      const set = mostViolated(
        left.map((amount, element) => Math.max(0, amount - share * x[element]) / (mass - share)),
      );
      if (!set || tightSets.has(keyOf(set))) break;
      const slack = sumOver(left, set.elements) - mass * (set.requirement - level);
      const rate = sumOver(x, set.elements) - (set.requirement - level);
      // A set on which x is tight loses no slack, and then no other set is any worse.
      if (rate <= NOISE || slack - share * rate >= -NOISE) break;
      limit = { share: Math.max(0, slack / rate), set };
    }
    return limit;
  }

  for (let round = 0; mass > NOISE; round++) {
    if (round > ROUNDS_PER_ELEMENT * (left.length + 1))
      throw new NumericalFailure(`No extreme point was found for the last ${mass} of the probability.`);
    const point = cheapest(tightCount);
    const { share, element, set } = largestShare(point.marginals);
    if (share > 0) yield { point, share };
    for (const [member, amount] of point.marginals.entries()) left[member] = Math.max(0, left[member] - share * amount);
    if (element !== undefined) spent[element] = 1;
    if (set) tightSets.add(keyOf(set));
    for (const member of element === undefined ? (set?.elements ?? []) : [element]) tightCount[member]++;
    mass -= share;
  }
}
