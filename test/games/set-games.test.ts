import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solve, verify } from '../../src/index.js';
import { expectNear, hitChance, optimum, overlap, powerSet, total } from '../support/brute-force.js';
import { forAll, list, maybe, tenths, whole } from '../support/property.js';
import { example } from '../support/server.js';
import { explicit, families } from '../support/systems.js';

/** The LP with a variable for every subset, after a first variable t. */
function normalForm(elements, inspectionCosts) {
  const draws = powerSet(elements);
  const terms = (coefficient) => draws.map((draw, i) => [i + 1, Number(coefficient(draw))]);
  const cost = (draw) => total(draw, (id) => inspectionCosts[id]);
  return { draws, terms, cost, isDistribution: { terms: terms(() => 1), min: 1, max: 1 } };
}
const costsFor = (elements, values) => Object.fromEntries(elements.map((id, i) => [id, values[i]]));

test.each(Object.entries({ ...families, explicit }))(
  'deterrence on %s agrees with the LP over all subsets',
  (_name, systems) =>
    forAll(
      fc.tuple(systems, list(whole(0, 6), 20), maybe(tenths(0, 20))),
      60,
      async ([{ system, elements, sets }, values, budget]) => {
        fc.pre(elements.length <= 9);
        const inspectionCosts = costsFor(elements, values);
        const { draws, terms, cost, isDistribution } = normalForm(elements, inspectionCosts);
        const limited = budget !== undefined;
        const best = optimum({
          goal: 'minimise',
          variables: [
            limited ? { objective: 1 } : { max: 0 },
            ...draws.map((draw) => ({ objective: limited ? 0 : cost(draw) })),
          ],
          rows: [
            isDistribution,
            { terms: terms(cost), max: budget },
            ...sets.map((set) => ({
              terms: [[0, 1], ...terms((draw) => overlap(draw, set.elements))],
              min: set.requirement,
            })),
          ],
        });
        const solving = solve({ kind: 'deterrence', system, inspectionCosts, budget });
        if (!best) return expect(solving).rejects.toMatchObject({ code: 'undeterrable' });
        const { payoffs, defender, attacker } = await solving;
        expectNear(-payoffs.defender, best.objective);
        expectNear(
          Math.max(0, ...sets.map((set) => set.requirement - hitChance(defender.strategy, set.elements))),
          limited ? best.objective : 0,
        );
        expect(total(defender.strategy, (set) => set.probability * cost(set.inspect))).toBeLessThan(
          (budget ?? best.objective) + 1e-9,
        );
        if (!limited) return;
        const gain = (draw) =>
          total(attacker.sets, (set) => set.probability * (set.requirement - overlap(draw, set.elements)));
        const reply = optimum({
          goal: 'minimise',
          variables: [{}, ...draws.map((draw) => ({ objective: gain(draw) }))],
          rows: [isDistribution, { terms: terms(cost), max: budget }],
        });
        expectNear(reply.objective, best.objective);
      },
    ),
);

test('coverage agrees with the LP over all subsets, by both methods', async () => {
  const methods = new Set();
  await forAll(
    fc.tuple(
      fc.oneof(families.balanced, explicit),
      list(whole(0, 3), 7),
      list(list(whole(0, 9), 8), 1, 3),
      tenths(0, 40),
    ),
    200,
    async ([{ system, elements, sets }, costs, valueLists, budget]) => {
      const inspectionCosts = costsFor(elements, costs);
      const scenarios = valueLists.map((values, id) => ({ id, values: values.slice(0, sets.length) }));
      const { draws, terms, cost, isDistribution } = normalForm(elements, inspectionCosts);
      const covered = (values, draw) => total(sets, (set, i) => values[i] * overlap(draw, set.elements));
      const rows = [
        isDistribution,
        { terms: terms(cost), max: budget },
        ...scenarios.map(({ values }) => ({ terms: [[0, -1], ...terms((draw) => covered(values, draw))], min: 0 })),
      ];
      const { objective } = optimum({
        goal: 'maximise',
        variables: [{ objective: 1 }, ...draws.map(() => ({}))],
        rows,
      });
      const { payoffs, defender, method } = await solve({
        kind: 'coverage',
        elements,
        sets: sets.map((set) => ({ elements: set.elements })),
        scenarios,
        inspectionCosts,
        budget,
      });
      methods.add(method);
      if (system.type === 'balanced') expect(method).toBe('balanced');
      expectNear(payoffs.defender, objective, 1e-8);
      expectNear(
        Math.min(
          ...scenarios.map(({ values }) =>
            total(defender.strategy, (set) => set.probability * covered(values, set.inspect)),
          ),
        ),
        objective,
        1e-8,
      );
    },
  );
  expect(methods).toEqual(new Set(['balanced', 'column-generation']));
});

test.each([
  ['tree-smuggling', {}, { inspectionCosts: { 'coast-road': 0.1, 'valley-road': 2, 'hill-road': 3, 'mine-track': 4 } }],
  ['tree-smuggling', { budget: 1 }, { budget: 1.1 }],
  ['patrol-cuts', { budget: 2 }, { budget: 1.9 }],
  ['fare-coverage', {}, { budget: 2.1 }],
])('the certificate of %s does not hold for a changed game', async (name, fields, change) => {
  const game = { ...example(name).game, ...fields };
  const result = await solve(game);
  expect((await verify(game, result)).exact).toBe(true);
  expect((await verify({ ...game, ...change }, result)).exact).toBe(false);
});

test('an engine that does not apply is reported', async () => {
  const { warnings } = await solve(example('patrol-cuts').game, { engine: 'network-simplex' });
  expect(warnings).toMatchObject([{ code: 'engine-not-used' }]);
});

test('numbers beyond glpk.js get a clear refusal or a proven answer, and the next game is not affected', async () => {
  const { game } = example('fare-coverage');
  await forAll(list(fc.constantFrom(0, 1, 1e-200, 1e30, 1e200), 5), 60, async (values) => {
    const outcome = await solve({ ...game, scenarios: game.scenarios.with(0, { id: 'extreme', values }) }).catch(
      (error) => error,
    );
    expect(outcome.certificate?.exact ?? outcome.code).toBeOneOf([true, 'certificate-failed']);
  });
  expect((await solve(game)).payoffs.defender).toBeCloseTo(148.427, 3);
});
