/**
 * Problem: list the intervals that contain a point, in time that follows the size of the answer.
 * Invariant: intervals are sorted by start and read as a balanced search tree; each middle position holds the
 *   furthest end in its range, so a range that ends too early is skipped whole.
 * Cost: O(n log n) to build; O((k + 1) log n) for an answer of k intervals.
 * Source: the augmented interval tree of Cormen, Leiserson, Rivest and Stein, laid out in arrays.
 */
import { risingOrder } from './order.js';

/** Plain arrays, so that an index can pass between threads. */
export interface IntervalIndex {
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly element: Int32Array;
  readonly furthestEnd: Float64Array;
}

/** `intervalsOf[e]` lists the disjoint intervals of element e. */
export function indexIntervals(intervalsOf: readonly (readonly (readonly number[])[])[]): IntervalIndex {
  const count = intervalsOf.reduce((sum, intervals) => sum + intervals.length, 0);
  const allocate = (): IntervalIndex => ({
    start: new Float64Array(count),
    end: new Float64Array(count),
    element: new Int32Array(count),
    furthestEnd: new Float64Array(count),
  });
  const given = allocate();
  for (let element = 0, i = 0; element < intervalsOf.length; element++) {
    for (const interval of intervalsOf[element]) {
      given.start[i] = interval[0];
      given.end[i] = interval[1];
      given.element[i++] = element;
    }
  }
  const order = risingOrder(given.start);
  const index = allocate();
  for (let i = 0; i < count; i++) {
    index.start[i] = given.start[order[i]];
    index.end[i] = given.end[order[i]];
    index.element[i] = given.element[order[i]];
  }
  function fill(low: number, high: number): number {
    if (low >= high) return 0;
    const middle = (low + high) >> 1;
    index.furthestEnd[middle] = Math.max(index.end[middle], fill(low, middle), fill(middle + 1, high));
    return index.furthestEnd[middle];
  }
  fill(0, order.length);
  return index;
}

/** The elements that have `point` in one of their intervals, in rising order. */
export function elementsAt({ start, end, element, furthestEnd }: IntervalIndex, point: number): Int32Array {
  const found: number[] = [];
  function search(low: number, high: number): void {
    if (low >= high) return;
    const middle = (low + high) >> 1;
    if (furthestEnd[middle] <= point) return;
    search(low, middle);
    if (start[middle] > point) return;
    if (point < end[middle]) found.push(element[middle]);
    search(middle + 1, high);
  }
  search(0, start.length);
  return new Int32Array(found).sort();
}
