/**
 * Problem: the mixture of some joint tours that has the least smoothed loss.
 * Invariant: `cover` is the mixture's mean cover, and `weights` the slope of the smoothed loss there. Every step moves
 *   probability from one draw to another, as far as the loss falls, so draws that are not worth keeping drop out.
 * Cost: a step takes time in what its two draws cover, however large the game.
 * Source: pairwise Frank–Wolfe steps (Lacoste-Julien and Jaggi, 2015).
 */
import { addCover, type JointTour, type TourDraw, weightCovered } from './game.js';
import type { Slope } from './objective.js';

/** A line search ends where the slope is down to this share of what it was. */
const FLAT_ENOUGH = 0.25;
const MOST_TRIALS = 16;

interface Entry {
  readonly joint: JointTour;
  probability: number;
}

export class Mixture {
  readonly cover: Float64Array;
  readonly weights: Float64Array;
  private entries: Entry[];
  private slope: Slope = () => 0;
  /** The draws that covered the least weight when all were last compared, the very least at the end. */
  private donors: Entry[] = [];
  // The difference between the two draws of a step.
  private readonly items: Int32Array;
  private readonly changes: Float64Array;
  private changeCount = 0;

  constructor(itemCount: number, first: JointTour) {
    this.cover = new Float64Array(itemCount);
    this.weights = new Float64Array(itemCount);
    this.items = new Int32Array(itemCount);
    this.changes = new Float64Array(itemCount);
    this.entries = [{ joint: first, probability: 1 }];
    addCover(this.cover, first, 1);
  }

  get size(): number {
    return this.entries.length;
  }

  get draws(): TourDraw[] {
    return this.entries.filter(({ probability }) => probability > 0).map((entry) => ({ ...entry }));
  }

  smoothWith(slope: Slope): void {
    this.slope = slope;
    for (let item = 0; item < this.cover.length; item++) this.weights[item] = slope(item, this.cover[item]);
  }

  /** Gives a new draw what the weakest few can spare. */
  offer(joint: JointTour, donorCount: number): void {
    const entry = { joint, probability: 0 };
    if (this.donors.length < donorCount) this.donors = this.ranked();
    for (const donor of this.donors.splice(-donorCount).reverse()) this.shift(donor, entry);
    if (entry.probability > 0) this.entries.push(entry);
  }

  /** Pairs the strongest draws with the weakest. Past `mostDraws`, the rarest are given up. */
  rebalance(mostDraws: number): void {
    const ranked = this.ranked();
    for (let i = 0, j = ranked.length - 1; i < j; i++, j--) this.shift(ranked[j], ranked[i]);
    this.donors = ranked;
    const kept = ranked.filter(({ probability }) => probability > 0).sort((a, b) => b.probability - a.probability);
    if (kept.length <= mostDraws) return;
    this.entries = kept.slice(0, mostDraws);
    const total = this.entries.reduce((sum, { probability }) => sum + probability, 0);
    this.cover.fill(0);
    for (const entry of this.entries) {
      entry.probability /= total;
      addCover(this.cover, entry.joint, entry.probability);
    }
    this.smoothWith(this.slope);
    this.donors = [];
  }

  private ranked(): Entry[] {
    this.entries = this.entries.filter(({ probability }) => probability > 0);
    return this.entries
      .map((entry) => ({ entry, score: weightCovered(entry.joint, this.weights) }))
      .sort((a, b) => b.score - a.score)
      .map(({ entry }) => entry);
  }

  private shift(from: Entry, to: Entry): void {
    if (from.probability === 0) return;
    const { items, changes, cover, weights, slope } = this;
    const step = this.stepLength(this.compare(from.joint, to.joint), from.probability);
    if (step === 0) return;
    from.probability -= step;
    to.probability += step;
    for (let i = 0; i < this.changeCount; i++) {
      const item = items[i];
      cover[item] += step * changes[i];
      weights[item] = slope(item, cover[item]);
    }
  }

  /** Notes how the cover of `to` differs from that of `from`, and returns the weight of the difference. */
  private compare(from: JointTour, to: JointTour): number {
    const { items, changes, weights } = this;
    let [count, gain] = [0, 0];
    for (let i = 0, j = 0; i < from.items.length || j < to.items.length; ) {
      const left = i < from.items.length ? from.items[i] : items.length;
      const right = j < to.items.length ? to.items[j] : items.length;
      const change = (right <= left ? to.amounts[j++] : 0) - (left <= right ? from.amounts[i++] : 0);
      if (change === 0) continue;
      items[count] = Math.min(left, right);
      gain += change * weights[items[count]];
      changes[count++] = change;
    }
    this.changeCount = count;
    return gain;
  }

  /** Secant steps, kept away from the ends of their bracket. */
  private stepLength(firstGain: number, longest: number): number {
    if (!(firstGain > 0)) return 0;
    const { items, changes, changeCount, cover, slope } = this;
    let [short, shortGain, long, longGain, step] = [0, firstGain, longest, 0, longest];
    for (let trial = 0; trial < MOST_TRIALS; trial++) {
      let gain = 0;
      for (let i = 0; i < changeCount; i++) gain += changes[i] * slope(items[i], cover[items[i]] + step * changes[i]);
      if (Math.abs(gain) <= FLAT_ENOUGH * firstGain || (trial === 0 && gain > 0)) return step;
      if (gain > 0) [short, shortGain] = [step, gain];
      else [long, longGain] = [step, gain];
      step = short + (long - short) * Math.min(0.9, Math.max(0.1, shortGain / (shortGain - longGain)));
    }
    return short;
  }
}
