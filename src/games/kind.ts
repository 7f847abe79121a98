/** What a kind of game provides, and what its solver is given. */

import type { TSchema } from 'typebox';
import { loadGlpk } from '../core/lp/glpk.js';
import { NumericalFailure, type ProgramSolver, type Tools } from '../core/lp/program.js';
import type { Clock, Shortfall } from '../core/search.js';
import type { Audit, AuditRequest } from '../model/audit.js';
import { CordonError, refusal } from '../model/errors.js';
import type { Progress, SolveOptions, Verdict } from '../model/result.js';
import type { Route } from '../model/routes.js';
import type { Warning } from '../model/schema.js';
import type { Posting } from './postings.js';

/** `auto` gives glpk.js the networks of up to this many arcs; docs/performance.md has the measurements. */
export const MOST_ARCS_FOR_GLPK = 3000;

export interface GameKind<G, R> {
  /** Each has a `kind` field that holds the kind's name. */
  readonly schemas: { readonly game: TSchema; readonly result: TSchema };
  /** Throws if the game, already valid by its schema, makes no sense. */
  check(game: G): Warning[];
  /** Checks the game too. The result has passed `verify`. */
  solve(game: G, run: Run): Promise<R>;
  /** Judges a result by the rules of the game, with none of the solvers' code. */
  verify(game: G, result: R, run: Run): Verdict | Promise<Verdict>;
  /** A few sentences for a planner. */
  outcomeInWords(game: G, result: R): string[];
  /** The attacker's routes, from the result alone. */
  routes?(result: R): Iterable<Route>;
  /** What rosters hand out. When left out, each of `defender.sites` takes one team. */
  postings?(game: G, result: R): Posting[];
  /** The only dates on which the postings can be carried out, as YYYY-MM-DD. Nothing if any date will do. */
  dates?(game: G): readonly string[] | undefined;
  /** The attacker's best response to a strategy that a user brings. */
  audit?(game: G, strategy: AuditRequest['strategy'], run: Run): Audit;
}

/** One solve: its options, its clock and its progress reports. */
export class Run {
  readonly engine: NonNullable<SolveOptions['engine']>;
  readonly timeLimit: number;
  readonly report: (progress: Progress) => void;
  private readonly startedAt = performance.now();

  constructor({ engine = 'auto', timeLimit = Infinity }: SolveOptions, report: Run['report'] = () => {}) {
    this.engine = engine;
    this.timeLimit = timeLimit;
    this.report = report;
  }

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  get secondsLeft(): number {
    return this.timeLimit - this.seconds;
  }

  /** For a search that reports its bounds, and returns its best when time is up. */
  readonly clock: Clock = {
    secondsLeft: () => this.secondsLeft,
    report: (bounds) => this.report({ phase: 'solving', ...bounds }),
  };

  /** Throws once time is up. Long loops call it. */
  readonly poll = (): void => {
    if (this.secondsLeft <= 0) throw timeIsUp(this.timeLimit);
  };

  /** Loads glpk.js, and holds it to the time that is left. */
  async tools(): Promise<Tools> {
    const glpk = await loadGlpk();
    const solve: ProgramSolver = (program, settings) => {
      // A little more than is left, so that time is surely up when GLPK says so.
      const solution = glpk(program, { ...settings, seconds: this.secondsLeft + 0.01 });
      if (solution.status !== 'optimal') this.poll();
      return solution;
    };
    return { solve, poll: this.poll };
  }
}

export function timeIsUp(seconds: number): CordonError {
  return refusal(422, 'time-limit', `No answer was reached within ${seconds} seconds; raise "timeLimit".`);
}

const SHORTFALLS: Record<Shortfall, string> = {
  'time-limit': 'The time limit was reached; a higher "timeLimit" may close the gap.',
  memory: 'Going further takes more memory than a search may use.',
  precision: 'The values lie too far apart for floating point to go further.',
  stalled: 'The search ended because more time was narrowing the gap very little.',
};

/** Says why a result is not exact. `standing` says what it does prove. */
export function stoppedShort(reason: Shortfall, standing: string): Warning {
  return { code: 'not-exact', detail: `${SHORTFALLS[reason]} ${standing}` };
}

/** An answer that fails its own certificate is withheld. */
export function uncertified(reason: string): CordonError {
  const detail = `The answer could not be proven, so it is withheld: ${reason} Very large and very small numbers side by side can cause this.`;
  return refusal(422, 'certificate-failed', detail);
}

export function certified(verdict: Verdict): Verdict {
  if (verdict.faults.length > 0) throw uncertified(verdict.faults[0]);
  return verdict;
}

interface Sealable {
  certificate: { gap: number; exact: boolean };
  solver: { seconds: number };
}

/** Has a result checked, and enters the verdict and the time in it. */
export function seal<R extends Sealable>(result: R, run: Run, certify: () => Verdict): R {
  run.report({ phase: 'certifying' });
  const { faults: _, ...verdict } = certified(certify());
  Object.assign(result.certificate, verdict);
  result.solver.seconds = run.seconds;
  return result;
}

export async function explainingFailures<T>(solve: () => Promise<T>): Promise<T> {
  try {
    return await solve();
  } catch (error) {
    throw error instanceof NumericalFailure ? uncertified(error.message) : error;
  }
}

/** Tries a second engine if the answer of the first cannot be proven. */
export async function withFallback<R>(first: () => Promise<R>, second: () => Promise<R>): Promise<R> {
  try {
    return await explainingFailures(first);
  } catch (error) {
    if (error instanceof CordonError && error.code === 'certificate-failed') return second();
    throw error;
  }
}
