/**
 * Problem: list the intervals that contain a point, in time that follows the size of the answer.
 * Invariant: intervals are sorted by start and read as a balanced search tree; each middle position holds the
 *   furthest end in its range, so a range that ends too early is skipped whole.
 * Cost: O(n log n) to build; O((k + 1) log n) for an answer of k intervals.
 * Source: the augmented interval tree of Cormen, Leiserson, Rivest and Stein, laid out in arrays.
 */

/** Plain arrays, so that an index can pass between threads. */
export interface IntervalIndex {
  readonly start: Float64Array;
  readonly end: Float64Array;
  readonly element: Int32Array;
  readonly furthestEnd: Float64Array;
}

/** `intervalsOf[e]` lists the disjoint intervals of element e. */
export function indexIntervals(intervalsOf: readonly (readonly (readonly number[])[])[]): IntervalIndex {
  const starts: number[] = [];
  const ends: number[] = [];
  const owners: number[] = [];
  intervalsOf.forEach((intervals, element) => {
    for (const [start, end] of intervals) {
      starts.push(start);
      ends.push(end);
      owners.push(element);
    }
  });
  const order = Int32Array.from(starts.keys()).sort((a, b) => starts[a] - starts[b]);
  const index: IntervalIndex = {
    start: new Float64Array(order).map((i) => starts[i]),
    end: new Float64Array(order).map((i) => ends[i]),
    element: order.map((i) => owners[i]),
    furthestEnd: new Float64Array(order.length),
  };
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
