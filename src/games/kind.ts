/** What a kind of game provides, and what its solver is given. */
import { type CordonError, refusal } from '../model/errors.js';
import type { Route } from '../model/game.js';
import type { Progress, SolveOptions, Verdict } from '../model/result.js';
import type { Warning } from '../model/schema.js';

export interface GameKind<G, R> {
  /** Throws if the game, already valid by its schema, makes no sense. */
  check(game: G): Warning[];
  /** Checks the game too. The result has passed `verify`. */
  solve(game: G, run: Run): Promise<R>;
  /** Judges a result by the rules of the game, with none of the solvers' code. */
  verify(game: G, result: R): Verdict | Promise<Verdict>;
  /** The attacker's routes, from the result alone. */
  routes?(result: R): Iterable<Route>;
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

  /** Throws once time is up. Long loops call it. */
  readonly poll = (): void => {
    if (this.secondsLeft <= 0) throw timeIsUp(this.timeLimit);
  };
}

export function timeIsUp(seconds: number): CordonError {
  return refusal(422, 'time-limit', `No answer was reached within ${seconds} seconds; raise "timeLimit".`);
}

/** An answer that fails its own certificate is withheld. */
export function uncertified(reason: string): CordonError {
  const detail = `The answer could not be proven, so it is withheld: ${reason} Very large and very small numbers side by side can cause this.`;
  return refusal(422, 'certificate-failed', detail);
}
