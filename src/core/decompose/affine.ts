/**
 * Problem: given marginals ρ and discounts μ on arcs with ρ(P) ≥ 1 − μ(P) on every path P, find a distribution with
 *   those marginals that hits each path with probability at least 1 − μ(P).
 * Invariant: a potential rises from 0 to 1 along every path, by at most ρ + μ on each arc. An arc is drawn for the
 *   first ρ of its rise, so all of [0, 1) but μ(P) is covered.
 * Cost: O(m log m). Shortest distances under ρ + μ are such a potential, and so is the marginal LP's.
 * Source: Matuschke, arXiv:2211.04922.
 */
import type { Arc, Digraph } from '../graph/digraph.js';
import { type Interval, type Layout, tidyLayout } from '../strategy/layout.js';

/** Arcs that share an element, such as the two directions of a road, are drawn together from the lowest tail. */
export interface ArcElements {
  readonly graph: Digraph;
  readonly elementOf: ArrayLike<number>;
}

/** `marginals` holds the elements of positive probability; those on no arc are drawn from 0. */
export function intervalsAlongPotential(
  { graph, elementOf }: ArcElements,
  potential: Float64Array,
  marginals: ReadonlyMap<number, number>,
  arcs: Iterable<Arc> = graph.tail.keys(),
): Layout {
  const lowest = new Map<number, number>();
  for (const arc of arcs) {
    const element = elementOf[arc];
    if (marginals.has(element)) lowest.set(element, Math.min(lowest.get(element) ?? 1, potential[graph.tail[arc]]));
  }
  const layout = new Map<number, Interval[]>();
  for (const [element, marginal] of marginals) {
    const start = Math.min(lowest.get(element) ?? 0, 1 - marginal);
    layout.set(element, [[start, start + marginal]]);
  }
  return tidyLayout(layout);
}
