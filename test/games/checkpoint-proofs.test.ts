import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { AttackSearch } from '../../src/core/checkpoint/attack-search.js';
import { audit, solve, verify } from '../../src/index.js';
import { expectNear } from '../support/brute-force.js';
import { conceded, gamesWith, ringedGames, valueByListing } from '../support/checkpoints.js';
import { expectFaultsCaught } from '../support/planted-faults.js';
import { forAll, tenths, whole } from '../support/property.js';

afterEach(() => vi.restoreAllMocks());

const farApart = fc
  .tuple(whole(1, 9), fc.constantFrom(0, 0, 0, 3, 6, 8, 8))
  .map(([digit, power]) => digit * 10 ** power);
const teams = fc.record({ teams: whole(1, 3) });
const budget = fc.record({ budget: tenths(1, 40) });

test.each([
  ['teams, on any network', gamesWith(teams, whole(0, 4), farApart)],
  ['teams, on rings', ringedGames(farApart)],
  ['a budget, on any network', gamesWith(budget, farApart, farApart)],
  ['a budget, on rings', ringedGames(farApart, budget)],
])('with %s and values up to 1e9 apart, the loss is right beside itself', (_, games) =>
  forAll(games, 80, async (game) => {
    const { certificate, payoffs, defender } = await solve(game);
    const value = valueByListing(game);
    expect(certificate.exact).toBe(true);
    for (const found of [payoffs.attacker, certificate.lower, conceded(game, defender)])
      expectNear(found, value, 1e-7 * value);
  }),
);

test('a shop beside a vault is not forgotten', async () => {
  const game = {
    kind: 'checkpoint',
    network: { edges: ['vault', 'shop'].map((to) => ({ id: `to-${to}`, from: 'gate', to })) },
    sources: ['gate'],
    targets: [
      { node: 'vault', value: 1e9 },
      { node: 'shop', value: 30 },
    ],
    teams: 1,
  };
  const result = await solve(game);
  expectNear(result.payoffs.attacker, (30 * 1e9) / (1e9 + 30));
  const forged = {
    ...result,
    payoffs: { attacker: 0, defender: 0 },
    certificate: { gap: 0, exact: true, lower: 0, upper: 0 },
  };
  expect((await verify(game, forged)).faults.join()).toMatch(/best payoff/);
  const always = await audit(game, { strategy: [{ probability: 1, inspect: ['to-vault'] }] });
  expect([always.payoffs.attacker, always.certificate.exact]).toEqual([30, true]);
});

test('every fault that is planted in a result and changes a claim is caught', async () => {
  let caught = 0;
  await forAll(ringedGames(whole(1, 9), fc.oneof(teams, budget)), 12, async (game) => {
    const result = await solve(game);
    // A result may claim less than it could, and a price is only one of several that prove the bound.
    const stillTrue = ({ certificate }, pointer) =>
      (pointer === '/certificate/exact' && !certificate.exact) ||
      (pointer === '/certificate/gap' && certificate.gap < 1e-9) ||
      (pointer === '/certificate/budgetPrice' && Number.isInteger(game.budget));
    caught += await expectFaultsCaught(game, result, stillTrue);
  });
  expect(caught).toBeGreaterThan(500);
});

const { extend, search } = AttackSearch.prototype;
const spoilers = {
  'overcounts the draws that it meets': () =>
    vi.spyOn(AttackSearch.prototype, 'extend').mockImplementation(function (label, arc) {
      const next = extend.call(this, label, arc);
      return next.met === label.met || label.miss === 1 ? next : { ...next, miss: next.miss / 2 };
    }),
  'takes its beam for the whole search': () =>
    vi.spyOn(AttackSearch.prototype, 'search').mockImplementation(function (limits) {
      const found = search.call(this, { ...limits, beam: 1 });
      return { ...found, bound: found.openings[0]?.gain ?? limits.above };
    }),
};

test.each(Object.keys(spoilers))('a route search that %s gets no false bound served', async (name) => {
  spoilers[name]();
  const withheld = { solve: 0, audit: 0 };
  const unlessWithheld = (what, answer) =>
    answer.catch((error) => {
      expect(error.code).toBe('certificate-failed');
      withheld[what]++;
    });
  await forAll(ringedGames(whole(1, 9), fc.record({ teams: whole(2, 3) })), 150, async (game) => {
    const result = await unlessWithheld('solve', solve(game));
    if (result) expect(conceded(game, result.defender)).toBeLessThanOrEqual(result.certificate.upper * (1 + 1e-7));

    const { edges } = game.network;
    const sites = edges.map(({ id }, i) => ({ id, intervals: [[((i * i) % 3) / 8, (3 + ((5 * i) % 4)) / 8]] }));
    const strategy = Array.from({ length: 8 }, (_, eighth) => ({
      probability: 1 / 8,
      inspect: sites.filter(({ intervals: [[a, b]] }) => a <= eighth / 8 && eighth / 8 < b).map(({ id }) => id),
    }));
    const audited = await unlessWithheld('audit', audit(game, { strategy }));
    if (audited?.certificate.exact) expectNear(audited.payoffs.attacker, conceded(game, { sites }));
  });
  expect(withheld.solve + withheld.audit).toBeGreaterThan(0);
});
