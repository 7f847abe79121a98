/**
 * Problem: draws that hit the arcs that leave each X, not empty and without the sink, with probability
 *   curve(weight of X) − level, where even a set without weight requires something. Sets that do not meet then have
 *   no meet, so this is no lattice polyhedron, and neither a flow nor the greedy will do.
 * Invariant: a draw is a tree into the sink, and serves the sets that hold one of its vertices. The remaining marginals
 *   cover what each set still lacks. A tight set stays tight, so a tree that cannot grow without leaving a tight set
 *   twice never can. When all trees are like that, nothing is lacking. For take a largest X that lacks most, and an arc
 *   u → v from X, chosen within a smallest tight set that crosses X if there is one. As the curve rises, X + v lacks
 *   less only because some tree has v and misses X; and by uncrossing, that tree could take the arc.
 * Cost: the steps of Algorithm 1. Most end because an arc is used up, and no slack ever grows, so oracle.ts is asked
 *   only about the end of a run of steps, which is then cut back by discrete Newton.
 * Source: Lovász's proof (1976) of Edmonds' branching theorem, on Algorithm 1 of Matuschke, arXiv:2311.03346.
 */
import FlatQueue from 'flatqueue';
import { type Arc, incoming, type Vertex } from '../../graph/digraph.js';
import { type RequiredSet, violation } from '../../sets/system.js';
import type { Draw } from '../../strategy/stack.js';
import { NOISE } from '../../tolerances.js';
import type { CutSystem } from '../lattice/cuts.js';
import { type CandidateRule, candidateSteps, type Residual, residualAfter } from '../support-candidates.js';
import { RootedOracle } from './oracle.js';

interface Tree extends Draw {
  readonly tails: readonly Vertex[];
}

/** No two arcs may share an element. */
export function treeDraws(system: CutSystem, start: Residual, poll: () => void): Draw[] {
  const { graph, elementOf } = system;
  const tailOf = new Map(Array.from(elementOf, (element, arc) => [element, graph.tail[arc]]));
  const top = Math.min(
    1,
    new RootedOracle(system).mostViolated(start.marginals.map(() => 0))?.requirement ?? -Infinity,
  );
  const rule = treeRule(system);
  const trees: Tree[] = [];
  let residual = start;

  function cutBack(run: Tree[], limiter?: RequiredSet): Tree[] {
    poll();
    const { marginals } = residualAfter(run, residual);
    const set = run.length > 0 ? new RootedOracle(system, [...trees, ...run]).mostViolated(marginals) : undefined;
    const shorter = set && untilTight(run, set, start.level - violation(set, marginals));
    if (shorter) return cutBack(shorter, set);
    if (limiter) rule.learn?.(limiter);
    return run;
  }

  for (let most = 1; ; ) {
    const run: Tree[] = [];
    for (const { elements, probability } of candidateSteps({ rule, top }, residual, poll)) {
      const tails = elements.map((element) => tailOf.get(element) as Vertex);
      if (run.push({ elements, probability, tails }) === most) break;
    }
    if (run.length === 0) return trees;
    const kept = cutBack(run);
    trees.push(...kept);
    residual = residualAfter(kept, residual);
    most = Math.ceil(most / 2) + kept.length;
  }
}

/** The start of the run that leaves the set without slack. Nothing if the whole run does it no harm. */
function untilTight(run: readonly Tree[], set: RequiredSet, slackAtEnd: number): Tree[] | undefined {
  const members = new Set(set.elements);
  const rates = run.map(({ elements }) => Math.max(0, elements.filter((element) => members.has(element)).length - 1));
  let slack = run.reduce((sum, { probability }, i) => sum + rates[i] * probability, slackAtEnd);
  for (const [i, tree] of run.entries()) {
    if (rates[i] > 0 && slack - rates[i] * tree.probability < -NOISE) {
      const probability = slack / rates[i];
      return [...run.slice(0, i), ...(probability > NOISE ? [{ ...tree, probability }] : [])];
    }
    slack -= rates[i] * tree.probability;
  }
  return undefined;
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
