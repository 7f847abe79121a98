/** The one file that talks to glpk.js. */
import type { GLPK, LP, Options, Result } from 'glpk.js/node';
import {
  mergedTerms,
  NumericalFailure,
  type Program,
  type ProgramSolver,
  type Solution,
  type SolveSettings,
  type Status,
} from './program.js';

/** glpk.js takes its time limit as 32-bit milliseconds. */
const LONGEST_SECONDS = 2_000_000;

/** A healthy solve takes about one pivot for each row or variable. */
const PIVOTS_PER_LINE = 20;

let loading: Promise<GLPK> | undefined;

/** Compiles the WebAssembly module on first use; each thread has one instance. */
export async function loadGlpk(): Promise<ProgramSolver> {
  loading ??= import('glpk.js/node').then((module) => module.default());
  const glpk = await loading;
  return (program, settings = {}) => {
    try {
      return solve(glpk, program, settings);
    } catch (error) {
      // An instance that has aborted stays broken.
      loading = undefined;
      throw String(error).includes('Aborted') ? new NumericalFailure('glpk.js gave up on this program.') : error;
    }
  };
}

function solve(glpk: GLPK, program: Program, { seconds = Infinity, presolve = false }: SolveSettings): Solution {
  const lp = translate(glpk, program);
  const presol = presolve || Boolean(lp.generals?.length);
  const options: Options = {
    msglev: glpk.GLP_MSG_OFF,
    presol,
    tmlim: Math.min(Math.max(seconds, 0.001), LONGEST_SECONDS),
  };
  // On a badly scaled LP, GLPK can pivot for ever. Its callback is the only way to limit pivots; it rules out presolving.
  const each = 1000 + PIVOTS_PER_LINE * (program.rows.length + program.variables.length);
  const startedAt = performance.now();
  const result = presol ? glpk.solve(lp, options).result : solveOnce(glpk, lp, options, each);
  const statuses: Record<number, Status> = {
    [glpk.GLP_OPT]: 'optimal',
    [glpk.GLP_NOFEAS]: 'infeasible',
    [glpk.GLP_UNBND]: 'unbounded',
  };
  // GLPK counts whole milliseconds, and does not say why it stopped.
  const isLate = performance.now() - startedAt + 2 >= 1000 * seconds;
  return {
    status: statuses[result.status] ?? (isLate ? 'time-limit' : 'failed'),
    objective: result.z,
    values: Float64Array.from(program.variables, (_, index) => result.vars[index]),
    duals: Float64Array.from(program.rows, (_, index) => result.dual?.[index] ?? 0),
  };
}

function solveOnce(glpk: GLPK, lp: LP, options: Options, each: number): Result['result'] {
  const stop = new Error('glpk.js would otherwise go on.');
  let outcome: unknown;
  function call(reached: unknown): void {
    outcome = reached;
    throw stop;
  }
  try {
    glpk.solve(lp, { ...options, cb: { each, call } });
  } catch (error) {
    if (error !== stop) throw error;
  }
  return outcome as Result['result'];
}

function translate(glpk: GLPK, { goal, variables, rows }: Program): LP {
  return {
    name: 'program',
    objective: {
      name: 'objective',
      direction: goal === 'minimise' ? glpk.GLP_MIN : glpk.GLP_MAX,
      vars: variables.map(({ objective = 0 }, index) => ({ name: String(index), coef: objective })),
    },
    subjectTo: rows.map((row, index) => ({
      name: String(index),
      vars: Array.from(mergedTerms(row.terms), ([variable, coef]) => ({ name: String(variable), coef })),
      bnds: bounds(glpk, row.min, row.max),
    })),
    bounds: variables.map(({ min = 0, max }, index) => ({ name: String(index), ...bounds(glpk, min, max) })),
    generals: variables.flatMap(({ integer }, index) => (integer ? [String(index)] : [])),
  };
}

function bounds(glpk: GLPK, min = -Infinity, max = Infinity): { type: number; lb: number; ub: number } {
  if (min === -Infinity) return { type: max === Infinity ? glpk.GLP_FR : glpk.GLP_UP, lb: 0, ub: max };
  if (max === Infinity) return { type: glpk.GLP_LO, lb: min, ub: 0 };
  return { type: min === max ? glpk.GLP_FX : glpk.GLP_DB, lb: min, ub: max };
}
