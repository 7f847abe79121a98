import fc from 'fast-check';
import { expect, test } from 'vitest';
import { audit, solve, verify } from '../../src/index.js';
import { expectNear, sitesOf } from '../support/brute-force.js';
import { conceded, gamesWith, ringedGames, valueByListing } from '../support/checkpoints.js';
import { expectFaultsCaught } from '../support/planted-faults.js';
import { forAll, list, tenths, whole } from '../support/property.js';
import { example } from '../support/server.js';

const means = fc.oneof(fc.record({ teams: whole(1, 4) }), fc.record({ budget: tenths(5, 50) }));

const withRules = (games) =>
  fc.tuple(games, list(whole(0, 9), 20), fc.constantFrom(1, 0.875, 0.5, 0.25)).map(([game, rolls, detection]) => {
    const rolled = (wanted) => sitesOf(game.network).flatMap(({ id }, i) => (rolls[i] === wanted ? [id] : []));
    return { ...game, always: rolled(8), never: rolled(9), detection };
  });

test.each([
  ['any network', withRules(gamesWith(means))],
  ['rings', withRules(ringedGames(whole(1, 20), means))],
])('on %s, the loss, the exposures and the audit follow the rules as listing every draw does', (_, games) =>
  forAll(games, 150, async (game) => {
    const value = valueByListing(game);
    if (value === 'infeasible') return expect(solve(game)).rejects.toMatchObject({ code: 'rules-conflict' });
    const { certificate, payoffs, defender, exposure } = await solve(game);
    expect(certificate.exact).toBe(true);
    expectNear(payoffs.attacker, value, 1e-8);
    for (const { inspect } of defender.strategy) {
      expect(inspect).toEqual(expect.arrayContaining(game.always));
      expect(inspect.filter((id) => game.never.includes(id))).toEqual([]);
    }
    const audited = await audit(game, { strategy: defender.strategy });
    expectNear(audited.payoffs.attacker, value, 1e-8);
    for (const [i, target] of game.targets.entries())
      for (const { gain } of [exposure[i], audited.exposure[i]])
        expectNear(gain, conceded({ ...game, targets: [target] }, defender), 1e-8);
  }),
);

const star = (values, more) => ({
  kind: 'checkpoint',
  network: { edges: values.map((_, i) => ({ id: `road${i}`, from: 'gate', to: `site${i}` })) },
  sources: ['gate'],
  targets: values.map((value, i) => ({ node: `site${i}`, value })),
  ...more,
});

test.each([
  [{ teams: 1, never: ['road0'] }, [100, 12, 12]],
  [{ budget: 1, never: ['road0'] }, [100, 12, 12]],
  [{ teams: 2, detection: 0.5 }, [50, 18, 18]],
  [{ budget: 2, detection: 0.5 }, [50, 18, 18]],
])('with %o, what cannot lower the best attack lowers the next', async (rules, gains) => {
  const game = star([100, 30, 20], rules);
  const result = await solve(game);
  for (const [i, gain] of gains.entries()) expectNear(result.exposure[i].gain, gain);
  expect(result).toMatchObject({ payoffs: { attacker: gains[0] }, certificate: { exact: true } });
  const stillTrue = ({ certificate }, pointer) => pointer === '/certificate/exact' && !certificate.exact;
  expect(await expectFaultsCaught(game, result, stillTrue)).toBeGreaterThan(50);
});

test.each([
  [{ teams: 5 }, 'spare-teams', /places 2 of the 5 teams/],
  [{ budget: 5 }, 'spare-budget', /spends 2 of the budget of 5/],
])('with %o, the plan says what it leaves unused', async (limit, code, detail) => {
  expect((await solve(star([3, 4], limit))).warnings).toEqual([{ code, detail: expect.stringMatching(detail) }]);
});

test.each([
  [{ teams: 3, always: ['road0', 'road1'], never: ['road2', 'road1'] }, ['/always/1', '/never/1']],
  [{ teams: 1, always: ['road0', 'road1', 'road2'] }, ['/always/0', '/always/1']],
  [{ budget: 0.5, always: ['road2'] }, ['/always/0']],
])('rules that cannot all hold are named: %o', async (rules, pointers) => {
  await expect(solve(star([1, 2, 3], rules))).rejects.toMatchObject({
    status: 422,
    code: 'rules-conflict',
    errors: pointers.map((pointer) => ({ pointer })),
  });
});

test('a plan that breaks a rule fails its check, and an audit of it warns', async () => {
  const game = star([5, 5], { teams: 1 });
  const result = await solve(game);
  for (const rule of ['always', 'never']) {
    const ruled = { ...game, [rule]: ['road0'] };
    expect((await verify(ruled, result)).faults.join()).toContain(`"${rule}"`);
    expect((await audit(ruled, { strategy: result.defender.strategy })).warnings).toMatchObject([
      { code: 'breaks-rules' },
    ]);
  }
});

test('in a flow game, a site in `never` is one that cannot be inspected', async () => {
  const { game } = example('port-smuggling');
  const never = ['port-gate'];
  const edges = game.network.edges.map((edge) => (never.includes(edge.id) ? { ...edge, inspectable: false } : edge));
  const [free, ruled, closed] = await Promise.all(
    [game, { ...game, never }, { ...game, network: { ...game.network, edges } }].map((variant) => solve(variant)),
  );
  expect(ruled.defender).toEqual(closed.defender);
  await expect(solve({ ...game, never: ['port-gat'] })).rejects.toThrow(/Did you mean "port-gate"/);
  const banned = { ...game, never: [free.defender.sites[0].id] };
  expect((await verify(banned, free)).faults).not.toEqual([]);
});
