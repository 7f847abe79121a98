/** The game on independent targets: the defender commits to a coverage, and each type of attacker picks a target. */
import { EXACT_GAP, LAST_DIGITS, SLIVER } from '../tolerances.js';

/** By target. */
export interface Payoffs {
  readonly covered: Float64Array;
  readonly uncovered: Float64Array;
}

/** Covering a target helps the defender and hurts the attacker, or changes nothing for either. */
export interface AttackerType {
  readonly probability: number;
  readonly attacker: Payoffs;
  readonly defender: Payoffs;
}

/** By target: the coverage that the rules allow. `most` is 0 or 1. */
export interface CoverageRules {
  readonly least: Float64Array;
  readonly most: Float64Array;
}

/** What one team of a group can cover at once. */
export interface Post {
  readonly group: number;
  readonly targets: readonly number[];
}

export interface Staffing {
  /** By group. */
  readonly counts: readonly number[];
  readonly posts: readonly Post[];
}

export interface TargetsProblem extends CoverageRules {
  readonly types: readonly AttackerType[];
  readonly teams: number;
  /** Absent where each team may take any one target. */
  readonly staffing?: Staffing;
}

/** No draw covers targets whose weights add up to more than `most`, so no coverage does. */
export interface CoverLimit {
  readonly weights: Float64Array;
  readonly most: number;
}

export function payoffAt({ covered, uncovered }: Payoffs, target: number, coverage: number): number {
  return coverage * covered[target] + (1 - coverage) * uncovered[target];
}

export function swingOf({ covered, uncovered }: Payoffs, target: number): number {
  return Math.abs(uncovered[target] - covered[target]);
}

/** The coverage that holds the attacker to `level` at a target. It may be above 1. */
export function coverageFor({ covered, uncovered }: Payoffs, level: number, target: number): number {
  return uncovered[target] > level ? (uncovered[target] - level) / (uncovered[target] - covered[target]) : 0;
}

/** The attacker's best payoff against a coverage. */
export function levelAt(attacker: Payoffs, coverage: Float64Array): number {
  let level = -Infinity;
  for (let target = 0; target < coverage.length; target++)
    level = Math.max(level, payoffAt(attacker, target, coverage[target]));
  return level;
}

/** Measured from the largest covered payoff, so that a large part that all payoffs share costs no digits. */
export function rebased({ covered, uncovered }: Payoffs): Payoffs {
  const base = covered.reduce((most, payoff) => Math.max(most, payoff), -Infinity);
  return { covered: covered.map((payoff) => payoff - base), uncovered: uncovered.map((payoff) => payoff - base) };
}

/** What a player gets, on average over the types, from an attack by each. */
export function meanPayoff(
  types: readonly AttackerType[],
  player: 'attacker' | 'defender',
  attacked: readonly number[],
  coverage: Float64Array,
): number {
  return types.reduce(
    (sum, type, k) => sum + type.probability * payoffAt(type[player], attacked[k], coverage[attacked[k]]),
    0,
  );
}

/** The size of the attacker's best payoff. If that is 0 but for a sliver, its smallest payoff stands in. */
function valueAtStake(attacker: Payoffs, coverage: Float64Array): number {
  let [best, smallest, widest] = [-Infinity, Infinity, 0];
  for (let target = 0; target < coverage.length; target++) {
    const [covered, uncovered] = [attacker.covered[target], attacker.uncovered[target]];
    best = Math.max(best, payoffAt(attacker, target, coverage[target]));
    smallest = Math.min(smallest, Math.abs(covered || Infinity), Math.abs(uncovered || Infinity));
    widest = Math.max(widest, uncovered - covered);
  }
  return Math.max(Math.abs(best), Math.abs(best) <= SLIVER * widest ? smallest : 0);
}

/** Whether a sliver of coverage is worth something at some target, beside the value at stake. */
export function sliversCount(attacker: Payoffs, coverage: Float64Array): boolean {
  const negligible = EXACT_GAP * valueAtStake(attacker, coverage);
  return coverage.some((share, t) => share > 0 && SLIVER * (attacker.uncovered[t] - attacker.covered[t]) > negligible);
}

/** Payoffs are tied if a sliver of coverage parts them, and they are also close beside the value at stake. */
export function attackedTarget({ attacker, defender }: AttackerType, coverage: Float64Array): number {
  const shifted = rebased(attacker);
  const value = valueAtStake(attacker, coverage);
  function gain(target: number, side: number): number {
    const swing = attacker.uncovered[target] - attacker.covered[target];
    const doubt = Math.min(SLIVER * swing, (EXACT_GAP * value) / 2) + 2 * LAST_DIGITS * swing;
    return payoffAt(shifted, target, coverage[target]) + side * doubt;
  }
  const assured = coverage.reduce((most, _, target) => Math.max(most, gain(target, -1)), -Infinity);
  let [attacked, kindest] = [0, -Infinity];
  for (let target = 0; target < coverage.length; target++) {
    const outcome = payoffAt(defender, target, coverage[target]);
    if (outcome > kindest && gain(target, 1) >= assured) [attacked, kindest] = [target, outcome];
  }
  return attacked;
}
