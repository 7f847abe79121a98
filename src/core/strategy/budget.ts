/** Rounding can take a plan past its budget, and by much where a dear element is drawn rarely. */
import { CLOSED_GAP } from '../tolerances.js';
import { coveredLength, type Interval, type Layout } from './layout.js';

/** Takes the excess from the dearest elements, which costs the least probability. */
export function withinBudget(layout: Layout, costs: Float64Array, budget: number): Layout {
  let excess = [...layout].reduce(
    (sum, [element, intervals]) => sum + costs[element] * coveredLength(intervals),
    -budget,
  );
  const trimmed = new Map(layout);
  for (const element of [...layout.keys()].sort((a, b) => costs[b] - costs[a])) {
    if (excess <= CLOSED_GAP * budget || costs[element] === 0) break;
    const kept = (layout.get(element) ?? []).flatMap(([start, end]): Interval[] => {
      const cut = excess > 0 ? Math.min(end - start, excess / costs[element] + Number.EPSILON * end) : 0;
      excess -= cut * costs[element];
      return cut < end - start && start < end - cut ? [[start, end - cut]] : [];
    });
    if (kept.length > 0) trimmed.set(element, kept);
    else trimmed.delete(element);
  }
  return trimmed;
}
