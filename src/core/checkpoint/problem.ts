/** The checkpoint game on a digraph: the attacker walks from SOURCE to a target, and wins its value if unseen. */
import type { ArcElements } from '../decompose/affine.js';
import { type Arc, type Digraph, outgoing, type Vertex } from '../graph/digraph.js';
import { cancelCycles } from '../graph/flow-cycles.js';
import { flowPathsOn } from '../graph/flow-paths.js';
import { pathTo, shortestPaths } from '../graph/shortest-paths.js';
import { SINK, SOURCE } from '../interdiction/marginal-lp.js';
import { NOISE } from '../tolerances.js';

export interface Target {
  readonly vertex: Vertex;
  readonly value: number;
  /** What an attack gains even if it meets an inspection, which may fail to catch it. */
  readonly assured: number;
  /** What it gains on top if it meets none. Infinity for a target that every draw must seal off. */
  readonly atStake: number;
}

export function gainAt({ assured, atStake }: Target, miss: number): number {
  return miss > 0 ? assured + atStake * miss : assured;
}

/** The chance of meeting no inspection that holds an attack to `loss`, or as near to it as can be. */
export function allowedMiss({ value, assured, atStake }: Target, loss: number): number {
  return loss >= value && atStake < Infinity ? 1 : Math.max(0, loss - assured) / atStake;
}

export interface CheckpointProblem extends ArcElements {
  /** By element; Infinity where no inspection is possible. */
  readonly costs: Float64Array;
  /** Each can be reached from SOURCE, and there is at least one. By falling value. No arc touches SINK. */
  readonly targets: readonly Target[];
}

export interface Attack {
  readonly arcs: Arc[];
  readonly target: Target;
  readonly probability: number;
}

/** The optimum of the marginal LP: min V such that the marginals along every route to t add up to 1 − allowedMiss(t, V). */
export interface MarginalOptimum {
  readonly value: number;
  /** An arc's marginal is the rise of the potential along it. */
  readonly potential: Float64Array;
  readonly attacks: Attack[];
  /** What one more unit of budget would take from the attacker. */
  readonly budgetPrice: number;
}

/** The graph with one more arc for each target, in their order, into SINK. */
export function withTargetArcs({ graph, targets }: CheckpointProblem): Digraph {
  const tail = new Int32Array(graph.tail.length + targets.length);
  const head = new Int32Array(tail.length).fill(SINK);
  tail.set(graph.tail);
  head.set(graph.head);
  tail.set(
    targets.map(({ vertex }) => vertex),
    graph.tail.length,
  );
  return { vertexCount: graph.vertexCount, tail, head };
}

/** Splits a flow on withTargetArcs into attacks whose probability times stake is in proportion to their flow. */
export function attacksOfFlow(problem: CheckpointProblem, flow: Float64Array): Attack[] {
  const graph = withTargetArcs(problem);
  cancelCycles(graph, flow);
  const attacks: Attack[] = [];
  for (const { arcs, amount } of flowPathsOn(graph, flow)) {
    const target = problem.targets[(arcs.pop() as Arc) - problem.graph.tail.length];
    // Rounding can leave a scrap of flow that starts or ends nowhere.
    if (target && graph.tail[arcs[0]] === SOURCE) attacks.push({ arcs, target, probability: amount / target.atStake });
  }
  const total = attacks.reduce((sum, { probability }) => sum + probability, 0);
  return attacks.map((attack) => ({ ...attack, probability: attack.probability / total }));
}

/** The attack of fewest arcs on the most valuable target that the `usable` arcs reach, if they reach one. */
export function directAttack({ graph, targets }: CheckpointProblem, usable?: readonly Arc[]): Attack | undefined {
  const paths = shortestPaths(graph, new Float64Array(graph.tail.length).fill(1), SOURCE, outgoing(graph, usable));
  const target = targets.find(({ vertex }) => paths.distance[vertex] < Infinity);
  return target && { arcs: pathTo(graph, paths, target.vertex), target, probability: 1 };
}

export function marginalsOf(
  { graph, elementOf, costs }: CheckpointProblem,
  potential: Float64Array,
): { marginals: Map<number, number>; arcs: Arc[] } {
  const marginals = new Map<number, number>();
  const arcs: Arc[] = [];
  for (let arc = 0; arc < graph.tail.length; arc++) {
    const rise = potential[graph.head[arc]] - potential[graph.tail[arc]];
    if (rise <= NOISE || costs[elementOf[arc]] === Infinity) continue;
    marginals.set(elementOf[arc], rise);
    arcs.push(arc);
  }
  return { marginals, arcs };
}

export function sitesAlong({ elementOf, costs }: CheckpointProblem, arcs: readonly Arc[]): number[] {
  return arcs.map((arc) => elementOf[arc]).filter((element) => costs[element] < Infinity);
}
