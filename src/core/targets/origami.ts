/**
 * Problem: the strong Stackelberg equilibrium of a game with one type of attacker and interchangeable teams.
 * Invariant: the defender lowers the attacker's best payoff as far as the teams allow, but not below what the
 *   rules leave open. The coverage that a level needs is convex in the level, so Newton's method from below never
 *   overshoots, and drops a target in every round but the last. The attacker breaks ties for the defender.
 * Cost: O(n) a round, and few rounds.
 * Source: ORIGAMI, by Kiekintveld, Jain, Tsai, Pita, Ordóñez and Tambe (AAMAS 2009), with Newton in place of the sort.
 */
import { FINEST_GRID } from '../strategy/comb.js';
import {
  type CoverageRules,
  coverageFor,
  levelAt,
  type Payoffs,
  payoffAt,
  rebased,
  type TargetsProblem,
} from './problem.js';

function coverageAt(attacker: Payoffs, { least, most }: CoverageRules, level: number, target: number): number {
  return Math.max(least[target], Math.min(most[target], coverageFor(attacker, level, target)));
}

/** For rebased payoffs. */
function lowestLevel(attacker: Payoffs, problem: TargetsProblem): number {
  const { covered, uncovered } = attacker;
  const { least, most, teams } = problem;
  if (teams === 0) return levelAt(attacker, least);
  let level = levelAt(attacker, most);
  for (let lastRound = 1, threatened = Infinity; lastRound >= 0; ) {
    let [needed, lost, rate, count] = [0, 0, 0, 0];
    for (let target = 0; target < covered.length; target++) {
      const coverage = coverageAt(attacker, problem, level, target);
      // Kahan's summation: the rounding of a million terms would otherwise show in every coverage.
      const term = coverage - lost;
      const sum = needed + term;
      lost = sum - needed - term;
      needed = sum;
      if (coverage <= least[target]) continue;
      rate += 1 / (uncovered[target] - covered[target]);
      count++;
    }
    if (needed <= teams || count === 0) break;
    // At least one last digit: among a million targets, what is left over would all be cut from the last one.
    level += Math.max((needed - teams) / rate, Number.EPSILON * Math.abs(level));
    // One more round than is needed takes out the rounding of the first.
    if (count === threatened) lastRound--;
    threatened = count;
  }
  return Math.min(level, levelAt(attacker, least));
}

export function bestCoverage(problem: TargetsProblem): Float64Array {
  const attacker = rebased(problem.types[0].attacker);
  const level = lowestLevel(attacker, problem);
  return attacker.covered.map((_, target) => coverageAt(attacker, problem, level, target));
}

/**
 * The best coverage in whole steps of FINEST_GRID, rounded so that `attacked` stays the attacker's choice: down there,
 * and up elsewhere. The level rises until the teams suffice for that.
 */
export function roundedCoverage(problem: TargetsProblem, attacked: number): Float64Array {
  const attacker = rebased(problem.types[0].attacker);
  const [lowest, highest] = [lowestLevel(attacker, problem), levelAt(attacker, problem.least)];
  const stepCost = (attacker.uncovered[attacked] - attacker.covered[attacked]) / FINEST_GRID || highest - lowest;
  for (let rise = 0; ; rise = 2 * rise || stepCost) {
    const own = Math.floor(coverageAt(attacker, problem, lowest + rise, attacked) * FINEST_GRID);
    const level = Math.max(lowest + rise, payoffAt(attacker, attacked, own / FINEST_GRID));
    const steps = attacker.covered.map((_, target) =>
      target === attacked ? own : Math.ceil(coverageAt(attacker, problem, level, target) * FINEST_GRID),
    );
    const needed = steps.reduce((sum, count) => sum + BigInt(count), 0n);
    if (needed <= BigInt(problem.teams) * BigInt(FINEST_GRID) || level >= highest)
      return steps.map((count) => count / FINEST_GRID);
  }
}
