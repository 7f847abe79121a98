/**
 * Problem: give the teams that cannot lower the best attacks to the next best, and so on.
 * Invariant: the attacked targets keep their coverage and no other loses any, so no payoff changes. The others are
 *   held to one level, as far as their rules allow, and the level is found by bisection from the side that is affordable.
 * Cost: O(n) for each type and halving; a single pass when no team is left.
 * Source: water-filling.
 */
import { FINEST_GRID } from '../strategy/comb.js';
import { ROUNDING } from '../tolerances.js';
import { coverageFor, levelAt, type TargetsProblem } from './problem.js';

export function withNextBest(
  { types, most, teams }: TargetsProblem,
  coverage: Float64Array,
  attacked: readonly number[],
): Float64Array {
  const fits = (shares: Float64Array, margin = 0): boolean =>
    shares.reduce((sum, share) => sum + share, margin) <= teams;
  if (!fits(coverage, ROUNDING * teams)) return coverage;
  const room = most.slice();
  for (const target of attacked) room[target] = 0;
  const heldTo = (level: number): Float64Array =>
    coverage.map((share, target) => {
      let needed = 0;
      for (const { attacker } of types) needed = Math.max(needed, coverageFor(attacker, level, target));
      return Math.max(share, Math.floor(Math.min(needed, room[target]) * FINEST_GRID) / FINEST_GRID);
    });
  let high = Math.max(...types.map(({ attacker }) => levelAt(attacker, coverage)));
  let low = Math.min(...types.map(({ attacker }) => attacker.covered.reduce((a, b) => Math.min(a, b))));
  if (fits(heldTo(low))) return heldTo(low);
  for (let halvings = 0; halvings < 100 && (low + high) / 2 > low && (low + high) / 2 < high; halvings++) {
    if (fits(heldTo((low + high) / 2))) high = (low + high) / 2;
    else low = (low + high) / 2;
  }
  return heldTo(high);
}
