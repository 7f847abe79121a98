/**
 * Problem: find assignments that give each target its least coverage, or a few targets that cannot all have theirs.
 * Invariant: the LP minimises the largest shortfall. If that is above 0, the targets with a dual conflict. Each is then
 *   left out in turn, and stays out if the rest still conflict.
 * Cost: one column generation, and one more for each target in the first conflict.
 * Source: the deletion filter of Chinneck and Dravnieks (1991).
 */

import { positiveIndices } from '../graph/digraph.js';
import type { WithModel } from '../lp/program.js';
import { LP_PRECISION } from '../tolerances.js';
import { PostColumns } from './post-columns.js';
import type { Assignment } from './post-search.js';
import type { Staffing } from './problem.js';

/** A longer conflict is reported as it is. */
const MOST_FILTERED = 40;

export type RulesOutcome = { readonly assignments: Assignment[] } | { readonly conflict: number[] };

/** Nothing if time is up first. */
export function meetRules(
  staffing: Staffing,
  least: Float64Array,
  withModel: WithModel,
  secondsLeft: () => number,
): RulesOutcome | undefined {
  const ruled = positiveIndices(least);
  const variables = [...Array.from(least, () => ({})), { objective: -1 }];
  const rows = ruled.map((target) => ({
    terms: [
      [target, 1],
      [least.length, 1],
    ] as const,
    min: least[target],
  }));
  return withModel({ goal: 'maximise', variables, rows }, (model) => {
    const columns = new PostColumns(staffing, least.length, model, withModel);
    const effort = { secondsLeft, onSolution: (): number => -LP_PRECISION };
    const first = columns.optimise(effort);
    if (!first) return undefined;
    if (first.solution.objective > -LP_PRECISION)
      return { assignments: columns.drawsOf(first.solution).map(({ elements }) => elements) };
    if (first.bound > -LP_PRECISION && secondsLeft() <= 0) return undefined;

    const conflict = new Set([...ruled.keys()].filter((row) => first.solution.duals[row] < 0));
    for (const row of ruled.keys()) if (!conflict.has(row)) model.setRowBounds(row, {});
    for (const row of conflict.size <= MOST_FILTERED ? [...conflict] : []) {
      model.setRowBounds(row, {});
      if ((columns.optimise(effort)?.bound ?? 0) <= -LP_PRECISION) conflict.delete(row);
      else model.setRowBounds(row, { min: least[ruled[row]] });
    }
    return { conflict: Array.from(conflict, (row) => ruled[row]) };
  });
}
