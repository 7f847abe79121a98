/**
 * What patrols and fare inspection have in common. The attacker's choices are items: attacks, or rides. Each move of a
 * tour gives some items credit, and a draw of tours covers an item by the sum of its credits, up to 1.
 */
import type { Arc } from '../graph/digraph.js';
import type { Objective } from './objective.js';
import type { Move, TourGraph } from './tour-graph.js';

export type Item = number;

/** Teams with the same shift and base. */
export interface Group {
  readonly count: number;
  readonly graph: TourGraph;
}

export interface Tour {
  readonly group: number;
  readonly arcs: readonly Arc[];
}

export interface TourGame {
  readonly groups: readonly Group[];
  readonly itemCount: number;
  readonly moveCount: number;
  readonly objective: Objective;
  credit(move: Move, give: (item: Item, amount: number) => void): void;
  /** Sets `worth` to each move's credits times their weights. It may skip moves that credit none of `changed`. */
  weigh(weights: Float64Array, worth: Float64Array, changed?: readonly Item[]): void;
  /** A search that is better than the longest path, for games in which one tour often credits an item twice. */
  route?(group: number, weights: Float64Array, effortPrice: number): Arc[];
}

/** Tours that are walked on the same day, and what they cover together. `items` rise. */
export interface JointTour {
  readonly tours: readonly Tour[];
  readonly items: Int32Array;
  readonly amounts: Float64Array;
  readonly effort: number;
}

export interface TourDraw {
  readonly joint: JointTour;
  readonly probability: number;
}

export function weightCovered({ items, amounts }: JointTour, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < items.length; i++) sum += amounts[i] * weights[items[i]];
  return sum;
}

export function addCover(cover: Float64Array, { items, amounts }: JointTour, share: number): void {
  for (let i = 0; i < items.length; i++) cover[items[i]] += share * amounts[i];
}

/** Each item's mean cover under a plan. */
export function coverOf(itemCount: number, draws: readonly TourDraw[]): Float64Array {
  const cover = new Float64Array(itemCount);
  for (const { joint, probability } of draws) addCover(cover, joint, probability);
  return cover;
}
