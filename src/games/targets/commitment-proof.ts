/**
 * Problem: show that no coverage within some limits gives the defender more than a bound, against several types.
 * Invariant: the space of the types' best payoffs is searched depth first. In a cell of it, each target needs a least
 *   coverage, and an attacked one can have only so much, which rules out most choices of a target for each type. A
 *   choice that survives many cells gets an LP on glpk.js. This follows the solver's idea, but none of its code.
 * Cost: NP-hard, so the work is capped.
 * Source: branch and bound; the LP of Conitzer and Sandholm (EC 2006).
 */
import {
  largest,
  OBJECTIVE_SCALE,
  PROBABILITY_SCALE,
  type ProgramSolver,
  type Row,
  type Term,
  type Variable,
} from '../../core/lp/program.js';
import type { CoverLimit, TargetsProblem } from '../../core/targets/problem.js';
import { NOISE } from '../../core/tolerances.js';
import { highest, payoff, swing } from './attack-proof.js';

const CELLS_BEFORE_AN_LP = 100;
/** In visits to a target: some tens of seconds. */
const MOST_WORK = 2e9;
const WORK_OF_A_ROW = 5000;

/** By type: the least and the most that its best attack gains. */
type Cell = readonly (readonly [low: number, high: number])[];

/** A payoff above `bound` that the limits allow; false if there is none; nothing if that takes too much work. */
export function commitmentAbove(
  problem: TargetsProblem,
  limits: readonly CoverLimit[],
  bound: number,
  solve: ProgramSolver,
): number | false | undefined {
  const { types, least, most } = problem;
  const count = least.length;
  const whole: Cell = types.map(({ attacker }) => [
    highest(count, (target) => payoff(attacker, target, most[target])),
    highest(count, (target) => payoff(attacker, target, least[target])),
  ]);
  const survived = new Map<string, number>();
  const isCleared = (choice: readonly number[]): boolean => (survived.get(`${choice}`) ?? 0) >= CELLS_BEFORE_AN_LP;
  const cells = [whole];
  for (let work = 0, cell = cells.pop(); cell; cell = cells.pop()) {
    work += count * (2 * types.length + limits.length);
    if (work > MOST_WORK) return undefined;
    const choice = hopefulChoice(optionsIn(cell, problem, limits), bound, isCleared);
    if (!choice) continue;
    survived.set(`${choice}`, 1 + (survived.get(`${choice}`) ?? 0));
    if (isCleared(choice)) {
      work += WORK_OF_A_ROW * count * types.length;
      const best = bestFor(choice, problem, limits, solve);
      if (best === undefined || best > bound) return best;
    }
    const shares = cell.map(
      ([low, high], k) => (types[k].probability * (high - low)) / (whole[k][1] - whole[k][0] || 1),
    );
    const widest = shares.indexOf(Math.max(...shares));
    const [low, high] = cell[widest];
    const middle = low + (high - low) / 2;
    if (low < middle && middle < high) cells.push(cell.with(widest, [low, middle]), cell.with(widest, [middle, high]));
    else cells.push(cell);
  }
  return false;
}

/** By type: the targets that it may attack, each with the most that this can give the defender, best first. */
function optionsIn(
  cell: Cell,
  { types, least, most }: TargetsProblem,
  limits: readonly CoverLimit[],
): [target: number, worth: number][][] {
  const needed = least.slice();
  types.forEach(({ attacker }, type) => {
    for (let target = 0; target < needed.length; target++) {
      const share = (attacker.uncovered[target] - cell[type][1]) / swing(attacker, target);
      if (share > needed[target]) needed[target] = Math.min(share, most[target]);
    }
  });
  const isBeyond = ({ weights, most: limit }: CoverLimit): boolean =>
    weights.reduce((sum, weight, t) => sum + weight * (weight < 0 ? most[t] : needed[t]), 0) >
    limit + NOISE * (1 + Math.abs(limit));
  if (limits.some(isBeyond)) return [[]];
  return types.map(({ attacker, defender, probability }, type) => {
    const options: [number, number][] = [];
    for (let target = 0; target < needed.length; target++) {
      const share = (attacker.uncovered[target] - cell[type][0]) / swing(attacker, target);
      const allowed = Number.isNaN(share) ? most[target] : Math.min(share, most[target]);
      if (allowed + NOISE >= needed[target])
        options.push([target, probability * payoff(defender, target, Math.max(0, allowed))]);
    }
    return options.sort((a, b) => b[1] - a[1]);
  });
}

function hopefulChoice(
  options: readonly [number, number][][],
  bound: number,
  isCleared: (choice: readonly number[]) => boolean,
  chosen: readonly number[] = [],
): readonly number[] | undefined {
  if (chosen.length === options.length) return isCleared(chosen) ? undefined : chosen;
  const later = options.slice(chosen.length + 1).reduce((sum, [first]) => sum + (first?.[1] ?? -Infinity), 0);
  for (const [target, worth] of options[chosen.length]) {
    if (!(worth + later > bound)) break;
    const choice = hopefulChoice(options, bound - worth, isCleared, [...chosen, target]);
    if (choice) return choice;
  }
  return undefined;
}

/** The defender's best payoff when each type attacks as chosen. Nothing if the LP fails. */
function bestFor(
  choice: readonly number[],
  { types, least, most }: TargetsProblem,
  limits: readonly CoverLimit[],
  solve: ProgramSolver,
): number | undefined {
  const gains = new Float64Array(least.length);
  const rows = limits.map(({ weights, most: limit }): Row => {
    const top = largest(weights.map(Math.abs));
    const terms = Array.from(weights, (weight, target): Term => [target, weight / top]).filter(
      ([, weight]) => weight !== 0,
    );
    return { terms, max: (PROBABILITY_SCALE * limit) / top };
  });
  types.forEach(({ attacker, defender, probability }, type) => {
    const own = choice[type];
    gains[own] += probability * swing(defender, own);
    for (let other = 0; other < least.length; other++) {
      const unit =
        Math.sqrt(swing(attacker, own) * swing(attacker, other)) || swing(attacker, own) + swing(attacker, other) || 1;
      const terms: Term[] = [
        [other, swing(attacker, other) / unit],
        [own, -swing(attacker, own) / unit],
      ];
      if (other !== own)
        rows.push({ terms, min: (PROBABILITY_SCALE * (attacker.uncovered[other] - attacker.uncovered[own])) / unit });
    }
  });
  const top = largest(gains) || 1;
  const variables = Array.from(
    gains,
    (gain, t): Variable => ({
      objective: (OBJECTIVE_SCALE * gain) / top,
      min: PROBABILITY_SCALE * least[t],
      max: PROBABILITY_SCALE * most[t],
    }),
  );
  const { status, values } = solve({ goal: 'maximise', variables, rows });
  if (status !== 'optimal') return status === 'infeasible' ? -Infinity : undefined;
  return types.reduce(
    (sum, { defender, probability }, type) =>
      sum + probability * payoff(defender, choice[type], values[choice[type]] / PROBABILITY_SCALE),
    0,
  );
}
