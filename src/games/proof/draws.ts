/** Counts the sets that intervals draw, and their sizes, without listing any. The intervals of a site must be in order. */
import { randomFillSync } from 'node:crypto';
import type { Site } from '../../model/strategy.js';

type Drawn = Pick<Site, 'intervals'>;

/** Starts and ends, each in the order of the sites. */
function endsOf(sites: readonly Drawn[]): [starts: Float64Array, ends: Float64Array] {
  const count = sites.reduce((sum, { intervals }) => sum + intervals.length, 0);
  const [starts, ends] = [new Float64Array(count), new Float64Array(count)];
  let i = 0;
  for (const { intervals } of sites) {
    for (let k = 0; k < intervals.length; k++, i++) {
      starts[i] = intervals[k][0];
      ends[i] = intervals[k][1];
    }
  }
  return [starts, ends];
}

/** Visits each stretch of [0, 1) between two ends, with its start and the size of its set. */
function sweep(sites: readonly Drawn[], visit: (from: number, size: number) => void): void {
  const [starts, ends] = endsOf(sites).map((side) => side.sort());
  const at = (side: Float64Array, i: number): number => (i < side.length ? side[i] : 1);
  for (let from = 0, opened = 0, closed = 0; from < 1; from = Math.min(at(starts, opened), at(ends, closed))) {
    while (at(starts, opened) <= from) opened++;
    while (at(ends, closed) <= from) closed++;
    visit(from, opened - closed);
  }
}

/** The sizes of the smallest and the largest set that can be drawn. */
export function drawSizes(sites: Iterable<Drawn>): { least: number; most: number } {
  let [least, most] = [Infinity, 0];
  sweep([...sites], (_, size) => {
    least = Math.min(least, size);
    most = Math.max(most, size);
  });
  return { least, most };
}

/** Tells sets apart by the exclusive-or of random 64-bit codes: among a million, two clash with a chance of 3e-8. */
export function countSets(sites: readonly Drawn[]): number {
  const points: number[] = [];
  sweep(sites, (from) => points.push(from));
  // A code is two words, since arithmetic on BigInt allocates.
  const codes = randomFillSync(new Int32Array(2 * sites.length));
  const drawn = new Int32Array(2 * points.length);
  function toggle(end: number, site: number): void {
    if (end >= 1) return;
    let low = 0;
    for (let high = points.length; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (points[middle] <= end) low = middle;
      else high = middle;
    }
    drawn[2 * low] ^= codes[2 * site];
    drawn[2 * low + 1] ^= codes[2 * site + 1];
  }
  sites.forEach(({ intervals }, site) => {
    for (const interval of intervals) {
      toggle(interval[0], site);
      toggle(interval[1], site);
    }
  });
  for (let i = 2; i < drawn.length; i++) drawn[i] ^= drawn[i - 2];
  new BigUint64Array(drawn.buffer).sort();
  let count = 1;
  for (let i = 2; i < drawn.length; i += 2) if (drawn[i] !== drawn[i - 2] || drawn[i + 1] !== drawn[i - 1]) count++;
  return count;
}
