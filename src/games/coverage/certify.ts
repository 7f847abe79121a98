/**
 * Problem: bound what either player of a coverage game could gain by deviating.
 * Invariant: the defender gets at least its worst scenario. Against the attacker's mixture of scenarios, and for any
 *   price λ ≥ 0, no defence within the budget gets more than λ·budget plus the best gain of one draw at that price.
 * Cost: see proof/best-inspection.ts.
 * Source: weak duality.
 */
import type { Tools } from '../../core/lp/program.js';
import { CLOSED_GAP } from '../../core/tolerances.js';
import type { Ground } from '../../model/ground.js';
import { bestInspectionGain } from '../proof/best-inspection.js';
import { type Bracket, markup, readDefender } from '../proof/bracket.js';
import { Findings } from '../proof/findings.js';
import { hitChance } from '../proof/plan.js';
import type { CoverageResult } from './schema.js';

export interface IndexedCoverage {
  readonly ground: Ground;
  readonly scenarioIds: Ground;
  readonly sets: readonly (readonly number[])[];
  readonly scenarios: readonly (readonly number[])[];
  readonly costs: Float64Array;
  readonly budget: number;
}

export function certifyCoverage(game: IndexedCoverage, result: CoverageResult, tools: Tools): Bracket {
  const { sets, scenarios, costs, budget } = game;
  const findings = new Findings();
  const { plan, cost } = readDefender(result.defender, game.ground, game, findings);
  const hits = sets.map((elements) => hitChance(plan, elements));
  const covered = scenarios.reduce(
    (least, values) =>
      Math.min(
        least,
        values.reduce((sum, value, set) => sum + value * hits[set], 0),
      ),
    Infinity,
  );

  // A plan that is past the budget by rounding is within it when it is used a little less often.
  const lower = cost > budget ? (covered * budget) / cost : covered;
  const scale = Math.max(lower, leastPositiveValue(game));

  const weighted = sets.map((elements) => ({ elements, weight: 0 }));
  let total = 0;
  for (const { id, probability } of result.attacker.scenarios) {
    const values = scenarios[game.scenarioIds.find(id)];
    total += values && probability >= 0 ? probability : Number.NaN;
    for (const [set, value] of values?.entries() ?? []) weighted[set].weight += probability * value;
  }
  findings.equal(total, 1, 1, "The attacker's total probability");
  if (new Set(result.attacker.scenarios.map(({ id }) => id)).size < result.attacker.scenarios.length)
    findings.fault('A scenario is listed twice.');
  findings.atMost(0, result.certificate.budgetPrice, 0, 'The least price');
  findings.equal(result.payoffs.defender, covered, scale, "The defender's payoff");
  findings.equal(result.payoffs.attacker, -covered, scale, "The attacker's payoff");

  const price = result.certificate.budgetPrice * markup(budget);
  const resolution = 10 * CLOSED_GAP * scale;
  const stakes = { sets: weighted, priceOf: (element: number) => price * costs[element] };
  const enough = lower - price * budget + resolution;
  const upper = findings.clean
    ? (price * budget + bestInspectionGain(stakes, enough, tools, resolution)) / total
    : Infinity;
  const stake = weighted.reduce((sum, { weight }) => sum + weight, 0);
  return { findings, lower, upper, scale, stake, gap: Math.max(0, upper - lower) };
}

/** A value above 0 is at least this, which drawing everything as often as the budget allows would cover. */
function leastPositiveValue({ scenarios, costs, budget }: IndexedCoverage): number {
  const least = scenarios.flat().reduce((low, value) => (value > 0 ? Math.min(low, value) : low), Infinity);
  const everything = costs.reduce((sum, cost) => sum + cost, 0);
  return least < Infinity ? least * (budget > 0 ? Math.min(1, budget / everything) : 1) : 0;
}
