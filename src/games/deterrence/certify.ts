/**
 * Problem: bound what either player of a deterrence game could gain by deviating.
 * Invariant: the attacker gets at most the largest shortfall. For any weights y on sets and price λ ≥ 0, a defence
 *   has y·(π − chance of a hit) + λ·cost ≥ y·π − (best gain of one draw). With a packing and λ = 1 that bounds the
 *   cost from below; with the attacker's strategy and the budget's price, the attacker's payoff.
 * Cost: see proof/requirements.ts and proof/best-inspection.ts.
 * Source: weak duality.
 */
import type { Tools } from '../../core/lp/program.js';
import type { WeightedSet } from '../../core/sets/system.js';
import { CLOSED_GAP, EXACT_GAP, LAST_DIGITS, NOISE, SLIVER } from '../../core/tolerances.js';
import { bestInspectionGain } from '../proof/best-inspection.js';
import { type Bracket, markup, readDefender } from '../proof/bracket.js';
import { Findings } from '../proof/findings.js';
import { hitChance, type Plan } from '../proof/plan.js';
import { provenShortfall, setReader } from '../proof/requirements.js';
import type { IndexedSystem } from '../systems/indexed-system.js';
import type { DeterrenceResult } from './schema.js';

export interface IndexedDeterrence {
  readonly system: IndexedSystem;
  readonly costs: Float64Array;
  readonly budget?: number;
}

/** What both forms of the game read from a result. */
interface Reading {
  readonly findings: Findings;
  readonly plan: Plan;
  readonly cost: number;
  readonly shortfall: number;
  /** The shortfall that rounding the plan's intervals can leave. */
  readonly rounding: number;
  readonly sets: readonly WeightedSet[];
  /** y·π. */
  readonly asked: number;
  readonly stake: number;
}

export function certifyDeterrence(game: IndexedDeterrence, result: DeterrenceResult, tools: Tools): Bracket {
  const { system, budget } = game;
  const { attacker, certificate, defender } = result;
  const findings = new Findings();
  const { plan, cost } = readDefender(defender, system.ground, game, findings);
  const isStray =
    budget === undefined ? attacker.sets.length > 0 || certificate.budgetPrice !== undefined : certificate.packing;
  if (isStray) findings.fault('A game with a budget has attacks and a price, and one without has a packing.');

  const readSet = setReader(system, findings);
  const sets =
    budget === undefined
      ? (certificate.packing ?? []).map((set) => ({ ...readSet(set), weight: set.weight }))
      : attacker.sets.map((set) => ({ ...readSet(set), weight: set.probability }));
  if (![certificate.budgetPrice ?? 0, ...sets.map(({ weight }) => weight)].every((amount) => amount >= 0))
    findings.fault('A weight or a price is below 0.');
  if (!findings.clean) return { findings, lower: 0, upper: Infinity, gap: Infinity, scale: 0, stake: 0 };

  const reading: Reading = {
    findings,
    plan,
    cost,
    sets,
    shortfall: provenShortfall(system, plan, tools.poll),
    rounding: defender.sites.reduce((sum, { intervals }) => sum + LAST_DIGITS * intervals.length, SLIVER),
    asked: sets.reduce((sum, { weight, requirement }) => sum + weight * requirement, 0),
    stake: sets.reduce((sum, { weight }) => sum + weight, 0),
  };
  return budget === undefined
    ? boundCost(game, result, reading, tools)
    : boundShortfall(game.costs, budget, result, reading, tools);
}

function boundCost(
  game: IndexedDeterrence,
  { payoffs, defender }: DeterrenceResult,
  reading: Reading,
  tools: Tools,
): Bracket {
  const { findings, cost, shortfall, sets, asked, stake } = reading;
  findings.atMost(shortfall, 0, 1, 'The largest shortfall of a set');
  findings.equal(payoffs.attacker, 0, 1, "The attacker's payoff");
  findings.equal(payoffs.defender, -defender.expectedCost, cost, "The defender's payoff");
  const resolution = 10 * CLOSED_GAP * (cost || asked);
  const stakes = { sets, priceOf: (element: number) => markup() * game.costs[element] };
  const gain = bestInspectionGain(stakes, asked - cost + resolution, tools, resolution);
  // Heavy weights must not pass off the rounding of this difference as a bound. No cost is below 0, though.
  const proven = (asked - gain - LAST_DIGITS * gain) / markup();
  const lower = proven >= -EXACT_GAP * asked ? Math.max(0, proven) : proven;
  const upper = cost + costOfRepair(game, reading);
  return { findings, lower, upper, gap: Math.max(upper, lower) - Math.min(lower, cost), scale: cost, stake };
}

/** The most that it costs to make up for the plan's shortfalls: on a dear element, a small one is worth much. */
function costOfRepair({ system, costs }: IndexedDeterrence, { plan, shortfall, rounding }: Reading): number {
  if (system.form !== 'listed')
    return Math.max(0, shortfall - rounding) * costs.reduce((sum, cost) => (cost < Infinity ? sum + cost : sum), 0);
  return system.sets.reduce((sum, { elements, requirement }) => {
    if (requirement <= NOISE || elements.length === 0) return sum;
    const cheapest = elements.reduce((least, element) => Math.min(least, costs[element]), Infinity);
    return sum + cheapest * Math.max(0, requirement - hitChance(plan, elements));
  }, 0);
}

function boundShortfall(
  costs: Float64Array,
  budget: number,
  { payoffs, certificate }: DeterrenceResult,
  { findings, plan, cost, shortfall, rounding, sets, asked, stake }: Reading,
  tools: Tools,
): Bracket {
  const scale = shortfall + rounding / EXACT_GAP;
  findings.atMost(stake, 1, 1, "The attacker's total probability");
  const price = (certificate.budgetPrice ?? 0) * markup(budget);
  const resolution = 10 * CLOSED_GAP * scale;
  const beforeDefence = asked - price * budget;
  const stakes = { sets, priceOf: (element: number) => price * costs[element] };
  const gain = bestInspectionGain(stakes, beforeDefence - shortfall + resolution, tools, resolution);
  const lower = (beforeDefence - gain) / Math.max(1, stake);
  const upper = shortfall + chanceOverBudget(plan, costs, cost - budget);
  const gap = Math.max(0, upper - lower);
  // The payoff may lie anywhere between bounds that rounding alone keeps apart.
  const payoffScale = scale + Math.min(1, gap / EXACT_GAP);
  findings.equal(payoffs.attacker, shortfall, payoffScale, "The attacker's payoff");
  findings.equal(payoffs.defender, -payoffs.attacker, 0, "The defender's payoff");
  return { findings, lower, upper, gap, scale, stake };
}

/** How much probability the plan must give up to save `excess`. No set loses more than that. */
function chanceOverBudget(plan: Plan, costs: Float64Array, excess: number): number {
  let [unsaved, chance] = [excess, 0];
  for (const element of [...plan.keys()].sort((a, b) => costs[b] - costs[a])) {
    if (unsaved <= 0 || costs[element] === 0) break;
    const given = Math.min(hitChance(plan, [element]), unsaved / costs[element]);
    unsaved -= given * costs[element];
    chance += given;
  }
  return chance;
}
