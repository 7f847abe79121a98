/**
 * Problem: bound what either player of a coverage game could gain by deviating.
 * Invariant: the defender gets at least its worst scenario. Against the attacker's mixture of scenarios, and for any
 *   price λ ≥ 0, no defence within the budget gets more than λ·budget plus the best gain of one draw at that price.
 * Cost: see proof/best-inspection.ts.
 * Source: weak duality.
 */
import type { Tools } from '../../core/lp/program.js';
import { EXACT_GAP } from '../../core/tolerances.js';
import type { Ground } from '../../model/ground.js';
import type { Verdict } from '../../model/result.js';
import { bestInspectionGain } from '../proof/best-inspection.js';
import { Findings } from '../proof/findings.js';
import { checkSpending, hitChance, readPlan } from '../proof/plan.js';
import type { CoverageResult } from './schema.js';

export interface IndexedCoverage {
  readonly ground: Ground;
  readonly scenarioIds: Ground;
  readonly sets: readonly (readonly number[])[];
  readonly scenarios: readonly (readonly number[])[];
  readonly costs: Float64Array;
  readonly budget: number;
}

export function certifyCoverage(game: IndexedCoverage, result: CoverageResult, tools: Tools): Verdict {
  const { sets, scenarios, costs, budget } = game;
  const findings = new Findings();
  const plan = readPlan(result.defender, game.ground.find, findings);
  checkSpending(plan, costs, result.defender.expectedCost, budget, findings);
  const hits = sets.map((elements) => hitChance(plan, elements));
  const lower = scenarios.reduce(
    (least, values) =>
      Math.min(
        least,
        values.reduce((sum, value, set) => sum + value * hits[set], 0),
      ),
    Infinity,
  );

  const weighted = sets.map((elements) => ({ elements, weight: 0 }));
  let total = 0;
  for (const { id, probability } of result.attacker.scenarios) {
    const values = scenarios[game.scenarioIds.find(id)];
    total += values && probability >= 0 ? probability : Number.NaN;
    for (const [set, value] of values?.entries() ?? []) weighted[set].weight += probability * value;
  }
  findings.equal(total, 1, 1, "The attacker's total probability");
  const scale = weighted.reduce((sum, { weight }) => sum + weight, 0);
  const price = Math.max(0, result.certificate.budgetPrice);
  const enough = lower - price * budget + 0.5 * EXACT_GAP * scale;
  const upper = Math.min(
    scale,
    price * budget + bestInspectionGain({ sets: weighted, priceOf: (e) => price * costs[e] }, enough, tools),
  );
  findings.atMost(upper, lower, scale, 'What the best defence could cover');
  findings.equal(result.payoffs.defender, lower, scale, "The defender's payoff");
  findings.equal(result.payoffs.attacker, -lower, scale, "The attacker's payoff");
  return findings.verdict(Math.max(0, upper - lower));
}
