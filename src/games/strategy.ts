/** Gives an interval layout its ids, and reads sets and draws back from the result. */
import { randomBytes } from 'node:crypto';
import { drawPoints } from '../core/strategy/draws.js';
import { coveredLength, type Interval, type Layout, roundProbability } from '../core/strategy/layout.js';
import { elementsAt, type IntervalIndex, indexIntervals } from '../core/strategy/stabbing.js';
import { type Support, supportOf } from '../core/strategy/support.js';
import type { Ground, SiteName } from '../model/ground.js';
import type { Defender } from '../model/result.js';
import {
  type InspectionSet,
  MOST_INLINE_IDS,
  type Sample,
  type SampleRequest,
  type Site,
  type Strategy,
} from '../model/strategy.js';

/** A strategy made ready for drawing. Ids are packed into one string, so that it passes between threads at once. */
export interface Drawable {
  readonly intervals: IntervalIndex;
  readonly support: Support;
  readonly ids: string;
  readonly idStart: Uint32Array;
}

/** Drops the last digits of a sum, which are noise: 52.199999999999996 reads 52.2. */
export function roundAmount(amount: number): number {
  return Number(amount.toPrecision(14));
}

/** `layout` must be tidy. */
export function describeStrategy(layout: Layout, nameOf: (element: number) => SiteName): Strategy {
  const sites: Site[] = [];
  layout.forEach((given, element) => {
    const { id, type, label } = nameOf(element);
    const probability = roundProbability(coveredLength(given));
    const intervals = given as Interval[];
    if (type === undefined) sites.push({ id, probability, intervals });
    else
      sites.push(
        label === undefined ? { id, type, probability, intervals } : { id, type, label, probability, intervals },
      );
  });
  const { point, totalSize } = supportOf(indexIntervals(sites.map((site) => site.intervals)));
  return {
    sites,
    supportSize: point.length,
    strategy: totalSize > MOST_INLINE_IDS ? null : [...listSets(makeDrawable(sites))],
  };
}

export function describeDefender(layout: Layout, ground: Ground): Defender {
  const strategy = describeStrategy(layout, ground.nameOf);
  const costs = Array.from(layout.keys(), (element) => ground.costs[element]);
  const cost = strategy.sites.reduce((sum, site, i) => sum + site.probability * costs[i], 0);
  return { ...strategy, expectedCost: roundAmount(cost) };
}

export function makeDrawable(sites: readonly Site[]): Drawable {
  const intervals = indexIntervals(sites.map((site) => site.intervals));
  const idStart = new Uint32Array(sites.length + 1);
  for (let i = 0; i < sites.length; i++) idStart[i + 1] = idStart[i] + sites[i].id.length;
  return { intervals, support: supportOf(intervals), ids: sites.map((site) => site.id).join(''), idStart };
}

function setAt({ intervals, ids, idStart }: Drawable, point: number): string[] {
  const set: string[] = [];
  for (const site of elementsAt(intervals, point)) set.push(ids.slice(idStart[site], idStart[site + 1]));
  return set;
}

export function* listSets(drawable: Drawable, first = 0): Generator<InspectionSet> {
  const { point, probability } = drawable.support;
  for (let i = first; i < point.length; i++) yield { probability: probability[i], inspect: setAt(drawable, point[i]) };
}

export function freshSeed(): string {
  return randomBytes(16).toString('hex');
}

export function* drawSets(
  drawable: Drawable,
  { seed, count = 1, firstIndex = 0 }: SampleRequest & { seed: string },
): Generator<Sample> {
  const pointOf = drawPoints(seed);
  for (let index = firstIndex; index < firstIndex + count; index++) {
    yield { index, inspect: setAt(drawable, pointOf(index)) };
  }
}
