/**
 * Problem: the defender's best coverage, given the target that each type of attacker is to choose (a profile).
 * Invariant: variable t is the coverage of target t. Each type has a level that no attack exceeds, and that its own
 *   target reaches. One slack, at a high price, lets attacks exceed their levels, so that the LP always has an optimum
 *   and duals. What the teams can cover is for the caller to add.
 * Cost: an LP with a row for each type and target, which keeps its basis from one profile to the next.
 * Source: the multiple LPs of Conitzer and Sandholm (EC 2006), on marginals.
 */
import type { Model, ModelSolution, Term } from '../lp/program.js';
import { payoffAt, rebased, swingOf, type TargetsProblem } from './problem.js';

/** By type: the target that it attacks. */
export type Profile = readonly number[];

export class ProfileLp {
  readonly slack: number;
  /** By type and target: a row that holds the attack to the level, and what makes it up. */
  private readonly holds: { row: number; terms: Term[]; limit: number }[][];
  private readonly levels: { variable: number; unit: number; base: number }[] = [];
  /** The rows that make an attack reach its level, by the row that holds it. */
  private readonly reaches = new Map<number, number>();
  private profile: Profile = [];
  /** The defender's payoff is `offset + unit · objective`. */
  private offset = 0;
  unit = 1;

  /** `model` is empty, and maximises. */
  constructor(
    private readonly problem: TargetsProblem,
    readonly model: Model,
  ) {
    problem.most.forEach((max, target) => {
      model.addVariable({ min: problem.least[target], max });
    });
    this.slack = model.addVariable({ objective: -1 });
    this.holds = problem.types.map(({ attacker: given }) => {
      const attacker = rebased(given);
      const swings = problem.most.map((_, target) => swingOf(attacker, target));
      const unit = swings.toSorted()[swings.length >> 1] || 1;
      const variable = model.addVariable({ min: -Infinity });
      this.levels.push({ variable, unit, base: given.covered[0] - attacker.covered[0] });
      return Array.from(swings, (swing, target) => {
        const terms: Term[] = [
          [target, Math.sign(swing)],
          [variable, unit / (swing || unit)],
        ];
        const limit = attacker.uncovered[target] / (swing || unit);
        return { row: model.addRow({ terms: [...terms, [this.slack, 1]], min: limit }), terms, limit };
      });
    });
  }

  aimAt(profile: Profile, slackPrice: number): void {
    const { model, problem } = this;
    this.profile.forEach((target, type) => {
      model.setObjective(target, 0);
      model.setRowBounds(this.reaches.get(this.holds[type][target].row) as number, {});
    });
    this.profile = profile;
    const worth = new Map<number, number>();
    this.offset = 0;
    profile.forEach((target, type) => {
      const { probability, defender } = problem.types[type];
      const { row, terms, limit } = this.holds[type][target];
      if (!this.reaches.has(row)) this.reaches.set(row, model.addRow({ terms }));
      model.setRowBounds(this.reaches.get(row) as number, { max: limit });
      worth.set(target, (worth.get(target) ?? 0) + probability * swingOf(defender, target));
      this.offset += probability * payoffAt(defender, target, 0);
    });
    this.unit = Math.max(0, ...worth.values()) || 1;
    for (const [target, gain] of worth) model.setObjective(target, gain / this.unit);
    model.setObjective(this.slack, -slackPrice);
  }

  payoffOf(objective: number): number {
    return this.offset + this.unit * objective;
  }

  /**
   * From now on the LP keeps `least` at every target and the profile's own at exactly that, and lowers the best of the
   * other attacks. The function returned sets aside those that a solution cannot lower, and says if any are left.
   */
  aimAtNextBest(profile: Profile, least: Float64Array): (solution: ModelSolution) => boolean {
    const { model, problem } = this;
    this.aimAt([], 0);
    model.setBounds(this.slack, { max: 0 });
    const { unit, base } = this.levels[0];
    const worst = model.addVariable({ objective: -1, min: -Infinity });
    for (const level of this.levels) {
      const terms: Term[] = [
        [worst, 1],
        [level.variable, -level.unit / unit],
      ];
      model.addRow({ terms, min: (level.base - base) / unit });
    }
    const open = new Set(least.keys());
    const settle = (target: number, min: number, max = problem.most[target]): void => {
      model.setBounds(target, { min: Math.min(min, max), max });
      for (const holds of this.holds) model.setRowBounds(holds[target].row, {});
      open.delete(target);
    };
    least.forEach((min, target) => {
      if (profile.includes(target) || problem.most[target] === 0) settle(target, min, min);
      else model.setBounds(target, { min: Math.min(1, min), max: 1 });
    });
    return ({ values, duals }) => {
      const blocking = [...open].filter((target) => this.holds.some((holds) => duals[holds[target].row] < 0));
      for (const target of blocking) settle(target, values[target]);
      return blocking.length > 0 && open.size > 0;
    };
  }
}
