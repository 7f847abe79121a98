/**
 * Problem: optimise over the coverages that teams with posts can reach, which are too many to list.
 * Invariant: the LP's coverage is a mixture of the assignments found so far. Its duals weigh the targets. No assignment
 *   weighs more than the limit that comes back, so the optimum over all of them is at most `bound`.
 * Cost: NP-hard. Local search finds most assignments, and an integer program the last.
 * Source: column generation, as in Jain, Kardeş, Kiekintveld, Ordóñez and Tambe (AAAI 2010).
 */
import type { Model, ModelSolution, Term, WithModel } from '../lp/program.js';
import { sumOver } from '../sets/system.js';
import type { Draw } from '../strategy/stack.js';
import { LP_PRECISION, NOISE } from '../tolerances.js';
import { type Assignment, bestAssignment, climb, coveredBy, quickBound } from './post-search.js';
import type { CoverLimit, Staffing } from './problem.js';

const MOST_STARTS = 20;
/** From this many new assignments on, the last basis is of little use. */
const MANY_NEW = 150;

export interface Optimised {
  readonly solution: ModelSolution;
  readonly bound: number;
  readonly limit: CoverLimit;
}

export interface Effort {
  readonly secondsLeft: () => number;
  /** Told each solution. An objective that is known to stay at or below what it returns is not pursued. */
  readonly onSolution?: (solution: ModelSolution) => number;
}

export class PostColumns {
  private readonly links: number[];
  private readonly whole: number;
  private readonly assignments = new Map<number, Assignment>();
  private readonly known = new Set<string>();
  private solvedWith = 0;

  /** The first variables of `model`, which maximises, are the coverages of the targets. */
  constructor(
    private readonly staffing: Staffing,
    targetCount: number,
    private readonly model: Model,
    private readonly withModel: WithModel,
  ) {
    this.links = Array.from({ length: targetCount }, (_, target) =>
      model.addRow({ terms: [[target, 1]], min: 0, max: 0 }),
    );
    this.whole = model.addRow({ terms: [], min: 1, max: 1 });
    this.add([]);
  }

  add(assignment: Assignment): boolean {
    const covered = [...coveredBy(this.staffing, assignment)].sort((a, b) => a - b);
    if (this.known.size === this.known.add(`${covered}`).size) return false;
    const column = covered.map((target): Term => [this.links[target], -1]);
    this.assignments.set(this.model.addVariable({}, [...column, [this.whole, 1]]), assignment);
    return true;
  }

  /** Each draw's elements are posts. */
  drawsOf({ values }: ModelSolution): Draw[] {
    const draws = Array.from(this.assignments, ([variable, elements]) => ({ elements, probability: values[variable] }));
    return draws.filter(({ probability }) => probability > 0);
  }

  /** Nothing if time is up, or the LP fails, before a bound is known. */
  optimise({ secondsLeft, onSolution }: Effort): Optimised | undefined {
    const { staffing } = this;
    for (let round = 0; secondsLeft() > 0; round++) {
      const interior = this.known.size - this.solvedWith >= MANY_NEW;
      this.solvedWith = this.known.size;
      const solution = this.model.solve({ seconds: secondsLeft(), interior });
      if (solution.status !== 'optimal') break;
      const enough = onSolution?.(solution) ?? -Infinity;
      const weights = Float64Array.from(this.links, (row) =>
        Math.abs(solution.duals[row]) > NOISE ? solution.duals[row] : 0,
      );
      const price = solution.duals[this.whole];
      const boundedBy = (most: number): Optimised => ({
        solution,
        bound: solution.objective + Math.max(0, most - price),
        limit: { weights, most },
      });
      const quick = boundedBy(quickBound(staffing, weights));
      if (quick.bound <= Math.max(enough, solution.objective + LP_PRECISION)) return quick;

      const adopt = (start: Assignment): boolean => {
        const found = climb(staffing, weights, start);
        return sumOver(weights, coveredBy(staffing, found)) > price + LP_PRECISION && this.add(found);
      };
      const played = this.drawsOf(solution);
      const stride = Math.ceil(played.length / MOST_STARTS);
      const starts = played.filter((_, i) => (i + round) % stride === 0).map(({ elements }) => elements);
      if ([[], ...starts].filter(adopt).length > 0) continue;
      const { best, bound } = bestAssignment(staffing, weights, this.withModel, secondsLeft());
      const exact = boundedBy(Math.min(bound, quick.limit.most));
      if (exact.bound <= enough || !adopt(best)) return exact;
    }
    return undefined;
  }
}
