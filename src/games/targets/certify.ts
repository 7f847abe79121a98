/**
 * Problem: confirm that a coverage is the defender's best commitment, and that the attack is a best response to it.
 * Invariant: for any group of targets, k teams leave one of them worth at least a weighted mean that depends only on
 *   the group. So whichever target is attacked in any equilibrium is worth at least that to the attacker, which caps
 *   its coverage and with it the defender's payoff.
 * Cost: O(n) for each of a few groups, and a sort of the interval ends.
 * Source: the optimality argument for ORIGAMI (Kiekintveld et al., AAMAS 2009).
 */
import { EXACT_GAP, LAST_DIGITS, SLIVER } from '../../core/tolerances.js';
import type { Audit, AuditRequest } from '../../model/audit.js';
import type { Ground } from '../../model/ground.js';
import type { Verdict } from '../../model/result.js';
import { type Certificate, Findings } from '../proof/findings.js';
import { checkSpending, drawSizes, readPlan } from '../proof/plan.js';
import type { TargetsGame, TargetsResult } from './schema.js';

type Targets = TargetsGame['targets'];
type Stakes = Targets[number]['attacker'];

const payoff = ({ covered, uncovered }: Stakes, coverage: number, base = 0): number =>
  coverage * (covered - base) + (1 - coverage) * (uncovered - base);
const swing = ({ covered, uncovered }: Stakes): number => Math.abs(uncovered - covered);
const highest = (targets: Targets, measure: (target: Targets[number], index: number) => number): number =>
  targets.reduce((most, target, index) => Math.max(most, measure(target, index)), -Infinity);

/** What a player gets from the attack, and how far rounding may move what it gets at any target. */
function outcomeFor(
  player: 'attacker' | 'defender',
  targets: Targets,
  attacked: number,
  coverage: Float64Array,
): Outcome {
  const value = payoff(targets[attacked][player], coverage[attacked]);
  const smallest = -highest(targets, ({ [player]: { covered, uncovered } }) =>
    Math.max(-Math.abs(covered || Infinity), -Math.abs(uncovered || Infinity)),
  );
  // Nothing is small beside a value of 0, so the player's smallest payoff stands in for it.
  const isZero = Math.abs(value) <= SLIVER * highest(targets, (target) => swing(target[player]));
  const most = (EXACT_GAP * Math.max(Math.abs(value), isZero ? smallest : 0)) / 2;
  // A sliver of coverage is forgiven only where it is small beside the value; the 14th decimal always is.
  const doubt = (stakes: Stakes): number => Math.min(SLIVER * swing(stakes), most) + 4 * LAST_DIGITS * swing(stakes);
  return { value, doubt, scale: Math.abs(value) + doubt(targets[attacked][player]) / EXACT_GAP };
}

interface Outcome {
  readonly value: number;
  doubt(stakes: Stakes): number;
  /** On which to compare payoffs with `value`. */
  readonly scale: number;
}

/** Confirms the payoffs, and that no attack is better, or as good and kinder to the defender. */
function checkAttack(
  targets: Targets,
  coverage: Float64Array,
  attacked: number,
  payoffs: TargetsResult['payoffs'],
  findings: Findings,
): { attacker: Outcome; defender: Outcome; regret: number } {
  const attacker = outcomeFor('attacker', targets, attacked, coverage);
  const defender = outcomeFor('defender', targets, attacked, coverage);
  const own = targets[attacked].attacker;
  const gain = (target: number): number =>
    payoff(targets[target].attacker, coverage[target], own.covered) - payoff(own, coverage[attacked], own.covered);
  const regret = highest(targets, (_, target) => gain(target));
  if (!(highest(targets, (target, i) => gain(i) - attacker.doubt(target.attacker)) <= attacker.doubt(own))) {
    findings.fault(`The payoff of the best attack is ${attacker.value + regret}, above ${attacker.value}.`);
  }
  const kindest = highest(targets, ({ defender: stakes }, i) =>
    gain(i) < regret ? -Infinity : payoff(stakes, coverage[i]) - defender.doubt(stakes),
  );
  findings.atMost(kindest, defender.value, defender.scale, "The defender's payoff from an attack that is as good");
  findings.equal(payoffs.attacker, attacker.value, attacker.scale, "The attacker's payoff");
  findings.equal(payoffs.defender, defender.value, defender.scale, "The defender's payoff");
  return { attacker, defender, regret };
}

/** By target: the most coverage that it can have and still be attacked. Negative if it never is. */
function mostCoverage({ targets, teams }: TargetsGame, coverage: Float64Array): number[] {
  const base = highest(targets, ({ attacker }) => (teams > 0 ? attacker.covered : attacker.uncovered));
  // The first group is the plan's own. Each next one holds the targets that are worth more than the floor so far.
  let floor = 0;
  let group = targets.filter((_, target) => coverage[target] > 0);
  for (let round = 0, size = -1; round < 2 || group.length < size; round++) {
    const needed = group.reduce((sum, { attacker }) => sum + (attacker.uncovered - base - floor) / swing(attacker), 0);
    if (needed > teams) floor += (needed - teams) / group.reduce((sum, { attacker }) => sum + 1 / swing(attacker), 0);
    size = group.length;
    group = targets.filter(({ attacker }) => attacker.uncovered - base > floor);
  }
  // A target that ties with the floor can be attacked, whichever way the floor was rounded.
  return targets.map(({ attacker }) => (attacker.uncovered - base - floor) / swing(attacker) + LAST_DIGITS / 2);
}

/** `stated` is the result's own certificate, once it has one. */
export function certifyTargets(
  game: TargetsGame,
  ground: Ground,
  result: TargetsResult,
  stated?: Certificate,
): Verdict {
  const { targets, teams } = game;
  const findings = new Findings();
  const plan = readPlan(result.defender, ground, findings);
  checkSpending(plan, ground.costs, result.defender.expectedCost, undefined, findings);
  findings.atMost(drawSizes(plan).most, teams, 0, 'The number of teams that a draw needs');
  const attacked = ground.find(result.attacker.target);
  if (attacked < 0) {
    findings.fault('The attacked target is not in the game.');
    return findings.verdict(Infinity);
  }
  const coverage = new Float64Array(targets.length);
  for (const [target, site] of plan) coverage[target] = site.probability;
  const { attacker, defender, regret } = checkAttack(targets, coverage, attacked, result.payoffs, findings);

  const most = mostCoverage(game, coverage);
  const bestCommitment = (doubt: Outcome['doubt']): number =>
    highest(targets, ({ defender: stakes }, i) =>
      most[i] < 0 ? -Infinity : payoff(stakes, Math.min(1, most[i])) - doubt(stakes),
    );
  // Each site that is rounded up takes its last digit from the attacked target.
  const scale = defender.scale + (2 * plan.size * LAST_DIGITS * swing(targets[attacked].defender)) / EXACT_GAP;
  findings.atMost(bestCommitment(defender.doubt), defender.value, scale, 'The payoff of the best commitment');
  const attainable = payoff(targets[attacked].defender, Math.max(0, most[attacked]));
  findings.atMost(defender.value, attainable, scale, "The defender's payoff, which rests on a tie that is none,");
  const gap = Math.max(regret, bestCommitment(() => 0) - defender.value);
  if (stated) findings.certificate(stated, { gap, exact: findings.clean }, Math.max(attacker.scale, scale));
  return findings.verdict(gap);
}

export function certifyAudit(
  { targets }: TargetsGame,
  ground: Ground,
  strategy: AuditRequest['strategy'],
  audit: Audit,
): Verdict {
  const findings = new Findings();
  const attacked = ground.find(audit.attacker.target ?? '');
  if (attacked < 0) {
    findings.fault('The attacked target is not in the game.');
    return findings.verdict(Infinity);
  }
  const total = strategy.reduce((sum, { probability }) => sum + probability, 0);
  const coverage = new Float64Array(targets.length);
  for (const { inspect, probability } of strategy) {
    for (const id of inspect) coverage[ground.find(String(id))] += probability / total;
  }
  const { attacker, regret } = checkAttack(targets, coverage, attacked, audit.payoffs, findings);
  const { lower, upper } = audit.certificate;
  findings.equal(lower, attacker.value, attacker.scale, 'The lower bound');
  findings.equal(upper, attacker.value + regret, attacker.scale + regret / EXACT_GAP, 'The upper bound');
  findings.certificate(audit.certificate, { gap: upper - lower, exact: findings.clean }, attacker.scale);
  return findings.verdict(regret);
}
