/**
 * The maximal chains of a partially ordered set, the case of Dahan, Amin and Jaillet (2022). Goods pass through one
 * chain of stages, which must be inspected with a chance of 1 less its discounts. No chain is ever listed.
 */
import { decompose } from 'cordon-equilibria';

/** For each stage, the stages just below it. Lower stages come first. */
const below = {
  farm: [],
  import: [],
  mill: ['farm', 'import'],
  depot: ['import'],
  bakery: ['mill'],
  shop: ['mill', 'depot'],
};
const stages = Object.keys(below);
const tops = stages.filter((stage) => !Object.values(below).flat().includes(stage));

function shortest(lengths) {
  const lengthOf = (chain) => chain.reduce((sum, stage) => sum + lengths.get(stage), 0);
  const least = (chains) => chains.toSorted((a, b) => lengthOf(a) - lengthOf(b))[0] ?? [];
  const upTo = {};
  for (const stage of stages) upTo[stage] = [...least(below[stage].map((lower) => upTo[lower])), stage];
  return least(tops.map((stage) => upTo[stage]));
}

const result = await decompose({
  system: { type: 'max-flow-min-cut', elements: stages, discounts: { farm: 0.2, shop: 0.1 }, shortest },
  marginals: { farm: 0.1, import: 0.3, mill: 0.4, depot: 0.4, bakery: 0.3, shop: 0.2 },
});
console.log(JSON.stringify(result.strategy));
