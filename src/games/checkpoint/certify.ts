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
import { EXACT_GAP } from '../../core/tolerances.js';
import type { Audit } from '../../model/audit.js';
import { networkGround } from '../../model/ground.js';
import type { Verdict } from '../../model/result.js';
import type { Site } from '../../model/strategy.js';
import { quoteAll } from '../../model/wording.js';
import { bestInspectionGain } from '../proof/best-inspection.js';
import { provenCoverage } from '../proof/coverage-sweep.js';
import { Findings } from '../proof/findings.js';
import { readRoute } from '../proof/network-flow.js';
import { checkSpending, drawSizes, type Plan, readPlan } from '../proof/plan.js';
import { EscapeProof } from './escape-proof.js';
import type { CheckpointReduction } from './reduce.js';
import { routesOf } from './routes.js';
import type { CheckpointResult } from './schema.js';

/** The part of the tolerance that each bound, and the gap between them, may use. */
const SHARE = 1 / 3;

type Rules = Pick<CheckpointReduction, 'game' | 'net' | 'terminals' | 'values'>;

export function certifyCheckpoint(rules: Rules, result: CheckpointResult, tools: Tools): Verdict {
  const { game, net } = rules;
  const { upper } = result.certificate;
  const findings = new Findings();
  const plan = readPlan(result.defender, networkGround(net).find, findings);
  checkSpending(plan, net.inspectionCost, result.defender.expectedCost, game.budget, findings);
  if (game.teams !== undefined)
    findings.atMost(drawSizes(plan).most, game.teams, 0, 'The number of teams that a draw needs');
  const { unchecked, isReachable } = checkUpper(rules, plan, upper, tools.poll, findings);
  checkLower(rules, plan, result, isReachable, tools, findings);
  findings.equal(result.payoffs.attacker, upper, SHARE * upper, "The attacker's payoff");
  return verdictOn(result, unchecked, findings);
}

export function certifyAudit(rules: Rules, draws: readonly Draw[], audit: Audit, poll: () => void): Verdict {
  const { net, terminals, values } = rules;
  const { lower, upper } = audit.certificate;
  const findings = new Findings();
  const plan = planOfDraws(draws);
  const { unchecked } = checkUpper(rules, plan, upper, poll, findings);
  const [route] = audit.attacker.routes ?? [];
  const parts = route ? readRoute(net, terminals, plan, route, findings) : [];
  const met = new Set(parts);
  const unseen = draws.reduce((sum, draw) => sum + (draw.elements.some((e) => met.has(e)) ? 0 : draw.probability), 0);
  const gain = unseen * (values.get(parts[parts.length - 1] - net.edgeCount) ?? 0);
  findings.equal(lower, gain, SHARE * gain, "The best route's gain");
  findings.equal(audit.payoffs.attacker, gain, SHARE * gain, "The attacker's payoff");
  return verdictOn(audit, unchecked, findings);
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
  unchecked: string[],
  findings: Findings,
): Verdict {
  const { lower, upper } = certificate;
  findings.equal(payoffs.defender, -payoffs.attacker, SHARE * upper, "The defender's payoff");
  findings.atMost(lower, upper, SHARE * upper, 'The lower bound');
  const gap = Math.max(0, upper - lower);
  findings.equal(certificate.gap, gap, upper, 'The gap');
  const closed = gap <= SHARE * EXACT_GAP * upper;
  if (certificate.exact && !closed) findings.fault(`The result is called exact, but its bounds are ${gap} apart.`);
  const exact = findings.clean && closed && unchecked.length === 0;
  return { ...findings.verdict(gap), exact, ...(unchecked.length > 0 && { unchecked }) };
}

function checkUpper(
  { net, terminals, values }: Rules,
  plan: Plan,
  upper: number,
  poll: () => void,
  findings: Findings,
): { unchecked: string[]; isReachable: boolean } {
  const coverage = provenCoverage(net, terminals.sources, plan, new Float64Array(net.cost.length));
  const reachable = [...values].filter(([node]) => coverage[node] < Infinity);
  const allowed = upper * (1 + SHARE * EXACT_GAP);
  const doubtful = reachable.filter(([node, value]) => value * (1 - coverage[node]) > allowed);
  const proof = doubtful.length > 0 ? new EscapeProof(net, terminals.sources, plan, poll) : undefined;
  const tooHard: string[] = [];
  for (const [node, value] of doubtful) {
    const unseen = proof?.bestEscape(node, allowed / value);
    if (unseen === undefined) tooHard.push(net.nodeIds[node]);
    else if (unseen > allowed / value)
      findings.fault(`The attacker's best payoff is ${unseen * value}, above ${upper}.`);
  }
  if (!(upper >= 0)) findings.fault(`The attacker's best payoff cannot be ${upper}.`);
  const claim = `That no route to ${quoteAll(tooHard)} gains more than "upper" rests on the solver: checking it takes too much work.`;
  return { unchecked: tooHard.length > 0 ? [claim] : [], isReachable: reachable.length > 0 };
}

function checkLower(
  { game, net, terminals, values }: Rules,
  plan: Plan,
  result: CheckpointResult,
  isReachable: boolean,
  tools: Tools,
  findings: Findings,
): void {
  const { lower, budgetPrice = 0 } = result.certificate;
  const sets: { elements: number[]; weight: number }[] = [];
  let total = 0;
  for (const route of routesOf(result)) {
    const parts = readRoute(net, terminals, plan, route, findings);
    const value = values.get(parts[parts.length - 1] - net.edgeCount) ?? 0;
    sets.push({
      elements: parts.filter((part) => net.inspectionCost[part] < Infinity),
      weight: route.probability * value,
    });
    total += route.probability;
  }
  findings.equal(total, Number(isReachable), SHARE, "The attacker's total probability");
  if (!(budgetPrice >= 0)) findings.fault(`The price of the budget cannot be ${budgetPrice}.`);
  const price = game.budget === undefined ? 0 : Math.max(0, budgetPrice);
  if (lower <= 0 && price === 0) return;
  const stake = sets.reduce((sum, { weight }) => sum + weight, 0) - price * (game.budget ?? 0);
  const stakes = { sets, priceOf: (part: number): number => price * net.inspectionCost[part], most: game.teams };
  const earned = stake - bestInspectionGain(stakes, stake - lower * (1 - (SHARE * EXACT_GAP) / 2), tools);
  findings.atMost(lower, earned, SHARE * lower, 'The lower bound');
}
