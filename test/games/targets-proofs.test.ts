import fc from 'fast-check';
import { expect, test } from 'vitest';
import { certifyAudit } from '../../src/games/targets/certify.js';
import { reduce } from '../../src/games/targets/reduce.js';
import { audit, solve } from '../../src/index.js';
import { expectNear } from '../support/brute-force.js';
import { exact, exactMiss, exactOptimum } from '../support/fractions.js';
import { expectFaultsCaught, plantedFaults } from '../support/planted-faults.js';
import { forAll, list, whole } from '../support/property.js';
import { example } from '../support/server.js';

const gameOf = (rows, teams, shared = 0) => ({
  kind: 'targets',
  teams,
  targets: rows.map(([reward, loss, penalty, gain], i) => ({
    id: `t${i}`,
    defender: { covered: reward, uncovered: -loss },
    attacker: { covered: shared - penalty, uncovered: shared + gain },
  })),
});
const wide = fc.tuple(whole(1, 10), fc.constantFrom(1, 1, 1, 1e4, 1e8)).map(([digit, unit]) => digit * unit);
const orZero = fc.oneof(wide, fc.constant(0));
const games = fc
  .tuple(list(fc.tuple(orZero, wide, orZero, wide), 1, 5), whole(0, 3), fc.constantFrom(0, 0, 0, 1e9))
  .map((parts) => gameOf(...parts));
const swing = ({ covered, uncovered }) => covered - uncovered;

function bestCommitment({ targets, teams }) {
  const values = targets.map(({ attacker, defender }, t) => {
    const rows = targets.map((other, i) => ({
      terms: [
        [t, swing(attacker)],
        [i, -swing(other.attacker)],
      ],
      min: other.attacker.uncovered - attacker.uncovered,
    }));
    rows.push({ terms: targets.map((_, i) => [i, 1]), max: teams });
    const variables = targets.map((_, i) => ({ max: 1, objective: i === t ? swing(defender) : 0 }));
    const best = exactOptimum({ goal: 'maximise', variables, rows });
    return best === 'infeasible' ? -Infinity : best.plus(defender.uncovered).toNumber();
  });
  return Math.max(...values);
}

test('at spans up to 1e9, plans and audits agree with exact fractions, beside the value', () =>
  forAll(games, 300, async (game) => {
    const { payoffs, defender, attacker, certificate } = await solve(game);
    expect(certificate.exact).toBe(true);
    const gives = (target, player) =>
      exact(target[player].covered)
        .minus(exactMiss(defender.sites, [target.id]).times(swing(target[player])))
        .toNumber();
    // The player's smallest payoff stands in for a value of 0.
    const valueFor = (player) => {
      const stakes = game.targets.map((target) => target[player]);
      const isZero = stakes.some((stake) => Math.abs(payoffs[player]) <= 1e-11 * Math.abs(swing(stake)));
      const sizes = stakes.flatMap(Object.values).filter(Boolean).map(Math.abs);
      return Math.max(Math.abs(payoffs[player]), isZero ? Math.min(...sizes) : 0);
    };
    const allowed = (target, player) => 2e-7 * valueFor(player) + 2e-13 * Math.abs(swing(target[player]));
    const attacked = game.targets.find(({ id }) => id === attacker.target);
    expectNear(payoffs.defender, bestCommitment(game), allowed(attacked, 'defender'));
    for (const target of game.targets)
      expect(gives(target, 'attacker') - payoffs.attacker).toBeLessThanOrEqual(
        Math.max(allowed(target, 'attacker'), allowed(attacked, 'attacker')),
      );
    const audited = await audit(game, { strategy: defender.strategy });
    // The audit may find another target that ties to the last digits.
    const tied = game.targets.find(({ id }) => id === audited.attacker.target);
    for (const player of ['attacker', 'defender']) {
      expectNear(payoffs[player], gives(attacked, player), allowed(attacked, player));
      expectNear(audited.payoffs[player], payoffs[player], Math.max(allowed(attacked, player), allowed(tied, player)));
    }
  }));

const vaultAndShops = gameOf(
  [
    [0, 1e9, 0, 1e9],
    [0, 3, 0, 20],
    [0, 30, 0, 13],
  ],
  2,
);

test('a vault that pays the attacker 0.5 more than a shop is no tie', async () => {
  const strategy = [
    { probability: 20.5e-9, inspect: [] },
    { probability: 1 - 20.5e-9, inspect: ['t0'] },
  ];
  const { attacker, payoffs } = await audit(vaultAndShops, { strategy });
  expect(attacker.target).toBe('t0');
  expectNear(payoffs.defender, -20.5, 1e-6);
});

test.each([example('airport-dogs').game, vaultAndShops])(
  'every fault planted in a result or an audit is caught',
  async (game) => {
    const isModest = (_, pointer) => pointer === '/certificate/exact';
    const result = await solve(game);
    const isHarmless = (spoilt, pointer) =>
      isModest(spoilt, pointer) ||
      // A change within the last digits of a probability, or within the tolerance of a gap.
      (pointer === '/certificate/gap' && spoilt.certificate.gap < 1e-6) ||
      (pointer.startsWith('/defender/strategy') &&
        spoilt.defender.strategy.every(
          (set, i) => Math.abs(set.probability - result.defender.strategy[i].probability) < 1e-13,
        ));
    expect(await expectFaultsCaught(game, result, isHarmless)).toBeGreaterThan(50);
    const { strategy } = result.defender;
    for (const [pointer, spoilt] of plantedFaults(await audit(game, { strategy }))) {
      const { faults } = certifyAudit(reduce(game), strategy, spoilt);
      expect(faults.length > 0 || isHarmless(spoilt, pointer), pointer).toBe(true);
    }
  },
);
