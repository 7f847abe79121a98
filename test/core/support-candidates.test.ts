import fc from 'fast-check';
import { expect, test } from 'vitest';
import { abstractNetworkRule } from '../../src/core/decompose/abstract-network.js';
import { candidatesOf } from '../../src/core/decompose/lattice/extreme-draws.js';
import { twoPhaseGreedy } from '../../src/core/decompose/lattice/greedy.js';
import { listedLatticeOracle } from '../../src/core/decompose/lattice/listed.js';
import { supermodularRule } from '../../src/core/decompose/supermodular.js';
import { candidateSteps } from '../../src/core/decompose/support-candidates.js';
import { submodularMinimum } from '../../src/core/sets/submodular-minimum.js';
import { listedOracle } from '../../src/core/sets/system.js';
import { expectNear, optimum, overlap, powerSet, range, total } from '../support/brute-force.js';
import { forAll, list, whole } from '../support/property.js';
import { families, withMarginals } from '../support/systems.js';

const SLACK = 1e-10;
const indexed = ({ elements, sets }) =>
  sets.map((set) => ({ ...set, elements: set.elements.map((id) => elements.indexOf(id)) }));

/** Checks each step against the definitions in Section 2 of the paper, and their number and length against Lemmas 6 and 7. */
function expectAdmissibleSteps(system, marginals, sets) {
  let [count, length] = [0, 0];
  for (const { elements: candidate, probability, residual } of candidateSteps(
    system,
    { marginals, level: 0 },
    () => {},
  )) {
    const left = (elements) => total(elements, (element) => residual.marginals[element]);
    const dominates = (q, p) =>
      p.requirement < q.requirement - SLACK &&
      p.requirement <= q.requirement - left(q.elements.filter((e) => !p.elements.includes(e))) + SLACK;
    expect(
      candidate.every((element) => residual.marginals[element] >= probability),
      'S1',
    ).toBe(true);
    for (const set of sets) {
      const due = set.requirement - residual.level;
      expect(left(set.elements), '(⋆)').toBeGreaterThan(due - SLACK);
      if (left(set.elements) < due + SLACK)
        expect(set.elements.filter((e) => candidate.includes(e)).length, 'S2').toBeLessThan(2);
      if (due > SLACK && !sets.some((other) => dominates(other, set)))
        expect(overlap(set.elements, candidate), 'S3').toBe(true);
    }
    count++;
    length += probability;
  }
  expect(count).toBeLessThanOrEqual((marginals.length * (marginals.length + 1)) / 2);
  expectNear(length, Math.max(0, system.top));
}

test.each([
  ['curved', supermodularRule],
  ['tabled', supermodularRule],
  ['abstractNetworks', abstractNetworkRule],
])('every step is admissible for %s', (family, newRule) =>
  forAll(withMarginals(families[family]), 150, (instance) => {
    fc.pre(instance.holds);
    const sets = indexed(instance);
    const system = {
      rule: newRule(instance.elements.length),
      top: Math.max(...sets.map((set) => set.requirement)),
      mostViolated: listedOracle(sets),
    };
    expectAdmissibleSteps(system, Float64Array.from(Object.values(instance.marginals)), sets);
  }),
);

test("the greedy reaches the LP's optimum, and Lemma 12 gives admissible steps for its point", () =>
  forAll(fc.tuple(families.lattices, list(whole(0, 4), 9)), 200, ([instance, weightList]) => {
    const sets = indexed(instance);
    const weights = Float64Array.from(instance.elements, (_, i) => weightList[i]);
    const point = twoPhaseGreedy(
      listedLatticeOracle({ elementCount: weights.length, sets, order: instance.system.order }),
      weights,
      0,
    );
    const rows = sets.map(({ elements, requirement }) => ({ terms: elements.map((e) => [e, 1]), min: requirement }));
    const { objective } = optimum({
      goal: 'minimise',
      variables: Array.from(weights, (weight) => ({ objective: weight })),
      rows,
    });
    expectNear(
      total(point.marginals, (x, i) => x * weights[i]),
      objective,
    );
    expectNear(
      total(point.packing, (set) => set.weight * set.requirement),
      objective,
    );
    expectAdmissibleSteps(candidatesOf(point), point.marginals, sets);
  }));

test('submodular minimisation finds the least of all subsets', () =>
  forAll(
    fc.tuple(list(fc.tuple(whole(0, 7), whole(0, 7), whole(0, 9)), 16), list(whole(-15, 6), 8)),
    200,
    ([arcs, weights]) => {
      const value = (set) =>
        total(arcs, ([u, v, capacity]) => (set.includes(u) && !set.includes(v) ? capacity : 0)) / 50 +
        total(set, (v) => weights[v]) / 50 +
        Math.sqrt(set.length) / 9;
      expectNear(value(submodularMinimum(8, value)), Math.min(...powerSet(range(8)).map(value)), 1e-12);
    },
  ));
