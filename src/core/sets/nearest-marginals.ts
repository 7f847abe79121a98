/**
 * Problem: move marginals by at most `tolerance` each so that they satisfy (⋆) and add up to `size`. First the
 *   largest move is made as small as it can be, then the sum of the moves. A 0 or a 1 moves only if nothing else helps.
 * Invariant: the unknowns are each element's rise and fall, in units of the tolerance.
 * Cost: two LPs, with their rows from cutting-planes.ts.
 * Source: none.
 */
import { optimumOf, type Row, type Term, type Variable, type WithModel } from '../lp/program.js';
import type { ColumnTools } from './column-generation.js';
import { CuttingPlanes, type Separation } from './cutting-planes.js';
import { sumOver, violation } from './system.js';

export interface Leeway {
  readonly marginals: Float64Array;
  /** By element: Infinity for one that cannot be drawn. */
  readonly costs: Float64Array;
  readonly tolerance: number;
  readonly size?: number;
}

/** Nothing if the tolerance is too small. `tools` must have a model. */
export function nearestMarginals(leeway: Leeway, separate: Separation, tools: ColumnTools): Float64Array | undefined {
  const { marginals, costs, tolerance, size } = leeway;
  const planes = new CuttingPlanes(separate);
  const elements = [...marginals.keys()];
  const unit = Math.min(tolerance, 1 / marginals.length);
  const change = (members: readonly number[]): Term[] =>
    members.flatMap((e): Term[] => [
      [2 * e, 1],
      [2 * e + 1, -1],
    ]);
  const lacking = size === undefined ? 0 : (size - sumOver(marginals, elements)) / unit;
  const sizeRows = size === undefined ? [] : [{ terms: change(elements), min: lacking, max: lacking }];

  function solve(variables: Variable[], rows: Row[]): { marginals: Float64Array; objective: number } | undefined {
    return (tools.withModel as WithModel)({ goal: 'minimise', variables, rows: [...rows, ...sizeRows] }, (model) =>
      planes.optimum((sets) => {
        for (const set of sets) model.addRow({ terms: change(set.elements), min: violation(set, marginals) / unit });
        const solution = model.solve({ seconds: tools.secondsLeft() });
        tools.poll();
        if (solution.status === 'infeasible') return undefined;
        const { values, objective } = optimumOf(solution);
        const moved = marginals.map((marginal, e) => marginal + unit * (values[2 * e] - values[2 * e + 1]));
        return { objective, marginals: moved.map((marginal) => Math.min(1, Math.max(0, marginal))) };
      }),
    );
  }

  for (const movesEnds of [false, true]) {
    const moves = (most: number, objective: number): Variable[] =>
      elements.flatMap((e) => {
        const isFree = costs[e] < Infinity && (movesEnds || marginals[e] % 1 > 0);
        return [1 - marginals[e], marginals[e]].map((room) => ({
          objective,
          max: isFree ? Math.min(most, room / unit) : 0,
        }));
      });
    const largestMove = 2 * elements.length;
    const bounded = elements.map(
      (e): Row => ({
        terms: [
          [2 * e, 1],
          [2 * e + 1, 1],
          [largestMove, -1],
        ],
        max: 0,
      }),
    );
    const even = solve([...moves(tolerance / unit, 0), { objective: 1 }], bounded);
    if (even) return (solve(moves(even.objective, 1), []) ?? even).marginals;
  }
  return undefined;
}
