/**
 * Problem: given marginals that sum to at most k, find a distribution that never draws more than k elements.
 * Invariant: the marginals lie end to end on a line that winds around [0, 1) at most k times, so each point is under
 *   at most k of them. When they sum to k, it is under exactly k.
 * Cost: O(n), and a sort.
 * Source: systematic sampling (Madow, 1949), known in security games as comb sampling.
 */
import { type Interval, type Layout, tidyLayout } from './layout.js';

/** Whatever rounding pushes past `most` laps is cut off. */
export function comb(marginals: Iterable<readonly [element: number, marginal: number]>, most = Infinity): Layout {
  const layout = new Map<number, Interval[]>();
  let lap = 0;
  let reach = 0;
  for (const [element, marginal] of marginals) {
    if (marginal <= 0 || lap >= most) continue;
    const start = reach;
    reach += marginal;
    if (reach < 1) {
      layout.set(element, [[start, reach]]);
      continue;
    }
    reach = marginal >= 1 ? start : reach - 1;
    lap++;
    layout.set(
      element,
      lap < most
        ? [
            [0, reach],
            [start, 1],
          ]
        : [[start, 1]],
    );
  }
  return tidyLayout(layout);
}
