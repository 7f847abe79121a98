/**
 * Problem: set aside the losses that no choice of the defender's changes, given the sites that are in every draw.
 * Invariant: a route past such a site gains only what detection lets through, so those arcs can be closed. A target
 *   that a route reaches past no site at all is lost whatever the plan. The teams then go to the other targets, and the
 *   loss of the whole game is the greater of theirs and that of the surest attack.
 * Cost: O(m log n).
 * Source: dominance.
 */
import { outgoing, reachable } from '../graph/digraph.js';
import { SOURCE } from '../interdiction/marginal-lp.js';
import type { Element } from '../sets/system.js';
import { type Attack, type CheckpointProblem, directAttack } from './problem.js';

export interface Preset {
  /** An attack that earns `sureGain` against every plan. */
  readonly sureAttack: Attack;
  readonly sureGain: number;
  /** Nothing if no target is left to guard. */
  readonly rest?: CheckpointProblem;
}

export function presetOf(problem: CheckpointProblem, always: ReadonlySet<Element>): Preset {
  const { graph: whole, elementOf, costs } = problem;
  // A closed arc becomes a loop, so that arcs keep their numbers.
  const head =
    always.size > 0 ? whole.head.map((end, arc) => (always.has(elementOf[arc]) ? whole.tail[arc] : end)) : whole.head;
  const graph = { ...whole, head };
  const unwatched: number[] = [];
  for (let arc = 0; arc < head.length; arc++) if (costs[elementOf[arc]] === Infinity) unwatched.push(arc);
  const isLost = reachable(graph, outgoing(graph, unwatched), SOURCE);
  const isOpen = always.size > 0 ? reachable(graph, outgoing(graph), SOURCE) : undefined;
  const targets = problem.targets.filter(({ vertex }) => !isLost[vertex] && (isOpen?.[vertex] ?? 1));
  const lostValue = problem.targets.find(({ vertex }) => isLost[vertex])?.value ?? -1;
  const { assured } = problem.targets[0];
  return {
    sureAttack: directAttack(problem, lostValue >= assured ? unwatched : undefined) as Attack,
    sureGain: Math.max(lostValue, assured),
    rest: targets.length > 0 ? { ...problem, graph, targets } : undefined,
  };
}
