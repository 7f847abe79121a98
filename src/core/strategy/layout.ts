/**
 * The interval form of a distribution over sets: draw τ uniformly from [0, 1) and take every element that has τ in
 * one of its half-open intervals.
 */
import { CLOSED_GAP, SLIVER } from '../tolerances.js';

export type Interval = [start: number, end: number];

/** Element → its intervals. */
export type Layout = ReadonlyMap<number, readonly Interval[]>;

/** Rounds away the noise of floating point, so that 0.1 + 0.2 reads 0.3. */
export function roundProbability(probability: number): number {
  return Math.round(probability * 1e14) / 1e14;
}

/** Rounds a length that ends at `end`, unless it is so short that the digits lost would be more than noise. */
export function roundLength(length: number, end: number): number {
  const rounded = roundProbability(length);
  const noise = Math.max(CLOSED_GAP * length, 2 * Number.EPSILON * end);
  return rounded > 0 && Math.abs(rounded - length) <= noise ? rounded : length;
}

/** The length of the union of some intervals. */
export function coveredLength(intervals: readonly (readonly number[])[]): number {
  if (intervals.length === 1) return intervals[0][1] - intervals[0][0];
  let covered = 0;
  let reach = 0;
  for (const [start, end] of intervals.toSorted((a, b) => a[0] - b[0])) {
    if (end <= reach) continue;
    covered += end - Math.max(start, reach);
    reach = end;
  }
  return covered;
}

/** The first position in `sorted` whose value is at least `value`. */
function firstAtLeast(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Snaps ends that differ by rounding alone, joins intervals that touch, drops the empty ones, and sorts elements and
 * intervals. No end moves by more than SLIVER, and ends keep their order, so disjoint intervals stay disjoint.
 */
export function tidyLayout(layout: Layout): Layout {
  const snap = snapper(layout);
  const tidy = new Map<number, Interval[]>();
  for (const element of Int32Array.from(layout.keys()).sort()) {
    const joined: Interval[] = [];
    for (const interval of (layout.get(element) ?? []).toSorted((a, b) => a[0] - b[0])) {
      const start = snap(interval[0]);
      const end = snap(interval[1]);
      const latest = joined.at(-1);
      if (latest && start <= latest[1]) latest[1] = Math.max(latest[1], end);
      else if (start < end) joined.push([start, end]);
    }
    if (joined.length > 0) tidy.set(element, joined);
  }
  return tidy;
}

function snapper(layout: Layout): (end: number) => number {
  const ends: number[] = [];
  for (const intervals of layout.values()) for (const [start, end] of intervals) ends.push(start, end);
  const kept = [0];
  for (const end of new Float64Array(ends).sort()) {
    if (end > kept[kept.length - 1] + SLIVER && end < 1 - SLIVER) kept.push(end);
  }
  return (end) => {
    if (end >= 1 - SLIVER) return 1;
    const position = firstAtLeast(kept, end);
    return roundProbability(kept[kept[position] === end ? position : Math.max(0, position - 1)]);
  };
}
