/**
 * Problem: draws that hit the arcs that leave each X, not empty and without the sink, with probability
 *   curve(weight of X) − level, where even a set without weight requires something. Sets that do not meet then have
 *   no meet, so this is no lattice polyhedron, and neither a flow nor the greedy will do.
 * Invariant: a draw is a tree into the sink, and serves the sets that hold one of its vertices. The remaining marginals
 *   cover what each set still lacks. A tight set stays tight, so a tree that cannot grow without leaving a tight set
 *   twice never can. When all trees are like that, nothing is lacking. For take a largest X that lacks most, and an arc
 *   u → v from X, chosen within a smallest tight set that crosses X if there is one. As the curve rises, X + v lacks
 *   less only because some tree has v and misses X; and by uncrossing, that tree could take the arc.
 * Cost: the steps of Algorithm 1, each a few calls of oracle.ts.
 * Source: Lovász's proof (1976) of Edmonds' branching theorem, on Algorithm 1 of Matuschke, arXiv:2311.03346.
 */
import FlatQueue from 'flatqueue';
import { type Arc, incoming, type Vertex } from '../../graph/digraph.js';
import type { ViolationOracle } from '../../sets/system.js';
import type { Draw } from '../../strategy/stack.js';
import type { CutSystem } from '../lattice/cuts.js';
import { type CandidateRule, candidateSteps, type Residual } from '../support-candidates.js';
import { RootedOracle } from './oracle.js';

/** No two arcs may share an element. */
export function* treeDraws(system: CutSystem, start: Residual, poll: () => void): Generator<Draw> {
  const { graph, elementOf } = system;
  const oracle = new RootedOracle(system);
  const tailOf = new Map(Array.from(elementOf, (element, arc) => [element, graph.tail[arc]]));
  const top = Math.min(1, oracle.mostViolated(start.marginals.map(() => 0))?.requirement ?? -Infinity);
  let drawn = 0;
  // Algorithm 1 takes each step off every requirement, and here only the sets that were served lose it.
  const mostViolated: ViolationOracle = (x) => {
    const set = oracle.mostViolated(x);
    return set && { ...set, requirement: set.requirement + drawn };
  };
  for (const step of candidateSteps({ rule: treeRule(system), top, mostViolated }, start, poll)) {
    yield step;
    oracle.serve(
      step.elements.map((element) => tailOf.get(element) as Vertex),
      step.probability,
    );
    drawn += step.probability;
  }
}

function treeRule({ graph, elementOf, sink }: CutSystem): CandidateRule {
  const { vertexCount, tail, head } = graph;
  const { first, arcs } = incoming(graph);
  /** By arc: the union of the tight sets that it leaves, which is tight too. */
  const tightBehind = Array.from(tail, () => new Set<Vertex>());
  return {
    learn({ origin = [] }) {
      const inside = new Set(origin);
      for (const arc of tail.keys())
        if (inside.has(tail[arc]) && !inside.has(head[arc])) for (const vertex of origin) tightBehind[arc].add(vertex);
    },
    propose({ marginals }) {
      const inTree = new Uint8Array(vertexCount);
      const widestFirst = new FlatQueue<Arc>();
      function join(vertex: Vertex): void {
        inTree[vertex] = 1;
        for (const arc of arcs.subarray(first[vertex], first[vertex + 1]))
          if (marginals[elementOf[arc]] > 0) widestFirst.push(arc, -marginals[elementOf[arc]]);
      }
      join(sink);
      const tree: number[] = [];
      for (let arc = widestFirst.pop(); arc !== undefined; arc = widestFirst.pop()) {
        if (inTree[tail[arc]] || [...tightBehind[arc]].some((vertex) => inTree[vertex])) continue;
        tree.push(elementOf[arc]);
        join(tail[arc]);
      }
      return tree;
    },
  };
}
