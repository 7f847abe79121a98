/**
 * Problem: turn an engine's solution into one that can be played: an acyclic flow free of rounding dust, potentials
 *   in [0, 1], and the price of each arc.
 * Invariant: clipping potentials and cancelling cycles keep both sides optimal, as no length is negative.
 * Cost: O(n + m).
 * Source: complementary slackness for marginal-lp.ts.
 */
import { incoming, outgoing, positiveIndices, reachable, reversed } from '../graph/digraph.js';
import { cancelCycles } from '../graph/flow-cycles.js';
import { LP_PRECISION, NOISE } from '../tolerances.js';
import { type LpSolution, type MarginalLp, SINK, SOURCE } from './marginal-lp.js';

/** A flow that is noise beside the volume still counts, if it is above this share of some full arc's. */
const SHARE_THAT_COUNTS = 1e-6;

export interface Optimum extends LpSolution {
  readonly price: Float64Array;
}

export function isFull(flow: number, limit: number): boolean {
  return flow >= limit * (1 - LP_PRECISION);
}

/** Changes the solution's arrays in place. */
export function playableOptimum(lp: MarginalLp, { flow, potential }: LpSolution): Optimum {
  const { graph, length, limit } = lp;
  cancelCycles(graph, flow);
  removeDust(lp, flow);
  for (let vertex = 0; vertex < potential.length; vertex++) {
    potential[vertex] = Math.min(Math.max(potential[vertex], 0), 1);
  }
  const price = new Float64Array(limit.length);
  for (let arc = 0; arc < price.length; arc++) {
    const excess = potential[graph.head[arc]] - potential[graph.tail[arc]] - length[arc];
    if (excess <= NOISE || limit[arc] === Infinity) continue;
    // A full arc may keep a price that is below the engines' precision: it cannot open a gap.
    if (excess > LP_PRECISION || isFull(flow[arc], limit[arc])) price[arc] = excess;
  }
  return { flow, potential, price };
}

/** Whether every priced arc is full, however small its limit is beside the volume. */
export function holdsAtEveryScale({ limit }: MarginalLp, { flow, price }: Optimum): boolean {
  return positiveIndices(price).every((arc) => isFull(flow[arc], limit[arc]));
}

function removeDust({ graph, limit }: MarginalLp, flow: Float64Array): void {
  const carrying = positiveIndices(flow);
  let volume = 0;
  let smallestFull = Infinity;
  for (const arc of carrying) {
    if (graph.tail[arc] === SOURCE) volume += flow[arc];
    if (isFull(flow[arc], limit[arc])) smallestFull = Math.min(smallestFull, flow[arc]);
  }
  const dust = Math.min(NOISE * volume, SHARE_THAT_COUNTS * smallestFull);
  const solid = carrying.filter((arc) => flow[arc] > dust);
  const afterSource = reachable(graph, outgoing(graph, solid), SOURCE);
  const beforeSink = reachable(reversed(graph), incoming(graph, solid), SINK);
  for (const arc of carrying) {
    if (flow[arc] <= dust || !afterSource[graph.tail[arc]] || !beforeSink[graph.head[arc]]) flow[arc] = 0;
  }
}
