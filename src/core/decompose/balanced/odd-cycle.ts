/**
 * Problem: from a fractional vertex of a set system's polytope, find an odd special cycle: elements e1…ek and sets
 *   P1…Pk, with k odd, such that Pi holds ei and the next element and no other of them.
 * Invariant: x is the only solution of x(P) = 1 on its fractional elements. Giving up one equation leaves a segment. If
 *   an end of it is fractional, that end is a smaller instance. If none is, for any equation, then every set holds
 *   exactly two fractional elements, and the graph that they form is not bipartite.
 * Cost: O(f⁴) at worst for f fractional elements; most often one search of that graph.
 * Source: the proof that balanced matrices are integral (Conforti, Cornuéjols and Vušković, 2006), made constructive.
 */

import { NONE } from '../../graph/digraph.js';
import { NumericalFailure } from '../../lp/program.js';
import { type Element, sumOver, type Violation } from '../../sets/system.js';
import { LP_PRECISION, VERTEX_PRECISION } from '../../tolerances.js';

/** A coordinate this near to 0 or 1 is integral. */
export const INTEGRAL = VERTEX_PRECISION;

interface Equation {
  readonly set: number;
  readonly elements: Element[];
}

const isFractional = (x: number): boolean => x > INTEGRAL && x < 1 - INTEGRAL;

export function oddSpecialCycle(
  sets: readonly (readonly Element[])[],
  vertex: Float64Array,
  poll: () => void,
): Violation {
  let equations: Equation[] = sets.map((elements, set) => ({ set, elements: [...elements] }));
  for (let x: Float64Array | undefined = vertex; x; ) {
    poll();
    const point: Float64Array = x;
    equations = equations
      .map(({ set, elements }) => ({
        set,
        elements: elements.filter((element) => isFractional(point[element])),
        all: elements,
      }))
      .filter(({ elements, all }) => elements.length > 0 && Math.abs(sumOver(point, all) - 1) <= INTEGRAL);
    const cycle = oddCycleOfPairs(equations.filter(({ elements }) => elements.length === 2));
    if (cycle) return cycle;
    x = fractionalEnd(equations, point);
  }
  throw new NumericalFailure('The perfect decomposition failed, but no odd cycle was found.');
}

function oddCycleOfPairs(pairs: readonly Equation[]): Violation | undefined {
  const links = new Map<Element, { far: Element; set: number }[]>();
  for (const { set, elements } of pairs) {
    elements.forEach((near, i) => {
      if (!links.has(near)) links.set(near, []);
      links.get(near)?.push({ far: elements[1 - i], set });
    });
  }
  interface Visit {
    element: Element;
    depth: number;
    set: number;
    parent?: Visit;
  }
  const visits = new Map<Element, Visit>();
  for (const root of links.keys()) {
    if (visits.has(root)) continue;
    const queue: Visit[] = [{ element: root, depth: 0, set: NONE }];
    visits.set(root, queue[0]);
    for (const visit of queue) {
      for (const { far, set } of links.get(visit.element) ?? []) {
        const other = visits.get(far);
        if (!other)
          visits.set(far, queue[queue.push({ element: far, depth: visit.depth + 1, set, parent: visit }) - 1]);
        if (other?.depth !== visit.depth) continue;
        const cycle = { rule: 'balanced' as const, elements: [visit.element, far], sets: [set] };
        for (let [a, b] = [visit, other]; a !== b; [a, b] = [a.parent as Visit, b.parent as Visit]) {
          cycle.elements = [(a.parent as Visit).element, ...cycle.elements, (b.parent as Visit).element];
          cycle.sets = [a.set, ...cycle.sets, b.set];
        }
        return { ...cycle, elements: cycle.elements.slice(0, -1) };
      }
    }
  }
  return undefined;
}

function fractionalEnd(equations: readonly Equation[], x: Float64Array): Float64Array | undefined {
  const fractional = [...x.keys()].filter((element) => isFractional(x[element]));
  for (const direction of inverseColumns(equations, fractional)) {
    for (const sign of [1, -1]) {
      const room = fractional.map(
        (element, i) => (sign * direction[i] > 0 ? 1 - x[element] : x[element]) / Math.abs(direction[i]),
      );
      const distance = room.reduce((least, value) => Math.min(least, value));
      const end = new Float64Array(x.length);
      fractional.forEach((element, i) => {
        end[element] = x[element] + sign * distance * direction[i];
      });
      if (end.some(isFractional)) return end;
    }
  }
  return undefined;
}

/** Picks as many independent equations as there are unknowns. Each direction changes one of them and no other. */
function inverseColumns(equations: readonly Equation[], unknowns: readonly Element[]): Float64Array[] {
  const position = new Map(unknowns.map((element, i) => [element, i]));
  const unused = unknowns.map((_, i) => new Float64Array(unknowns.length).fill(1, i, i + 1));
  const columns: Float64Array[] = [];
  for (const { elements } of equations) {
    const row = elements.map((element) => position.get(element) as number);
    const effects = unused.map((direction) => Math.abs(sumOver(direction, row)));
    const strongest = effects.reduce((best, effect, i) => (effect > effects[best] ? i : best), 0);
    if (!(effects[strongest] > 10 * LP_PRECISION)) continue;
    const [pivot] = unused.splice(strongest, 1);
    for (const direction of [...unused, ...columns]) {
      const factor = sumOver(direction, row) / sumOver(pivot, row);
      for (let i = 0; factor !== 0 && i < pivot.length; i++) direction[i] -= factor * pivot[i];
    }
    columns.push(pivot);
  }
  return columns;
}
