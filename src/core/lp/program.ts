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
  /** With `none`, the numbers mean nothing: there is no optimum, or time or patience ran out. */
  readonly status: 'optimal' | 'none';
  readonly objective: number;
  readonly values: Float64Array;
  /** How the objective changes per unit of each row's bound. Zeros for an integer program. */
  readonly duals: Float64Array;
}

export interface SolveSettings {
  readonly seconds?: number;
  /** Off by default, as the presolver has coarser tolerances of its own. Always on for integer programs. */
  readonly presolve?: boolean;
}

export type ProgramSolver = (program: Program, settings?: SolveSettings) => Solution;

/**
 * GLPK's tolerances are fixed at about 1e-7. Programs multiply probabilities by the first of these and bring their
 * largest objective coefficient to the second, which makes both tolerances about 1e-10 or finer.
 */
export const PROBABILITY_SCALE = 2 ** 13;
export const OBJECTIVE_SCALE = 2 ** 9;

/** What an algorithm that solves many programs needs from its caller. */
export interface Tools {
  /** Throws when time is up. */
  readonly solve: ProgramSolver;
  /** Called now and then; may throw to stop the algorithm. */
  readonly poll: () => void;
}

/** A program that has an optimum in exact arithmetic came back without one. */
export class NumericalFailure extends Error {}

export function optimumOf(solution: Solution): Solution {
  if (solution.status !== 'optimal') throw new NumericalFailure('glpk.js did not reach the optimum.');
  return solution;
}

export function largest(values: Iterable<number>): number {
  let most = 0;
  for (const value of values) if (value > most && value < Infinity) most = value;
  return most;
}
