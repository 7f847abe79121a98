/**
 * Problem: check that listed sets under a given order are a submodular, consecutive lattice with monotone,
 *   supermodular requirements, and serve as its oracle.
 * Invariant: sets are ranked in an order that extends the lattice's. The join of two sets can then only be the first
 *   of their common upper bounds, and the largest set within given elements only the last.
 * Cost: O(N³/32) for N sets, on bit sets.
 * Source: conditions (SM) and (CS) in Section 4 of Matuschke, arXiv:2311.03346.
 */
import { NONE } from '../../graph/digraph.js';
import { strongComponents } from '../../graph/strong-components.js';
import { type RequiredSet, setsOfElements, type Violation } from '../../sets/system.js';
import { LAW_TOLERANCE } from '../../tolerances.js';
import type { LatticeOracle } from './greedy.js';

export interface ListedLattice {
  readonly elementCount: number;
  readonly sets: readonly RequiredSet[];
  /** Pairs [i, j]: set i lies below set j. */
  readonly order: readonly (readonly number[])[];
}

/** Which sets lie on one side of each set (itself included), as bits in the order of `ranked`. */
class Closure {
  readonly ranked: number[] = [];
  private readonly rank: Int32Array;
  private readonly bounds: Uint32Array[];

  /** `ranked` stays short if the pairs have a cycle. */
  constructor(count: number, pairs: readonly (readonly number[])[]) {
    const next = Array.from({ length: count }, (): number[] => []);
    const waiting = new Int32Array(count);
    for (const [near, far] of pairs) {
      if (near === far) continue;
      next[near].push(far);
      waiting[far]++;
    }
    for (let set = 0; set < count; set++) if (waiting[set] === 0) this.ranked.push(set);
    for (const set of this.ranked) for (const far of next[set]) if (--waiting[far] === 0) this.ranked.push(far);
    this.rank = new Int32Array(count);
    this.bounds = next.map(() => new Uint32Array(Math.ceil(count / 32)));
    for (let rank = this.ranked.length - 1; rank >= 0; rank--) {
      const set = this.ranked[rank];
      this.rank[set] = rank;
      this.bounds[set] = this.union(next[set]);
      this.bounds[set][rank >> 5] |= 1 << rank;
    }
  }

  union(sets: readonly number[]): Uint32Array {
    const bits = new Uint32Array(Math.ceil(this.rank.length / 32));
    for (const set of sets) for (let word = 0; word < bits.length; word++) bits[word] |= this.bounds[set][word];
    return bits;
  }

  holds(bits: Uint32Array, set: number): boolean {
    return (bits[this.rank[set] >> 5] & (1 << this.rank[set])) !== 0;
  }

  leadsTo(near: number, far: number): boolean {
    return this.holds(this.bounds[near], far);
  }

  /** The common bound that leads to all others, or NONE. */
  nearestCommon(one: number, other: number): number {
    let nearest = NONE;
    for (let word = 0; word < this.bounds[one].length; word++) {
      const common = this.bounds[one][word] & this.bounds[other][word];
      if (common === 0) continue;
      if (nearest === NONE) nearest = this.ranked[32 * word + 31 - Math.clz32(common & -common)];
      if (common & ~this.bounds[nearest][word]) return NONE;
    }
    return nearest;
  }
}

/** For a lattice that has passed latticeViolation. */
export function listedLatticeOracle({ sets, order }: ListedLattice): LatticeOracle {
  const falling = new Closure(sets.length, order).ranked.reverse().map((set) => sets[set]);
  return (allowed) => falling.find(({ elements }) => elements.every((element) => allowed[element]));
}

export function latticeViolation(lattice: ListedLattice): Violation | undefined {
  const { sets, order } = lattice;
  const tail = Int32Array.from(order, ([lower]) => lower);
  const head = Int32Array.from(order, ([, upper]) => upper);
  const component = strongComponents({ vertexCount: sets.length, tail, head });
  for (const [lower, upper] of order) {
    if (lower !== upper && component[lower] === component[upper]) return { rule: 'order', sets: [lower, upper] };
    if (sets[lower].requirement > sets[upper].requirement + LAW_TOLERANCE)
      return { rule: 'monotone', sets: [lower, upper] };
  }
  const up = new Closure(sets.length, order);
  const down = new Closure(
    sets.length,
    order.map(([lower, upper]) => [upper, lower]),
  );
  return gapInChain(lattice, up, down) ?? badPair(lattice, up, down);
}

function gapInChain({ elementCount, sets }: ListedLattice, up: Closure, down: Closure): Violation | undefined {
  for (const [element, holders] of setsOfElements(
    elementCount,
    sets.map(({ elements }) => elements),
  ).entries()) {
    if (holders.length < 2) continue;
    const [above, below, holding] = [up.union(holders), down.union(holders), new Set(holders)];
    const middle = up.ranked.find((set) => up.holds(above, set) && down.holds(below, set) && !holding.has(set));
    if (middle === undefined) continue;
    const [lower, upper] = [up, down].map((side) => holders.find((set) => side.leadsTo(set, middle)) as number);
    return { rule: 'consecutive', sets: [lower, middle, upper], elements: [element] };
  }
  return undefined;
}

function badPair({ elementCount, sets }: ListedLattice, up: Closure, down: Closure): Violation | undefined {
  const spare = new Int32Array(elementCount);
  function count(one: number, other: number, change: number): void {
    for (const element of sets[one].elements) spare[element] += change;
    for (const element of sets[other].elements) spare[element] += change;
  }
  for (let one = 0; one < sets.length; one++) {
    for (let other = one + 1; other < sets.length; other++) {
      if (up.leadsTo(one, other) || up.leadsTo(other, one)) continue;
      const join = up.nearestCommon(one, other);
      const meet = down.nearestCommon(one, other);
      if (join === NONE || meet === NONE) return { rule: join === NONE ? 'join' : 'meet', sets: [one, other] };
      const loss = sets[one].requirement + sets[other].requirement - sets[join].requirement - sets[meet].requirement;
      if (loss > LAW_TOLERANCE) return { rule: 'lattice-supermodular', sets: [one, other, join, meet] };
      count(one, other, 1);
      count(join, meet, -1);
      const lacks = (element: number): boolean => spare[element] < 0;
      const element = sets[join].elements.find(lacks) ?? sets[meet].elements.find(lacks);
      if (element !== undefined) return { rule: 'submodular', sets: [one, other, join, meet], elements: [element] };
      count(one, other, -1);
      count(join, meet, 1);
    }
  }
  return undefined;
}
