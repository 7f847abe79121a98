/**
 * The files in this folder, and each kind's certify.ts, judge results from the game and the result alone. They share
 * the reading of the game with the solvers, and must share none of their algorithms, so that one mistake in solving
 * cannot both produce an answer and approve it.
 */

import { EXACT_GAP } from '../../core/tolerances.js';
import type { Verdict } from '../../model/result.js';

const MOST_FAULTS = 20;

export type Certificate = Pick<Verdict, 'gap' | 'exact'>;

/** Collects what is wrong with a result. Comparisons are written so that NaN fails them. */
export class Findings {
  private readonly faults: string[] = [];
  private readonly unchecked: string[] = [];

  fault(description: string): void {
    if (this.faults.length < MOST_FAULTS) this.faults.push(description);
  }

  leaveUnchecked(claim: string): void {
    this.unchecked.push(claim);
  }

  atMost(value: number, bound: number, scale: number, what: string): void {
    if (!(value <= bound + EXACT_GAP * scale)) this.fault(`${what} is ${value}, above ${bound}.`);
  }

  equal(claimed: number, found: number, scale: number, what: string): void {
    if (!(Math.abs(claimed - found) <= EXACT_GAP * scale))
      this.fault(`${what} is given as ${claimed} but is ${found}.`);
  }

  get clean(): boolean {
    return this.faults.length === 0;
  }

  /** Confirms what a result says of its own proof. It may be more modest than `found`. */
  certificate(stated: Certificate, found: Certificate, scale: number): void {
    this.equal(stated.gap, found.gap, scale, 'The gap');
    if (stated.exact && !found.exact) this.fault(`The result is given as exact, but its gap is ${found.gap}.`);
  }

  verdict(gap: number, closed = true): Verdict {
    const { faults, unchecked } = this;
    return { gap, exact: closed && this.clean, faults, ...(unchecked.length > 0 && { unchecked }) };
  }
}
