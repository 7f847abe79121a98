/** Reads a strategy for checking, and confirms that its forms agree. */
import { EXACT_GAP } from '../../core/tolerances.js';
import type { InspectionSet, Site, Strategy } from '../../model/strategy.js';
import { quote } from '../../model/wording.js';
import type { Findings } from './findings.js';

type Intervals = readonly (readonly number[])[];

/** Element → its site, whose intervals are in order and disjoint. */
export type Plan = ReadonlyMap<number, Site>;

/** `elementOf` gives a negative number for an id that cannot be inspected. */
export function readPlan(strategy: Strategy, elementOf: (id: string) => number, findings: Findings): Plan {
  const plan = new Map<number, Site>();
  for (const site of strategy.sites) {
    const element = elementOf(site.id);
    let length = 0;
    let reach = 0;
    for (const { 0: start, 1: end } of site.intervals) {
      length += start >= reach && end > start && end <= 1 ? end - start : Number.NaN;
      reach = end;
    }
    if (element < 0 || plan.has(element)) findings.fault(`${quote(site.id)} is no site, or is listed twice.`);
    else if (Math.abs(length - site.probability) <= EXACT_GAP * 1e-3) plan.set(element, site);
    else findings.fault(`The intervals of ${quote(site.id)} are out of order or do not add up to its probability.`);
  }
  if (strategy.strategy && findings.clean) checkListedSets(strategy, strategy.strategy, findings);
  return plan;
}

function checkListedSets({ sites, supportSize }: Strategy, listed: InspectionSet[], findings: Findings): void {
  const position = new Map(sites.map((site, i) => [site.id, i]));
  const keyOf = (members: Iterable<number>): string => Int32Array.from(members).sort().join();
  const difference = new Map<string, number>();
  const add = (key: string, probability: number): unknown =>
    difference.set(key, (difference.get(key) ?? 0) + probability);
  for (const { inspect, probability } of listed) add(keyOf(inspect.map((id) => position.get(id) ?? -1)), probability);

  const events = sites.flatMap((site, i) => site.intervals.flat().map((at) => ({ at, site: i })));
  const current = new Set<number>();
  let reach = 0;
  for (const { at, site } of [...events.sort((a, b) => a.at - b.at), { at: 1, site: -1 }]) {
    if (at > reach) add(keyOf(current), reach - at);
    reach = at;
    if (!current.delete(site)) current.add(site);
  }
  const distance = [...difference.values()].reduce((sum, value) => sum + Math.abs(value), 0);
  if (!(distance <= EXACT_GAP) || listed.length !== supportSize) {
    findings.fault('The listed sets are not the distribution that the intervals give.');
  }
}

function unionLength(intervals: Intervals): number {
  let total = 0;
  let reach = 0;
  for (const [start, end] of intervals.toSorted((a, b) => a[0] - b[0])) {
    total += Math.max(0, end - Math.max(start, reach));
    reach = Math.max(reach, end);
  }
  return total;
}

/** The chance that a draw contains at least one of `elements`. */
export function hitChance(plan: Plan, elements: Iterable<number>): number {
  const met: number[][] = [];
  for (const element of elements) for (const interval of plan.get(element)?.intervals ?? []) met.push(interval);
  return unionLength(met);
}

export function planCost(plan: Plan, costOf: (element: number) => number): number {
  let total = 0;
  plan.forEach((site, element) => {
    total += site.probability * costOf(element);
  });
  return total;
}

/** Confirms the stated cost and the budget. Returns the cost, and the scale on which costs are compared. */
export function checkSpending(
  plan: Plan,
  costs: Float64Array,
  stated: number,
  budget: number | undefined,
  findings: Findings,
): { cost: number; scale: number } {
  const cost = planCost(plan, (element) => costs[element]);
  // Interval ends are snapped to 1e-11, which weighs on a dear site however rarely it is drawn.
  const scale = cost + 1e-3 * [...plan.keys()].reduce((sum, element) => sum + costs[element], 0);
  findings.equal(stated, cost, scale, 'The expected cost');
  if (budget !== undefined) findings.atMost(cost, budget, scale, 'The expected cost');
  return { cost, scale };
}

/** The sizes of the smallest and the largest set that can be drawn. */
export function drawSizes(plan: Plan): { least: number; most: number } {
  const [starts, ends] = [0, 1].map((side) => {
    const values: number[] = [];
    for (const site of plan.values()) for (const interval of site.intervals) values.push(interval[side]);
    return new Float64Array(values).sort();
  });
  let [least, most] = [Infinity, 0];
  for (let at = 0, opened = 0, closed = 0; at < 1; at = Math.min(starts[opened] ?? 1, ends[closed] ?? 1)) {
    while (starts[opened] <= at) opened++;
    while (ends[closed] <= at) closed++;
    least = Math.min(least, opened - closed);
    most = Math.max(most, opened - closed);
  }
  return { least, most };
}
