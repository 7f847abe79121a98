import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solve, verify } from '../../src/index.js';
import { everyRoute, expectNear, partsOf, sitesOf } from '../support/brute-force.js';
import { exact, exactMiss, exactOptimum, exactTotal } from '../support/fractions.js';
import { gridGame, networks, terminals } from '../support/networks.js';
import { expectFaultsCaught } from '../support/planted-faults.js';
import { forAll, whole } from '../support/property.js';
import { example } from '../support/server.js';

const wide = fc.tuple(whole(1, 10), fc.constantFrom(1, 1, 1, 1e4, 1e8)).map(([digit, unit]) => digit * unit);
const games = (amount, attackerValue, defenderValue) =>
  fc
    .record({ network: networks({ amount, mostEdges: 9 }), ends: terminals(), attackerValue, defenderValue })
    .map(({ ends, ...game }) => ({ kind: 'flow-interdiction', ...game, ...ends }));
const solveIfBounded = (game, engine) =>
  solve(game, { engine }).catch((error) => (error.code === 'unbounded-game' ? fc.pre(false) : Promise.reject(error)));

/** The most that a flow over the routes can earn, with each part held to `limitOf`. */
function bestFlow(game, routes, gains, limitOf, more = []) {
  const rows = [...partsOf(game.network)].map(([id, part]) => ({
    terms: routes.flatMap((route, i) => (route.meets.includes(id) ? [[i, 1]] : [])),
    max: limitOf(part),
  }));
  const variables = gains.map((objective) => ({ objective }));
  return exactOptimum({ goal: 'maximise', variables, rows: [...rows, ...more] });
}

test('at spans up to 1e9, both engines agree with exact fractions, beside what is at stake', () =>
  // A power of two divides the inspection costs without rounding, so that ties stay ties.
  forAll(games(wide, wide, fc.constantFrom(1, 2, 2 ** 27)), 150, async (game) => {
    const { attackerValue, defenderValue } = game;
    const routes = everyRoute(game.network, game.sources, game.sinks);
    fc.pre(routes.length > 0);
    const results = [await solveIfBounded(game, 'glpk'), await solve(game, { engine: 'network-simplex' })];
    const limitOf = (part) => Math.min(part.capacity ?? Infinity, (part.inspectionCost ?? Infinity) / defenderValue);
    const gains = routes.map((route) => attackerValue - route.cost);
    const best = bestFlow(game, routes, gains, limitOf);
    const critical = sitesOf(game.network).filter(({ id, inspectionCost }) => {
      const relief = routes.map((route) => -route.meets.includes(id));
      const most = bestFlow(game, routes, relief, limitOf, [{ terms: [...gains.entries()], min: best }]);
      return most.plus(inspectionCost / defenderValue).sign <= 0;
    });
    for (const { attacker, defender, payoffs, certificate, ...result } of results) {
      expect(certificate.exact).toBe(true);
      if (!certificate.unchecked) expect(result.critical).toEqual(critical.map(({ id }) => id));
      const missed = ({ nodes, edges }) => exactMiss(defender.sites, [...nodes, ...edges]);
      const delivered = exactTotal(attacker.routes, (route) => missed(route).times(route.flow));
      const parts = partsOf(game.network);
      const transport = exactTotal(attacker.flows, ({ edge, flow }) => exact(flow).times(parts.get(edge).cost ?? 0));
      const allowed = attackerValue * (1e-7 * delivered.toNumber() + 1e-13 * attacker.sent);
      expectNear(attackerValue * attacker.delivered, attackerValue * delivered.toNumber(), allowed);
      expectNear(payoffs.attacker, delivered.times(attackerValue).minus(transport).toNumber(), allowed);
      const profits = routes.map((route) => missed(route).times(attackerValue).minus(route.cost));
      const response = bestFlow(game, routes, profits, (part) => Math.min(part.capacity ?? Infinity, attacker.sent));
      expectNear(payoffs.attacker, response.toNumber(), allowed);
      // The plan's cost and the profit are the dual optimum.
      const dual = payoffs.attacker + (attackerValue * defender.expectedCost) / defenderValue;
      expectNear(dual, best.toNumber(), 1e-7 * best.toNumber() + allowed);
    }
  }));

const flowGame = (edges) => ({
  kind: 'flow-interdiction',
  network: { edges: edges.map((edge) => ({ from: 's', to: 't', ...edge })) },
  sources: ['s'],
  sinks: ['t'],
  attackerValue: 10,
  defenderValue: 1,
});
const harbourAndTrack = flowGame([{ inspectionCost: 1e9 }, { id: 'track', capacity: 1, inspectable: false }]);
/** It is no fault to give up a claim, or to change the noise in a gap. */
const isModest = ({ certificate }, pointer) =>
  pointer === '/certificate/exact' || (pointer === '/certificate/gap' && certificate.gap < 1e-9);

test('a profit of 10 is not lost beside goods worth 1e10 that are all seized', async () => {
  const result = await solve(harbourAndTrack);
  expect(result).toMatchObject({ payoffs: { attacker: 10 }, attacker: { delivered: 1 } });
  const attacker = { ...result.attacker, flows: result.attacker.flows.slice(0, 1), routes: null };
  for (const spoilt of [{ payoffs: { attacker: 0, defender: 0 } }, { attacker }])
    expect((await verify(harbourAndTrack, { ...result, ...spoilt })).faults).not.toEqual([]);
});

test('a cost too small beside the value of the goods gives an answer that says it is not exact', async () => {
  const game = { ...flowGame([{ cost: 3 }]), attackerValue: 1e12 };
  const result = await solve(game);
  expect(result).toMatchObject({ certificate: { exact: false }, warnings: [{ code: 'not-exact' }] });
  expect(await verify(game, result)).toMatchObject({ exact: false, faults: [] });
  const boastful = { ...result, certificate: { ...result.certificate, exact: true } };
  expect((await verify(game, boastful)).faults.join()).toMatch(/given as exact/);
});

test('every fault planted in a result is caught', async () => {
  for (const game of [example('port-smuggling').game, gridGame(3)])
    expect(await expectFaultsCaught(game, await solve(game), isModest)).toBeGreaterThan(100);
});

test('no site can be added to the critical ones, or left out', () =>
  forAll(games(whole(0, 3), whole(2, 9), whole(1, 2)), 200, async (game) => {
    const result = await solveIfBounded(game, 'network-simplex');
    for (const id of partsOf(game.network).keys()) {
      const others = result.critical.filter((other) => other !== id);
      const critical = result.critical.includes(id) ? others : [...others, id];
      expect((await verify(game, { ...result, critical })).faults.join()).toMatch(/critical/);
    }
  }));

test("the number of sets and a site's type are checked, also where the sets are not listed", async () => {
  const { game } = example('port-smuggling');
  const { defender, ...result } = await solve(game);
  const faultsWith = async (change) =>
    (await verify(game, { ...result, defender: { ...defender, strategy: null, ...change } })).faults.join();
  expect(await faultsWith({})).toBe('');
  expect(await faultsWith({ supportSize: 6 })).toMatch(/number of sets/);
  expect(await faultsWith({ sites: defender.sites.map((site) => ({ ...site, type: 'edge' })) })).toMatch(/type/);
});
