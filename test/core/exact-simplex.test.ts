import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ExactSimplex } from '../../src/core/lp/exact-simplex.js';
import { loadGlpk } from '../../src/core/lp/glpk.js';
import { gainOf } from '../../src/core/sets/hitting.js';
import { searchHits } from '../../src/core/sets/hitting-search.js';
import { setsOfElements } from '../../src/core/sets/system.js';
import { bestInspectionGain } from '../../src/games/proof/best-inspection.js';
import { powerSet, range, total } from '../support/brute-force.js';
import { exactOptimum } from '../support/fractions.js';
import { forAll, list, maybe, whole } from '../support/property.js';
import { wide } from '../support/wide-systems.js';

const poll = () => {};

test('a growing program has the exact optimum after each variable, and duals that prove it', () =>
  forAll(fc.tuple(list(wide, 3), list(list(wide, 4), 1, 5)), 40, ([demands, columns]) => {
    const rows = demands.map((min) => ({ terms: [[0, 1]], min }));
    const program = { goal: 'minimise', variables: [{ objective: 1e3 }], rows };
    const simplex = new ExactSimplex(program, poll);
    for (const [objective, ...column] of columns) {
      const index = simplex.addVariable({ objective }, [...column.entries()]);
      program.variables.push({ objective });
      for (const [row, value] of column.entries()) rows[row].terms.push([index, value]);
      const truth = exactOptimum(program).toNumber();
      const { objective: found, values, duals } = simplex.solve();
      const bought = total(program.variables, (variable, i) => variable.objective * values[i]);
      for (const amount of [found, bought, total(demands, (demand, row) => demand * duals[row])])
        expect(Math.abs(amount - truth)).toBeLessThanOrEqual(1e-14 * truth);
    }
  }));

test("the solver's search and the check's bound both find the best draw among weights far apart", async () => {
  const tools = { solve: await loadGlpk(), poll };
  const stakes = fc.tuple(list(fc.tuple(fc.subarray(range(6)), wide), 1, 8), list(wide, 6), maybe(whole(0, 6)));
  await forAll(stakes, 100, ([pairs, prices, size]) => {
    const sets = pairs.map(([elements, weight]) => ({ elements, weight }));
    const problem = {
      holders: setsOfElements(
        6,
        sets.map(({ elements }) => elements),
      ),
      setWeights: Float64Array.from(sets, ({ weight }) => weight),
      elementWeights: Float64Array.from(prices),
    };
    const draws = powerSet(range(6)).filter(({ length }) => length === (size ?? length));
    const best = Math.max(...draws.map((draw) => gainOf(problem, draw)));
    const sized = size === undefined ? {} : { most: size, exactlyAmong: range(6) };
    expect(bestInspectionGain({ sets, priceOf: (e) => prices[e], ...sized }, -Infinity, tools, 0)).toBeCloseTo(best, 6);
    if (size === undefined) expect(gainOf(problem, searchHits(problem, -1, poll))).toBeCloseTo(best, 6);
  });
});
