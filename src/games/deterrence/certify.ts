/**
 * Problem: bound what either player of a deterrence game could gain by deviating.
 * Invariant: the attacker gets at most the largest shortfall. For any weights y on sets and price λ ≥ 0, a defence
 *   has y·(π − chance of a hit) + λ·cost ≥ y·π − (best gain of one draw). With a packing and λ = 1 that bounds the
 *   cost from below; with the attacker's strategy and the budget's price, the attacker's payoff.
 * Cost: see proof/requirements.ts and proof/best-inspection.ts.
 * Source: weak duality.
 */
import type { Tools } from '../../core/lp/program.js';
import { EXACT_GAP } from '../../core/tolerances.js';
import type { Verdict } from '../../model/result.js';
import { bestInspectionGain } from '../proof/best-inspection.js';
import { Findings } from '../proof/findings.js';
import { checkSpending, readPlan } from '../proof/plan.js';
import { provenShortfall, setReader } from '../proof/requirements.js';
import type { IndexedSystem } from '../systems/indexed-system.js';
import type { DeterrenceResult } from './schema.js';

export interface IndexedDeterrence {
  readonly system: IndexedSystem;
  readonly costs: Float64Array;
  readonly budget?: number;
}

export function certifyDeterrence(
  { system, costs, budget }: IndexedDeterrence,
  result: DeterrenceResult,
  tools: Tools,
): Verdict {
  const { payoffs, attacker, certificate } = result;
  const findings = new Findings();
  const plan = readPlan(result.defender, system.ground.find, findings);
  const { cost, scale } = checkSpending(plan, costs, result.defender.expectedCost, budget, findings);
  const shortfall = provenShortfall(system, plan, tools.poll);
  findings.equal(payoffs.attacker, shortfall, 1, "The attacker's payoff");

  const readSet = setReader(system, findings);
  const named =
    budget === undefined
      ? (certificate.packing ?? [])
      : attacker.sets.map((set) => ({ ...set, weight: set.probability }));
  const sets = named.map((set) => ({
    elements: readSet(set),
    requirement: set.requirement,
    weight: Math.max(0, set.weight),
  }));
  const asked = sets.reduce((sum, { weight, requirement }) => sum + weight * requirement, 0);
  const totalWeight = sets.reduce((sum, { weight }) => sum + weight, 0);

  if (budget === undefined) {
    // A requirement may be off by rounding, which is worth its weight in cost.
    const costScale = scale + 0.1 * totalWeight;
    const leastCost =
      asked - bestInspectionGain({ sets, priceOf: (e) => costs[e] }, asked - cost + 0.5 * EXACT_GAP * costScale, tools);
    findings.atMost(shortfall, 0, 1, 'The largest shortfall of a set');
    findings.atMost(cost, leastCost, costScale, 'The expected cost');
    findings.equal(payoffs.defender, -cost, costScale, "The defender's payoff");
    return findings.verdict(Math.max(shortfall, cost - leastCost));
  }
  const price = Math.max(0, certificate.budgetPrice ?? 0);
  const beforeDefence = asked - price * budget;
  const lower =
    beforeDefence -
    bestInspectionGain({ sets, priceOf: (e) => price * costs[e] }, beforeDefence - shortfall + 0.5 * EXACT_GAP, tools);
  findings.atMost(totalWeight, 1, 1, "The attacker's total probability");
  findings.atMost(shortfall, lower, 1, 'The largest shortfall of a set');
  findings.equal(payoffs.defender, -shortfall, 1, "The defender's payoff");
  return findings.verdict(Math.max(0, shortfall - lower));
}
