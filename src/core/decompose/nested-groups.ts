/**
 * Problem: draws with given marginals that hold, of every set and of all elements, the sum of their marginals rounded
 *   down or up. That is a perfect decomposition, of one size if the total is whole. The sets must fall into two
 *   families, in each of which two sets are nested or disjoint.
 * Invariant: the marginals are a circulation: down the first family's tree, over the elements, and up the second's.
 *   Each arc must be rounded up for a time, and down for the rest. The draw is a rounded circulation. When an arc has
 *   no time left on its side, it changes over for good, along a cycle of arcs that have time left on their other
 *   side. There is one, since the times that are left describe a circulation too. All times are whole numbers.
 * Cost: at most two searches of the network for each arc, and one step for each two sets that share an element.
 * Source: Budish, Che, Kojima and Milgrom (2013).
 */
import FlatQueue from 'flatqueue';
import { type Arc, type Digraph, NONE, outgoing, type Vertex } from '../graph/digraph.js';
import { NumericalFailure } from '../lp/program.js';
import { type Element, setsOfElements } from '../sets/system.js';
import { FINEST_GRID as GRID } from '../strategy/comb.js';
import { type Interval, type Layout, tidyLayout } from '../strategy/layout.js';

type Sets = readonly (readonly Element[])[];

/** Nothing if the sets are not two nested families. With `isSized`, the marginals must add up to a whole number. */
export function nestedLayout(
  sets: Sets,
  marginals: Float64Array,
  isSized: boolean,
  poll: () => void,
): Layout | undefined {
  const sides = twoFamilies(sets, marginals.length, poll);
  if (!sides) return undefined;
  const steps = marginals.map((marginal) => Math.round(marginal * GRID));
  const everything = [...steps.keys()];
  const fractionOf = (elements: readonly Element[]): number => elements.reduce((sum, e) => (sum + steps[e]) % GRID, 0);
  let excess = isSized ? ((fractionOf(everything) + GRID / 2) % GRID) - GRID / 2 : 0;
  for (const element of everything.filter((e) => steps[e] % GRID > 0)) {
    const taken = Math.max(steps[element] - GRID, Math.min(steps[element], excess));
    steps[element] -= taken;
    excess -= taken;
  }

  // Vertices 0 and 1 are the tops of the two trees, and set i is vertex i + 2. The first arcs are the elements.
  const ends = [everything.map(() => 0), everything.map(() => 1)];
  const above = sets.map((_, set) => sides[set]);
  for (const set of [...sets.keys()].sort((a, b) => sets[b].length - sets[a].length)) {
    const smallest = ends[sides[set]];
    above[set] = smallest[sets[set][0]] ?? above[set];
    for (const element of sets[set]) smallest[element] = set + 2;
  }
  const graph = {
    vertexCount: sets.length + 2,
    tail: Int32Array.from([...ends[0], ...above.map((parent, set) => (sides[set] ? set + 2 : parent)), 1]),
    head: Int32Array.from([...ends[1], ...above.map((parent, set) => (sides[set] ? parent : set + 2)), 0]),
  };
  const fractions = [...everything.map((e) => steps[e] % GRID), ...sets.map(fractionOf), fractionOf(everything)];
  const upTimes = new Rounding(graph, fractions, poll).run();
  const intervalsOf = (element: Element): Interval[] =>
    steps[element] === GRID ? [[0, 1]] : upTimes[element].map(([start, end]) => [start / GRID, end / GRID]);
  return tidyLayout(new Map(everything.map((element) => [element, intervalsOf(element)])));
}

/** Gives each set the side 0 or 1, so that sets that cross are on different sides. */
function twoFamilies(sets: Sets, elementCount: number, poll: () => void): Int8Array | undefined {
  const holders = setsOfElements(elementCount, sets);
  const sides = new Int8Array(sets.length).fill(NONE);
  const shared = new Int32Array(sets.length);
  for (const seed of sets.keys()) {
    if (sides[seed] !== NONE) continue;
    sides[seed] = 0;
    const linked = [seed];
    for (const set of linked) {
      poll();
      const met: number[] = [];
      for (const element of sets[set]) for (const other of holders[element]) if (shared[other]++ === 0) met.push(other);
      for (const other of met) {
        const crosses = shared[other] < Math.min(sets[set].length, sets[other].length);
        shared[other] = 0;
        if (crosses && sides[other] === sides[set]) return undefined;
        if (!crosses || sides[other] !== NONE) continue;
        sides[other] = 1 - sides[set];
        linked.push(other);
      }
    }
  }
  return sides;
}

/** Move 2a rounds arc a up, and so runs along it. Move 2a + 1 rounds it down. */
class Rounding {
  private now = 0;
  private readonly isUp: Uint8Array;
  /** By move: the time that is still to be spent after it, as of the arc's last change. */
  private readonly timeLeft: Float64Array;
  private readonly changedAt: Float64Array;
  private readonly upTimes: Interval[][];
  private readonly deadlines = new FlatQueue<Arc>();
  /** By vertex: what the rounded flow brings in, less what it takes out. */
  private readonly surplus: Int32Array;
  private readonly moves: Digraph;
  private readonly leaving: ReturnType<typeof outgoing>;

  constructor(
    { vertexCount, tail, head }: Digraph,
    fractions: readonly number[],
    private readonly poll: () => void,
  ) {
    const starts = Int32Array.from({ length: 2 * tail.length }, (_, move) => (move & 1 ? head : tail)[move >> 1]);
    this.moves = { vertexCount, tail: starts, head: starts.map((_, move) => starts[move ^ 1]) };
    this.leaving = outgoing(this.moves);
    this.isUp = new Uint8Array(tail.length);
    this.changedAt = new Float64Array(tail.length);
    this.upTimes = fractions.map(() => []);
    this.timeLeft = Float64Array.from(fractions.flatMap((fraction) => [fraction, GRID - fraction]));
    const balance = new Float64Array(vertexCount);
    fractions.forEach((fraction, arc) => {
      balance[tail[arc]] += fraction / GRID;
      balance[head[arc]] -= fraction / GRID;
      this.deadlines.push(arc, GRID - fraction);
    });
    this.surplus = Int32Array.from(balance, Math.round);
  }

  /** By arc: when it is rounded up. */
  run(): Interval[][] {
    for (const vertex of this.surplus.keys()) while (this.surplus[vertex] > 0) this.passOn(vertex);
    while ((this.deadlines.peekValue() ?? GRID) < GRID) {
      this.now = this.deadlines.peekValue() as number;
      const arc = this.deadlines.pop() as Arc;
      const stay = 2 * arc + 1 - this.isUp[arc];
      if (this.changedAt[arc] + this.timeLeft[stay] > this.now) continue;
      this.make(stay ^ 1);
      this.passOn(this.moves.head[stay ^ 1]);
    }
    return this.upTimes.map((times, arc) => (this.isUp[arc] ? [...times, [this.changedAt[arc], GRID]] : times));
  }

  private make(move: number): void {
    const arc = move >> 1;
    this.timeLeft[move ^ 1] -= this.now - this.changedAt[arc];
    if (this.isUp[arc]) this.upTimes[arc].push([this.changedAt[arc], this.now]);
    this.isUp[arc] ^= 1;
    this.changedAt[arc] = this.now;
    this.surplus[this.moves.tail[move]]--;
    this.surplus[this.moves.head[move]]++;
    this.deadlines.push(arc, this.now + this.timeLeft[move]);
  }

  /** Takes one unit to the nearest vertex that is short of one. */
  private passOn(start: Vertex): void {
    this.poll();
    const { tail, head } = this.moves;
    const { first, arcs } = this.leaving;
    const arrival = new Map([[start, NONE]]);
    for (const vertex of arrival.keys()) {
      for (let i = first[vertex]; i < first[vertex + 1]; i++) {
        const move = arcs[i];
        if (this.isUp[move >> 1] !== (move & 1) || this.timeLeft[move] === 0 || arrival.has(head[move])) continue;
        arrival.set(head[move], move);
        if (this.surplus[head[move]] >= 0) continue;
        for (let back = move; back !== NONE; back = arrival.get(tail[back]) as number) this.make(back);
        return;
      }
    }
    throw new NumericalFailure('The marginals could not be rounded.');
  }
}
