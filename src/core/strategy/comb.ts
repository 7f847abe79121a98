/**
 * Problem: given marginals that sum to at most k, find a distribution that never draws more than k elements.
 * Invariant: the marginals lie end to end on a line that winds around [0, 1) at most k times, so each point is under
 *   at most k of them. When they sum to k, it is under exactly k. Neighbours share an end, so rounding keeps that true.
 * Cost: O(n).
 * Source: systematic sampling (Madow, 1949), known in security games as comb sampling.
 */
import type { Interval, Layout } from './layout.js';

/** Ends are rounded to this many steps, which makes the layout tidy without a sort. */
const GRID = 1e12;
/** Marginals are added up as whole numbers of hundredths of a step, so that a million of them do not drift. */
const FINE = 100;

/** Whatever rounding pushes past `most` laps is cut off. */
export function comb(marginals: Float64Array, most = Infinity): Layout {
  const layout = new Map<number, Interval[]>();
  let start = 0;
  for (let element = 0, lap = 0, reach = 0; element < marginals.length && lap < most; element++) {
    reach += Math.round(marginals[element] * GRID * FINE);
    const wraps = Math.round(reach / FINE) >= GRID || marginals[element] >= 1;
    if (wraps) {
      reach -= GRID * FINE;
      lap++;
    }
    const end = Math.max(0, Math.round(reach / FINE) / GRID);
    if (!wraps && end <= start) continue;
    if (!wraps) layout.set(element, [[start, end]]);
    else if (end === 0 || lap >= most) layout.set(element, [[start, 1]]);
    else
      layout.set(
        element,
        end >= start
          ? [[0, 1]]
          : [
              [0, end],
              [start, 1],
            ],
      );
    start = wraps ? Math.min(start, end) : end;
  }
  return layout;
}
