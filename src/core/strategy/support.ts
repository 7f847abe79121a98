/**
 * Problem: find the distinct sets of an interval form and their probabilities without writing any set down.
 * Invariant: while sweeping [0, 1), the current set is known by the exclusive-or of its elements' 96-bit codes. With
 *   a million sets, two are confused with a probability below 1e-17.
 * Cost: O(n) for n intervals, after ordering their ends.
 * Source: Zobrist hashing (1970).
 */
import { createHash } from 'node:crypto';
import { roundLength } from './layout.js';
import { risingOrder } from './order.js';
import type { IntervalIndex } from './stabbing.js';

const WORDS = 3;

/** Sets are in the order in which they first appear in [0, 1). */
export interface Support {
  /** A point at which each set is drawn. */
  readonly point: Float64Array;
  readonly probability: Float64Array;
  /** The sum of the sets' sizes. */
  readonly totalSize: number;
  readonly largestSize: number;
}

export function supportOf({ start, end, element }: IntervalIndex): Support {
  const count = element.length;
  const byEnd = risingOrder(end);
  const codes = elementCodes(element.reduce((most, e) => Math.max(most, e + 1), 0));
  const code = new Int32Array(WORDS);
  function toggle(interval: number): void {
    for (let word = 0; word < WORDS; word++) code[word] ^= codes[WORDS * element[interval] + word];
  }

  const mostSets = 2 * count + 1;
  const sets = new CodeTable(mostSets);
  const point = new Float64Array(mostSets);
  const probability = new Float64Array(mostSets);
  let totalSize = 0;
  let largestSize = 0;
  for (let at = 0, opened = 0, closed = 0; at < 1; ) {
    while (opened < count && start[opened] <= at) toggle(opened++);
    while (closed < count && end[byEnd[closed]] <= at) toggle(byEnd[closed++]);
    const set = sets.numberOf(code);
    if (probability[set] === 0) {
      point[set] = at;
      totalSize += opened - closed;
      largestSize = Math.max(largestSize, opened - closed);
    }
    const next = Math.min(opened < count ? start[opened] : 1, closed < count ? end[byEnd[closed]] : 1);
    probability[set] += next - at;
    at = next;
  }
  return {
    point: point.slice(0, sets.size),
    probability: probability.subarray(0, sets.size).map((length, set) => roundLength(length, point[set] + length)),
    totalSize,
    largestSize,
  };
}

/** Numbers codes in the order in which they are first seen. They are random, so they are their own hashes. */
class CodeTable {
  size = 0;
  /** The number of a code plus 1, or 0 where the slot is free. */
  private readonly slots: Int32Array;
  private readonly codes: Int32Array;

  constructor(capacity: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * capacity)));
    this.codes = new Int32Array(WORDS * capacity);
  }

  numberOf(code: Int32Array): number {
    const { slots, codes } = this;
    let slot = code[0] & (slots.length - 1);
    for (; slots[slot] > 0; slot = (slot + 1) & (slots.length - 1)) {
      const at = WORDS * (slots[slot] - 1);
      if (codes[at] === code[0] && codes[at + 1] === code[1] && codes[at + 2] === code[2]) return slots[slot] - 1;
    }
    for (let word = 0; word < WORDS; word++) codes[WORDS * this.size + word] = code[word];
    slots[slot] = ++this.size;
    return this.size - 1;
  }
}

/** A fixed stream, so that results repeat. */
function elementCodes(count: number): Int32Array {
  const bytes = createHash('shake128', { outputLength: 4 * WORDS * (count + 1) }).digest();
  return new Int32Array(new Uint8Array(bytes).buffer);
}
