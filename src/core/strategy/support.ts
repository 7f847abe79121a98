/**
 * Problem: find the distinct sets of an interval form and their probabilities without writing any set down.
 * Invariant: while sweeping [0, 1), the current set is known by the exclusive-or of its elements' 96-bit codes. With
 *   a million sets, two are confused with a probability below 1e-17.
 * Cost: O(n log n) for n intervals.
 * Source: Zobrist hashing (1970).
 */
import { createHash } from 'node:crypto';
import { firstAtLeast, roundProbability } from './layout.js';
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
  const cuts = distinctEnds(start, end);
  const codes = elementCodes(element.reduce((most, e) => Math.max(most, e + 1), 0));
  const codeChange = new Int32Array(WORDS * cuts.length);
  const sizeChange = new Int32Array(cuts.length);
  for (let i = 0; i < element.length; i++) {
    const opens = firstAtLeast(cuts, start[i]);
    const closes = firstAtLeast(cuts, end[i]);
    sizeChange[opens]++;
    sizeChange[closes]--;
    for (let word = 0; word < WORDS; word++) {
      codeChange[WORDS * opens + word] ^= codes[WORDS * element[i] + word];
      codeChange[WORDS * closes + word] ^= codes[WORDS * element[i] + word];
    }
  }

  const positionOf = new Map<string, number>();
  const point: number[] = [];
  const probability: number[] = [];
  const code = new Uint16Array(2 * WORDS);
  const codeWords = new Int32Array(code.buffer);
  let size = 0;
  let totalSize = 0;
  let largestSize = 0;
  for (let cut = 0; cut + 1 < cuts.length; cut++) {
    size += sizeChange[cut];
    for (let word = 0; word < WORDS; word++) codeWords[word] ^= codeChange[WORDS * cut + word];
    const key = String.fromCharCode(code[0], code[1], code[2], code[3], code[4], code[5]);
    const position = positionOf.get(key) ?? point.length;
    if (position === point.length) {
      positionOf.set(key, position);
      point.push(cuts[cut]);
      probability.push(0);
      totalSize += size;
      largestSize = Math.max(largestSize, size);
    }
    probability[position] += cuts[cut + 1] - cuts[cut];
  }
  return {
    point: new Float64Array(point),
    probability: new Float64Array(probability.map(roundProbability)),
    totalSize,
    largestSize,
  };
}

function distinctEnds(start: Float64Array, end: Float64Array): Float64Array {
  const ends = new Float64Array(2 * start.length + 2);
  ends.set(start);
  ends.set(end, start.length);
  ends[ends.length - 1] = 1;
  return ends.sort().filter((value, i) => i === 0 || value !== ends[i - 1]);
}

/** A fixed stream, so that results repeat. */
function elementCodes(count: number): Int32Array {
  const bytes = createHash('shake128', { outputLength: 4 * WORDS * (count + 1) }).digest();
  return new Int32Array(new Uint8Array(bytes).buffer);
}
