/**
 * Problem: confirm the bounds on the attacker's payoff that a checkpoint result or an audit states.
 * Invariant: `lower` holds if the attacker's routes earn that much against the best draw (of k sites, or at the
 *   budget's price), and `upper` if no route earns more against the strategy. Each is compared beside itself, never
 *   beside the most valuable target.
 * Cost: O(m log n) with a budget. With teams both questions are NP-hard.
 * Source: weak duality.
 */
import type { Tools } from '../../core/lp/program.js';
import type { Draw } from '../../core/strategy/stack.js';
import { EXACT_GAP, LAST_DIGITS } from '../../core/tolerances.js';
import type { Audit } from '../../model/audit.js';
import { networkGround } from '../../model/ground.js';
import type { Verdict } from '../../model/result.js';
import type { Site } from '../../model/strategy.js';
import { quote, quoteAll } from '../../model/wording.js';
import { bestInspectionGain } from '../proof/best-inspection.js';
import { provenCoverage } from '../proof/coverage-sweep.js';
import { drawSizes } from '../proof/draws.js';
import { Findings } from '../proof/findings.js';
import { readRoute } from '../proof/network-flow.js';
import { checkSiteRules, checkSpending, type Plan, readPlan } from '../proof/plan.js';
import { EscapeProof } from './escape-proof.js';
import type { CheckpointReduction } from './reduce.js';
import { routesOf } from './routes.js';
import type { CheckpointResult } from './schema.js';

/** The part of the tolerance that each bound, and the gap between them, may use. */
const SHARE = 1 / 3;

type Setting = Pick<CheckpointReduction, 'game' | 'net' | 'terminals' | 'values' | 'detection' | 'rules'>;

export function certifyCheckpoint(setting: Setting, result: CheckpointResult, tools: Tools): Verdict {
  const { game, net } = setting;
  const { upper } = result.certificate;
  const findings = new Findings();
  const plan = readPlan(result.defender, networkGround(net), findings);
  checkSpending(plan, net.inspectionCost, result.defender.expectedCost, game.budget, findings);
  if (game.teams !== undefined)
    findings.atMost(drawSizes(plan.values()).most, game.teams, 0, 'The number of teams that a draw needs');
  checkSiteRules(plan, setting.rules, findings);
  const { isBounded, isReachable } = checkRoutes(setting, plan, result, tools.poll, findings);
  checkLower(setting, plan, result, isReachable, tools, findings);
  findings.equal(result.payoffs.attacker, upper, SHARE * upper, "The attacker's payoff");
  return verdictOn(result, isBounded, findings);
}

export function certifyAudit(setting: Setting, draws: readonly Draw[], audit: Audit, poll: () => void): Verdict {
  const { net, terminals, values, detection } = setting;
  const { lower } = audit.certificate;
  const findings = new Findings();
  const plan = planOfDraws(draws);
  const { isBounded } = checkRoutes(setting, plan, audit, poll, findings);
  const [route] = audit.attacker.routes ?? [];
  const parts = route ? readRoute(net, terminals, plan, route, findings) : [];
  const met = new Set(parts);
  const unseen = draws.reduce((sum, draw) => sum + (draw.elements.some((e) => met.has(e)) ? 0 : draw.probability), 0);
  const gain = (1 - detection + detection * unseen) * (values.get(parts[parts.length - 1] - net.edgeCount) ?? 0);
  findings.equal(lower, gain, SHARE * gain, "The best route's gain");
  findings.equal(audit.payoffs.attacker, gain, SHARE * gain, "The attacker's payoff");
  return verdictOn(audit, isBounded, findings);
}

/** Rare draws come first, where the ends of their intervals have the most digits. */
function planOfDraws(draws: readonly Draw[]): Plan {
  const plan = new Map<number, Site>();
  let start = 0;
  draws
    .toSorted((a, b) => a.probability - b.probability)
    .forEach(({ elements, probability }, i) => {
      const end = i === draws.length - 1 ? 1 : start + probability;
      for (const element of elements) {
        const site = plan.get(element) ?? { id: '', probability: 0, intervals: [] };
        site.probability += probability;
        site.intervals.push([start, end]);
        plan.set(element, site);
      }
      start = end;
    });
  return plan;
}

function verdictOn(
  { certificate, payoffs }: Audit | CheckpointResult,
  isBounded: boolean,
  findings: Findings,
): Verdict {
  const { lower, upper } = certificate;
  findings.equal(payoffs.defender, -payoffs.attacker, SHARE * upper, "The defender's payoff");
  findings.atMost(lower, upper, SHARE * upper, 'The lower bound');
  const gap = Math.max(0, upper - lower);
  const exact = isBounded && gap <= SHARE * EXACT_GAP * upper;
  findings.certificate(certificate, { gap, exact }, upper);
  return findings.verdict(gap, exact);
}

/** Confirms `upper` and the exposures. */
function checkRoutes(
  { net, terminals, values, detection }: Setting,
  plan: Plan,
  { certificate: { upper }, exposure }: Audit | CheckpointResult,
  poll: () => void,
  findings: Findings,
): { isBounded: boolean; isReachable: boolean } {
  const coverage = provenCoverage(net, terminals.sources, plan, new Float64Array(net.cost.length));
  const proof = new EscapeProof(net, terminals.sources, plan, poll);
  const gainOf = (value: number, unseen: number): number => value * (1 - detection + detection * unseen);
  const allowed = upper * (1 + SHARE * EXACT_GAP);
  if (!(upper >= 0)) findings.fault(`The attacker's best payoff cannot be ${upper}.`);
  const reachable = [...values].filter(([node]) => coverage[node] < Infinity);
  const unbounded: string[] = [];
  for (const [node, value] of reachable) {
    if (gainOf(value, Math.max(0, 1 - coverage[node])) <= allowed) continue;
    const limit = (allowed / value - (1 - detection)) / detection;
    const unseen = proof.bestEscape(node, limit);
    if (unseen === undefined) unbounded.push(net.nodeIds[node]);
    else if (unseen > limit) findings.fault(`The attacker's best payoff is ${gainOf(value, unseen)}, above ${upper}.`);
  }

  const unconfirmed: string[] = [];
  if (exposure && exposure.length !== values.size) findings.fault('"exposure" does not list each target once.');
  [...values].forEach(([node, value], i) => {
    if (!exposure?.[i]) return;
    const { target, caught, gain } = exposure[i];
    if (target !== net.nodeIds[node]) findings.fault(`"exposure" lists ${quote(target)} out of place.`);
    const isSafe = coverage[node] === Infinity;
    // No route does better than the sweep allows, so the search may stop at one that does as well.
    const unseen = isSafe
      ? 0
      : proof.bestEscape(node, Math.max(0, 1 - caught / detection - EXACT_GAP), 1 - coverage[node]);
    if (unseen === undefined) unconfirmed.push(target);
    else {
      findings.equal(
        caught,
        isSafe ? 1 : detection * (1 - unseen),
        SHARE,
        `The chance of being caught at ${quote(target)}`,
      );
      findings.equal(
        gain,
        isSafe ? 0 : gainOf(value, unseen),
        upper + (value * LAST_DIGITS) / EXACT_GAP,
        `The gain at ${quote(target)}`,
      );
    }
  });
  const why = 'rests on the solver, as checking it takes too much work.';
  if (unbounded.length > 0)
    findings.leaveUnchecked(`That no route to ${quoteAll(unbounded)} gains more than "upper" ${why}`);
  if (unconfirmed.length > 0) findings.leaveUnchecked(`The exposure of ${quoteAll(unconfirmed)} ${why}`);
  return { isBounded: unbounded.length === 0, isReachable: reachable.length > 0 };
}

function checkLower(
  { game, net, terminals, values, detection, rules }: Setting,
  plan: Plan,
  result: CheckpointResult,
  isReachable: boolean,
  tools: Tools,
  findings: Findings,
): void {
  const { lower, budgetPrice = 0 } = result.certificate;
  const sets: { elements: number[]; weight: number }[] = [];
  let [total, assured] = [0, 0];
  for (const route of routesOf(result)) {
    const parts = readRoute(net, terminals, plan, route, findings);
    const value = values.get(parts[parts.length - 1] - net.edgeCount) ?? 0;
    const elements = parts.filter((part) => net.inspectionCost[part] < Infinity && !rules.never.has(part));
    const weight = parts.some((part) => rules.always.has(part)) ? 0 : route.probability * value * detection;
    sets.push({ elements, weight });
    assured += route.probability * value * (1 - detection);
    total += route.probability;
  }
  findings.equal(total, Number(isReachable), SHARE, "The attacker's total probability");
  if (!(budgetPrice >= 0)) findings.fault(`The price of the budget cannot be ${budgetPrice}.`);
  const price = game.budget === undefined ? 0 : Math.max(0, budgetPrice);
  if (lower <= assured * (1 + SHARE * EXACT_GAP) && price === 0) return;
  const stake = sets.reduce((sum, { weight }) => sum + weight, assured) - price * rules.left;
  const most = game.teams === undefined ? undefined : rules.left;
  const stakes = { sets, priceOf: (part: number): number => price * net.inspectionCost[part], most };
  const earned = stake - bestInspectionGain(stakes, stake - lower * (1 - (SHARE * EXACT_GAP) / 2), tools);
  findings.atMost(lower, earned, SHARE * lower, 'The lower bound');
}
