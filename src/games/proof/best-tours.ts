/**
 * Problem: confirm that no draw of tours covers more than a given weight.
 * Invariant: an item counts for the least of 1 and the credits that the teams' steps give it. So the longest path of
 *   each group, counting every credit, is a bound. Where that is too high, an integer program finds the very best.
 * Cost: one pass over the steps. The integer program is NP-hard, and is given a few seconds.
 * Source: weak duality.
 */
import type { ProgramSolver, Row, Term, Variable } from '../../core/lp/program.js';
import type { Findings } from './findings.js';

/** The solver's own integer programs are far smaller, so a bound that needs more has no proof. */
const MOST_STEPS = 200_000;
const INTEGER_SECONDS = 5;
/** What the whole weight counts for in the integer program. */
const WHOLE_WEIGHT = 1000;

/** `worth` is the weight of the step's credits, which are [item, amount]. */
export type VisitStep = (from: number, to: number, worth: number, credits?: () => Term[]) => void;

/** A tour leads from point 0 to point 1. All steps into a point are visited before any step out of it. */
export interface Ways {
  readonly count: number;
  readonly pointCount: number;
  readonly steps: (visit: VisitStep) => void;
}

export function confirmMostCovered(
  groups: readonly Ways[],
  weights: Float64Array,
  most: number,
  solve: ProgramSolver,
  findings: Findings,
): void {
  const whole = weights.reduce((sum, weight) => sum + weight, 0);
  if (whole <= most) return;
  let [relaxed, stepCount] = [0, 0];
  for (const { count, pointCount, steps } of groups) {
    const best = new Float64Array(pointCount).fill(-Infinity);
    best[0] = 0;
    steps((from, to, worth) => {
      best[to] = Math.max(best[to], best[from] + worth);
      stepCount++;
    });
    relaxed += count * best[1];
  }
  if (relaxed <= most) return;
  const excess =
    stepCount > MOST_STEPS ? relaxed - most : exactExcess(groups, weights, most, WHOLE_WEIGHT / (whole || 1), solve);
  if (excess === undefined)
    findings.leaveUnchecked('That no plan does better than the bound rests on the solver: checking it takes too long.');
  else if (!(excess <= 0)) findings.fault(`The attacker's strategy misses the bound that it is to prove by ${excess}.`);
}

function exactExcess(
  groups: readonly Ways[],
  weights: Float64Array,
  most: number,
  scale: number,
  solve: ProgramSolver,
): number | undefined {
  // The constant brings the optimum near 0, where the solver's relative tolerance is finest.
  const variables: Variable[] = [{ objective: -scale * most, min: 1, max: 1 }];
  const rows: Row[] = [];
  const earned = Array.from(weights, (weight): Term[] | undefined =>
    weight > 0 ? [[variables.push({ objective: scale * weight, max: 1 }) - 1, -1]] : undefined,
  );
  for (const { count, pointCount, steps } of groups) {
    const passing = Array.from({ length: pointCount }, (): Term[] => []);
    steps((from, to, _, credits) => {
      const teams = variables.push({ max: count, integer: true }) - 1;
      passing[from].push([teams, 1]);
      passing[to].push([teams, -1]);
      for (const [item, amount] of credits?.() ?? []) earned[item]?.push([teams, amount]);
    });
    rows.push({ terms: passing[0], max: count });
    for (const terms of passing.slice(2)) if (terms.length > 0) rows.push({ terms, min: 0, max: 0 });
  }
  for (const terms of earned) if (terms) rows.push({ terms, min: 0 });
  const { status, objective } = solve({ goal: 'maximise', variables, rows }, { seconds: INTEGER_SECONDS });
  return status === 'optimal' ? objective / scale : undefined;
}
