/**
 * Problem: the marginal LP of the checkpoint game within a budget, by maximum flows.
 * Invariant: targets are opened in order of falling value, and the flow grows to each in turn. Its minimum cuts are
 *   nested, so holding the attacker to V costs Σ (flow into t)·(1 − V/value(t)), and a vertex's potential is that
 *   factor for the first target whose cut leaves it behind. The flow, divided by the values, is the attacker's mixture.
 * Cost: one maximum flow, grown once for each distinct value that is worth defending.
 * Source: parametric maximum flow (Gallo, Grigoriadis and Tarjan, 1989) applied to the LP of problem.ts.
 */
import { incoming, outgoing } from '../graph/digraph.js';
import { MaxFlow } from '../graph/max-flow.js';
import { SINK, SOURCE } from '../interdiction/marginal-lp.js';
import {
  type Attack,
  attacksOfFlow,
  type CheckpointProblem,
  directAttack,
  type MarginalOptimum,
  withTargetArcs,
} from './problem.js';

export interface NestedCuts extends MarginalOptimum {
  /** By vertex: the value of the first target whose cut leaves it behind. */
  readonly guardedValue: Float64Array;
  /** `potential` inspects as near to the sources as is optimal, and this one as near to the targets. */
  readonly nearTargets: () => Float64Array;
}

export function solveByNestedCuts(problem: CheckpointProblem, budget: number, poll: () => void): NestedCuts {
  const { graph, elementOf, costs, targets } = problem;
  const arcCount = graph.tail.length;
  const capacity = new Float64Array(arcCount + targets.length);
  for (let arc = 0; arc < arcCount; arc++) capacity[arc] = costs[elementOf[arc]];
  const unguarded = directAttack(
    problem,
    [...graph.tail.keys()].filter((arc) => capacity[arc] === Infinity),
  );
  const floor = unguarded?.value ?? 0;

  const flow = new MaxFlow(withTargetArcs(problem), capacity, SOURCE, SINK);
  const guardedValue = new Float64Array(graph.vertexCount);
  let [sent, sentOverValue, affordable] = [0, 0, 0];
  for (let next = 0; next < targets.length && targets[next].value > Math.max(floor, affordable); ) {
    const { value } = targets[next];
    for (; targets[next]?.value === value; next++) flow.raiseCapacity(arcCount + next, Infinity);
    const more = flow.augment(poll);
    sent += more;
    sentOverValue += more / value;
    if (sent > budget) affordable = (sent - budget) / sentOverValue;
    for (let vertex = 0; vertex < graph.vertexCount; vertex++) {
      if (guardedValue[vertex] === 0 && !flow.onSourceSide(vertex)) guardedValue[vertex] = value;
    }
  }

  const value = Math.max(floor, affordable);
  const potentialOf = (guarded: number): number => (guarded > value ? 1 - value / guarded : 0);
  const potential = guardedValue.map(potentialOf);
  const nearTargets = (): Float64Array => valuesWithinReach(problem, capacity, flow).map(potentialOf);
  if (affordable <= floor)
    return {
      value,
      potential,
      guardedValue,
      nearTargets,
      attacks: [unguarded ?? (directAttack(problem) as Attack)],
      budgetPrice: 0,
    };
  const attacks = attacksOfFlow(
    problem,
    capacity.map((_, arc) => flow.flowOn(arc)),
  );
  return { value, potential, guardedValue, nearTargets, attacks, budgetPrice: 1 / sentOverValue };
}

/** For each vertex, the most valuable target to which it could send more flow. */
function valuesWithinReach({ graph, targets }: CheckpointProblem, capacity: Float64Array, flow: MaxFlow): Float64Array {
  const { vertexCount, tail, head } = graph;
  const [leaving, entering] = [outgoing(graph), incoming(graph)];
  const reach = new Float64Array(vertexCount);
  for (const { vertex, value } of targets) {
    const pending = [vertex];
    for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
      if (reach[at] > 0 || value === 0) continue;
      reach[at] = value;
      for (const arc of entering.arcs.subarray(entering.first[at], entering.first[at + 1]))
        if (flow.flowOn(arc) < capacity[arc]) pending.push(tail[arc]);
      for (const arc of leaving.arcs.subarray(leaving.first[at], leaving.first[at + 1]))
        if (flow.flowOn(arc) > 0) pending.push(head[arc]);
    }
  }
  return reach;
}
