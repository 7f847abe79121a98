/**
 * Problem: lay a list of sets out as intervals, and raise each element's probability to its marginal.
 * Invariant: adding an element to more sets can only hit more, so every requirement that held still holds.
 * Cost: O(total size of the sets), and a sort.
 * Source: Lemma 1 of Matuschke, arXiv:2311.03346.
 */
import { LAST_DIGITS } from '../tolerances.js';
import { coveredLength, type Interval, type Layout, tidyLayout } from './layout.js';
import { elementsAt, indexIntervals } from './stabbing.js';
import { supportOf } from './support.js';

export interface Draw {
  readonly elements: readonly number[];
  readonly probability: number;
}

/** The sets end to end from 0. With `fillUp`, the last one takes whatever rounding has left of [0, 1). */
export function stackDraws(draws: Iterable<Draw>, fillUp = false): Layout {
  return tidyLayout(endToEnd(draws, () => fillUp));
}

/** Rounds nothing, and puts the rarest sets first, where doubles are finest. */
export function stackFinely(draws: readonly Draw[]): Layout {
  const rarestFirst = draws.filter(({ probability }) => probability > 0).sort((a, b) => a.probability - b.probability);
  return new Map([...endToEnd(rarestFirst, (reach) => reach > 1 - LAST_DIGITS)].sort(([a], [b]) => a - b));
}

function endToEnd(draws: Iterable<Draw>, fillsUp: (reach: number) => boolean): Layout {
  const layout = new Map<number, Interval[]>();
  let reach = 0;
  for (const { elements, probability } of draws) {
    for (const element of elements) {
      const intervals = layout.get(element);
      const latest = intervals?.at(-1);
      if (latest?.[1] === reach) latest[1] = reach + probability;
      else if (intervals) intervals.push([reach, reach + probability]);
      else layout.set(element, [[reach, reach + probability]]);
    }
    reach += probability;
  }
  for (const intervals of fillsUp(reach) ? layout.values() : []) {
    const latest = intervals[intervals.length - 1];
    if (latest[1] === reach) latest[1] = 1;
  }
  return layout;
}

/** The distinct sets of a layout. */
export function drawsOf(layout: Layout): Draw[] {
  const elements = [...layout.keys()];
  const index = indexIntervals([...layout.values()]);
  const { point, probability } = supportOf(index);
  return Array.from(point, (at, i) => ({
    elements: Array.from(elementsAt(index, at), (position) => elements[position]),
    probability: probability[i],
  }));
}

/** Gives each element what it lacks of its marginal, in the earliest gaps between its intervals. */
export function completeMarginals(layout: Layout, marginals: Float64Array): Layout {
  const complete = new Map<number, Interval[]>();
  marginals.forEach((marginal, element) => {
    if (marginal <= 0) return;
    const intervals = layout.get(element) ?? [];
    const added: Interval[] = [];
    let lacking = marginal - coveredLength(intervals);
    for (let gap = 0; gap <= intervals.length && lacking > 0; gap++) {
      const start = gap > 0 ? intervals[gap - 1][1] : 0;
      const end = Math.min(gap < intervals.length ? intervals[gap][0] : 1, start + lacking);
      added.push([start, end]);
      lacking -= end - start;
    }
    complete.set(element, intervals.concat(added));
  });
  return tidyLayout(complete);
}
