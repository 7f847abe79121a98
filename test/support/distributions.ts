import { expect } from 'vitest';
import { expectNear, hitChance, total } from './brute-force.js';

export function expectDistribution(result, { elements, sets, marginals }, tolerance = 1e-9) {
  expect(result.feasible).toBe(true);
  expectNear(
    total(result.strategy, (set) => set.probability),
    1,
  );
  for (const id of elements) expectNear(hitChance(result.strategy, [id]), marginals[id] ?? 0, tolerance);
  for (const set of sets) expect(hitChance(result.strategy, set.elements)).toBeGreaterThan(set.requirement - tolerance);
}

export function expectViolated({ violated }, { sets, marginals }) {
  const same = sets.filter((set) => `${set.elements.toSorted()}` === `${violated.elements.toSorted()}`);
  expect(Math.max(...same.map((set) => set.requirement))).toBeGreaterThan(
    total(violated.elements, (id) => marginals[id]) + 1e-9,
  );
}

/** Checks the answer for an instance from withMarginals, and again with marginals that are too small. */
export async function expectBothAnswers(instance, decomposeWith) {
  for (const factor of [1, 0.7]) {
    const marginals = Object.fromEntries(Object.entries(instance.marginals).map(([id, value]) => [id, factor * value]));
    const holds = instance.sets.every((set) => total(set.elements, (id) => marginals[id]) > set.requirement - 1e-10);
    (holds ? expectDistribution : expectViolated)(await decomposeWith(marginals), { ...instance, marginals });
  }
}
