/**
 * Problem: given marginals that sum to at most k, find a distribution that never draws more than k elements.
 * Invariant: the marginals lie end to end on a line that winds around [0, 1) at most k times, so each point is under
 *   at most k of them. When they sum to k, it is under exactly k. Neighbours share an end, so rounding keeps that true.
 * Cost: O(n).
 * Source: systematic sampling (Madow, 1949), known in security games as comb sampling.
 */
import type { Interval, Layout } from './layout.js';

/** Marginals are added up as whole numbers of these steps, so that a million of them do not drift. */
export const FINEST_GRID = 1e14;
/** Coarse enough that ends which should meet do, which makes the layout tidy without a sort. */
const TIDY_GRID = 1e12;

/**
 * Ends are rounded to `grid` steps, so a marginal may come out a step off, either way. Whatever rounding pushes past
 * `most` laps is cut off.
 */
export function comb(marginals: Float64Array, most = Infinity, grid = TIDY_GRID): Layout {
  const fine = FINEST_GRID / grid;
  const layout = new Map<number, Interval[]>();
  let start = 0;
  for (let element = 0, lap = 0, reach = 0; element < marginals.length && lap < most; element++) {
    reach += Math.round(marginals[element] * FINEST_GRID);
    const wraps = Math.round(reach / fine) >= grid || marginals[element] >= 1;
    if (wraps) {
      reach -= FINEST_GRID;
      lap++;
    }
    const end = Math.max(0, Math.round(reach / fine) / grid);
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
