/** Reads a strategy for checking, and confirms that its forms agree. */
import { EXACT_GAP, LAST_DIGITS, LP_PRECISION } from '../../core/tolerances.js';
import type { Ground } from '../../model/ground.js';
import type { InspectionSet, Site, Strategy } from '../../model/strategy.js';
import { quote } from '../../model/wording.js';
import type { SiteRules } from '../site-rules.js';
import { countSets } from './draws.js';
import type { Findings } from './findings.js';

type Intervals = readonly (readonly number[])[];

/** Element → its site, whose intervals are in order and disjoint. */
export type Plan = ReadonlyMap<number, Site>;

/** Given only a ground's `find`, it cannot check the sites' types and labels. */
export function readPlan(strategy: Strategy, ground: Ground | Ground['find'], findings: Findings): Plan {
  const { find, nameOf } = typeof ground === 'function' ? { find: ground, nameOf: undefined } : ground;
  const plan = new Map<number, Site>();
  for (const site of strategy.sites) {
    const element = find(site.id);
    if (element < 0 || plan.has(element)) findings.fault(`${quote(site.id)} is no site, or is listed twice.`);
    else if (statesItsLength(site)) plan.set(element, site);
    else findings.fault(`The intervals of ${quote(site.id)} are out of order or do not add up to its probability.`);
    const name = element < 0 ? undefined : nameOf?.(element);
    if (name && (site.type !== name.type || (site.label ?? name.label) !== name.label)) {
      findings.fault(`The type or label of ${quote(site.id)} is not the one in the game.`);
    }
  }
  if (!findings.clean) return plan;
  findings.equal(strategy.supportSize, countSets(strategy.sites), 0, 'The number of sets');
  if (strategy.strategy) checkListedSets(strategy, strategy.strategy, findings);
  return plan;
}

/** Whether the intervals are in order and add up to the probability. */
export function statesItsLength(site: Pick<Site, 'probability' | 'intervals'>): boolean {
  let length = 0;
  let reach = 0;
  for (const { 0: start, 1: end } of site.intervals) {
    length += start >= reach && end > start && end <= 1 ? end - start : Number.NaN;
    reach = end;
  }
  return length > 0 && Math.abs(length - site.probability) <= LAST_DIGITS * site.intervals.length;
}

function checkListedSets({ sites, supportSize }: Strategy, listed: InspectionSet[], findings: Findings): void {
  const position = new Map(sites.map((site, i) => [site.id, i]));
  const keyOf = (members: Iterable<number>): string => Int32Array.from(members).sort().join();
  const difference = new Map<string, number>();
  const add = (key: string, probability: number): unknown =>
    difference.set(key, (difference.get(key) ?? 0) + probability);
  for (const { inspect, probability } of listed) add(keyOf(inspect.map((id) => position.get(id) ?? -1)), probability);

  const distinct = difference.size;
  const events = sites.flatMap((site, i) => site.intervals.flat().map((at) => ({ at, site: i })));
  const current = new Set<number>();
  let reach = 0;
  for (const { at, site } of [...events.sort((a, b) => a.at - b.at), { at: 1, site: -1 }]) {
    if (at > reach) add(keyOf(current), reach - at);
    reach = at;
    if (!current.delete(site)) current.add(site);
  }
  const distance = [...difference.values()].reduce((sum, value) => sum + Math.abs(value), 0);
  const sameSets = [listed.length, distinct, difference.size].every((count) => count === supportSize);
  if (!(distance <= LAST_DIGITS * (1 + events.length) && sameSets)) {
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
  // Interval ends are snapped together, which weighs on a dear site however rarely it is drawn.
  const scale = cost + (LP_PRECISION / EXACT_GAP) * [...plan.keys()].reduce((sum, element) => sum + costs[element], 0);
  findings.equal(stated, cost, scale, 'The expected cost');
  if (budget !== undefined) findings.atMost(cost, budget, scale, 'The expected cost');
  return { cost, scale };
}

export function checkSiteRules(
  plan: Plan,
  { always, never }: Pick<SiteRules, 'always' | 'never'>,
  findings: Findings,
): void {
  if ([...always].some((site) => unionLength(plan.get(site)?.intervals ?? []) < 1))
    findings.fault('A site in "always" is missing from some draws.');
  if ([...never].some((site) => plan.has(site))) findings.fault('A site in "never" is drawn.');
}
