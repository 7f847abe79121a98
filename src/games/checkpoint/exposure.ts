/** What the best attack on each target gains against a plan. */
import { AttackSearch } from '../../core/checkpoint/attack-search.js';
import { type Layout, roundProbability } from '../../core/strategy/layout.js';
import type { Draw } from '../../core/strategy/stack.js';
import type { Exposure } from '../../model/rules.js';
import type { Warning } from '../../model/schema.js';
import { roundAmount } from '../strategy.js';
import type { CheckpointReduction } from './reduce.js';

/** The search is NP-hard, and must not hold up a plan that is otherwise done. */
const MOST_STEPS = 200_000;
const MOST_SITES_IN_ALL_DRAWS = 2e6;

export const NO_EXPOSURE: Warning = {
  code: 'no-exposure',
  detail: 'This plan is too intricate to find the best route to every target, so "exposure" is left out.',
};

export function fitsExposure(layout: Layout): boolean {
  return layout.size * new Set([...layout.values()].flat(2)).size <= MOST_SITES_IN_ALL_DRAWS;
}

/** Nothing if it takes too much work. */
export function exposureOf(reduction: CheckpointReduction, draws: readonly Draw[]): Exposure[] | undefined {
  const { problem, net, routes, values, detection } = reduction;
  const misses = problem ? AttackSearch.bestMisses(problem, draws, MOST_STEPS) : new Map<number, number>();
  if (!misses) return undefined;
  return Array.from(values, ([node, value]) => {
    const miss = misses.get(routes.exit[node]);
    const escaping = miss === undefined ? 0 : 1 - detection + detection * miss;
    return { target: net.nodeIds[node], caught: roundProbability(1 - escaping), gain: roundAmount(value * escaping) };
  });
}
