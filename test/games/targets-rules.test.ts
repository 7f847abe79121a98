import fc from 'fast-check';
import { expect, test } from 'vitest';
import { audit, sample, solve, verify } from '../../src/index.js';
import { expectNear, hitChance } from '../support/brute-force.js';
import { expectFaultsCaught } from '../support/planted-faults.js';
import { forAll, whole } from '../support/property.js';
import { commitmentByListing, payoffOf, possibleDraws, ruledGames } from '../support/targets.js';

/** The game with only the rules that a refusal names. */
function withRulesAt(game, pointers) {
  const kept = (rule) => game[rule].filter((_, i) => pointers.includes(`/${rule}/${i}`));
  const targets = game.targets.map(({ atLeast, ...target }, i) =>
    pointers.includes(`/targets/${i}/atLeast`) ? { ...target, atLeast } : target,
  );
  return { ...game, targets, always: kept('always'), never: kept('never') };
}

test('with any rules, posts and types, the commitment is that of listing every draw and profile', async () => {
  const seen = new Set();
  await forAll(ruledGames(), 200, async (game) => {
    const best = commitmentByListing(game);
    const result = await solve(game).catch((error) => error);
    if (best === -Infinity) {
      expect(result.code).toBe('rules-conflict');
      expect(
        commitmentByListing(
          withRulesAt(
            game,
            result.errors.map(({ pointer }) => pointer),
          ),
        ),
      ).toBe(-Infinity);
      return seen.add('conflict');
    }
    if (result instanceof Error) throw result;
    const { payoffs, defender, certificate, solver } = result;
    seen.add(solver.engine);
    expect(certificate.exact).toBe(true);
    expectNear(payoffs.defender, best, 1e-8);
    for (const { inspect } of defender.strategy) expect(possibleDraws(game)).toContain(inspect.toSorted().join(''));
    for (const { id, atLeast = 0 } of game.targets)
      expect(hitChance(defender.strategy, [id])).toBeGreaterThan(atLeast - 1e-9);
    for (const { inspect, posts } of Array.isArray(game.teams) ? sample(result, { count: 5 }).samples : [])
      expect(new Set(posts.flatMap(({ targets }) => targets))).toEqual(new Set(inspect));
    const audited = await audit(game, { strategy: defender.strategy });
    expect(audited.warnings).toEqual([]);
    expectNear(audited.payoffs.defender, best, 1e-8);
  });
  expect([...seen].sort()).toEqual(['branch-and-bound', 'column-generation', 'conflict', 'origami']);
});

test('with payoffs up to 1e9 apart, the bounds hold, and what is called exact is right', async () => {
  const wide = fc.tuple(whole(1, 10), fc.constantFrom(1, 1, 1, 1, 1e4, 1e8)).map(([digit, unit]) => digit * unit);
  let [solved, exact] = [0, 0];
  await forAll(ruledGames(wide), 100, async (game) => {
    const best = commitmentByListing(game);
    if (best === -Infinity) return;
    const { payoffs, certificate, attacker } = await solve(game);
    // A probability has 14 decimals, which counts at an attacked target of 1e9.
    const swings = (attacker.types ?? [attacker]).map(({ target }, k) =>
      [0, 1].map((coverage) => payoffOf(game, game.attackers?.[k] ?? {}, target, 'defender', coverage).toNumber()),
    );
    const allowed =
      2e-7 * Math.max(1, Math.abs(best)) + 2e-13 * Math.max(...swings.map(([bare, covered]) => covered - bare));
    expect(payoffs.defender + certificate.gap).toBeGreaterThan(best - allowed);
    if (certificate.exact) expectNear(payoffs.defender, best, allowed);
    [solved, exact] = [solved + 1, exact + certificate.exact];
  });
  expect(exact).toBeGreaterThan(0.9 * solved);
});

const valued = (values, more) => ({
  kind: 'targets',
  targets: values.map((value, i) => ({ id: 'abcd'[i], value })),
  ...more,
});
const dogs = (posts, count = 1) => [{ name: 'dogs', count, posts: posts.map((post) => [...post]) }];

test.each([
  [{ teams: 1, never: ['a'] }, [100, 12, 12, 5]],
  [{ teams: 2, always: ['a'] }, [0, 12, 12, 5]],
  [{ teams: dogs(['b', 'c', 'd']) }, [100, 12, 12, 5]],
  [{ teams: [...dogs(['b', 'c']), { name: 'gate', count: 1, posts: [['d']] }] }, [100, 12, 12, 0]],
  [{ teams: 1, never: ['a'], attackers: ['x', 'y'].map((id) => ({ id, probability: 0.5 })) }, [100, 12, 12, 5]],
])('with %j, teams that cannot lower the best attack lower the next', async (rules, gains) => {
  const { exposure } = await solve(valued([100, 30, 20, 5], rules));
  for (const [i, gain] of gains.entries()) expectNear(exposure[i].gain, gain);
});

test('detection below 1 raises the loss, and a team with no post left is reported', async () => {
  const targets = [{ id: 'a', value: 100, detection: 0.6 }];
  expect(await solve({ kind: 'targets', targets, teams: 3 })).toMatchObject({
    payoffs: { attacker: 40, defender: -40 },
    exposure: [{ target: 'a', caught: 0.6, gain: 40 }],
    warnings: [{ code: 'spare-teams', detail: expect.stringContaining('1 of the 3') }],
  });
});

const rich = valued([10, 8, 7, 4], {
  teams: [...dogs(['ab', 'bc', 'ac']), { name: 'foot', count: 1, posts: [['d'], ['c']] }],
  attackers: [
    { id: 'thief', probability: 0.7 },
    { id: 'vandal', probability: 0.3, targets: [{ id: 'd', value: 12 }] },
  ],
});

test.each([
  rich,
  {
    ...rich,
    teams: [
      { name: 'dogs', count: 1 },
      { name: 'foot', count: 1 },
    ],
  },
])('every fault that is planted in a result with groups and types is caught', async (game) => {
  const result = await solve(game);
  // A result may claim less than it could, and other limits may prove the same bound.
  const stillTrue = ({ certificate, payoffs }, pointer) =>
    pointer === '/certificate/exact' ||
    pointer.startsWith('/certificate/limits') ||
    (pointer === '/certificate/gap' && certificate.gap < 1e-7 * -payoffs.defender);
  expect(await expectFaultsCaught(game, result, stillTrue)).toBeGreaterThan(100);
});

test('a worse plan is not passed off as the best, whatever limits come with it', async () => {
  const worse = await solve({ ...rich, never: ['a'] });
  expect((await verify(rich, worse)).faults.join()).toMatch(/best commitment|above its limit/);
  const limits = [{ weights: [1, 0, 0, 0], most: 0 }];
  expect((await verify(rich, { ...worse, certificate: { ...worse.certificate, limits } })).faults.join()).toMatch(
    /above its limit/,
  );
});

test('at the time limit, the plan so far comes with bounds that hold', async () => {
  const { certificate, warnings } = await solve(rich, { timeLimit: 1e-9 });
  const best = commitmentByListing(rich);
  expect([certificate.exact, certificate.lower < best, certificate.upper >= best]).toEqual([false, true, true]);
  expect(warnings).toContainEqual({ code: 'not-exact', detail: expect.stringContaining('time limit') });
});

test('of rules that posts cannot meet, only those in conflict are named', async () => {
  const game = valued([4, 3, 2, 1], {
    teams: [...dogs(['a', 'b']), { name: 'foot', count: 2, posts: [['c'], ['d']] }],
  });
  const targets = game.targets.map((target) => ({ ...target, atLeast: 0.6 }));
  await expect(solve({ ...game, targets })).rejects.toMatchObject({
    code: 'rules-conflict',
    detail: expect.stringContaining('"a" at least 0.6; "b" at least 0.6.'),
    errors: [{ pointer: '/targets/0/atLeast' }, { pointer: '/targets/1/atLeast' }],
  });
});

test('an audit warns of a set that the posts cannot make up, and of too little cover', async () => {
  const game = valued([4, 3, 2], { teams: dogs(['ab', 'c']) });
  game.targets[1].atLeast = 0.5;
  const { warnings } = await audit(game, { strategy: [{ probability: 1, inspect: ['a', 'c'] }] });
  expect(warnings.map(({ code }) => code)).toEqual(['breaks-rules', 'over-limit']);
});

test.each([
  [{ targets: [{ id: 'a' }] }, '/targets/0/value'],
  [{ targets: [{ id: 'a', value: 1, attacker: { covered: 0, uncovered: 1 } }] }, '/targets/0/value'],
  [{ teams: dogs(['ax']) }, '/teams/0/posts/0/1'],
  [{ teams: [...dogs(['a']), ...dogs(['b'])] }, '/teams/1/name'],
  [{ teams: 1.5 }, '/teams'],
  [{ never: ['z'] }, '/never/0'],
  [{ attackers: [{ id: 'x', probability: 0.9 }] }, '/attackers'],
  [{ attackers: [{ id: 'x', probability: 1, targets: [{ id: 'z', value: 1 }] }] }, '/attackers/0/targets/0'],
])('%j is refused at %s', async (change, pointer) => {
  await expect(solve({ ...valued([1, 2], { teams: 1 }), ...change })).rejects.toMatchObject({ errors: [{ pointer }] });
});
