/**
 * Problem: the marginal LP on GLPK, whose tolerances are fixed at about 1e-7, for limits of any magnitude.
 * Invariant: limits are cut down to a bound that no optimal flow needs to reach and which is within a polynomial
 *   factor of the optimal volume, so a huge limit cannot drown the ones that matter.
 * Cost: O(log m) shortest-path searches, then one LP of m rows.
 * Source: marginal-lp.ts.
 */

import { type Digraph, positiveIndices } from '../graph/digraph.js';
import { cancelCycles } from '../graph/flow-cycles.js';
import { flowPathsOn } from '../graph/flow-paths.js';
import {
  OBJECTIVE_SCALE,
  optimumOf,
  PROBABILITY_SCALE,
  type ProgramSolver,
  type Row,
  type Term,
  type Tools,
  type Variable,
} from '../lp/program.js';
import { SLIVER } from '../tolerances.js';
import { solveBypassed } from './bypass.js';
import { type LpSolution, type MarginalLp, profitablePath, SINK, SOURCE } from './marginal-lp.js';
import { solveOnPricedArcs } from './priced-arcs.js';
import { roughFlow } from './simplex-engine.js';

/** A larger LP is solved on the arcs that price in. */
const MOST_ARCS_AT_ONCE = 3000;
/** Where more of the arcs carry flow, a dozen rounds take longer than one LP of them all. */
const MOST_PRICED_SHARE = 1 / 3;

export function solveWithGlpk(lp: MarginalLp, { solve, poll }: Tools): LpSolution {
  if (lp.limit.length <= MOST_ARCS_AT_ONCE) return solveWhole(lp, solve);
  return solveBypassed(lp, (roads) => {
    const guess = roughFlow(roads, poll);
    if (positiveIndices(guess).length > MOST_PRICED_SHARE * guess.length) return solveWhole(roads, solve);
    return solveOnPricedArcs(roads, guess, (priced) => solveWhole(priced, solve));
  });
}

function solveWhole(lp: MarginalLp, solve: ProgramSolver): LpSolution {
  const { graph, length, limit } = lp;
  const bound = volumeBound(lp);
  // A power of two, so that scaling rounds nothing.
  const unit = 2 ** Math.ceil(Math.log2((bound || 1) / OBJECTIVE_SCALE));
  const variables: Variable[] = Array.from({ length: graph.vertexCount }, () => ({ min: -Infinity }));
  variables[SOURCE] = { min: 0, max: 0 };
  variables[SINK] = { min: PROBABILITY_SCALE, max: PROBABILITY_SCALE };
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
    return { terms, min: -arcLength * PROBABILITY_SCALE };
  });

  const { values, duals } = optimumOf(solve({ goal: 'minimise', variables, rows }));
  const flow = duals.map((dual, arc) => (bound > 0 ? Math.min(Math.max(dual * unit, 0), limit[arc]) : 0));
  return {
    flow: balanced(graph, flow),
    potential: values.slice(0, graph.vertexCount).map((value) => value / PROBABILITY_SCALE),
  };
}

/** GLPK's tolerance can be large beside the flow at one vertex. This keeps only what whole paths can carry. */
function balanced(graph: Digraph, flow: Float64Array): Float64Array {
  cancelCycles(graph, flow);
  const surplus = flow.slice();
  for (const { arcs, amount } of flowPathsOn(graph, flow)) {
    if (graph.tail[arcs[0]] !== SOURCE || graph.head[arcs[arcs.length - 1]] !== SINK) continue;
    const carried = arcs.reduce((least, arc) => Math.min(least, surplus[arc]), amount);
    for (const arc of arcs) surplus[arc] -= carried;
  }
  return flow.map((amount, arc) => (surplus[arc] > SLIVER * amount ? amount - surplus[arc] : amount));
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
