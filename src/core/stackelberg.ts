/**
 * Problem: the strong Stackelberg equilibrium of a game with independent targets and interchangeable teams.
 * Invariant: the defender lowers the attacker's best payoff as far as the teams allow, but not below the largest
 *   covered payoff. The coverage that a level needs is convex in the level, so Newton's method from below never
 *   overshoots, and drops a target in every round but the last. The attacker breaks ties for the defender.
 * Cost: O(n) a round, and few rounds.
 * Source: ORIGAMI, by Kiekintveld, Jain, Tsai, Pita, Ordóñez and Tambe (AAMAS 2009), with Newton in place of the sort.
 */
import { FINEST_GRID } from './strategy/comb.js';
import { EXACT_GAP, LAST_DIGITS, SLIVER } from './tolerances.js';

/** By target. */
export interface Payoffs {
  readonly covered: Float64Array;
  readonly uncovered: Float64Array;
}

/** Covering a target helps the defender and hurts the attacker. */
export interface TargetPayoffs {
  readonly attacker: Payoffs;
  readonly defender: Payoffs;
}

/** Measured from the largest covered payoff, so that a large part that all payoffs share costs no digits. */
function rebased({ covered, uncovered }: Payoffs): Payoffs {
  const base = covered.reduce((most, payoff) => Math.max(most, payoff), -Infinity);
  return { covered: covered.map((payoff) => payoff - base), uncovered: uncovered.map((payoff) => payoff - base) };
}

/** The coverage that holds the attacker to `level` at a target. */
function coverageAt({ covered, uncovered }: Payoffs, level: number, target: number): number {
  return Math.min(1, Math.max(0, uncovered[target] - level) / (uncovered[target] - covered[target]));
}

/** For rebased payoffs. */
function lowestLevel(attacker: Payoffs, teams: number): number {
  const { covered, uncovered } = attacker;
  if (teams === 0) return uncovered.reduce((most, payoff) => Math.max(most, payoff));
  let level = 0;
  for (let lastRound = 1, threatened = Infinity; lastRound >= 0; ) {
    let [needed, lost, rate, count] = [0, 0, 0, 0];
    for (let target = 0; target < covered.length; target++) {
      if (uncovered[target] <= level) continue;
      // Kahan's summation: the rounding of a million terms would otherwise show in every coverage.
      const term = coverageAt(attacker, level, target) - lost;
      const sum = needed + term;
      lost = sum - needed - term;
      needed = sum;
      rate += 1 / (uncovered[target] - covered[target]);
      count++;
    }
    if (needed <= teams) break;
    level += (needed - teams) / rate;
    // One more round than is needed takes out the rounding of the first.
    if (count === threatened) lastRound--;
    threatened = count;
  }
  return level;
}

export function bestCoverage(payoffs: Payoffs, teams: number): Float64Array {
  const attacker = rebased(payoffs);
  const level = lowestLevel(attacker, teams);
  return attacker.covered.map((_, target) => coverageAt(attacker, level, target));
}

/**
 * The best coverage in whole steps of FINEST_GRID, rounded so that `attacked` stays the attacker's choice: down there,
 * and up elsewhere. The level rises until the teams suffice for that.
 */
export function roundedCoverage(payoffs: Payoffs, teams: number, attacked: number): Float64Array {
  const attacker = rebased(payoffs);
  const lowest = lowestLevel(attacker, teams);
  const stepCost = (attacker.uncovered[attacked] - attacker.covered[attacked]) / FINEST_GRID;
  for (let rise = 0; ; rise = 2 * rise || stepCost) {
    const own = Math.floor(coverageAt(attacker, lowest + rise, attacked) * FINEST_GRID);
    const level = Math.max(lowest + rise, payoffAt(attacker, attacked, own / FINEST_GRID));
    const steps = attacker.covered.map((_, target) =>
      target === attacked ? own : Math.ceil(coverageAt(attacker, level, target) * FINEST_GRID),
    );
    const needed = steps.reduce((sum, count) => sum + BigInt(count), 0n);
    if (needed <= BigInt(teams) * BigInt(FINEST_GRID)) return steps.map((count) => count / FINEST_GRID);
  }
}

export function payoffAt({ covered, uncovered }: Payoffs, target: number, coverage: number): number {
  return coverage * covered[target] + (1 - coverage) * uncovered[target];
}

/** The size of the attacker's best payoff. If that is 0 but for a sliver, its smallest payoff stands in. */
function valueAtStake(attacker: Payoffs, coverage: Float64Array): number {
  let [best, smallest, widest] = [-Infinity, Infinity, 0];
  for (let target = 0; target < coverage.length; target++) {
    const [covered, uncovered] = [attacker.covered[target], attacker.uncovered[target]];
    best = Math.max(best, payoffAt(attacker, target, coverage[target]));
    smallest = Math.min(smallest, Math.abs(covered || Infinity), Math.abs(uncovered || Infinity));
    widest = Math.max(widest, uncovered - covered);
  }
  return Math.max(Math.abs(best), Math.abs(best) <= SLIVER * widest ? smallest : 0);
}

/** Whether a sliver of coverage is worth something at some target, beside the value at stake. */
export function sliversCount(attacker: Payoffs, coverage: Float64Array): boolean {
  const negligible = EXACT_GAP * valueAtStake(attacker, coverage);
  return coverage.some((share, t) => share > 0 && SLIVER * (attacker.uncovered[t] - attacker.covered[t]) > negligible);
}

/** Payoffs are tied if a sliver of coverage parts them, and they are also close beside the value at stake. */
export function attackedTarget({ attacker, defender }: TargetPayoffs, coverage: Float64Array): number {
  const shifted = rebased(attacker);
  const value = valueAtStake(attacker, coverage);
  function gain(target: number, side: number): number {
    const swing = attacker.uncovered[target] - attacker.covered[target];
    const doubt = Math.min(SLIVER * swing, (EXACT_GAP * value) / 2) + 2 * LAST_DIGITS * swing;
    return payoffAt(shifted, target, coverage[target]) + side * doubt;
  }
  const assured = coverage.reduce((most, _, target) => Math.max(most, gain(target, -1)), -Infinity);
  let [attacked, kindest] = [0, -Infinity];
  for (let target = 0; target < coverage.length; target++) {
    const outcome = payoffAt(defender, target, coverage[target]);
    if (outcome > kindest && gain(target, 1) >= assured) [attacked, kindest] = [target, outcome];
  }
  return attacked;
}
