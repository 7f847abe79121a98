/**
 * Problem: confirm that a coverage follows the rules and is the defender's best commitment.
 * Invariant: with one type of attacker and no posts, k teams leave some target of any group worth at least a weighted
 *   mean that depends only on the group. So whichever target is attacked in any equilibrium is worth at least that to
 *   the attacker, which caps its coverage and with it the defender's payoff. commitment-proof.ts has the other games.
 * Cost: O(n) for each of a few groups, and a sort of the interval ends.
 * Source: the optimality argument for ORIGAMI (Kiekintveld et al., AAMAS 2009).
 */
import type { ProgramSolver } from '../../core/lp/program.js';
import type { TargetsProblem } from '../../core/targets/problem.js';
import { EXACT_GAP, LAST_DIGITS, ROUNDING } from '../../core/tolerances.js';
import type { Audit, AuditRequest } from '../../model/audit.js';
import type { Verdict } from '../../model/result.js';
import { drawSizes } from '../proof/draws.js';
import { type Certificate, Findings } from '../proof/findings.js';
import { checkSiteRules, checkSpending, readPlan } from '../proof/plan.js';
import { checkAttacks, highest, outcomeFor, payoff, swing } from './attack-proof.js';
import { commitmentAbove } from './commitment-proof.js';
import { checkPosts, provenLimits } from './post-proof.js';
import type { TargetsReduction } from './reduce.js';
import type { TargetsResult } from './schema.js';

export function hasClosedForm({ types, staffing }: TargetsProblem): boolean {
  return types.length === 1 && !staffing;
}

/** Confirms that the teams can carry the plan out within the rules, and returns its coverage. */
function checkPlan(reduction: TargetsReduction, { defender }: TargetsResult, findings: Findings): Float64Array {
  const { ground, rules, problem } = reduction;
  const plan = readPlan(defender, ground, findings);
  checkSpending(plan, ground.costs, defender.expectedCost, undefined, findings);
  checkSiteRules(plan, rules, findings);
  if (!problem.staffing)
    findings.atMost(drawSizes(plan.values()).most, problem.teams, 0, 'The number of teams that a draw needs');
  checkPosts(reduction, plan, defender.posts, findings);
  const coverage = new Float64Array(problem.least.length);
  for (const [target, site] of plan) coverage[target] = site.probability;
  if (problem.least.some((least, target) => !(coverage[target] >= least - ROUNDING)))
    findings.fault('A target is covered less often than its "atLeast".');
  return coverage;
}

/** By target: the most coverage that it can have and still be attacked. Below its least if it never is. */
function mostCoverage(
  { types: [{ attacker }], least, most, teams }: TargetsProblem,
  coverage: Float64Array,
): Float64Array {
  const base = highest(least.length, (target) => payoff(attacker, target, teams > 0 ? most[target] : 0));
  let floor = 0;
  const needs = (target: number): number => (attacker.uncovered[target] - base - floor) / swing(attacker, target);
  // The first group is the plan's own. Each next one holds the targets that are worth more than the floor so far.
  let isInGroup = (target: number): boolean => coverage[target] > least[target] && needs(target) > -1;
  for (let round = 0, size = Infinity, shrunk = true; round < 3 || shrunk; round++) {
    let [needed, rate, count] = [0, 0, 0];
    for (let target = 0; target < least.length; target++) {
      const counts = isInGroup(target);
      needed += counts ? needs(target) : least[target];
      if (counts) [rate, count] = [rate + 1 / swing(attacker, target), count + 1];
    }
    if (needed > teams && count > 0) floor += (needed - teams) / rate;
    [shrunk, size] = [count < size, count];
    isInGroup = (target) => needs(target) > least[target];
  }
  // Some target is worth this much even when it has only its least coverage.
  floor = Math.min(
    floor,
    highest(least.length, (target) => payoff(attacker, target, least[target], base)),
  );
  // A target that ties with the floor can be attacked, whichever way the floor was rounded.
  return least.map((_, target) => (Number.isNaN(needs(target)) ? 1 : needs(target) + LAST_DIGITS / 2));
}

/** `stated` is the result's own certificate, once it has one. */
export function certifyClosedForm(reduction: TargetsReduction, result: TargetsResult, stated?: Certificate): Verdict {
  const { problem } = reduction;
  const findings = new Findings();
  const coverage = checkPlan(reduction, result, findings);
  const attacks = checkAttacks(reduction, coverage, result, findings);
  if (!attacks) return findings.verdict(Infinity);
  const [attacked] = attacks.attacked;
  const stakes = problem.types[0].defender;
  const defender = outcomeFor(stakes, attacked, coverage);

  const most = mostCoverage(problem, coverage);
  const bestCommitment = (doubt: (target: number) => number): number =>
    highest(coverage.length, (t) =>
      most[t] < problem.least[t] ? -Infinity : payoff(stakes, t, Math.min(problem.most[t], most[t])) - doubt(t),
    );
  // Each site that is rounded up takes its last digit from the attacked target.
  const scale = defender.scale + (2 * result.defender.sites.length * LAST_DIGITS * swing(stakes, attacked)) / EXACT_GAP;
  findings.atMost(bestCommitment(defender.doubt), defender.value, scale, 'The payoff of the best commitment');
  const attainable = payoff(stakes, attacked, Math.max(problem.least[attacked], most[attacked]));
  findings.atMost(defender.value, attainable, scale, "The defender's payoff, which rests on a tie that is none,");
  const gap = Math.max(attacks.regret, bestCommitment(() => 0) - defender.value);
  const { lower = defender.value, upper = defender.value } = result.certificate;
  for (const bound of [lower, upper]) findings.equal(bound, defender.value, scale, "A bound on the defender's payoff");
  if (stated) findings.certificate(stated, { gap, exact: findings.clean }, Math.max(attacks.attacker.scale, scale));
  return findings.verdict(gap);
}

export function certifySearched(reduction: TargetsReduction, result: TargetsResult, solve: ProgramSolver): Verdict {
  const findings = new Findings();
  const attacks = checkAttacks(reduction, checkPlan(reduction, result, findings), result, findings);
  if (!attacks) return findings.verdict(Infinity);
  const { value, scale } = attacks.defender;
  const { lower = Number.NaN, upper = Number.NaN, limits = [] } = result.certificate;
  findings.equal(lower, value, scale, 'The lower bound');
  findings.atMost(value, upper, scale, "The defender's payoff");
  const proven = provenLimits(reduction.problem, limits, solve, findings);
  const better =
    findings.clean && proven && commitmentAbove(reduction.problem, proven, upper + (EXACT_GAP * scale) / 2, solve);
  if (typeof better === 'number') findings.fault(`The payoff of the best commitment may be ${better}, above ${upper}.`);
  if (better === undefined)
    findings.leaveUnchecked(
      'That no plan gives more than "upper" rests on the solver, as checking it takes too much work.',
    );
  const gap = Math.max(0, upper - value);
  const exact = better === false && gap <= (EXACT_GAP * scale) / 2;
  findings.certificate(result.certificate, { gap, exact }, scale);
  return findings.verdict(gap, exact);
}

export function certifyAudit(reduction: TargetsReduction, strategy: AuditRequest['strategy'], audit: Audit): Verdict {
  const { game, ground } = reduction;
  const findings = new Findings();
  const total = strategy.reduce((sum, { probability }) => sum + probability, 0);
  const coverage = new Float64Array(game.targets.length);
  for (const { inspect, probability } of strategy) {
    for (const id of inspect) coverage[ground.find(String(id))] += probability / total;
  }
  const attacks = checkAttacks(reduction, coverage, audit, findings);
  if (!attacks) return findings.verdict(Infinity);
  const { attacker, regret } = attacks;
  const { lower, upper } = audit.certificate;
  findings.equal(lower, attacker.value, attacker.scale, 'The lower bound');
  findings.equal(upper, attacker.value + regret, attacker.scale + regret / EXACT_GAP, 'The upper bound');
  findings.certificate(audit.certificate, { gap: upper - lower, exact: findings.clean }, attacker.scale);
  return findings.verdict(regret);
}
