import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decompose } from '../../src/index.js';
import { range, total } from '../support/brute-force.js';
import { expectDistribution } from '../support/distributions.js';
import { forAll, list, whole } from '../support/property.js';

/** Each candidate has a region, a district in it, a trade and a grade in that. Shares are twelfths. */
const committees = list(fc.tuple(list(whole(0, 1), 4), whole(0, 12)), 1, 14).map((people) => {
  const elements = people.map((_, i) => `c${i}`);
  const groupsBy = (from, to) =>
    [...new Set(people.map(([traits]) => `${traits.slice(from, to)}`))].map((key) =>
      elements.filter((_, i) => `${people[i][0].slice(from, to)}` === key),
    );
  const groups = [...groupsBy(2, 4), ...groupsBy(0, 1), ...groupsBy(2, 3), ...groupsBy(0, 2), []];
  const marginals = Object.fromEntries(people.map(([, twelfths], i) => [`c${i}`, twelfths / 12]));
  const size = Math.ceil(total(people, ([, twelfths]) => twelfths) / 12);
  marginals.rest = Math.max(0, size - total(Object.values(marginals)));
  return { elements: [...elements, 'rest'], groups, marginals, size };
});

test('two nested families give every group its share, rounded down or up, in every draw', () =>
  forAll(committees, 200, async ({ elements, groups, marginals, size }) => {
    const shareOf = (group) => total(group, (id) => marginals[id]);
    const sets = groups.map((group) => ({ elements: group, requirement: Math.min(1, shareOf(group)) }));
    const result = await decompose({ system: { type: 'explicit', elements, sets }, marginals, size });
    expect(result.method).toBe('nested-groups');
    expectDistribution(result, { elements, sets, marginals });
    for (const { inspect, probability } of result.strategy) {
      expect(inspect.length).toBe(size);
      expect(probability).toBeGreaterThan(0.08);
      for (const group of groups)
        expect(Math.abs(group.filter((id) => inspect.includes(id)).length - shareOf(group))).toBeLessThan(0.99);
    }
  }));

test('three families that cross are left to column generation', async () => {
  const elements = range(8).map(String);
  const sets = [1, 2, 4].map((bit) => ({ elements: elements.filter((id) => id & bit), requirement: 1 }));
  const marginals = Object.fromEntries(elements.map((id) => [id, 0.25]));
  const result = await decompose({ system: { type: 'explicit', elements, sets }, marginals, size: 2 });
  expect(result.method).toBe('column-generation');
  expectDistribution(result, { elements, sets, marginals });
});
