/**
 * Problem: the strong Stackelberg equilibrium of a game with independent targets and interchangeable teams.
 * Invariant: the defender lowers the attacker's best payoff as far as the teams allow, but not below the largest
 *   covered payoff. The coverage that a level needs is convex in the level, so Newton's method from below never
 *   overshoots, and drops a target in every round but the last. The attacker breaks ties for the defender.
 * Cost: O(n) a round, and few rounds.
 * Source: ORIGAMI, by Kiekintveld, Jain, Tsai, Pita, Ordóñez and Tambe (AAMAS 2009), with Newton in place of the sort.
 */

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

export function bestCoverage({ covered, uncovered }: Payoffs, teams: number): Float64Array {
  const coverageAt = (level: number, target: number): number =>
    Math.max(0, uncovered[target] - level) / (uncovered[target] - covered[target]);
  let level = covered.reduce((most, payoff) => Math.max(most, payoff), -Infinity);
  for (let lastRound = 1, threatened = Infinity; lastRound >= 0; ) {
    let [needed, lost, rate, count] = [0, 0, 0, 0];
    for (let target = 0; target < covered.length; target++) {
      if (uncovered[target] <= level) continue;
      // Kahan's summation: the rounding of a million terms would otherwise show in every coverage.
      const term = coverageAt(level, target) - lost;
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
  return covered.map((_, target) => (teams > 0 ? Math.min(1, coverageAt(level, target)) : 0));
}

export function payoffAt({ covered, uncovered }: Payoffs, target: number, coverage: number): number {
  return uncovered[target] + coverage * (covered[target] - uncovered[target]);
}

/** Coverage this far off may still be meant as a tie. */
const TIE = 1e-9;

export function attackedTarget({ attacker, defender }: TargetPayoffs, coverage: Float64Array): number {
  const gain = (target: number, error: number): number =>
    payoffAt(attacker, target, coverage[target] + error) - error * 1e-5 * Math.abs(attacker.uncovered[target]);
  const assured = coverage.reduce((most, _, target) => Math.max(most, gain(target, TIE)), -Infinity);
  let [attacked, kindest] = [0, -Infinity];
  for (let target = 0; target < coverage.length; target++) {
    const outcome = payoffAt(defender, target, coverage[target]);
    if (outcome > kindest && gain(target, -TIE) >= assured) [attacked, kindest] = [target, outcome];
  }
  return attacked;
}
