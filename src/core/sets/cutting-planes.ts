/**
 * Problem: a linear program over the marginals that satisfy (⋆), where only an oracle knows the sets.
 * Invariant: the program holds the sets found so far, so its optimum is a bound. Once the oracle finds no new set that
 *   the optimum violates, it is the true one. No set joins twice, so it ends.
 * Cost: one LP and one oracle call a round.
 * Source: Dantzig, Fulkerson and Johnson (1954), in place of the ellipsoid method.
 */
import { listedCover } from '../deterrence/covers.js';
import { largest, MODEL_SCALE, type Model, optimumOf, type Term } from '../lp/program.js';
import { LP_PRECISION, NOISE } from '../tolerances.js';
import type { ColumnTools } from './column-generation.js';
import { type Cover, keyOf, type RequiredSet, violation } from './system.js';

const MOST_HALVINGS = 4;

/** If some set's violation is above `level`, then so is that of one of these. */
export type Separation = (x: Float64Array, level: number) => readonly (RequiredSet | undefined)[];

/**
 * An LP's optimum jumps from corner to corner, and the sets that it violates are mostly of no use. This also names
 * those that are violated halfway to a point that satisfies all (Ben-Ameur and Neto, 2007).
 */
export function fromInside(separate: Separation): Separation {
  let inside: Float64Array | undefined;
  return (x, level) => {
    const sets = separate(x, level);
    for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      const halfway = x.map((amount, element) => (amount + (inside?.[element] ?? 1)) / 2);
      const deeper = separate(halfway, level).filter((set) => violation(set, halfway) > level + NOISE);
      if (deeper.length > 0) return deeper.some((set) => violation(set, x) > level + LP_PRECISION) ? deeper : sets;
      inside = halfway;
    }
    return sets;
  };
}

/** Keeps the sets that it has found for later programs. */
export class CuttingPlanes {
  private readonly found = new Map<string, RequiredSet>();

  constructor(private readonly separate: Separation) {}

  /** `solveWith` is given the sets that it has not had yet. */
  optimum<S extends { marginals: Float64Array }>(
    solveWith: (sets: readonly RequiredSet[]) => S | undefined,
    level = 0,
  ): S | undefined {
    for (let added = [...this.found.values()]; ; ) {
      const solution = solveWith(added);
      if (!solution) return undefined;
      added = [];
      for (const set of this.separate(solution.marginals, level)) {
        if (!set || violation(set, solution.marginals) <= level + NOISE || this.found.has(keyOf(set))) continue;
        this.found.set(keyOf(set), set);
        added.push(set);
      }
      if (added.length === 0) return solution;
    }
  }

  /** A vertex of least cost for π − level. Without a model, each round starts anew, more slowly and more finely. */
  cover(costs: Float64Array, level: number, tools: ColumnTools): Cover {
    const sets: RequiredSet[] = [];
    if (!tools.withModel) {
      return this.optimum((added) => {
        tools.poll();
        for (const set of added) sets.push(set);
        return listedCover(sets, costs, level, tools);
      }, level) as Cover;
    }
    const unit = (largest(costs) || 1) / MODEL_SCALE;
    const variables = Array.from(costs, (cost) => (cost < Infinity ? { objective: cost / unit } : { max: 0 }));
    function solveOn(model: Model, added: readonly RequiredSet[]): Cover {
      for (const set of added.filter(({ requirement }) => requirement - level > NOISE)) {
        sets.push(set);
        model.addRow({ terms: set.elements.map((e): Term => [e, 1]), min: (set.requirement - level) * MODEL_SCALE });
      }
      if (sets.length === 0) return { marginals: new Float64Array(costs.length), packing: [] };
      const solution = model.solve({ seconds: tools.secondsLeft() });
      tools.poll();
      const { values, duals } = optimumOf(solution);
      return {
        marginals: values.map((value) => (value > NOISE ? Math.min(1, value / MODEL_SCALE) : 0)),
        packing: sets.flatMap((set, i) => (duals[i] > 0 ? [{ ...set, weight: duals[i] * unit }] : [])),
      };
    }
    return tools.withModel(
      { goal: 'minimise', variables, rows: [] },
      (model) => this.optimum((added) => solveOn(model, added), level) as Cover,
    );
  }
}
