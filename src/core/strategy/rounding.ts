/**
 * Problem: round a mixture to the digits that a result shows, without exposing a very valuable target.
 * Invariant: a rare draw is only ever rounded down, and the commonest takes up the rest. So the chance of any group of
 *   draws, such as those that miss a route, grows by a tiny share of itself at most. Rare draws come first, where the
 *   ends of their intervals have the most digits to spare.
 * Cost: a sort.
 * Source: directed rounding.
 */
import { LAST_DIGITS, SLIVER } from '../tolerances.js';

const STEPS = Math.round(1 / LAST_DIGITS);

/** The nearest number of steps, unless that is noticeably more. */
function stepsOf(chance: number): number {
  return Math.min(Math.round(chance * STEPS), Math.floor(chance * STEPS * (1 + SLIVER)));
}

/** 1 − chance, such that what is left is not noticeably more than `chance`. */
export function allButChance(chance: number): number {
  const rounded = (STEPS - stepsOf(chance)) / STEPS;
  if (Math.abs(1 - rounded - chance) <= SLIVER * chance) return rounded;
  // A small chance needs all the digits that there are.
  const nearest = 1 - chance;
  return 1 - nearest > chance ? nearest + Number.EPSILON / 2 : nearest;
}

/** The probabilities need only be in proportion; they come back adding up to 1. */
export function roundDraws<D extends { readonly probability: number }>(draws: readonly D[]): D[] {
  const total = draws.reduce((sum, { probability }) => sum + probability, 0);
  const kept = draws
    .filter(({ probability }) => probability > 2 * SLIVER * total)
    .sort((a, b) => a.probability - b.probability);
  let left = STEPS;
  return kept.map((draw, i) => {
    const steps = i === kept.length - 1 ? left : stepsOf(draw.probability / total);
    left -= steps;
    return { ...draw, probability: steps / STEPS };
  });
}
