import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decompose, solve, verify } from '../../src/index.js';
import { overlap, powerSet, range, total } from '../support/brute-force.js';
import { exact, exactMiss, exactOptimum, exactTotal } from '../support/fractions.js';
import { expectFaultsCaught } from '../support/planted-faults.js';
import { forAll, list, plain } from '../support/property.js';
import { example } from '../support/server.js';
import {
  byId,
  exactCoverage,
  exactDeterrence,
  wide,
  wideCoverage,
  wideDeterrence,
  wideSystems,
} from '../support/wide-systems.js';

const hit = (sites, ids) => exact(1).minus(exactMiss(sites, ids));
const spent = (sites, costs) => exactTotal(sites, ({ id }) => hit(sites, [id]).times(costs[id])).toNumber();
const shortfallOf = (sites, sets) =>
  Math.max(0, ...sets.map((set) => exact(set.requirement).minus(hit(sites, set.elements)).toNumber()));
const expectWithin = (found, truth, error) => expect(Math.abs(found - truth)).toBeLessThanOrEqual(error);

describe('against exact fractions, with numbers up to 1e9 apart', () => {
  test.each(Object.entries(wideSystems))('deterrence on %s', (_name, systems) =>
    forAll(wideDeterrence(systems), 15, async ({ game, instance }) => {
      fc.pre(instance.elements.length <= 6);
      const truth = exactDeterrence(game, instance);
      fc.pre(truth !== undefined);
      const { payoffs, defender, certificate, warnings } = await solve(game);
      expect(warnings.some(({ code }) => code === 'not-exact')).toBe(!certificate.exact);
      if (game.system.sets) expect(certificate.exact).toBe(true);
      const limited = game.budget !== undefined;
      const error = (certificate.exact ? 0 : certificate.gap) + 1e-7 * truth + (limited ? 2e-11 : 0);
      expectWithin(-payoffs.defender, truth, error);
      expectWithin(shortfallOf(defender.sites, instance.sets), limited ? truth : 0, limited ? error : 1e-9);
      expect(spent(defender.sites, game.inspectionCosts)).toBeLessThanOrEqual(
        limited ? game.budget * (1 + 1e-8) : truth + error,
      );
    }),
  );

  test('coverage', () =>
    forAll(wideCoverage, 60, async (game) => {
      fc.pre(game.elements.length <= 5);
      const truth = exactCoverage(game);
      const { payoffs, defender, certificate } = await solve(game);
      const covered = game.scenarios.map(({ values }) =>
        exactTotal(game.sets, (set, i) => hit(defender.sites, set.elements).times(values[i])).toNumber(),
      );
      expect(certificate.exact).toBe(true);
      expectWithin(payoffs.defender, truth, 1e-7 * truth);
      expectWithin(Math.min(...covered), truth, 1e-7 * truth);
      expect(spent(defender.sites, game.inspectionCosts)).toBeLessThanOrEqual(game.budget * (1 + 1e-8));
    }));

  test.each(['curved', 'cuts', 'paths', 'rare', 'explicit'])('decompositions on %s', (name) =>
    forAll(fc.tuple(wideSystems[name], list(wide, 6)), 20, async ([{ system, elements, sets }, starts]) => {
      const marginals = byId(
        elements,
        starts.map((start) => start / 1e7),
      );
      for (const set of sets) {
        const lacking = Math.max(0, set.requirement - total(set.elements, (id) => marginals[id]));
        for (const id of set.elements) marginals[id] = Math.min(1, marginals[id] + lacking / set.elements.length);
      }
      const result = await decompose({ system, marginals });
      if (result.feasible) {
        expect(shortfallOf(result.sites, sets)).toBeLessThan(1e-8);
        for (const id of elements) expectWithin(hit(result.sites, [id]).toNumber(), marginals[id], 1e-10);
        return;
      }
      const draws = powerSet(elements);
      const chance = (ids) => draws.map((draw, i) => [i, Number(overlap(draw, ids))]);
      const rows = [
        { terms: draws.map((_, i) => [i, 1]), max: 1 },
        ...elements.map((id) => ({ terms: chance([id]), max: marginals[id] })),
        ...sets.map((set) => ({ terms: chance(set.elements), min: set.requirement - 5e-10 })),
      ];
      expect(exactOptimum({ goal: 'minimise', variables: draws.map(() => ({})), rows })).toBe('infeasible');
    }),
  );
});

test('a dear element that the budget buys once in a billion draws is drawn that often', async () => {
  const game = {
    kind: 'coverage',
    elements: ['satellite'],
    sets: [{ elements: ['satellite'] }],
    scenarios: [{ id: 'any', values: [9e8] }],
    inspectionCosts: { satellite: 7e8 },
    budget: 1,
  };
  const { payoffs, defender, certificate } = await solve(game);
  expect(certificate.exact).toBe(true);
  expectWithin(payoffs.defender, 9 / 7, 1e-12);
  expectWithin(defender.expectedCost, 1, 1e-12);
});

test('a committee of 16 from 40 is drawn, though the first draws meet the marginals only up to rounding', async () => {
  const elements = range(40).map((i) => `e${i}`);
  const sets = range(80).map((i) => ({
    elements: [...new Set([1, 3, 7, 11].map((step) => elements[(i * step + (i >> 3) * step ** 2) % 40]))],
    requirement: 0.4,
  }));
  const marginals = byId(
    elements,
    elements.map(() => 0.4),
  );
  const { strategy } = await decompose({ system: { type: 'explicit', elements, sets }, marginals, size: 16 });
  expect(new Set(strategy.map(({ inspect }) => inspect.length))).toEqual(new Set([16]));
});

test('a plan that leaves out a rare but dear requirement is not exact', async () => {
  const gate = { elements: ['gate'], requirement: 1 };
  const system = { type: 'explicit', elements: ['gate', 'vault'], sets: [gate] };
  const game = { kind: 'deterrence', system, inspectionCosts: { vault: 1e9 } };
  const whole = { ...game, system: { ...system, sets: [gate, { elements: ['vault'], requirement: 1e-9 }] } };
  expect((await verify(whole, await solve(game))).faults).not.toEqual([]);
  expectWithin((await solve(whole)).defender.expectedCost, 2, 1e-9);
});

test('marginals that reach a requirement but for the rounding of their sum refute nothing', async () => {
  const set = { elements: ['a', 'b'], requirement: 0.9 };
  const request = { system: { type: 'explicit', elements: ['a', 'b'], sets: [set] }, marginals: { a: 0.2, b: 0.7 } };
  for (const claim of [
    { violated: { ...set, marginalSum: 0.2 + 0.7 } },
    { separator: { setWeights: [1e12], elementWeights: { a: 1e12, b: 1e12 }, bound: 0 } },
  ])
    expect((await verify(request, { feasible: false, ...claim })).exact).toBe(false);
});

describe('planted faults', () => {
  const isModest = (spoilt, pointer) =>
    pointer === '/certificate/exact' || (pointer === '/certificate/gap' && spoilt.certificate.gap < 1e-12);
  const triangle = example('triangle');
  const { elements, sets } = triangle.system;
  const inspectionCosts = byId(elements, [2, 3, 4]);
  const lighter = { ...triangle.system, sets: sets.map((set, i) => ({ ...set, requirement: 0.5 + i / 10 })) };
  const network = {
    edges: ['sa', 'at', 'st'].map((id, i) => ({ id, from: id[0], to: id[1], inspectionCost: i + 1 })),
  };
  const systems = {
    listed: { system: lighter, inspectionCosts },
    paths: { system: { type: 'paths', network, sources: ['s'], sinks: ['t'], discounts: { at: 0.2, st: 0.1 } } },
    cuts: {
      system: {
        type: 'cuts',
        network,
        source: 's',
        sink: 't',
        weights: { s: 1, a: 2 },
        curve: [
          [0, 0],
          [4, 1],
        ],
      },
    },
    curve: {
      system: {
        type: 'supermodular',
        elements,
        weights: byId(elements, [1, 2, 3]),
        curve: [
          [0, 0],
          [3, 0.2],
          [6, 0.9],
        ],
      },
      inspectionCosts,
    },
  };

  /** The best that a draw gains against weighted sets, by listing the draws. */
  const bestGain = (ids, weighted, priceOf) =>
    Math.max(
      ...powerSet(ids).map(
        (draw) => total(weighted, (set) => set.weight * overlap(draw, set.elements)) - total(draw, priceOf),
      ),
    );

  test.each(
    Object.keys(systems).flatMap((name) => [
      [name, undefined],
      [name, 0.4],
    ]),
  )('in deterrence on %s with a budget of %s', async (name, budget) => {
    const game = plain({ kind: 'deterrence', ...systems[name], budget });
    const costs = game.inspectionCosts ?? { sa: 1, at: 2, st: 3 };
    const result = plain(await solve(game));
    function stillProves({ attacker, certificate, payoffs }, pointer) {
      if (!/weight$|probability$|Price$|packing$/.test(pointer) || pointer.startsWith('/defender')) return false;
      const { budgetPrice = 1, packing = attacker.sets.map((set) => ({ ...set, weight: set.probability })) } =
        certificate;
      const asked = total(packing, (set) => set.weight * set.requirement) - budgetPrice * (budget ?? 0);
      return asked - bestGain(Object.keys(costs), packing, (id) => budgetPrice * costs[id]) > -payoffs.defender - 1e-9;
    }
    const stillTrue = (spoilt, pointer) => isModest(spoilt, pointer) || stillProves(spoilt, pointer);
    expect(await expectFaultsCaught(game, result, stillTrue)).toBeGreaterThan(30);
  });

  test('in coverage', async () => {
    const scenarios = [
      [5, 1, 2],
      [1, 4, 3],
    ].map((values, i) => ({ id: `s${i}`, values }));
    const members = sets.map((set) => ({ elements: set.elements }));
    const game = { kind: 'coverage', elements, sets: members, scenarios, inspectionCosts, budget: 2.2 };
    expect(await expectFaultsCaught(game, plain(await solve(game)), isModest)).toBeGreaterThan(30);
  });

  test.each([
    ['a distribution', { system: lighter, marginals: byId(elements, [0.4, 0.45, 0.5]) }],
    ['a violated set', { system: lighter, marginals: byId(elements, [0.1, 0.2, 0.3]) }],
    ['a violated cut', { system: systems.cuts.system, marginals: { sa: 0.5, at: 0.1, st: 0.2 } }],
    ['a violated route', { system: systems.paths.system, marginals: { sa: 0.2, at: 0.1, st: 1 } }],
    ['a separator', triangle],
  ])('in %s', async (_name, request) => {
    function stillSeparates({ separator }) {
      if (!separator) return false;
      const { setWeights, elementWeights, bound } = separator;
      const weighted = sets.map((set, i) => ({ ...set, weight: setWeights[i] }));
      const asked =
        total(weighted, (set) => set.weight * set.requirement) -
        total(elements, (id) => elementWeights[id] * request.marginals[id]);
      return bestGain(elements, weighted, (id) => elementWeights[id]) <= bound + 1e-9 && bound < asked;
    }
    expect(await expectFaultsCaught(request, plain(await decompose(request)), stillSeparates)).toBeGreaterThan(10);
  });

  test.each([0.4, 0.2])('in a result by oracle, for marginals of %s', async (marginal) => {
    const system = { type: 'supermodular-oracle', elements, requirement: (set) => (set.length / 3) ** 2 };
    const request = { system, marginals: byId(elements, [marginal, marginal, marginal]) };
    const { unchecked, ...result } = await decompose(request);
    expect(unchecked).toEqual([expect.stringContaining('rests on the oracle')]);
    expect(await verify(request, result)).toMatchObject({ exact: true, unchecked });
    expect(await expectFaultsCaught(request, plain(result))).toBeGreaterThan(10);
  });

  test('an oracle is asked for the sets that a poor layout misses', async () => {
    const system = { type: 'supermodular-oracle', elements, requirement: (set) => (set.length / 3) ** 2 };
    const marginals = byId(elements, [0.4, 0.4, 0.4]);
    const together = await decompose({ system: { ...system, requirement: () => 0 }, marginals });
    expect((await verify({ system, marginals }, together)).faults).toEqual([expect.stringContaining('shortfall')]);
  });
});
