import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { listRoutes, solve, verify } from '../../src/index.js';
import {
  everyRoute,
  expectNear,
  hitChance,
  optimum,
  overlap,
  partsOf,
  powerSet,
  sitesOf,
  total,
} from '../support/brute-force.js';
import { gridGame, networks, terminals } from '../support/networks.js';
import { anyMagnitude, forAll, list, tenths, whole } from '../support/property.js';
import { example } from '../support/server.js';

const ENGINES = ['glpk', 'network-simplex'];

const games = (options, attackerValue, defenderValue) =>
  fc
    .tuple(networks(options), terminals(), attackerValue, defenderValue)
    .map(([network, ends, attackerValue, defenderValue]) => ({
      kind: 'flow-interdiction',
      network,
      ...ends,
      attackerValue,
      defenderValue,
    }));

const limitOf = (part, game) =>
  Math.min(part.capacity ?? Infinity, (part.inspectionCost ?? Infinity) / game.defenderValue);
const lpValue = (game, result) => {
  const parts = partsOf(game.network);
  return (
    result.attacker.sent -
    total(result.attacker.flows, ({ edge, flow }) => flow * (parts.get(edge).cost ?? 0)) / game.attackerValue
  );
};

function isUnbounded(game, routes) {
  const parts = partsOf(game.network);
  return routes.some(
    (route) =>
      route.cost < game.attackerValue * (1 - 1e-12) &&
      route.meets.every((id) => limitOf(parts.get(id), game) === Infinity),
  );
}

function expectNoBetterResponse(game, routes, result) {
  const { attackerValue, defenderValue } = game;
  const parts = partsOf(game.network);
  const { strategy } = result.defender;
  const played = result.attacker.routes.map((route) => ({
    ...routes.find(({ edges, nodes }) => `${edges}|${nodes}` === `${route.edges}|${route.nodes}`),
    flow: route.flow,
  }));
  const volume = total(played, (route) => route.flow);
  for (const [id, part] of parts) {
    expect(total(played, (route) => (route.meets.includes(id) ? route.flow : 0))).toBeLessThanOrEqual(
      (part.capacity ?? Infinity) + 1e-9 * volume,
    );
  }

  const defenderGain = (set) =>
    defenderValue * total(played, (route) => (overlap(route.meets, set) ? route.flow : 0)) -
    total(set, (id) => parts.get(id).inspectionCost);
  const met = sitesOf(game.network)
    .map((site) => site.id)
    .filter((id) => played.some((route) => route.meets.includes(id)));
  const bestInspection = powerSet(met).reduce((best, set) => Math.max(best, defenderGain(set)), 0);
  expectNear(
    total(strategy, (set) => set.probability * defenderGain(set.inspect)),
    bestInspection,
    1e-8 * defenderValue * volume,
  );

  // Prices that cover every route's profit bound the profit of every flow.
  const profit = (route) => attackerValue * (1 - hitChance(strategy, route.meets)) - route.cost;
  const prices = result.certificate.capacityPrices;
  for (const route of routes)
    expect(profit(route) - total(route.meets, (id) => prices[id] ?? 0)).toBeLessThanOrEqual(1e-8 * attackerValue);
  const payoff = total(played, (route) => route.flow * profit(route));
  expectNear(
    total(Object.entries(prices), ([id, price]) => price * parts.get(id).capacity),
    payoff,
    1e-8 * attackerValue * volume,
  );
  expectNear(result.payoffs.attacker, payoff, 1e-8 * attackerValue * volume);
}

describe.each([
  ['whole numbers, full of ties and zeros', games({ amount: whole(0, 3) }, whole(1, 8), whole(1, 2))],
  ['tenths', games({ amount: tenths(0, 9), cost: tenths(0, 4) }, tenths(1, 12), tenths(1, 10))],
  ['magnitudes from 1e-6 to 1e9', games({ amount: anyMagnitude }, anyMagnitude, anyMagnitude)],
])('small games with %s', (name, arbitrary) => {
  test('both engines reach one value, and no player has a better response', () =>
    forAll(arbitrary, 400, async (game) => {
      const routes = everyRoute(game.network, game.sources, game.sinks);
      if (isUnbounded(game, routes)) return expect(solve(game)).rejects.toMatchObject({ code: 'unbounded-game' });
      const results = await Promise.all(ENGINES.map((engine) => solve(game, { engine })));
      // glpk.js hands over to the simplex where it would neglect something.
      if (!name.startsWith('magnitudes')) expect(results.map((result) => result.solver.engine)).toEqual(ENGINES);
      for (const result of results) expectNoBetterResponse(game, routes, result);
      expectNear(
        lpValue(game, results[0]),
        lpValue(game, results[1]),
        1e-8 * Math.max(...results.map((result) => result.attacker.sent)),
      );
    }));
});

test('glpk.js keeps within a capacity that is tiny beside the volume', async () => {
  const edges = [
    { from: 'port', to: 'city', inspectionCost: 1e4, directed: false },
    { from: 'yard', to: 'shed' },
    { id: 'lane', from: 'port', to: 'shed', inspectionCost: 10 },
    { from: 'yard', to: 'city', inspectionCost: 1e-5 },
  ];
  const nodes = [
    { id: 'yard', capacity: 10 },
    { id: 'shed', capacity: 1e-5 },
  ];
  const values = { sources: ['port'], sinks: ['city', 'shed'], attackerValue: 10, defenderValue: 1000 };
  const { attacker } = await solve(
    { kind: 'flow-interdiction', network: { nodes, edges }, ...values },
    { engine: 'glpk' },
  );
  expectNear(attacker.flows.find(({ edge }) => edge === 'lane').flow, 1e-5, 1e-14);
});

test('a site is critical exactly when no optimal flow over the routes leaves it room', () =>
  forAll(games({ amount: whole(0, 3), cost: whole(0, 2) }, whole(2, 7), whole(1, 2)), 250, async (game) => {
    const routes = everyRoute(game.network, game.sources, game.sinks);
    fc.pre(routes.length > 0 && !isUnbounded(game, routes));
    const through = (id) => routes.flatMap((route, i) => (route.meets.includes(id) ? [[i, 1]] : []));
    const rows = [...partsOf(game.network)].map(([id, part]) => ({ terms: through(id), max: limitOf(part, game) }));
    const gains = routes.map((route) => game.attackerValue - route.cost);
    const best = optimum({ goal: 'maximise', variables: gains.map((objective) => ({ objective })), rows }).objective;
    const optimal = [...rows, { terms: [...gains.entries()], min: best - 1e-9 }];
    const critical = sitesOf(game.network).filter(({ id, inspectionCost }) => {
      const variables = routes.map((route) => ({ objective: Number(route.meets.includes(id)) }));
      return (
        optimum({ goal: 'minimise', variables, rows: optimal }).objective > inspectionCost / game.defenderValue - 1e-6
      );
    });
    for (const engine of ENGINES)
      expect((await solve(game, { engine })).critical).toEqual(critical.map((site) => site.id));
  }));

test.each([
  ['degenerate', whole(0, 2), 30],
  ['mixed-magnitude', anyMagnitude, 1e8],
])('the engines agree on %s grids', (_name, amount, attackerValue) =>
  forAll(fc.noShrink(list(amount, 800)), 25, async (amounts) => {
    const game = { ...gridGame(12, (i) => amounts[i]), attackerValue };
    const [one, other] = await Promise.all(ENGINES.map((engine) => solve(game, { engine })));
    expectNear(lpValue(game, one), lpValue(game, other), 1e-8 * one.attacker.sent);
  }),
);

test('auto takes glpk.js for a small game and the simplex for a large one, whose lists are left out', async () => {
  expect((await solve(gridGame(4))).solver.engine).toBe('glpk');
  const large = await solve(gridGame(60));
  expect([large.solver.engine, large.defender.strategy, large.attacker.routes]).toEqual([
    'network-simplex',
    null,
    null,
  ]);
  expectNear(
    total(listRoutes(large), (route) => route.flow * route.detection),
    large.attacker.seized,
    1e-8,
  );
});

const oneEdge = (edge, values = {}) => ({
  kind: 'flow-interdiction',
  network: { edges: [{ from: 's', to: 't', ...edge }] },
  sources: ['s'],
  sinks: ['t'],
  attackerValue: 10,
  defenderValue: 1,
  ...values,
});

test('a tie between capacity and inspection goes to inspection, though the division rounds', async () => {
  const { defender } = await solve(oneEdge({ capacity: 7, inspectionCost: 2.1, cost: 2 }, { defenderValue: 0.3 }));
  expect(defender.sites).toMatchObject([{ id: 's->t', probability: 0.8 }]);
});

test.each([
  ['no-route', { sources: ['t'], sinks: ['s'] }],
  ['no-profitable-route', { attackerValue: 2 }],
])('an idle game is solved with the warning %s', async (code, values) => {
  const result = await solve(oneEdge({ cost: 2 }, values));
  expect(result).toMatchObject({ attacker: { sent: 0 }, warnings: [{ code }], certificate: { exact: true } });
});

test('auto resolves a flow of 1e-6 beside one of 1e9', async () => {
  const edges = [1e9, 1e-6].map((inspectionCost) => ({ from: 's', to: 't', inspectionCost }));
  const { attacker, critical } = await solve(oneEdge({}, { network: { edges } }));
  expect(attacker.routes.map((route) => route.flow)).toEqual([1e9, 1e-6]);
  expect(critical).toEqual(['s->t', 's->t#2']);
});

test('numbers that overflow are refused, not misread as unlimited', async () => {
  await expect(solve(oneEdge({ inspectionCost: 1e300 }, { defenderValue: 1e-300 }))).rejects.toMatchObject({
    code: 'out-of-range',
  });
});

test('a plain node that shares its id with an inspected edge is not taken for it', async () => {
  const edges = [
    { id: 1, from: 0, to: 2 },
    { id: 2, from: 0, to: 1, capacity: 0.5 },
    { id: 3, from: 1, to: 2 },
  ];
  const { attacker } = await solve(oneEdge({}, { network: { edges }, sources: [0], sinks: [2] }));
  expect(attacker.routes.map((route) => [route.nodes.join(), route.detection])).toEqual([
    ['0,2', 1],
    ['0,1,2', 0],
  ]);
});

test.each(ENGINES)('%s stops at the time limit', async (engine) => {
  await expect(solve(gridGame(40), { engine, timeLimit: 1e-6 })).rejects.toMatchObject({ code: 'time-limit' });
});

describe('the certificate', () => {
  const { game } = example('port-smuggling');
  const site = (result, id) => result.defender.sites.find((entry) => entry.id === id);
  const withoutLists = (result) => {
    result.defender.strategy = null;
    result.attacker.routes = null;
  };

  test('accepts a true result after a round trip through JSON', async () => {
    expect(await verify(game, JSON.parse(JSON.stringify(await solve(game))))).toMatchObject({
      exact: true,
      faults: [],
    });
  });

  test.each([
    [
      'the right marginals in overlapping intervals',
      /some route could earn/,
      (result) => {
        withoutLists(result);
        site(result, 'motorway').intervals = [[0, 0.2]];
      },
    ],
    [
      'a needless inspection',
      /defender's gain/,
      (result) => {
        withoutLists(result);
        result.defender.sites.push({ id: 'tunnel', probability: 0.1, intervals: [[0.9, 1]] });
      },
    ],
    ['a flow that vanishes', /appears or vanishes/, (result) => result.attacker.flows.pop()],
    [
      'a flow above a capacity',
      /above its capacity/,
      (result) => {
        for (const entry of result.attacker.flows) entry.flow *= 2;
      },
    ],
    ['a missing price', /some route could earn/, (result) => delete result.certificate.capacityPrices['farm-track']],
    [
      'an inflated price',
      /attacker's gain/,
      (result) => Object.assign(result.certificate.capacityPrices, { 'farm-track': 9 }),
    ],
    ['a wrong payoff', /attacker's payoff/, (result) => Object.assign(result.payoffs, { attacker: 8.001 })],
    [
      'a place that cannot be inspected',
      /is no site/,
      (result) => Object.assign(site(result, 'motorway'), { id: 'freight-line' }),
    ],
    ['a list that differs from the intervals', /listed sets/, (result) => result.defender.strategy[0].inspect.pop()],
    ['a route that is none', /not a route/, (result) => result.attacker.routes[0].edges.reverse()],
  ])('rejects %s', async (_name, fault, tamper) => {
    const result = await solve(game);
    tamper(result);
    const { exact, faults } = await verify(game, result);
    expect(exact).toBe(false);
    expect(faults.join('\n')).toMatch(fault);
  });
});

test('past the size that glpk.js takes whole, it reaches the same equilibrium on the arcs that price in', async () => {
  const game = { ...gridGame(30), sources: ['0,3', '0,20'] };
  const [priced, simplex] = [await solve(game, { engine: 'glpk' }), await solve(game, { engine: 'network-simplex' })];
  expect(priced).toMatchObject({
    solver: { engine: 'glpk' },
    certificate: { exact: true },
    critical: simplex.critical,
  });
  expectNear(priced.defender.expectedCost, simplex.defender.expectedCost, 1e-6);
});
