/**
 * Problem: the deterrence and coverage games on listed sets of any structure, where marginals alone do not decide.
 * Invariant: each game is a HitProgram. The duals of its rows are the attacker's strategy and the price of the budget.
 * Cost: see column-generation.ts. The relaxation of coverage is one LP.
 * Source: linear programming duality for zero-sum games.
 */
import {
  largest,
  OBJECTIVE_SCALE,
  optimumOf,
  PROBABILITY_SCALE,
  type Row,
  type Term,
  type Tools,
  type Variable,
} from '../lp/program.js';
import { type ColumnTools, generateColumns, type HitProgram, type HitRow } from '../sets/column-generation.js';
import type { Element, RequiredSet, WeightedSet } from '../sets/system.js';
import type { Draw } from '../strategy/stack.js';

export interface Budgeted {
  readonly costs: Float64Array;
  readonly budget: number;
}

/** The budget as a row of the order of 1, and the cost that stands for 1 in it. */
function budgetRow({ costs, budget }: Budgeted): { row: HitRow; unit: number } {
  const unit =
    Math.min(budget, largest(costs)) || costs.reduce((least, cost) => (cost > 0 ? Math.min(least, cost) : least), 1);
  return {
    row: {
      elements: Array.from(costs, (cost, element) => [element, cost / unit]),
      max: Math.min(budget / unit, Number.MAX_SAFE_INTEGER),
    },
    unit,
  };
}

/** Without a budget, `weighted` proves the least cost. With one, it is the attacker's strategy. */
export function deterListed(
  sets: readonly RequiredSet[],
  costs: Float64Array,
  budget: number | undefined,
  tools: ColumnTools,
): { draws: Draw[]; weighted: WeightedSet[]; budgetPrice: number } {
  const due = sets.filter(
    ({ requirement, elements }) => requirement > 0 && (budget !== undefined || elements.length > 0),
  );
  const system = { elementCount: costs.length, sets: due.map(({ elements }) => elements) };
  const rows = due.map(
    ({ requirement }, set): HitRow => ({
      sets: [[set, 1]],
      value: Number(budget !== undefined),
      min: Math.min(1, requirement),
    }),
  );
  const weigh = (duals: Float64Array, unit: number): WeightedSet[] =>
    due.map((set, i) => ({ ...set, weight: Math.max(0, duals[i] * unit) }));
  if (budget === undefined) {
    const cheapest = due.map(({ elements }) => elements.reduce((best, e) => (costs[e] < costs[best] ? e : best)));
    const unit = largest(cheapest.map((element) => costs[element])) || 1;
    // An element dearer than all the cheapest together is never drawn, and need not set the scale.
    const elementCosts = costs.map((cost) => Math.min(cost / unit, 2 * due.length));
    const start = [[], [...new Set(cheapest)].sort((a, b) => a - b)];
    const { draws, duals } = generateColumns({ ...system, rows, valueCost: 0, elementCosts }, start, tools);
    return { draws, weighted: weigh(duals, unit), budgetPrice: 1 };
  }
  const { row, unit } = budgetRow({ costs, budget });
  const { draws, duals } = generateColumns({ ...system, rows: [...rows, row], valueCost: 1 }, [[]], tools);
  return { draws, weighted: weigh(duals, 1), budgetPrice: Math.max(0, -duals[due.length] / unit) };
}

export interface CoverageProblem extends Budgeted {
  readonly sets: readonly (readonly Element[])[];
  /** For each scenario, the value of hitting each set; at least 0. */
  readonly scenarios: readonly (readonly number[])[];
}

export interface CoverageDuals {
  readonly scenarioWeights: number[];
  readonly budgetPrice: number;
}

function coverageProgram(problem: CoverageProblem): {
  program: HitProgram;
  read: (duals: Float64Array) => CoverageDuals;
} {
  const { sets, scenarios, costs } = problem;
  // The poorest scenario bounds the game's value.
  const valueUnit = scenarios.reduce((least, values) => Math.min(least, largest(values) || Infinity), Infinity);
  const scale = valueUnit < Infinity ? valueUnit : 1;
  const { row, unit } = budgetRow(problem);
  const rows = scenarios.map(
    (values): HitRow => ({ sets: values.map((value, set) => [set, value / scale]), value: -1, min: 0 }),
  );
  function read(duals: Float64Array): CoverageDuals {
    const weights = scenarios.map((_, i) => Math.max(0, duals[i]));
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    return {
      scenarioWeights: weights.map((weight) => weight / total),
      budgetPrice: (Math.max(0, -duals[rows.length]) * scale) / unit / total,
    };
  }
  return { program: { elementCount: costs.length, sets, rows: [...rows, row], valueCost: -1 }, read };
}

export function coverByColumns(problem: CoverageProblem, tools: ColumnTools): CoverageDuals & { draws: Draw[] } {
  const { program, read } = coverageProgram(problem);
  const { draws, duals } = generateColumns(program, [[]], tools);
  return { draws, ...read(duals) };
}

/** Supposes that each set is hit with probability min(1, ρ(P)), which a perfect decomposition makes true. */
export function coverByMarginals(
  problem: CoverageProblem,
  { solve }: Tools,
): CoverageDuals & { marginals: Float64Array } {
  const { program, read } = coverageProgram(problem);
  const firstHit = program.elementCount;
  const t = firstHit + program.sets.length;
  const variables: Variable[] = [
    ...Array.from({ length: t }, () => ({ max: PROBABILITY_SCALE })),
    { objective: -OBJECTIVE_SCALE },
  ];
  const rows = program.rows.map(
    ({ sets = [], elements = [], value = 0, min = -Infinity, max = Infinity }): Row => ({
      terms: [...elements, ...sets.map(([set, factor]): Term => [firstHit + set, factor]), [t, value]],
      min: min * PROBABILITY_SCALE,
      max: max * PROBABILITY_SCALE,
    }),
  );
  program.sets.forEach((elements, set) => {
    rows.push({ terms: [...elements.map((element): Term => [element, 1]), [firstHit + set, -1]], min: 0 });
  });
  const { values, duals } = optimumOf(solve({ goal: 'minimise', variables, rows }));
  const marginals = values.slice(0, firstHit).map((value) => Math.min(1, Math.max(0, value / PROBABILITY_SCALE)));
  return { marginals, ...read(duals.map((dual) => dual / OBJECTIVE_SCALE)) };
}
