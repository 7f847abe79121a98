/**
 * Problem: the marginal LP on GLPK, whose tolerances are fixed at about 1e-7, for limits of any magnitude.
 * Invariant: limits are cut down to a bound that no optimal flow needs to reach and which is within a polynomial
 *   factor of the optimal volume, so a huge limit cannot drown the ones that matter.
 * Cost: O(log m) shortest-path searches, then one LP of m rows.
 * Source: marginal-lp.ts.
 */
import type { ProgramSolver, Row, Term, Variable } from '../lp/program.js';
import { type LpSolution, type MarginalLp, profitablePath, SINK, SOURCE } from './marginal-lp.js';

/** Potentials are solved in these units, which turns GLPK's tolerance into 1e-11 of a probability. */
const POTENTIAL_SCALE = 2 ** 13;
/** GLPK scales a larger objective down to this. */
const LARGEST_OBJECTIVE = 1e3;

/** Returns nothing when GLPK stops short of the optimum. */
export function solveWithGlpk(lp: MarginalLp, solve: ProgramSolver, seconds: number): LpSolution | undefined {
  const { graph, length, limit } = lp;
  const bound = volumeBound(lp);
  // A power of two, so that scaling rounds nothing.
  const unit = 2 ** Math.ceil(Math.log2((bound || 1) / LARGEST_OBJECTIVE));
  const variables: Variable[] = Array.from({ length: graph.vertexCount }, () => ({ min: -Infinity }));
  variables[SOURCE] = { min: 0, max: 0 };
  variables[SINK] = { min: POTENTIAL_SCALE, max: POTENTIAL_SCALE };
  const rows = Array.from(length, (arcLength, arc): Row => {
    const terms: Term[] = [
      [graph.tail[arc], 1],
      [graph.head[arc], -1],
    ];
    if (limit[arc] < Infinity) {
      terms.push([variables.length, 1]);
      // When nothing can be sent, the optimum is 0 and only whether a limit is 0 matters.
      variables.push({ objective: bound > 0 ? Math.min(limit[arc], bound) / unit : Math.sign(limit[arc]) });
    }
    return { terms, min: -arcLength * POTENTIAL_SCALE };
  });

  // The presolver has tolerances of its own, coarser than those that the scaling allows for.
  const { status, values, duals } = solve({ goal: 'minimise', variables, rows }, { seconds, presolve: false });
  if (status !== 'optimal') return undefined;
  return {
    flow: duals.map((dual, arc) => (bound > 0 ? Math.min(Math.max(dual * unit, 0), limit[arc]) : 0)),
    potential: values.slice(0, graph.vertexCount).map((value) => value / POTENTIAL_SCALE),
  };
}

/** Twice the sum of the smallest limits that together meet every profitable path. */
function volumeBound(lp: MarginalLp): number {
  const limits = lp.limit.filter(Number.isFinite).sort();
  let needed = 0;
  for (let enough = limits.length; needed < enough; ) {
    const count = (needed + enough) >> 1;
    if (profitablePath(lp, count > 0 ? limits[count - 1] : 0)) needed = count + 1;
    else enough = count;
  }
  return needed === 0 ? 0 : 2 * limits.reduce((sum, limit) => (limit <= limits[needed - 1] ? sum + limit : sum), 0);
}
