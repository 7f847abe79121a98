import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decompose, solve, verify } from '../../src/index.js';
import { expectNear, hitChance, overlap, powerSet, total } from '../support/brute-force.js';
import { expectBothAnswers } from '../support/distributions.js';
import { forAll } from '../support/property.js';
import { example } from '../support/server.js';
import { families, withMarginals } from '../support/systems.js';

const leastBy = (items, measure) => items.toSorted((a, b) => measure(a) - measure(b))[0];
const lengthIn = (values) => (ids) => total(ids, (id) => values.get(id));
const shortestOf = (sets) => (lengths) =>
  leastBy(
    sets.map((set) => set.elements),
    lengthIn(lengths),
  );

/** The paths of a digraph have the max-flow/min-cut property. */
const affine = families.abstractNetworks.map(({ elements, sets }) => {
  const discounts = Object.fromEntries(elements.map((id, i) => [id, (i % 3) / 20]));
  return {
    elements,
    sets: sets.map((set) => ({ ...set, requirement: 1 - total(set.elements, (id) => discounts[id]) })),
    system: { type: 'max-flow-min-cut', elements, discounts, shortest: shortestOf(sets) },
  };
});

test.each([false, true])('max-flow/min-cut systems are decomposed (with their own hitting sets: %s)', (isOwn) =>
  forAll(withMarginals(affine), 25, (instance) => {
    const hitting = powerSet(instance.elements).filter((draw) =>
      instance.sets.every((set) => overlap(draw, set.elements)),
    );
    const own = isOwn && { cheapestHittingSet: (costs) => leastBy(hitting, lengthIn(costs)) };
    return expectBothAnswers(instance, (marginals) => decompose({ system: { ...instance.system, ...own }, marginals }));
  }),
);

test('a triangle lacks the max-flow/min-cut property', async () => {
  const { system, marginals } = example('triangle');
  const claimed = { type: 'max-flow-min-cut', elements: system.elements, shortest: shortestOf(system.sets) };
  await expect(decompose({ system: claimed, marginals })).rejects.toThrow(/lacks the max-flow\/min-cut property/);
});

const withOracle = (systems, oracle) =>
  systems.map(({ elements, sets }) => ({ elements, sets, system: { elements, ...oracle(sets) } }));

test.each([
  ['a max-flow/min-cut system', affine],
  [
    'an abstract network',
    withOracle(families.abstractNetworks, (sets) => ({
      type: 'abstract-network-oracle',
      mostViolated: (x) => leastBy(sets, (set) => lengthIn(x)(set.elements) - set.requirement),
    })),
  ],
  [
    'a lattice',
    withOracle(families.lattices, (sets) => ({
      type: 'lattice-oracle',
      maximum: (allowed) => sets.findLast((set) => set.elements.every((id) => allowed.has(id))),
    })),
  ],
  [
    'a value oracle',
    withOracle(families.curved, (sets) => ({
      type: 'supermodular-oracle',
      requirement: (ids) => sets.find((set) => `${set.elements.toSorted()}` === `${ids.toSorted()}`).requirement,
    })),
  ],
])('deterrence on %s has the value of its listed sets', (_name, systems) =>
  forAll(systems, 6, async ({ elements, sets, system }) => {
    for (const budget of [undefined, 0, 0.3]) {
      const inspectionCosts = Object.fromEntries(elements.map((id, i) => [id, 1 + (i % 4)]));
      const game = { kind: 'deterrence', system, inspectionCosts, budget };
      const result = await solve(game);
      const listed = await solve({ ...game, system: { type: 'explicit', elements, sets } });
      expectNear(result.payoffs.defender, listed.payoffs.defender, 1e-8);
      for (const set of sets)
        expect(hitChance(result.defender.strategy, set.elements)).toBeGreaterThan(
          set.requirement - result.payoffs.attacker - 1e-9,
        );
      expect(await verify(game, result)).toMatchObject({ exact: true, unchecked: [expect.stringMatching(/oracle/)] });
      const [claimed] = result.certificate.packing ?? result.attacker.sets;
      if (!claimed) continue;
      claimed.requirement += 0.01;
      expect((await verify(game, result)).faults[0]).toMatch(/not a set of the system/);
    }
  }),
);

test.each([
  [() => ['a'], /must return \{ elements, requirement \}.*not \[ 'a' \]/],
  [async () => undefined, /cannot be async/],
  [() => ({ elements: 'a', requirement: 1 }), /array of ids/],
  [() => ({ elements: ['a'] }), /a number of at most 1.*not undefined/],
  [() => ({ elements: ['z'], requirement: 1 }), /"z" is not among/],
])('a wrong return is explained: %s', async (mostViolated, cause) => {
  const system = { type: 'abstract-network-oracle', elements: ['a'], mostViolated };
  await expect(decompose({ system, marginals: { a: 1 } })).rejects.toThrow(cause);
});

const run = (words, input) => spawnSync(process.execPath, words, { encoding: 'utf8', input });

test("the manual's oracles run, and print what it says", () => {
  const [section] = /## Your own oracles[\s\S]*?(?=\n## |$)/.exec(readFileSync('docs/library.md', 'utf8'));
  const code = [...section.matchAll(/```js\n([\s\S]*?)```/g)].map(([, block]) => block).join('');
  const promised = [...code.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, line]) => `${line}\n`);
  expect(promised.length).toBeGreaterThan(2);
  expect(run(['--input-type=module'], code)).toMatchObject({ stderr: '', stdout: promised.join('') });
});

test("the example of a poset's chains meets each of them", () => {
  const strategy = JSON.parse(run(['examples/poset-chains.mjs']).stdout);
  const chains = {
    'farm mill bakery': 0.8,
    'farm mill shop': 0.7,
    'import mill bakery': 1,
    'import mill shop': 0.9,
    'import depot shop': 0.9,
  };
  for (const [chain, requirement] of Object.entries(chains))
    expectNear(hitChance(strategy, chain.split(' ')), requirement);
});
