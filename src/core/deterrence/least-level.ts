/**
 * Problem: the least level V such that the requirements π − V can be met within a budget, and a mixture of sets that
 *   earns the attacker V against every defence within that budget.
 * Invariant: the least cost is convex and piecewise linear in V, and a packing is a tangent to it. Following tangents
 *   from below never overshoots, and the last one, scaled to sum 1, is the attacker's strategy.
 * Cost: one cover for each piece visited; a handful in practice. The level rises in each round, or it is the last.
 * Source: the discrete Newton method (Dinkelbach, 1967).
 */
import type { Cover, RequiredSet } from '../sets/system.js';
import { NOISE } from '../tolerances.js';

/** The packing is the attacker's strategy: its weights are probabilities, and it is empty when no attack pays. */
export interface Stalemate extends Cover {
  /** What one more unit of budget would take from the attacker. */
  readonly budgetPrice: number;
}

function costOf(costs: Float64Array, marginals: Float64Array): number {
  return marginals.reduce((sum, marginal, element) => (marginal > 0 ? sum + marginal * costs[element] : sum), 0);
}

/**
 * `unguarded` is the set without elements that requires most, if one requires anything. The marginals may be past the
 * budget by rounding.
 */
export function leastLevel(
  coverAt: (level: number) => Cover,
  costs: Float64Array,
  budget: number,
  unguarded?: RequiredSet,
): Stalemate {
  let level = unguarded?.requirement ?? 0;
  let attack = unguarded ? [{ ...unguarded, weight: 1 }] : [];
  for (let budgetPrice = 0; ; ) {
    const { marginals, packing } = coverAt(level);
    const cost = costOf(costs, marginals);
    const volume = packing.reduce((sum, { weight }) => sum + weight, 0);
    const rise = (cost - budget) / volume;
    if (!(rise > NOISE && rise < Infinity)) return { marginals, packing: attack, budgetPrice };
    level += rise;
    budgetPrice = 1 / volume;
    attack = packing.map((set) => ({ ...set, weight: set.weight / volume }));
  }
}
