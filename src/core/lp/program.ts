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

export interface Program {
  readonly goal: 'minimise' | 'maximise';
  /** At least one. */
  readonly variables: readonly Variable[];
  readonly rows: readonly Row[];
}

export interface Solution {
  /** `feasible` is the best solution found when time ran out; with `none`, the numbers mean nothing. */
  readonly status: 'optimal' | 'feasible' | 'none';
  readonly objective: number;
  readonly values: Float64Array;
  /** How the objective changes per unit of each row's bound. Zeros for an integer program. */
  readonly duals: Float64Array;
}

export interface SolveSettings {
  readonly seconds?: number;
  /** On by default, and always for integer programs. */
  readonly presolve?: boolean;
}

export type ProgramSolver = (program: Program, settings?: SolveSettings) => Solution;
