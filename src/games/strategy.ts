/** Gives an interval layout its ids, as a result's strategy. */
import { coveredLength, type Interval, type Layout, roundLength } from '../core/strategy/layout.js';
import { indexIntervals } from '../core/strategy/stabbing.js';
import { supportOf } from '../core/strategy/support.js';
import type { Ground, SiteName } from '../model/ground.js';
import type { Defender } from '../model/result.js';
import { MOST_INLINE_IDS, type Site, type Strategy } from '../model/strategy.js';
import { listSets, makeDrawable } from './draws.js';

/** Drops the last digits of a sum, which are noise: 52.199999999999996 reads 52.2. */
export function roundAmount(amount: number): number {
  return Number(amount.toPrecision(14));
}

/** `layout` must be tidy. */
export function describeStrategy(
  layout: Layout,
  nameOf: (element: number) => SiteName,
  placesOf?: Ground['placesOf'],
): Strategy {
  const sites: Site[] = [];
  layout.forEach((given, element) => {
    const { id, type, label } = nameOf(element);
    const probability = roundLength(coveredLength(given), given.at(-1)?.[1] ?? 1);
    const intervals = given as Interval[];
    if (type === undefined)
      sites.push(label === undefined ? { id, probability, intervals } : { id, label, probability, intervals });
    else
      sites.push(
        label === undefined ? { id, type, probability, intervals } : { id, type, label, probability, intervals },
      );
  });
  placesOf?.([...layout.keys()]).forEach((place, i) => {
    Object.assign(sites[i], place);
  });
  const { point, totalSize } = supportOf(indexIntervals(sites.map((site) => site.intervals)));
  return {
    sites,
    supportSize: point.length,
    strategy: totalSize > MOST_INLINE_IDS ? null : [...listSets(makeDrawable(sites))],
  };
}

export function describeDefender(layout: Layout, ground: Ground): Defender {
  const strategy = describeStrategy(layout, ground.nameOf, ground.placesOf);
  const costs = Array.from(layout.keys(), (element) => ground.costs[element]);
  const cost = strategy.sites.reduce((sum, site, i) => sum + site.probability * costs[i], 0);
  return { ...strategy, expectedCost: roundAmount(cost) };
}
