/**
 * Problem: the marginal LP of the checkpoint game within a budget, by maximum flows.
 * Invariant: targets are opened in order of falling value, and the flow grows to each in turn. Its minimum cuts are
 *   nested, so holding the attacker to V costs Σ (flow into t)·(1 − V/value(t)), and a vertex's potential is that
 *   factor for the first target whose cut leaves it behind. The flow, divided by the values, is the attacker's mixture.
 * Cost: one maximum flow, grown once for each distinct value that is worth defending.
 * Source: parametric maximum flow (Gallo, Grigoriadis and Tarjan, 1989) applied to the LP of problem.ts.
 */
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

export function solveByNestedCuts(problem: CheckpointProblem, budget: number, poll: () => void): MarginalOptimum {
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
  /** The value of the first target whose cut leaves the vertex behind. */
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
  const potential = guardedValue.map((guarded) => (guarded > value ? 1 - value / guarded : 0));
  if (affordable <= floor)
    return { value, potential, attacks: [unguarded ?? (directAttack(problem) as Attack)], budgetPrice: 0 };
  const attacks = attacksOfFlow(
    problem,
    capacity.map((_, arc) => flow.flowOn(arc)),
  );
  return { value, potential, attacks, budgetPrice: 1 / sentOverValue };
}
