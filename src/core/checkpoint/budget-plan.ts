/**
 * Problem: turn an optimum of the marginal LP into a plan within the budget, and the bounds that it really has.
 * Invariant: an arc is inspected while τ lies between the potentials of its ends, so a route to t is missed with chance
 *   at most 1 − potential(t). That chance is rounded down. Where this overspends, the loss is raised by a trifle.
 * Cost: O(m), and the length of the attacker's routes.
 * Source: the intervals of Matuschke, arXiv:2211.04922; weak duality for the lower bound.
 */
import { NONE } from '../graph/digraph.js';
import type { Bounds } from '../search.js';
import type { Interval, Layout } from '../strategy/layout.js';
import { allButChance } from '../strategy/rounding.js';
import { CLOSED_GAP, LAST_DIGITS, NOISE } from '../tolerances.js';
import type { NestedCuts } from './nested-cuts.js';
import { allowedMiss, type CheckpointProblem, sitesAlong } from './problem.js';

const TRIFLES = [0, 10 * LAST_DIGITS, 10 * NOISE, CLOSED_GAP];
/** What the few additions behind a bound can lose, as a share of their terms. */
const CANCELLED = 4 * Number.EPSILON;

export function planWithinBudget(
  problem: CheckpointProblem,
  budget: number,
  optimum: NestedCuts,
): Bounds & { layout: Layout } {
  const { graph, elementOf, costs, targets } = problem;
  let layout: [number, Interval[]][] = [];
  let upper = optimum.value;
  for (const trifle of TRIFLES) {
    upper = optimum.value * (1 + trifle);
    const levels = targets.map((target) => allButChance(allowedMiss(target, upper)));
    const potential = Float64Array.from(optimum.guarded, (target) => (target === NONE ? 0 : levels[target]));
    let cost = 0;
    layout = [];
    for (let arc = 0; arc < graph.tail.length; arc++) {
      const [start, end] = [potential[graph.tail[arc]], potential[graph.head[arc]]];
      if (end <= start) continue;
      layout.push([elementOf[arc], [[start, end]]]);
      cost += costs[elementOf[arc]] * (end - start);
    }
    if (cost <= budget * (1 + NOISE)) break;
  }
  const lower = Math.min(optimum.value, earnedAtPrice(problem, budget, optimum));
  return { layout: new Map(layout.sort(([a], [b]) => a - b)), lower, upper };
}

/** What the attacks earn against any plan within the budget. */
function earnedAtPrice(problem: CheckpointProblem, budget: number, { attacks, budgetPrice }: NestedCuts): number {
  const load = new Float64Array(problem.costs.length);
  let stake = 0;
  for (const { arcs, target, probability } of attacks) {
    stake += target.value * probability;
    for (const site of sitesAlong(problem, arcs)) load[site] += target.atStake * probability;
  }
  const bargains = load.reduce(
    (sum, weight, site) => (weight > 0 ? sum + Math.max(0, weight - budgetPrice * problem.costs[site]) : sum),
    0,
  );
  return Math.max(0, stake * (1 - CANCELLED) - budgetPrice * budget - bargains);
}
