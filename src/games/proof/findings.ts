/**
 * The files in this folder, and each kind's certify.ts, judge results. They read the game and the result and share no
 * code with the solvers, so that one mistake cannot both produce an answer and approve it.
 */

import { EXACT_GAP } from '../../core/tolerances.js';
import type { Verdict } from '../../model/result.js';

const MOST_FAULTS = 20;

/** Collects what is wrong with a result. Comparisons are written so that NaN fails them. */
export class Findings {
  private readonly faults: string[] = [];

  fault(description: string): void {
    if (this.faults.length < MOST_FAULTS) this.faults.push(description);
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

  verdict(gap: number): Verdict {
    return { gap, exact: this.clean, faults: this.faults };
  }
}
