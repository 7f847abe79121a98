/**
 * Problem: the largest total weight of the elements in any one draw of an interval form.
 * Invariant: while sweeping [0, 1), the running total is that of the intervals that hold the current point.
 * Cost: O(n) for n intervals, after ordering their ends.
 * Source: folklore.
 */
import { risingOrder } from './order.js';
import type { IntervalIndex } from './stabbing.js';

export function heaviestDraw({ start, end, element }: IntervalIndex, weightOf: (element: number) => number): number {
  const byEnd = risingOrder(end);
  let [total, most, closed] = [0, 0, 0];
  for (let opened = 0; opened < start.length; opened++) {
    total += weightOf(element[opened]);
    while (closed < end.length && end[byEnd[closed]] <= start[opened]) total -= weightOf(element[byEnd[closed++]]);
    most = Math.max(most, total);
  }
  return most;
}
