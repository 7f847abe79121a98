/**
 * Problem: whether the sets of a sequence depend on something that is known beforehand, more than chance explains.
 * Invariant: under independence every order of the sets is as likely as the given one. So the given order beats all
 *   of n shuffles, by any one measure, with a chance of at most 1 in n + 1.
 * Cost: O(size of the sets) for a shuffle. The first shuffle that ties or wins ends the test, so most tests are short.
 * Source: the Monte Carlo permutation test (Dwass 1957), on Pearson's χ² summed over the elements.
 */
import { drawPoints } from './strategy/draws.js';
import { NOISE } from './tolerances.js';

/** Of sets as lists of elements, in the order of `sequence`, which holds positions in a list of distinct sets. */
export type Measure = (sequence: Int32Array) => number;
type Sets = readonly (readonly number[])[];

/** Twice a thousand, since one kind of knowledge may be tested by two measures. */
export const SHUFFLES = 2000;

export function beatsShuffles(sequence: Int32Array, measure: Measure, poll: () => void): boolean {
  const bar = measure(sequence) * (1 - NOISE);
  const shuffled = sequence.slice();
  for (let round = 0; round < SHUFFLES; round++) {
    poll();
    // Fixed, so that an audit repeats. A Lehmer generator stretches one point over the round.
    let state = 1 + Math.floor(drawPoints('shuffles')(round) * 2_147_483_646);
    for (let i = shuffled.length - 1; i > 0; i--) {
      state = (state * 48_271) % 2_147_483_647;
      const other = Math.floor((state / 2_147_483_647) * (i + 1));
      [shuffled[i], shuffled[other]] = [shuffled[other], shuffled[i]];
    }
    if (measure(shuffled) >= bar) return false;
  }
  return true;
}

/** The share of the sequence that each element is in. */
function sharesOf(sets: Sets, sequence: Int32Array): Float64Array {
  const shares = new Float64Array(sets.reduce((most, set) => set.reduce((a, b) => Math.max(a, b + 1), most), 0));
  for (const set of sequence) for (const element of sets[set]) shares[element]++;
  return shares.map((times) => times / sequence.length);
}

/** χ² between each element and the classes of positions, up to a constant. `classesOf` sees the order measured. */
export function chiSquare(sets: Sets, given: Int32Array, classesOf: (sequence: Int32Array) => Sets): Measure {
  const weights = sharesOf(sets, given).map((share) => (share > 0 && share < 1 ? 1 / (share * (1 - share)) : 0));
  const times = new Int32Array(weights.length);
  return (sequence) => {
    let sum = 0;
    for (const positions of classesOf(sequence)) {
      for (const position of positions) for (const element of sets[sequence[position]]) times[element]++;
      for (const position of positions) {
        for (const element of sets[sequence[position]]) {
          sum += (weights[element] * times[element] ** 2) / positions.length;
          times[element] = 0;
        }
      }
    }
    return sum;
  };
}

/**
 * How far the number of elements that are in two sets running lies from its mean over all orders. It finds a habit
 * such as "never the same place twice" among sets too varied to recur.
 */
export function repetition(sets: Sets, given: Int32Array): Measure {
  const shares = sharesOf(sets, given);
  const expected = shares.reduce((sum, share) => sum + share * (share * given.length - 1), 0);
  return (sequence) => {
    const lastSeen = new Int32Array(shares.length).fill(-2);
    let repeats = 0;
    sequence.forEach((set, position) => {
      for (const element of sets[set]) {
        if (lastSeen[element] === position - 1) repeats++;
        lastSeen[element] = position;
      }
    });
    return Math.abs(repeats - expected);
  };
}
