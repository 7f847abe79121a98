/**
 * Problem: a distribution with given marginals that hits every set P with probability min(1, ρ(P)).
 * Invariant: the marginals lie in the polytope that asks x(P) ≥ 1 of the sets with ρ(P) ≥ 1 and x(P) ≤ 1 of the
 *   others. On a balanced hypergraph its vertices are integral. What is left of the marginals, divided by the
 *   probability that is left, stays on every constraint that has been tight; each step removes as much of a vertex of
 *   that face as keeps the rest inside, and so makes another constraint tight.
 * Cost: at most n + 1 steps, each one LP.
 * Source: Theorem 14 of Matuschke, arXiv:2311.03346, and Fulkerson, Hoffman and Oppenheim (1974). The slack of
 *   x(P) ≤ 1 is the paper's dummy element.
 */
import { positiveIndices } from '../../graph/digraph.js';
import { NumericalFailure, type Row, type Term, type Tools } from '../../lp/program.js';
import { type Element, sumOver, type Violation } from '../../sets/system.js';
import type { Draw } from '../../strategy/stack.js';
import { EXACT_GAP, LAST_DIGITS, NOISE } from '../../tolerances.js';
import { INTEGRAL, oddSpecialCycle } from './odd-cycle.js';

/** A set, or the bound x ≤ 1 on an element. */
interface Constraint {
  readonly elements: readonly Element[];
  /** 1 for "at least one", −1 for "at most one". */
  readonly side: number;
  slack: number;
}

export type Perfect = { draws: Draw[] } | { oddCycle: Violation };

export function perfectDraws(sets: readonly (readonly Element[])[], marginals: Float64Array, tools: Tools): Perfect {
  const left = marginals.slice();
  const constraints = [...sets, ...positiveIndices(left).map((element) => [element])].map((elements): Constraint => {
    const excess = sumOver(left, elements) - 1;
    return { elements, side: excess > 0 ? 1 : -1, slack: Math.abs(excess) };
  });
  const draws: Draw[] = [];
  for (let mass = 1; mass > NOISE; ) {
    tools.poll();
    const vertex = vertexOfFace(constraints, left, tools);
    // The last of the probability can be too close to rounding to have a face.
    if (!vertex && mass <= EXACT_GAP) break;
    if (!vertex) throw new NumericalFailure(`No draw was found for the last ${mass} of the probability.`);
    if (vertex.some((x) => x > INTEGRAL && x < 1 - INTEGRAL))
      return { oddCycle: oddSpecialCycle(sets, vertex, tools.poll) };
    const chosen = vertex.map(Math.round);
    const elements = positiveIndices(chosen);
    const rates = constraints.map(({ elements: members, side }) => side * (sumOver(chosen, members) - 1));
    let probability = elements.reduce((least, element) => Math.min(least, left[element]), mass);
    constraints.forEach(({ slack }, i) => {
      if (rates[i] > 0) probability = Math.min(probability, slack / rates[i]);
    });
    draws.push({ elements, probability });
    constraints.forEach((constraint, i) => {
      constraint.slack -= probability * rates[i];
    });
    for (const element of elements) left[element] -= probability;
    mass -= probability;
  }
  return { draws };
}

function vertexOfFace(
  constraints: readonly Constraint[],
  left: Float64Array,
  { solve }: Tools,
): Float64Array | undefined {
  const variables = Array.from(left, (amount) => ({ min: 0, max: amount > LAST_DIGITS ? 1 : 0 }));
  const rows: Row[] = [];
  for (const { elements, side, slack } of constraints) {
    const terms = elements.flatMap((element): Term[] => (left[element] > LAST_DIGITS ? [[element, 1]] : []));
    const [min, max] = [
      side > 0 || slack <= LAST_DIGITS ? 1 : -Infinity,
      side < 0 || slack <= LAST_DIGITS ? 1 : Infinity,
    ];
    if (terms.length === 1 && min === 1) variables[terms[0][0]].min = 1;
    else if (terms.length > 1 || min === 1) rows.push({ terms, min, max });
  }
  if (variables.length === 0) return left;
  const { status, values } = solve({ goal: 'minimise', variables, rows }, { presolve: true });
  return status === 'optimal' ? values : undefined;
}
