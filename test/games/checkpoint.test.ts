import fc from 'fast-check';
import { expect, test } from 'vitest';
import { audit, listRoutes, solve, verify } from '../../src/index.js';
import { expectNear, hitChance, range, sitesOf, total } from '../support/brute-force.js';
import { conceded, gamesWith, routesOf, valueByListing } from '../support/checkpoints.js';
import { gridGame } from '../support/networks.js';
import { anyMagnitude, forAll, list, tenths, whole } from '../support/property.js';
import { example } from '../support/server.js';

const bestAttack = (game, strategy) =>
  Math.max(0, ...routesOf(game).map((route) => route.value * (1 - hitChance(strategy, route.meets))));

async function expectOptimal(game, engine) {
  const { payoffs, defender, certificate, solver } = await solve(game, { engine });
  const value = valueByListing(game);
  expect(certificate.exact).toBe(true);
  expectNear(payoffs.attacker, value, 1e-8);
  expectNear(bestAttack(game, defender.strategy), value, 1e-7);
  expect(Math.max(...defender.strategy.map((set) => set.inspect.length))).toBeLessThanOrEqual(game.teams ?? Infinity);
  expect(defender.expectedCost).toBeLessThan((game.budget ?? Infinity) + 1e-9);
  expectNear((await audit(game, { strategy: defender.strategy })).payoffs.attacker, value, 1e-7);
  return solver.engine;
}

test.each(['glpk', 'network-simplex'])('with a budget, the engine %s agrees with the LP over all draws', (engine) =>
  forAll(gamesWith(fc.record({ budget: tenths(0, 60) })), 200, (game) => expectOptimal(game, engine)),
);

test('with teams, the value is that of the LP over all draws', () =>
  forAll(gamesWith(fc.record({ teams: whole(0, 3) })), 200, (game) => expectOptimal(game, 'auto')));

test('where nested cuts need more than their marginals, the double oracle finds the higher value', async () => {
  let aboveMarginalLp = 0;
  await forAll(
    fc.tuple(whole(3, 5), whole(1, 3), whole(2, 3), whole(11, 40)),
    40,
    async ([ways, inner, teams, prize]) => {
      const edges = [...range(ways).map(() => ['v0', 'v1']), ...range(inner).map(() => ['v1', 'v2'])].map(
        ([from, to], i) => ({ id: `e${i}`, from, to }),
      );
      const network = { nodes: range(3).map((i) => ({ id: `v${i}` })), edges };
      const game = {
        kind: 'checkpoint',
        network,
        sources: ['v0'],
        targets: [
          { node: 'v1', value: 10 },
          { node: 'v2', value: prize },
        ],
      };
      await expectOptimal({ ...game, teams }, 'auto');
      if (valueByListing({ ...game, teams }) > valueByListing({ ...game, budget: teams }) + 1e-6) aboveMarginalLp++;
    },
  );
  expect(aboveMarginalLp).toBeGreaterThan(3);
});

test('with magnitudes from 1e-6 to 1e9, the answer is proven and holds against every route', () =>
  forAll(
    gamesWith(
      fc.oneof(fc.record({ budget: anyMagnitude }), fc.record({ teams: whole(1, 3) })),
      anyMagnitude,
      anyMagnitude,
    ),
    300,
    async (game) => {
      const { certificate, payoffs, defender } = await solve(game);
      expect(certificate.exact).toBe(true);
      expectNear(conceded(game, defender), payoffs.attacker, 1e-7 * payoffs.attacker);
    },
  ));

test('an audit finds the best of all routes against any strategy', () =>
  forAll(
    fc.tuple(gamesWith(fc.constant({ teams: 9 })), list(fc.tuple(whole(1, 9), whole(0, 4095), whole(0, 4095)), 1, 40)),
    200,
    async ([game, picks]) => {
      const sites = sitesOf(game.network).map(({ id }) => id);
      const strategy = picks.map(([weight, a, b]) => ({
        probability: weight / total(picks, (pick) => pick[0]),
        inspect: sites.filter((_, i) => ((a & b) >> i) & 1),
      }));
      const { payoffs, certificate } = await audit(game, { strategy });
      expect(certificate.exact).toBe(true);
      expectNear(payoffs.attacker, bestAttack(game, strategy));
    },
  ));

const onGrid = (side, values, means) => {
  const { network, sources } = gridGame(side);
  return {
    kind: 'checkpoint',
    network,
    sources,
    targets: values.map((value, i) => ({ node: `${side - 2 - 2 * i},${2 + i}`, value })),
    ...means,
  };
};

test('with one value, teams are spread over a minimum cut', async () => {
  const { payoffs, solver, defender } = await solve(onGrid(20, [8, 8], { teams: 3 }));
  expect([payoffs.attacker, solver.engine, defender.sites.length]).toEqual([5, 'minimum-cuts', 8]);
});

test('at the time limit, the best plan so far comes with bounds that hold', async () => {
  const network = {
    edges: ['ab', 'ab', 'ab', 'bc'].map(([from, to], id) => ({ id: `e${id}`, from, to })),
    nodes: [...'abc'].map((id) => ({ id })),
  };
  const game = {
    kind: 'checkpoint',
    network,
    sources: ['a'],
    targets: [
      { node: 'b', value: 1 },
      { node: 'c', value: 2 },
    ],
    teams: 2,
  };
  const early = await solve(game, { timeLimit: 1e-9 });
  const value = valueByListing(game);
  expect(early).toMatchObject({ certificate: { exact: false }, warnings: [{ code: 'not-exact' }] });
  expect(early.warnings[0].detail).toMatch(/time limit/);
  expect(early.certificate.lower).toBeLessThan(value);
  expect(early.certificate.upper).toBeGreaterThan(value - 1e-9);
  expectNear(early.payoffs.attacker, bestAttack(game, early.defender.strategy));

  const passedOff = {
    ...early,
    payoffs: { attacker: early.certificate.lower, defender: -early.certificate.lower },
    certificate: { ...early.certificate, upper: early.certificate.lower },
  };
  expect((await verify(game, passedOff)).faults.join()).toMatch(/best payoff/);
  expect(
    (
      await verify(game, { ...early, certificate: { ...early.certificate, lower: early.certificate.upper } })
    ).faults.join(),
  ).toMatch(/lower bound/);
  expect((await verify({ ...game, teams: 1 }, early)).faults.join()).toMatch(/number of teams/);
});

test('routes too many to list are kept whole', async () => {
  const { network, sources, sinks } = gridGame(60);
  const game = {
    kind: 'checkpoint',
    network,
    sources,
    targets: sinks.map((node, i) => ({ node, value: 100 + (i % 3) })),
    budget: 50,
  };
  const result = JSON.parse(JSON.stringify(await solve(game)));
  expect(result.attacker.routes).toBeNull();
  expectNear(
    total(listRoutes(result), (route) => route.probability),
    1,
  );
  expect((await verify(game, result)).exact).toBe(true);
});

test.each([
  [{ budget: 1 }, 400, '/budget'],
  [{ teams: undefined }, 400, '/teams'],
  [
    {
      targets: [
        { node: 'market', value: 1 },
        { node: 'market', value: 2 },
      ],
    },
    422,
    '/targets/1/node',
  ],
  [{ targets: [{ node: 'coast', value: 1 }] }, 422, '/targets/0/node'],
])('a senseless game %# is refused', async (change, status, pointer) => {
  await expect(solve({ ...example('city-checkpoints').game, ...change })).rejects.toMatchObject({
    status,
    errors: [{ pointer }],
  });
});
