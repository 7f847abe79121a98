import { expect, test } from 'vitest';
import { NumericalFailure } from '../../src/core/lp/program.js';
import { Run, timeIsUp } from '../../src/games/kind.js';
import { Findings } from '../../src/games/proof/findings.js';
import { closestResult } from '../../src/games/systems/attempts.js';
import { decompose, solve } from '../../src/index.js';
import { expectNear } from '../support/brute-force.js';
import { forAll } from '../support/property.js';
import { example } from '../support/server.js';
import { families } from '../support/systems.js';

const reaching = (upper) => async () => ({ upper, certificate: {}, solver: {}, warnings: [] });
const failing = (error) => () => Promise.reject(error);
const check = async ({ upper }) => ({ findings: new Findings(), lower: 1, upper, gap: upper - 1, scale: 1, stake: 1 });
const closest = (...attempts) => closestResult(attempts, check, 'The cost', new Run({}));

test.each([
  [new NumericalFailure('Lost.'), /floating point.*The cost lies between 1 and 1.5/],
  [timeIsUp(1), /time limit.*The cost lies between 1 and 1.5/],
])('when no attempt is exact, the closest is served with the reason: %s', async (error, detail) => {
  expect(await closest(reaching(2), reaching(1.5), reaching(3), failing(error))).toMatchObject({
    certificate: { exact: false, gap: 0.5 },
    warnings: [{ code: 'not-exact', detail: expect.stringMatching(detail) }],
  });
});

test('with no result at all, the failure is told', async () => {
  await expect(closest(failing(new NumericalFailure('Lost.')))).rejects.toMatchObject({ code: 'certificate-failed' });
  await expect(closest(failing(timeIsUp(1)))).rejects.toMatchObject({ code: 'time-limit' });
});

const { system } = example('triangle');
const sets = system.sets.map(({ elements }) => ({ elements }));
const scenarios = sets.map((_, i) => ({ id: i, values: sets.map((_, j) => Number(i === j)) }));

test.each([
  [{ kind: 'deterrence', system }, -2],
  [{ kind: 'coverage', elements: system.elements, sets, scenarios, budget: 1.5 }, 5 / 6],
])('glpk.js generates the columns when it is asked for', async (game, value) => {
  expect(await solve(game, { engine: 'glpk' })).toMatchObject({
    method: 'column-generation',
    payoffs: { defender: expect.closeTo(value, 9) },
    certificate: { exact: true },
    solver: { engine: 'glpk' },
    warnings: [],
  });
});

test('rooted cuts that start above 0 refuse two-way edges, where (⋆) is not enough', async () => {
  const edges = ['ra', 'ab', 'br'].map(([from, to]) => ({ from, to }));
  const curve = [
    [0, 1],
    [1, 1],
  ];
  const rooted = { type: 'rooted-cuts', network: { directed: false, edges }, root: 'r', weights: {}, curve };
  await expect(decompose({ system: rooted, marginals: {} })).rejects.toThrow(/must be directed/);
});

test.each(['rootedLattices', 'rootedTrees'])('deterrence on %s has the value of its listed sets', (family) =>
  forAll(families[family], 10, async ({ system, elements, sets }) => {
    const inspectionCosts = Object.fromEntries(elements.map((id, i) => [id, 1 + (i % 4)]));
    for (const budget of [undefined, 0, 0.7]) {
      const game = { kind: 'deterrence', system, inspectionCosts, budget };
      const { payoffs, certificate } = await solve(game);
      const listed = await solve({ ...game, system: { type: 'explicit', elements, sets } });
      expect(certificate.exact).toBe(true);
      expectNear(payoffs.defender, listed.payoffs.defender, 1e-8);
    }
  }),
);
