import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decompose, verify } from '../../src/index.js';
import { hitChance, optimum, overlap, powerSet, range, total } from '../support/brute-force.js';
import { expectBothAnswers, expectDistribution } from '../support/distributions.js';
import { forAll, list, whole } from '../support/property.js';
import { example } from '../support/server.js';
import { explicit, families, withMarginals } from '../support/systems.js';

const METHODS = {
  curved: 'supermodular',
  tabled: 'supermodular',
  paths: 'intervals',
  abstractNetworks: 'abstract-network',
  cuts: 'lattice',
  rootedLattices: 'lattice',
  rootedTrees: 'trees',
  lattices: 'lattice',
  balanced: 'balanced',
};
const perfect = (sets, marginals) =>
  sets.map(({ elements }) => ({
    elements,
    requirement: Math.min(
      1,
      total(elements, (id) => marginals[id]),
    ),
  }));

describe.each(Object.entries(METHODS))('%s', (family, method) => {
  test('has exact marginals and meets every requirement, or names a violated set', () =>
    forAll(withMarginals(families[family]), 120, (instance) =>
      expectBothAnswers(instance, async (marginals) => {
        const result = await decompose({ system: instance.system, marginals });
        if (result.feasible) expect(result.method).toBe(method);
        if (result.feasible && method === 'balanced')
          expectDistribution(result, { ...instance, marginals, sets: perfect(instance.sets, marginals) });
        return result;
      }),
    ));

  test('accepts marginals that miss (⋆) by rounding', () =>
    forAll(withMarginals(families[family]), 40, async (instance) => {
      fc.pre(instance.holds);
      const marginals = Object.fromEntries(
        Object.entries(instance.marginals).map(([id, value]) => [id, value * (1 - 9e-10)]),
      );
      expectDistribution(await decompose({ system: instance.system, marginals }), { ...instance, marginals }, 2e-9);
    }));
});

function existsByListing({ elements, sets, marginals }, size) {
  const draws = powerSet(elements).filter((draw) => size === undefined || draw.length === size);
  const chance = (ids) => draws.flatMap((draw, i) => (overlap(draw, ids) ? [[i, 1]] : []));
  const rows = [
    { terms: draws.map((_, i) => [i, 1]), min: 1, max: 1 },
    ...elements.map((id) => ({ terms: chance([id]), min: marginals[id], max: marginals[id] })),
    ...sets.map((set) => ({ terms: chance(set.elements), min: set.requirement })),
  ];
  return optimum({ goal: 'minimise', variables: draws.map(() => ({})), rows }) !== undefined;
}

function expectSeparator({ separator: { setWeights, elementWeights, bound } }, { elements, sets, marginals }, size) {
  const gain = (draw) =>
    total(sets, (set, i) => setWeights[i] * overlap(set.elements, draw)) - total(draw, (id) => elementWeights[id]);
  const best = Math.max(
    ...powerSet(elements)
      .filter((draw) => size === undefined || draw.length === size)
      .map(gain),
  );
  expect(best).toBeLessThan(bound + 1e-9);
  expect(
    total(sets, (set, i) => setWeights[i] * set.requirement) -
      total(elements, (id) => elementWeights[id] * marginals[id]),
  ).toBeGreaterThan(bound + 1e-9);
}

test.each([false, true])('any listed system agrees with the LP over all subsets (with size: %s)', async (sized) => {
  const seen = new Set();
  await forAll(withMarginals(explicit), 150, async (instance) => {
    fc.pre(instance.holds);
    const sum = total(Object.values(instance.marginals));
    const size = sized ? Math.ceil(sum) : undefined;
    const raised = (value) => (sized && sum < 5 ? value + ((1 - value) * (size - sum)) / (5 - sum) : value);
    const marginals = Object.fromEntries(
      Object.entries(instance.marginals).map(([id, value]) => [id, Math.min(1, raised(value))]),
    );
    const result = await decompose({ system: instance.system, marginals, size });
    seen.add(result.feasible);
    expect(result.feasible).toBe(existsByListing({ ...instance, marginals }, size));
    if (!result.feasible) return expectSeparator(result, { ...instance, marginals }, size);
    expectDistribution(result, { ...instance, marginals });
    if (sized) expect(new Set(result.strategy.map((set) => set.inspect.length))).toEqual(new Set([size]));
  });
  expect(seen.size).toBe(2);
});

test.each([0, 2, 4, 9])('marginals that sum to 3 have a separator for size %i', async (size) => {
  const request = { ...example('committee'), size };
  expectSeparator(await decompose(request), { ...request.system, marginals: request.marginals }, size);
});

test('an unbalanced system is decomposed perfectly all the same, or refused with an odd special cycle', async () => {
  let refusals = 0;
  const ids = range(9).map((i) => `e${i}`);
  await forAll(
    fc.tuple(list(fc.shuffledSubarray(ids, { minLength: 3, maxLength: 3 }), 6, 12), list(whole(0, 5), 9)),
    150,
    async ([members, rolls]) => {
      const sets = members.map((elements) => ({ elements }));
      const marginals = Object.fromEntries(ids.map((id, i) => [id, rolls[i] ? 1 / 3 : 0.2]));
      const outcome = await decompose({ system: { type: 'balanced', elements: ids, sets }, marginals }).catch(
        (error) => error,
      );
      if (outcome.feasible)
        return expectDistribution(outcome, { elements: ids, marginals, sets: perfect(sets, marginals) });
      refusals++;
      expect(outcome.code).toBe('structure-violated');
      const cycle = outcome.errors.map(({ pointer }) => members[pointer.split('/').at(-1)]);
      const corners = JSON.parse(`[${/the elements (.*) form/.exec(outcome.detail)[1]}]`);
      expect([cycle.length % 2, cycle.length > 1, new Set(corners).size]).toEqual([1, true, cycle.length]);
      cycle.forEach((set, i) => {
        expect(set.filter((id) => corners.includes(id)).sort()).toEqual(
          [corners[i], corners[(i + 1) % corners.length]].sort(),
        );
      });
    },
  );
  expect(refusals).toBeGreaterThan(20);
});

test('the check of a result bounds the shortfall of sets that are never listed', () =>
  forAll(
    withMarginals(fc.oneof(families.curved, families.cuts, families.rootedTrees, families.paths)),
    200,
    async ({ system, sets, marginals }) => {
      // All intervals start at 0, which is as bad as these marginals can be laid out.
      const sites = Object.entries(marginals).flatMap(([id, probability]) =>
        probability > 0 ? [{ id, probability, intervals: [[0, probability]] }] : [],
      );
      const shortfall = Math.max(
        0,
        ...sets.map((set) => set.requirement - Math.max(0, ...set.elements.map((id) => marginals[id]))),
      );
      const { gap } = await verify(
        { system, marginals },
        { feasible: true, method: 'intervals', sites, supportSize: 1, strategy: null },
      );
      expect(gap).toBeGreaterThan(shortfall - 1e-9);
    },
  ));

test('a false separator and a false violated set are rejected', async () => {
  const request = example('triangle');
  const { separator } = await decompose(request);
  expect((await verify(request, { feasible: false, separator })).exact).toBe(true);
  expect(
    (await verify(request, { feasible: false, separator: { ...separator, bound: separator.bound - 0.01 } })).exact,
  ).toBe(false);
  expect(
    (
      await verify(request, {
        feasible: false,
        violated: { elements: ['east-tower'], requirement: 1, marginalSum: 0.5 },
      })
    ).exact,
  ).toBe(false);
});

test.each(['supply-chains', 'warehouse-detours', 'committee'])('the example %s has a distribution', async (name) => {
  const { system, marginals, size } = example(name);
  const { strategy } = await decompose({ system, marginals, size });
  for (const set of system.sets) expect(hitChance(strategy, set.elements)).toBeGreaterThan(set.requirement - 1e-9);
});
