import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadGlpk } from '../../src/core/lp/glpk.js';
import { loadHighs } from '../../src/core/lp/highs.js';
import { expectNear, total } from '../support/brute-force.js';
import { exactOptimum } from '../support/fractions.js';
import { forAll, list, maybe, rarely, whole } from '../support/property.js';

const glpk = await loadGlpk();
const withModel = await loadHighs();

const programs = fc.record({
  goal: fc.constantFrom('minimise', 'maximise'),
  variables: list(fc.record({ objective: whole(-3, 3), min: rarely(-Infinity), max: maybe(whole(1, 5)) }), 4),
  rows: list(
    fc.record({
      terms: list(fc.tuple(whole(0, 3), whole(-3, 3)), 1, 4),
      min: maybe(whole(-4, 2)),
      max: maybe(whole(2, 6)),
    }),
    1,
    4,
  ),
});

function expectAnswer(solution, program) {
  const truth = exactOptimum(program);
  expect(solution.status).toBe(typeof truth === 'string' ? truth : 'optimal');
  if (solution.status === 'optimal') expectNear(solution.objective, truth.toNumber());
}

test('both engines tell optimal, infeasible and unbounded apart, as exact fractions do', async () => {
  const seen = new Set();
  await forAll(programs, 200, (program) => {
    const solution = withModel(program, (model) => model.solve());
    expectAnswer(solution, program);
    expectAnswer(glpk(program), program);
    seen.add(solution.status);
  });
  expect([...seen].sort()).toEqual(['infeasible', 'optimal', 'unbounded']);
});

test('a model that grows and changes answers as the same program does from nothing', () =>
  forAll(fc.tuple(programs, whole(-3, 3)), 100, ([{ goal, variables, rows }, cost]) => {
    withModel({ goal, variables, rows: rows.slice(1) }, (model) => {
      model.solve();
      const last = model.addRow(rows[0]);
      const added = model.addVariable({ objective: 1, max: 2 }, [[last, 1]]);
      model.solve();
      model.setObjective(added, cost);
      model.setBounds(added, { max: 3 });
      model.setRowBounds(last, { max: 1 });
      expectAnswer(model.solve(), {
        goal,
        variables: [...variables, { objective: cost, max: 3 }],
        rows: [...rows.slice(1), { terms: [...rows[0].terms, [added, 1]], max: 1 }],
      });
    });
  }));

test.each([
  ['maximise', 1],
  ['minimise', -1],
])('to %s, both engines give a dual as the change of the objective', (goal, sign) => {
  const program = { goal, variables: [{ objective: 3 * sign }], rows: [{ terms: [[0, 2]], max: 4 }] };
  for (const { duals } of [glpk(program), withModel(program, (model) => model.solve())])
    expect([...duals]).toEqual([1.5 * sign]);
});

test('an integer program has a proven bound, and says so when it is given no time', () => {
  const sizes = [31, 47, 53, 68, 29, 71, 44];
  const variables = sizes.map((size, i) => ({ objective: size + i, max: 1, integer: true }));
  const program = { goal: 'maximise', variables, rows: [{ terms: [...sizes.entries()], max: 150 }] };
  const { status, bound, values } = withModel(program, (model) => model.solve());
  expect(status).toBe('optimal');
  expectNear(bound, glpk(program).objective, 1e-6);
  expect(total(sizes, (size, i) => size * Math.round(values[i]))).toBeLessThanOrEqual(150);
  const early = withModel(program, (model) => model.solve({ seconds: 0 }));
  expect(early.status).toBe('time-limit');
  expect(early.bound).toBeGreaterThanOrEqual(bound);
});
