/** Confirms that each type's attack is its best, and what a result or an audit says follows from that. */
import type { AttackerType, Payoffs } from '../../core/targets/problem.js';
import { EXACT_GAP, LAST_DIGITS, SLIVER } from '../../core/tolerances.js';
import type { Audit } from '../../model/audit.js';
import { quote } from '../../model/wording.js';
import type { Findings } from '../proof/findings.js';
import type { TargetsReduction } from './reduce.js';

export const payoff = ({ covered, uncovered }: Payoffs, target: number, coverage: number, base = 0): number =>
  coverage * (covered[target] - base) + (1 - coverage) * (uncovered[target] - base);
export const swing = ({ covered, uncovered }: Payoffs, target: number): number =>
  Math.abs(uncovered[target] - covered[target]);

export function highest(count: number, measure: (target: number) => number): number {
  let most = -Infinity;
  for (let target = 0; target < count; target++) most = Math.max(most, measure(target));
  return most;
}

export interface Outcome {
  readonly value: number;
  /** On which to compare payoffs with `value`. */
  readonly scale: number;
}

export interface Attacks {
  /** By type. */
  readonly attacked: number[];
  readonly attacker: Outcome;
  readonly defender: Outcome;
  /** What the attackers could gain, on average, by choosing otherwise. */
  readonly regret: number;
}

/** What a player gets from the attack, and how far rounding may move what it gets at any target. */
export function outcomeFor(
  payoffs: Payoffs,
  attacked: number,
  coverage: Float64Array,
): Outcome & { doubt(target: number): number } {
  const { covered, uncovered } = payoffs;
  const value = payoff(payoffs, attacked, coverage[attacked]);
  const smallest = -highest(coverage.length, (t) =>
    Math.max(-Math.abs(covered[t] || Infinity), -Math.abs(uncovered[t] || Infinity)),
  );
  // Nothing is small beside a value of 0, so the player's smallest payoff stands in for it.
  const isZero = Math.abs(value) <= SLIVER * highest(coverage.length, (target) => swing(payoffs, target));
  const most = (EXACT_GAP * Math.max(Math.abs(value), isZero ? smallest : 0)) / 2;
  // A sliver of coverage is forgiven only where it is small beside the value; the 14th decimal always is.
  const doubt = (target: number): number =>
    Math.min(SLIVER * swing(payoffs, target), most) + 4 * LAST_DIGITS * swing(payoffs, target);
  return { value, doubt, scale: Math.abs(value) + doubt(attacked) / EXACT_GAP };
}

/** Confirms that no attack is better, or as good and kinder to the defender. */
function checkAttack(
  type: AttackerType,
  coverage: Float64Array,
  attacked: number,
  findings: Findings,
): Omit<Attacks, 'attacked'> {
  const attacker = outcomeFor(type.attacker, attacked, coverage);
  const defender = outcomeFor(type.defender, attacked, coverage);
  const base = type.attacker.covered[attacked];
  const own = payoff(type.attacker, attacked, coverage[attacked], base);
  const gain = (target: number): number => payoff(type.attacker, target, coverage[target], base) - own;
  const regret = highest(coverage.length, gain);
  if (!(highest(coverage.length, (target) => gain(target) - attacker.doubt(target)) <= attacker.doubt(attacked))) {
    findings.fault(`The payoff of the best attack is ${attacker.value + regret}, above ${attacker.value}.`);
  }
  const kindest = highest(coverage.length, (target) =>
    gain(target) < regret ? -Infinity : payoff(type.defender, target, coverage[target]) - defender.doubt(target),
  );
  findings.atMost(kindest, defender.value, defender.scale, "The defender's payoff from an attack that is as good");
  return { attacker, defender, regret };
}

/** Nothing if the attacks named are not the game's. */
export function checkAttacks(
  reduction: TargetsReduction,
  coverage: Float64Array,
  { attacker: stated, payoffs, exposure }: Pick<Audit, 'attacker' | 'payoffs' | 'exposure'>,
  findings: Findings,
): Attacks | undefined {
  const { game, ground, problem } = reduction;
  const { types } = problem;
  const attacked = (stated.types ?? [stated]).map(({ target }) => (target === undefined ? -1 : ground.find(target)));
  const namesTypes =
    JSON.stringify(stated.types?.map(({ id }) => id)) === JSON.stringify(game.attackers?.map(({ id }) => String(id)));
  const top = Math.max(...types.map(({ probability }) => probability));
  const isLikeliest =
    stated.types?.some(({ target }, type) => target === stated.target && types[type]?.probability === top) ?? true;
  if (attacked.some((target) => target < 0) || !namesTypes || !isLikeliest) {
    findings.fault('The attacked target is not in the game, or the types of attacker are not its own.');
    return undefined;
  }
  const each = types.map((type, k) => checkAttack(type, coverage, attacked[k], findings));
  const mean = (of: (attack: (typeof each)[number]) => number): number =>
    each.reduce((sum, attack, type) => sum + types[type].probability * of(attack), 0);
  const [attacker, defender] = (['attacker', 'defender'] as const).map((player) => {
    const outcome = { value: mean((attack) => attack[player].value), scale: mean((attack) => attack[player].scale) };
    findings.equal(payoffs[player], outcome.value, outcome.scale, `The ${player}'s payoff`);
    return outcome;
  });

  if (exposure && exposure.length !== coverage.length) findings.fault('"exposure" does not list each target once.');
  else
    exposure?.forEach(({ target: id, caught, gain }, target) => {
      const { id: own, detection = 1 } = game.targets[target];
      const best = highest(types.length, (type) => payoff(types[type].attacker, target, coverage[target]));
      const widest = highest(types.length, (type) => swing(types[type].attacker, target));
      const holds =
        id === String(own) &&
        Math.abs(caught - detection * coverage[target]) <= SLIVER &&
        Math.abs(gain - best) <= EXACT_GAP * Math.abs(best) + 4 * LAST_DIGITS * widest;
      if (!holds) findings.fault(`The exposure of ${quote(String(own))} is not what the plan gives.`);
    });
  return { attacked, attacker, defender, regret: mean(({ regret }) => regret) };
}
