/** What the defender loses, given each item's mean cover: to the best single attack, or to all riders together. */
import { roundProbability } from '../strategy/layout.js';
import { SLIVER } from '../tolerances.js';
import type { Item } from './game.js';

/** How fast a smoothed loss falls with an item's cover. It never rises with the cover. */
export type Slope = (item: Item, cover: number) => number;

/** The loss as an LP, but for a constant: the least cost of slacks such that cover + factor · slack ≥ demand. */
export interface Shortfalls {
  readonly slackCosts: readonly number[];
  readonly rows: readonly { readonly slack: number; readonly factor: number; readonly demand: number }[];
}

export interface Objective {
  loss(cover: Float64Array): number;
  /** The attacker's mixed strategy that weights on the items stand for, and the weights that it has exactly. */
  strategy(weights: Float64Array): { shares: Float64Array; weights: Float64Array };
  /** What that strategy costs a defender who covers nothing. Cover lowers this by the weight covered. */
  stake(shares: Float64Array): number;
  /** `blur` is at most 1, and the smaller, the nearer the truth. `scale` is the size of the game's value. */
  smoothed(cover: Float64Array, blur: number, scale: number): Slope;
  shortfalls(scale: number): Shortfalls;
}

/** Keeps exp() finite while a line search tries a step that is far too long. */
const LARGEST_EXPONENT = 200;
/** At a blur of 1, an attack that gains this share of the value less than another has 1/e of its weight. */
const TEMPERATURE = 0.1;

/** 1 − cover, without what is left of adding up probabilities. */
export function uncovered(cover: number): number {
  return 1 - cover < SLIVER ? 0 : roundProbability(1 - cover);
}

/** The greatest value · (1 − cover). Every value is above 0. */
export function bestAttack(values: Float64Array): Objective {
  const loss = (cover: Float64Array): number =>
    values.reduce((most, value, item) => Math.max(most, value * uncovered(cover[item])), 0);
  return {
    loss,
    strategy(given) {
      const raw = given.map((weight, item) => Math.max(0, weight) / values[item]);
      const total = raw.reduce((sum, share) => sum + share, 0);
      const shares = raw.map((share) => (total > 0 ? share / total : 1 / raw.length));
      return { shares, weights: shares.map((share, item) => share * values[item]) };
    },
    stake: (shares) => shares.reduce((sum, share, item) => sum + share * values[item], 0),
    smoothed(now, blur, scale) {
      const [top, sharpness] = [loss(now), 1 / (TEMPERATURE * blur * scale)];
      return (item, cover) =>
        values[item] * Math.exp(Math.min(LARGEST_EXPONENT, (values[item] * (1 - cover) - top) * sharpness));
    },
    shortfalls: (scale) => ({
      slackCosts: [scale],
      rows: Array.from(values, (value) => ({ slack: 0, factor: scale / value, demand: 1 })),
    }),
  };
}

/** Minus the revenue, Σ fines · min(enough, cover): `fines` is what a ride's riders pay if all are caught. */
export function lostRevenue(fines: Float64Array, enough: Float64Array): Objective {
  return {
    loss: (cover) => fines.reduce((sum, fine, item) => sum - fine * Math.min(enough[item], cover[item]), 0),
    strategy(given) {
      const shares = given.map((weight, item) => Math.min(1, Math.max(0, weight / fines[item])));
      return { shares, weights: shares.map((share, item) => share * fines[item]) };
    },
    stake: (shares) => shares.reduce((sum, share, item) => sum - (1 - share) * fines[item] * enough[item], 0),
    smoothed: (_, blur) => (item, cover) => {
      const evading = 0.5 + (1 - cover / enough[item]) / (2 * blur);
      return evading >= 1 ? fines[item] : evading <= 0 ? 0 : evading * fines[item];
    },
    shortfalls: () => ({
      slackCosts: Array.from(fines),
      rows: Array.from(enough, (demand, slack) => ({ slack, factor: 1, demand })),
    }),
  };
}
