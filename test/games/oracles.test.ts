import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decompose } from '../../src/index.js';
import { everyRoute, range, total } from '../support/brute-force.js';
import { expectBothAnswers, expectDistribution } from '../support/distributions.js';
import { forAll, list, whole } from '../support/property.js';
import { example } from '../support/server.js';
import { families, withMarginals } from '../support/systems.js';

const mostViolatedOf = (sets) => (x) => {
  const missing = (set) => set.requirement - total(set.elements, (id) => x.get(id));
  return sets.toSorted((a, b) => missing(b) - missing(a))[0];
};
const maximumOf = (sets) => (allowed) => sets.findLast((set) => set.elements.every((id) => allowed.has(id)));
const lookUp = (sets) => {
  const table = new Map(sets.map((set) => [`${set.elements.toSorted()}`, set.requirement]));
  return (ids) => table.get(`${ids.toSorted()}`);
};

/** Theorem 9, as a user would write it. */
function firstOnTightPaths({ marginals, tight }) {
  const positive = (id) => marginals.get(id) > 0;
  const followers = tight.flatMap((path) => path.elements.filter(positive).slice(1));
  return [...marginals.keys()].filter((id) => positive(id) && !followers.includes(id));
}

test.each([
  ['a value oracle for a curve', 'curved', (sets) => ({ type: 'supermodular-oracle', requirement: lookUp(sets) })],
  ['a value oracle for a table', 'tabled', (sets) => ({ type: 'supermodular-oracle', requirement: lookUp(sets) })],
  [
    'an abstract network',
    'abstractNetworks',
    (sets) => ({ type: 'abstract-network-oracle', mostViolated: mostViolatedOf(sets) }),
  ],
  [
    "the user's own candidates",
    'abstractNetworks',
    (sets) => ({ type: 'support-candidates', mostViolated: mostViolatedOf(sets), candidate: firstOnTightPaths }),
  ],
  ['a lattice oracle alone', 'lattices', (sets) => ({ type: 'lattice-oracle', maximum: maximumOf(sets) })],
  [
    'both oracles of a lattice',
    'lattices',
    (sets) => ({ type: 'lattice-oracle', maximum: maximumOf(sets), mostViolated: mostViolatedOf(sets) }),
  ],
])('%s gives exact marginals and meets every requirement', (_name, family, oracles) =>
  forAll(withMarginals(families[family]), 80, (instance) =>
    expectBothAnswers(instance, (marginals) =>
      decompose({ system: { elements: instance.elements, ...oracles(instance.sets) }, marginals }),
    ),
  ),
);

/** A 3 × 3 grid from its left middle to its right middle. A path requires more, the more area lies below it. */
const planarGrids = list(whole(0, 5), 13).map((rolls) => {
  const nodes = range(9).map((i) => ({ id: `${i % 3},${Math.floor(i / 3)}`, x: i % 3, y: Math.floor(i / 3) }));
  const pairs = nodes.flatMap((a) =>
    nodes.filter((b) => b.x + b.y === a.x + a.y + 1 && b.x >= a.x && b.y >= a.y).map((b) => [a.id, b.id]),
  );
  const edges = [...pairs, ['1,0', '2,1']].flatMap(([from, to], i) =>
    rolls[i] === 0 ? [] : [{ id: `e${i}`, from, to, directed: rolls[i] === 1 }],
  );
  const network = { nodes, edges };
  const sets = everyRoute(network, ['0,1'], ['2,1']).map((route) => {
    const points = route.nodes.map((id) => id.split(',').map(Number));
    const area = total(points.slice(1), ([x, y], i) => ((x - points[i][0]) * (y + points[i][1])) / 2);
    return { elements: route.edges, requirement: 0.1 + 0.9 * (area / 4) ** 2 };
  });
  return {
    system: { type: 'planar-paths', network, source: '0,1', sink: '2,1', requirement: lookUp(sets) },
    elements: edges.map(({ id }) => id),
    sets,
  };
});

test('planar paths are decomposed by their uppermost-path oracle', () =>
  forAll(withMarginals(planarGrids), 100, (instance) =>
    expectBothAnswers(instance, (marginals) => decompose({ system: instance.system, marginals })),
  ));

test('a lattice oracle accepts marginals that miss (⋆) by rounding', () =>
  forAll(withMarginals(families.lattices), 60, async (instance) => {
    fc.pre(instance.holds);
    const marginals = Object.fromEntries(
      Object.entries(instance.marginals).map(([id, value]) => [id, value * (1 - 9e-10)]),
    );
    const system = { type: 'lattice-oracle', elements: instance.elements, maximum: maximumOf(instance.sets) };
    expectDistribution(await decompose({ system, marginals }), { ...instance, marginals }, 2e-9);
  }));

test.each([
  ['edges that cross', { s: [0, 0], a: [1, 0], t: [1, 1], b: [0, 1] }, /cross/],
  ['a sink inside', { s: [0, 0], a: [4, 0], t: [1, 1], b: [0, 4] }, /outside/],
])('a drawing with %s is refused', async (_name, places, cause) => {
  const nodes = Object.entries(places).map(([id, [x, y]]) => ({ id, x, y }));
  const edges = ['sa', 'at', 'tb', 'bs', 'st', 'ab'].map(([from, to]) => ({ from, to }));
  const system = { type: 'planar-paths', network: { nodes, edges }, source: 's', sink: 't', requirement: () => 1 };
  await expect(decompose({ system, marginals: {} })).rejects.toThrow(cause);
});

test('oracles that break their contract are refused, and nothing loops', async () => {
  const {
    system: { elements, sets },
    marginals,
  } = example('triangle');
  const attempt = (fields) => expect(decompose({ system: { elements, ...fields }, marginals })).rejects;
  await attempt({ type: 'abstract-network-oracle', mostViolated: mostViolatedOf(sets) }).toMatchObject({
    code: 'structure-violated',
  });
  await attempt({ type: 'support-candidates', mostViolated: mostViolatedOf(sets), candidate: () => elements }).toThrow(
    /tight set twice/,
  );
  await attempt({ type: 'lattice-oracle', maximum: () => sets[0] }).toThrow(/not allowed/);
  await attempt({ type: 'supermodular-oracle', requirement: () => Number.NaN }).toThrow(/NaN/);
  await attempt({ type: 'supermodular-oracle', requirement: 1 }).toThrow(/must be a function/);
});
