/**
 * Problem: which target each type of attacker should be led to. There are n^K such profiles.
 * Invariant: a box gives each type a range for its best payoff. Its upper ends force a least coverage on every target,
 *   and its lower ends cap the coverage of an attacked one, which bounds the defender's payoff from each profile. The
 *   box with the highest bound is halved. A profile that stays on top is handed out to be solved, and is then ignored.
 * Cost: NP-hard; O(nK) for each box and limit.
 * Source: Paruchuri et al. (AAMAS 2008) for the problem; spatial branch and bound on the attackers' payoffs for ours.
 */
import FlatQueue from 'flatqueue';
import { NOISE } from '../tolerances.js';
import { type CoverLimit, coverageFor, levelAt, payoffAt, swingOf, type TargetsProblem } from './problem.js';
import type { Profile } from './profile-lp.js';

/** An LP costs about as much as this many boxes. */
const BOXES_BEFORE_SOLVING = 24;
const MOST_BOXES = 3e6;
const BOXES_IN_A_TURN = 2000;

/** The lower ends by type, then the upper ends. */
type Box = number[];

interface Prospect {
  readonly profile: Profile;
  readonly bound: number;
}

export class ProfileSearch {
  private readonly queue = new FlatQueue<Box>();
  private readonly timesOnTop = new Map<string, number>();
  private readonly solved = new Set<string>();
  private readonly forced: Float64Array;
  private readonly ranges: number[];
  private droppedBound = -Infinity;

  /** `limits` may grow. */
  constructor(
    private readonly problem: TargetsProblem,
    private readonly limits: readonly CoverLimit[],
  ) {
    const { types, least, most } = problem;
    const [lows, highs] = [most, least].map((coverage) => types.map(({ attacker }) => levelAt(attacker, coverage)));
    this.ranges = highs.map((high, type) => high - lows[type] || 1);
    this.forced = least.slice();
    this.enter([...lows, ...highs], -Infinity);
  }

  /** No profile that is still to be solved gives the defender more. */
  get bound(): number {
    return Math.max(this.droppedBound, -(this.queue.peekValue() ?? Infinity));
  }

  get isFull(): boolean {
    return this.queue.length > MOST_BOXES;
  }

  markSolved(profile: Profile): void {
    this.solved.add(`${profile}`);
  }

  /** Works for a short turn. Returns a profile that may give more than `enough`, if one is due. */
  next(enough: number): Profile | undefined {
    const typeCount = this.problem.types.length;
    for (let turn = 0; turn < BOXES_IN_A_TURN && this.bound > Math.max(enough, this.droppedBound); turn++) {
      const box = this.queue.pop() as Box;
      const prospect = this.prospectOf(box);
      if (!prospect || prospect.bound <= enough || prospect.bound < this.bound) {
        this.enter(box, enough, prospect);
        continue;
      }
      const widths = this.ranges.map(
        (range, k) => (this.problem.types[k].probability * (box[typeCount + k] - box[k])) / range,
      );
      const low = widths.indexOf(Math.max(...widths));
      const middle = (box[low] + box[typeCount + low]) / 2;
      this.enter(box.with(low, middle), enough);
      if (middle > box[low]) this.enter(box.with(typeCount + low, middle), enough);
      const key = `${prospect.profile}`;
      const times = 1 + (this.timesOnTop.get(key) ?? 0);
      this.timesOnTop.set(key, times);
      if (times % BOXES_BEFORE_SOLVING === 0) return prospect.profile;
    }
    return undefined;
  }

  private enter(box: Box, enough: number, prospect = this.prospectOf(box)): void {
    if (prospect && prospect.bound > enough) this.queue.push(box, -prospect.bound);
    else this.droppedBound = Math.max(this.droppedBound, prospect?.bound ?? -Infinity);
  }

  private prospectOf(box: Box): Prospect | undefined {
    const { forced } = this;
    const { types, least, most } = this.problem;
    forced.set(least);
    types.forEach(({ attacker }, type) => {
      const high = box[types.length + type];
      for (let target = 0; target < forced.length; target++)
        forced[target] = Math.max(forced[target], Math.min(most[target], coverageFor(attacker, high, target)));
    });
    for (const { weights, most: allowed } of this.limits) {
      let needed = 0;
      for (let target = 0; target < forced.length; target++)
        needed += weights[target] * (weights[target] > 0 ? forced[target] : most[target]);
      if (needed > allowed + NOISE * (1 + Math.abs(allowed))) return undefined;
    }
    const options = types.map(({ probability, attacker, defender }, type) => {
      const found: { target: number; worth: number }[] = [];
      for (let target = 0; target < forced.length; target++) {
        const surplus = attacker.uncovered[target] - box[type];
        if (surplus < 0) continue;
        const swing = swingOf(attacker, target);
        const cap = Math.min(most[target], swing > 0 ? surplus / swing : 1);
        if (cap >= forced[target] - NOISE) found.push({ target, worth: probability * payoffAt(defender, target, cap) });
      }
      return found.sort((a, b) => b.worth - a.worth);
    });
    return this.bestUnsolved(options);
  }

  private bestUnsolved(options: readonly { target: number; worth: number }[][]): Prospect | undefined {
    if (options.some(({ length }) => length === 0)) return undefined;
    let best: Prospect | undefined;
    const profile: number[] = [];
    const choose = (type: number, bound: number): void => {
      if (type === options.length) {
        if (!this.solved.has(`${profile}`)) best = { profile: [...profile], bound };
        return;
      }
      for (const { target, worth } of options[type]) {
        const lowered = bound - (options[type][0].worth - worth);
        if (best && lowered <= best.bound) return;
        profile[type] = target;
        choose(type + 1, lowered);
      }
    };
    choose(
      0,
      options.reduce((sum, [first]) => sum + first.worth, 0),
    );
    return best;
  }
}
