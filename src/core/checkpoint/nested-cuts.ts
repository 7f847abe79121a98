/**
 * Problem: the marginal LP of the checkpoint game within a budget, by maximum flows. Every target has a cut.
 * Invariant: targets are opened in order of falling value, and the flow grows to each in turn. Its minimum cuts are
 *   nested, so holding the attacker to V costs Σ (flow into t)·(1 − allowedMiss(t, V)), and a vertex's potential is that
 *   factor for the first target whose cut leaves it behind. The flow, divided by the stakes, is the attacker's mixture.
 *   Where detection is uncertain, a target may be sealed off and still lose more than V; V is then that of the rest.
 * Cost: one maximum flow, grown once for each distinct value that is worth defending.
 * Source: parametric maximum flow (Gallo, Grigoriadis and Tarjan, 1989) applied to the LP of problem.ts.
 */
import { incoming, NONE, outgoing } from '../graph/digraph.js';
import { MaxFlow } from '../graph/max-flow.js';
import { SINK, SOURCE } from '../interdiction/marginal-lp.js';
import {
  allowedMiss,
  attacksOfFlow,
  type CheckpointProblem,
  type MarginalOptimum,
  type Target,
  withTargetArcs,
} from './problem.js';

export interface NestedCuts extends MarginalOptimum {
  /** By vertex: the position of the first target whose cut leaves it behind, or NONE. */
  readonly guarded: Int32Array;
  /** `potential` inspects as near to the sources as is optimal, and this one as near to the targets. */
  readonly nearTargets: () => Float64Array;
}

export function solveByNestedCuts(problem: CheckpointProblem, budget: number, poll: () => void): NestedCuts {
  const { graph, elementOf, costs, targets } = problem;
  const arcCount = graph.tail.length;
  const capacity = new Float64Array(arcCount + targets.length);
  for (let arc = 0; arc < arcCount; arc++) capacity[arc] = costs[elementOf[arc]];
  const flow = new MaxFlow(withTargetArcs(problem), capacity, SOURCE, SINK);
  const guarded = new Int32Array(graph.vertexCount).fill(NONE);
  const level = new AffordableLoss(budget);
  for (let next = 0; next < targets.length && targets[next].value > level.loss; ) {
    const first = next;
    for (; targets[next]?.value === targets[first].value; next++) flow.raiseCapacity(arcCount + next, Infinity);
    level.add(targets[first], flow.augment(poll));
    for (let vertex = 0; vertex < graph.vertexCount; vertex++) {
      if (guarded[vertex] === NONE && !flow.onSourceSide(vertex)) guarded[vertex] = first;
    }
  }

  const { loss: value, price: budgetPrice } = level;
  const potentialOf = (target: number): number => (target === NONE ? 0 : 1 - allowedMiss(targets[target], value));
  const flows = capacity.map((_, arc) => flow.flowOn(arc));
  return {
    value,
    guarded,
    potential: Float64Array.from(guarded, potentialOf),
    nearTargets: () => Float64Array.from(targetsWithinReach(problem, capacity, flow), potentialOf),
    attacks: value > 0 ? attacksOfFlow(problem, flows) : [],
    budgetPrice,
  };
}

/** The least loss that the budget buys, as targets of falling value are added with the further cut that each needs. */
class AffordableLoss {
  loss = 0;
  /** The targets whose cuts are always inspected, each with the cost of all such cuts up to its own. */
  private readonly sealed: { target: Target; cut: number; total: number }[] = [];
  /** The others cost `needed − rate · loss`. */
  private needed = 0;
  private rate = 0;

  constructor(private readonly budget: number) {}

  get price(): number {
    return this.rate > 0 ? 1 / this.rate : 0;
  }

  add(target: Target, cut: number): void {
    const sealedCost = (): number => this.sealed.at(-1)?.total ?? 0;
    if (this.rate > 0) this.share(target, cut);
    else this.sealed.push({ target, cut, total: sealedCost() + cut });
    for (;;) {
      const excess = this.needed + sealedCost() - this.budget;
      this.loss = excess > 0 ? excess / this.rate : 0;
      const last = this.sealed.at(-1);
      if (!last || this.loss <= last.target.assured) return;
      this.share(last.target, last.cut);
      this.sealed.pop();
    }
  }

  private share({ value, atStake }: Target, cut: number): void {
    this.needed += cut * (value / atStake);
    this.rate += cut / atStake;
  }
}

/** For each vertex, the first target to which it could send more flow. */
function targetsWithinReach({ graph, targets }: CheckpointProblem, capacity: Float64Array, flow: MaxFlow): Int32Array {
  const { vertexCount, tail, head } = graph;
  const [leaving, entering] = [outgoing(graph), incoming(graph)];
  const reach = new Int32Array(vertexCount).fill(NONE);
  for (const [position, { vertex }] of targets.entries()) {
    const pending = [vertex];
    for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
      if (reach[at] !== NONE) continue;
      reach[at] = position;
      for (const arc of entering.arcs.subarray(entering.first[at], entering.first[at + 1]))
        if (flow.flowOn(arc) < capacity[arc]) pending.push(tail[arc]);
      for (const arc of leaving.arcs.subarray(leaving.first[at], leaving.first[at + 1]))
        if (flow.flowOn(arc) > 0) pending.push(head[arc]);
    }
  }
  return reach;
}
