/** Two proven bounds on the value of a deterrence or coverage game, and what a result may claim on them. */
import type { Bounds } from '../../core/search.js';
import { EXACT_GAP, LAST_DIGITS } from '../../core/tolerances.js';
import type { Ground } from '../../model/ground.js';
import type { Defender, Verdict } from '../../model/result.js';
import type { Findings } from './findings.js';
import { checkSpending, hitChance, type Plan, readPlan } from './plan.js';

export interface Bracket extends Bounds {
  readonly findings: Findings;
  readonly gap: number;
  /** The game's own value, or where that is next to 0, the least that can be told from it. */
  readonly scale: number;
  /** The sum of the attacker's weights on sets. */
  readonly stake: number;
}

/** The verdict on the plan and its proof, and on what `stated` says of them. */
export function verdictOn({ findings, gap, scale, stake }: Bracket, stated?: Pick<Verdict, 'gap' | 'exact'>): Verdict {
  const exact = gap <= EXACT_GAP * scale;
  if (stated) {
    // A gap that is overstated by the rounding of a coarser check is still true.
    const isModest = stated.gap > gap && stated.gap <= gap + EXACT_GAP * (1 + stake);
    findings.certificate(isModest ? { ...stated, gap } : stated, { gap, exact }, Math.max(scale, gap));
  }
  return findings.verdict(gap, exact);
}

/**
 * Any price gives a bound. One just above the stated price keeps a dear element that breaks even from showing its
 * rounding as a gain. Without a budget to pay it on, it can be a good deal higher.
 */
export function markup(budget?: number): number {
  return 1 + (budget === 0 ? EXACT_GAP : 10 * LAST_DIGITS);
}

/** `cost` is that of the intervals, which are what draws follow. */
export function readDefender(
  defender: Defender,
  ground: Ground,
  { costs, budget }: { costs: Float64Array; budget?: number },
  findings: Findings,
): { plan: Plan; cost: number } {
  const plan = readPlan(defender, ground, findings);
  const stated = checkSpending(plan, costs, defender.expectedCost, budget, findings).cost;
  findings.equal(defender.expectedCost, stated, stated, 'The expected cost');
  return {
    plan,
    cost: [...plan.keys()].reduce((sum, element) => sum + costs[element] * hitChance(plan, [element]), 0),
  };
}
