/** Linear and mixed-integer programs over numbered variables. */

export type Term = readonly [variable: number, coefficient: number];

export interface Variable {
  /** Its coefficient in the objective; 0 by default. */
  readonly objective?: number;
  /** 0 by default; may be -Infinity. */
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
}

/** min ≤ Σ terms ≤ max. A variable may appear in several terms. */
export interface Row {
  readonly terms: readonly Term[];
  readonly min?: number;
  readonly max?: number;
}

export type Goal = 'minimise' | 'maximise';

export interface Program {
  readonly goal: Goal;
  /** At least one, by the time that it is solved. */
  readonly variables: readonly Variable[];
  readonly rows: readonly Row[];
}

/** `failed`: the engine lost its way in the arithmetic, or pivoted without end. */
export type Status = 'optimal' | 'infeasible' | 'unbounded' | 'time-limit' | 'failed';

export interface Solution {
  /** The numbers mean something only with `optimal`. */
  readonly status: Status;
  readonly objective: number;
  readonly values: Float64Array;
  /** How the objective changes per unit of each row's bound. Zeros for an integer program. */
  readonly duals: Float64Array;
}

export interface SolveSettings {
  readonly seconds?: number;
  /** Off by default, as the presolver has coarser tolerances and reports every lack of an optimum as `failed`.
   * Always on for integer programs. */
  readonly presolve?: boolean;
}

export type ProgramSolver = (program: Program, settings?: SolveSettings) => Solution;

export interface ModelSettings {
  readonly seconds?: number;
  /** An integer program counts as optimal within this share of its objective; 0 by default. */
  readonly gap?: number;
  /** Takes the interior-point method, which is often faster on a large LP without a basis. */
  readonly interior?: boolean;
}

export interface ModelSolution extends Solution {
  /** Whether `values` meet every bound. They may at the time limit too. */
  readonly feasible: boolean;
  /** No solution is better than this, whatever the status. */
  readonly bound: number;
}

/** A program that can grow and change. Each solve starts from the basis of the last. */
export interface Model {
  /** `column` has the variable's coefficients in the rows so far, by row. Returns its number. */
  addVariable(variable: Variable, column?: readonly Term[]): number;
  addRow(row: Row): number;
  setObjective(variable: number, coefficient: number): void;
  setBounds(variable: number, bounds: Pick<Variable, 'min' | 'max'>): void;
  setRowBounds(row: number, bounds: Omit<Row, 'terms'>): void;
  solve(settings?: ModelSettings): ModelSolution;
}

/** The model holds memory that no garbage collector sees, so it lives only while `use` runs. */
export type WithModel = <T>(program: Program, use: (model: Model) => T) => T;

/** Neither engine takes a row that names a variable twice. */
export function mergedTerms(terms: readonly Term[]): Map<number, number> {
  const merged = new Map<number, number>();
  for (const [index, coefficient] of terms) merged.set(index, (merged.get(index) ?? 0) + coefficient);
  return merged;
}

/**
 * GLPK's tolerances are fixed at about 1e-7. Programs multiply probabilities by the first of these and bring their
 * largest objective coefficient to the second, which makes both tolerances about 1e-10 or finer.
 */
export const PROBABILITY_SCALE = 2 ** 13;
export const OBJECTIVE_SCALE = 2 ** 9;

/** A Model's tolerances are finer, and it loses its way on dense programs that are scaled up any further. */
export const MODEL_SCALE = 2 ** 5;

/** What an algorithm that solves many programs needs from its caller. */
export interface Tools {
  /** Throws when time is up. */
  readonly solve: ProgramSolver;
  /** Called now and then; may throw to stop the algorithm. */
  readonly poll: () => void;
}

/** A program that has an optimum in exact arithmetic came back without one. */
export class NumericalFailure extends Error {}

export function optimumOf<S extends Solution>(solution: S): S {
  if (solution.status !== 'optimal') throw new NumericalFailure(`A linear program ended as "${solution.status}".`);
  return solution;
}

export function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) if (value > most && value < Infinity) most = value;
  return most;
}
