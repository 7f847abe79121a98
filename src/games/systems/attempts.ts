/** Deterrence and coverage try a quick method first, and slower, finer ones while the answer is not exact. */
import { loadHighs } from '../../core/lp/highs.js';
import { NumericalFailure } from '../../core/lp/program.js';
import type { Shortfall } from '../../core/search.js';
import type { ColumnTools } from '../../core/sets/column-generation.js';
import { CordonError } from '../../model/errors.js';
import type { Verdict } from '../../model/result.js';
import type { Warning } from '../../model/schema.js';
import { type Run, seal, stoppedShort, uncertified } from '../kind.js';
import { type Bracket, verdictOn } from '../proof/bracket.js';

interface Result {
  certificate: { gap: number; exact: boolean };
  solver: { seconds: number };
  warnings: Warning[];
}

/** Nothing if the method does not apply. */
export type Attempt<R> = () => Promise<R | undefined>;

export type Arithmetic = 'glpk' | 'highs' | 'exact-simplex';

/** The engines for column generation, in the order to try them. */
export function columnEngines({ engine }: Run): Arithmetic[] {
  return engine === 'glpk' ? ['glpk', 'highs', 'exact-simplex'] : ['highs', 'exact-simplex'];
}

export async function columnTools(run: Run, arithmetic: Arithmetic): Promise<ColumnTools> {
  const withModel = arithmetic === 'highs' ? await loadHighs() : undefined;
  return { ...(await run.tools()), withModel, startsAnew: arithmetic === 'glpk', secondsLeft: () => run.secondsLeft };
}

/** The first exact result, or else the one with the least gap. `subject` is what the bounds are on. */
export async function closestResult<R extends Result>(
  attempts: readonly Attempt<R>[],
  check: (result: R) => Promise<Bracket>,
  subject: string,
  run: Run,
): Promise<R> {
  let best: { result: R; bracket: Bracket; verdict: Verdict } | undefined;
  let failure = '';
  let reason: Shortfall = 'precision';
  for (const attempt of attempts) {
    try {
      run.report({ phase: 'solving' });
      const result = await attempt();
      if (!result) continue;
      run.report({ phase: 'certifying' });
      const bracket = await check(result);
      const verdict = verdictOn(bracket);
      if (verdict.faults.length > 0 || !(verdict.gap < Infinity)) failure = verdict.faults[0] ?? 'It has no bound.';
      else if (!best || verdict.exact || verdict.gap < best.verdict.gap) best = { result, bracket, verdict };
      if (verdict.exact) break;
    } catch (error) {
      if (error instanceof NumericalFailure) failure = error.message;
      else if (best && error instanceof CordonError && error.code === 'time-limit') reason = 'time-limit';
      else throw error;
    }
  }
  if (!best) throw uncertified(failure);
  const { result, bracket, verdict } = best;
  if (!verdict.exact)
    result.warnings.push(stoppedShort(reason, `${subject} lies between ${bracket.lower} and ${bracket.upper}.`));
  return seal(result, run, () => verdict);
}
