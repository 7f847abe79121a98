import fc from 'fast-check';
import { expect, test } from 'vitest';
import { audit, solve, verify } from '../../src/index.js';
import { expectNear, hitChance, optimum, powerSet, range } from '../support/brute-force.js';
import { anyMagnitude, forAll, list, whole } from '../support/property.js';
import { example } from '../support/server.js';

const gamesWith = (amount) =>
  fc.tuple(list(list(amount, 4), 1, 6), whole(0, 4)).map(([rows, teams]) => ({
    kind: 'targets',
    teams,
    targets: rows.map(([a, b, c, d], i) => ({
      id: `t${i}`,
      defender: { covered: a, uncovered: -b },
      attacker: { covered: -c, uncovered: d },
    })),
  }));

/** One LP over all draws for each target that might be attacked (Conitzer and Sandholm). */
function bestCommitment({ targets, teams }) {
  const draws = powerSet(targets).filter((draw) => draw.length <= teams);
  const payoff = (target, player, draw) => target[player][draw.includes(target) ? 'covered' : 'uncovered'];
  const values = targets.map((attacked) => {
    const rows = targets.map((other) => ({
      terms: draws.map((draw, i) => [i, payoff(attacked, 'attacker', draw) - payoff(other, 'attacker', draw)]),
      min: 0,
    }));
    rows.push({ terms: draws.map((_, i) => [i, 1]), min: 1, max: 1 });
    return (
      optimum({
        goal: 'maximise',
        variables: draws.map((draw) => ({ objective: payoff(attacked, 'defender', draw) })),
        rows,
      })?.objective ?? -Infinity
    );
  });
  return Math.max(...values);
}

test('the commitment is that of the normal form, ties included, and auditing it gives the same', () =>
  forAll(gamesWith(whole(1, 4)), 400, async (game) => {
    const { payoffs, defender } = await solve(game);
    expectNear(payoffs.defender, bestCommitment(game));
    expect(Math.max(...defender.strategy.map((set) => set.inspect.length))).toBeLessThanOrEqual(game.teams);
    const gains = game.targets.map(
      ({ id, attacker }) =>
        attacker.uncovered + hitChance(defender.strategy, [id]) * (attacker.covered - attacker.uncovered),
    );
    expectNear(payoffs.attacker, Math.max(...gains));
    const audited = await audit(game, { strategy: defender.strategy });
    for (const player of ['attacker', 'defender']) expectNear(audited.payoffs[player], payoffs[player]);
  }));

test('magnitudes from 1e-6 to 1e9 are proven too', () =>
  forAll(gamesWith(anyMagnitude), 500, async (game) => {
    expect((await solve(game)).certificate.exact).toBe(true);
  }));

test('ten thousand equal targets share the teams evenly', async () => {
  const targets = range(10_000).map((id) => ({
    id,
    defender: { covered: 0, uncovered: -1 },
    attacker: { covered: 0, uncovered: 1 },
  }));
  const { defender } = await solve({ kind: 'targets', teams: 700, targets });
  expect([new Set(defender.sites.map((site) => site.probability)), defender.supportSize]).toEqual([
    new Set([0.07]),
    100,
  ]);
});

const { game } = example('airport-dogs');

test.each(['attacker', 'defender'])("the %s's payoffs in the wrong order are refused by name", async (player) => {
  const targets = game.targets.with(2, { ...game.targets[2], [player]: { covered: 1, uncovered: 1 } });
  await expect(solve({ ...game, targets })).rejects.toMatchObject({
    status: 422,
    detail: expect.stringContaining('"charter"'),
    errors: [{ pointer: `/targets/2/${player}` }],
  });
});

test('the certificate rejects a plan that wastes a team, and an attack that is not the best', async () => {
  expect((await verify(game, await solve({ ...game, teams: 1 }))).faults.join()).toMatch(/best commitment/);
  expect((await verify(game, { ...(await solve(game)), attacker: { target: 'private' } })).faults.join()).toMatch(
    /best attack/,
  );
});
