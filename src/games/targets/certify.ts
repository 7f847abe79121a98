/**
 * Problem: confirm that a coverage is the defender's best commitment, and that the attack is a best response to it.
 * Invariant: for any group of targets, k teams leave one of them worth at least a weighted mean that depends only on
 *   the group. So whichever target is attacked in any equilibrium is worth at least that to the attacker, which caps
 *   its coverage and with it the defender's payoff.
 * Cost: O(n), and a sort of the interval ends.
 * Source: the optimality argument for ORIGAMI (Kiekintveld et al., AAMAS 2009).
 */
import type { Ground } from '../../model/ground.js';
import type { Verdict } from '../../model/result.js';
import { Findings } from '../proof/findings.js';
import { checkSpending, drawSizes, readPlan } from '../proof/plan.js';
import type { TargetsGame, TargetsResult } from './schema.js';

type Stakes = TargetsGame['targets'][number]['attacker'];

const payoff = ({ covered, uncovered }: Stakes, coverage: number): number =>
  coverage * covered + (1 - coverage) * uncovered;
const size = ({ covered, uncovered }: Stakes): number => Math.max(Math.abs(covered), Math.abs(uncovered));

export function certifyTargets({ targets, teams }: TargetsGame, ground: Ground, result: TargetsResult): Verdict {
  const findings = new Findings();
  const plan = readPlan(result.defender, ground.find, findings);
  checkSpending(plan, ground.costs, result.defender.expectedCost, undefined, findings);
  findings.atMost(drawSizes(plan).most, teams, 0, 'The number of teams that a draw needs');
  const attacked = ground.find(result.attacker.target);
  if (attacked < 0) {
    findings.fault('The attacked target is not in the game.');
    return findings.verdict(Infinity);
  }
  const coverage = new Float64Array(targets.length);
  for (const [target, site] of plan) coverage[target] = site.probability;
  const attackerPayoff = payoff(targets[attacked].attacker, coverage[attacked]);
  const defenderPayoff = payoff(targets[attacked].defender, coverage[attacked]);

  let [bestAttack, floor, needed, rate, attackerScale, defenderScale] = [-Infinity, -Infinity, 0, 0, 0, 0];
  for (let target = 0; target < targets.length; target++) {
    const { attacker, defender } = targets[target];
    const swing = attacker.uncovered - attacker.covered;
    bestAttack = Math.max(bestAttack, payoff(attacker, coverage[target]));
    floor = Math.max(floor, teams > 0 ? attacker.covered : attacker.uncovered);
    attackerScale = Math.max(attackerScale, size(attacker));
    defenderScale = Math.max(defenderScale, size(defender));
    if (coverage[target] === 0 && target !== attacked) continue;
    needed += (attacker.uncovered - attackerPayoff) / swing;
    rate += 1 / swing;
  }
  floor = Math.max(floor, attackerPayoff + (needed - teams) / rate);
  let bestCommitment = -Infinity;
  for (const { attacker, defender } of targets) {
    const mostCoverage = (attacker.uncovered - floor) / (attacker.uncovered - attacker.covered);
    if (mostCoverage >= 0) bestCommitment = Math.max(bestCommitment, payoff(defender, Math.min(1, mostCoverage)));
  }

  findings.atMost(bestAttack, attackerPayoff, attackerScale, 'The payoff of the best attack');
  findings.atMost(bestCommitment, defenderPayoff, defenderScale, 'The payoff of the best commitment');
  findings.equal(result.payoffs.attacker, attackerPayoff, attackerScale, "The attacker's payoff");
  findings.equal(result.payoffs.defender, defenderPayoff, defenderScale, "The defender's payoff");
  return findings.verdict(Math.max(0, bestAttack - attackerPayoff, bestCommitment - defenderPayoff));
}
