/** States fare inspection as a game with tours. */
import { type FareGame, fareGame } from '../../core/tours/fares.js';
import type { FareRules } from './read.js';

/** `items` are the positions of the rides that can earn something, in the order of their trips. */
export function reduce(rules: FareRules): { tourGame: FareGame; items: number[] } {
  const { rides } = rules;
  const items = [...rides.keys()]
    .filter((ride) => rides[ride].count * rides[ride].fare > 0)
    .sort((a, b) => rides[a].trip - rides[b].trip);
  return { tourGame: fareGame({ ...rules, rides: items.map((ride) => rides[ride]) }), items };
}
