/** Random set systems of each family. Each comes with all its sets listed by their definition. */
import fc from 'fast-check';
import { everyRoute, powerSet, range, sitesOf, total } from './brute-force.js';
import { networks, terminals } from './networks.js';
import { list, whole } from './property.js';

const names = (count) => range(count).map((i) => `e${i}`);
const byName = (ids, values) => Object.fromEntries(ids.map((id, i) => [id, values[i]]));
const hundredths = (most) => whole(0, most).map((n) => n / 100);

/** A rising convex function that reaches at most 1 at `width`, as points and as a function. */
function bend(width, [start, first, second]) {
  const knee = width / 2 || 1;
  const curve = [
    [0, -start],
    [knee, first - start],
    [2 * knee, 2 * first + second - start],
  ];
  return { curve, at: (x) => -start + (first * x + second * Math.max(0, x - knee)) / knee };
}
const shapes = fc.tuple(hundredths(10), hundredths(25), hundredths(50));

const curved = fc
  .tuple(list(whole(0, 4), 2, 6), list(hundredths(8), 6), shapes)
  .map(([weightList, discountList, shape]) => {
    const elements = names(weightList.length);
    const [weights, discounts] = [byName(elements, weightList), byName(elements, discountList)];
    const { curve, at } = bend(total(weightList), shape);
    const sets = powerSet(elements).map((set) => ({
      elements: set,
      requirement: at(total(set, (id) => weights[id])) - total(set, (id) => discounts[id]),
    }));
    return { system: { type: 'supermodular', elements, weights, discounts, curve }, elements, sets };
  });

const tabled = fc
  .tuple(list(fc.tuple(whole(1, 31), hundredths(20)), 1, 5), list(hundredths(8), 5))
  .map(([bonuses, costs]) => {
    const elements = names(5);
    const sets = powerSet(elements).map((set, mask) => ({
      elements: set,
      requirement:
        Math.min(
          1,
          total(bonuses, ([needed, bonus]) => ((mask & needed) === needed ? bonus : 0)),
        ) - total(set, (id) => costs[elements.indexOf(id)]),
    }));
    return { system: { type: 'supermodular', elements, sets }, elements, sets };
  });

const paths = fc
  .tuple(networks({ amount: whole(1, 5) }), terminals(), list(hundredths(30), 11))
  .map(([network, ends, values]) => {
    const discounts = byName(
      network.edges.map(({ id }) => id),
      values,
    );
    const elements = sitesOf(network).map(({ id }) => id);
    const sets = everyRoute(network, ends.sources, ends.sinks).map(({ meets, edges }) => ({
      elements: meets.filter((id) => elements.includes(id)),
      requirement: 1 - total(edges, (id) => discounts[id]),
    }));
    return { system: { type: 'paths', network, ...ends, discounts }, elements, sets };
  });

/** The paths of a digraph with cycles. Requirements start affine, and then take every random change that keeps the law. */
const abstractNetworks = fc
  .tuple(
    fc.shuffledSubarray(['sa', 'sb', 'sc', 'ab', 'ba', 'bc', 'cb', 'ac', 'ca', 'at', 'bt', 'ct'], {
      minLength: 8,
      maxLength: 11,
    }),
    list(hundredths(25), 12),
    list(whole(-2, 3), 16),
  )
  .map(([elements, discounts, changes]) => {
    const network = {
      edges: elements.map((id, i) => ({ id, from: id[0], to: id[1], cost: discounts[i] })),
      nodes: [...'sabct'].map((id) => ({ id })),
    };
    const sets = everyRoute(network, ['s'], ['t']).map(({ edges, cost }) => ({
      elements: edges,
      requirement: 1 - cost,
    }));
    sets.forEach((set, i) => {
      const before = set.requirement;
      set.requirement = Math.min(1, before + changes[i] / 10);
      if (!obeysConservation(sets)) set.requirement = before;
    });
    return { system: { type: 'abstract-network', elements, sets }, elements, sets };
  });

export function obeysConservation(sets) {
  function crossing(p, q, id) {
    const allowed = [...p.elements.slice(0, p.elements.indexOf(id)), ...q.elements.slice(q.elements.indexOf(id))];
    return Math.max(
      ...sets.filter((set) => set.elements.every((other) => allowed.includes(other))).map((set) => set.requirement),
    );
  }
  return sets.every((p) =>
    sets.every((q) =>
      p.elements.every(
        (id) =>
          !q.elements.includes(id) || crossing(p, q, id) + crossing(q, p, id) >= p.requirement + q.requirement - 1e-12,
      ),
    ),
  );
}

const cuts = fc
  .tuple(list(fc.tuple(whole(0, 4), whole(0, 4), fc.boolean()), 1, 5), list(whole(0, 3), 4), shapes)
  .map(([extra, weightList, shape]) => {
    const edges = [...range(4).map((i) => [i, i + 1, true]), ...extra].map(([from, to, directed], i) => ({
      id: `e${i}`,
      from: `v${from}`,
      to: `v${to}`,
      directed,
    }));
    const weights = byName(['v0', 'v1', 'v2', 'v3'], weightList);
    const { curve, at } = bend(total(weightList), shape);
    const sets = powerSet(['v1', 'v2', 'v3']).map((inner) => {
      const inside = (node) => node === 'v0' || inner.includes(node);
      const leaving = edges.filter(
        ({ from, to, directed }) => inside(from) !== inside(to) && (inside(from) || !directed),
      );
      return { elements: leaving.map(({ id }) => id), requirement: at(total(['v0', ...inner], (id) => weights[id])) };
    });
    return {
      system: { type: 'cuts', network: { edges }, source: 'v0', sink: 'v4', weights, curve },
      elements: edges.map(({ id }) => id),
      sets,
    };
  });

/** The curve starts at `floor`. Above 0 the edges are directed, and the sets are no lattice. */
const rootedCuts = (floors) =>
  fc
    .tuple(list(fc.tuple(whole(0, 4), whole(0, 4), fc.boolean()), 0, 7), list(whole(0, 3), 9), shapes, floors)
    .map(([extra, rolls, [start, first, second], floor]) => {
      const tree = range(4).map((i) => [rolls[i + 5] % (i + 1), i + 1, true]);
      const edges = [...tree, ...extra].map(([from, to, directed], i) => ({
        id: `e${i}`,
        from: `v${from}`,
        to: `v${to}`,
        directed: directed || floor > 0,
      }));
      const weights = byName(['v0', 'v1', 'v2', 'v3', 'v4'], rolls);
      const shape = floor > 0 ? [-floor, first * (1 - floor), second * (1 - floor)] : [start, first, second];
      const { curve, at } = bend(total(rolls.slice(1, 5)), shape);
      const sets = powerSet(['v1', 'v2', 'v3', 'v4'])
        .slice(1)
        .map((side) => {
          const entering = edges.filter(
            ({ from, to, directed }) => side.includes(from) !== side.includes(to) && (side.includes(to) || !directed),
          );
          return { elements: entering.map(({ id }) => id), requirement: at(total(side, (id) => weights[id])) };
        });
      return {
        system: { type: 'rooted-cuts', network: { edges }, root: 'v0', weights, curve },
        elements: edges.map(({ id }) => id),
        sets,
      };
    });
const rootedLattices = rootedCuts(fc.constant(0));
const rootedTrees = rootedCuts(whole(1, 10).map((n) => n / 10));

const lattices = cuts.map(({ elements, sets }) => {
  const order = range(8).flatMap((mask) => [1, 2, 4].filter((bit) => !(mask & bit)).map((bit) => [mask, mask | bit]));
  return { system: { type: 'lattice', elements, sets, order }, elements, sets };
});

/** Stretches of a line, or the stars of a bipartite graph. */
const balanced = fc
  .tuple(list(fc.tuple(whole(0, 6), whole(0, 6)), 2, 7), fc.boolean(), list(hundredths(100), 7))
  .map(([pairs, asStars, requirements]) => {
    const elements = names(asStars ? pairs.length : 7);
    const members = asStars
      ? range(6).map((vertex) => elements.filter((_, i) => pairs[i][vertex & 1] % 3 === vertex >> 1))
      : pairs.map(([a, b]) => elements.slice(Math.min(a, b), Math.max(a, b) + 1));
    const sets = members
      .filter((set) => set.length > 0)
      .map((set, i) => ({ elements: set, requirement: requirements[i] }));
    return { system: { type: 'balanced', elements, sets }, elements, sets };
  });

export const explicit = list(
  fc.tuple(fc.shuffledSubarray(names(5), { minLength: 2, maxLength: 3 }), whole(7, 10)),
  3,
  8,
).map((given) => {
  const sets = given.map(([elements, tenths]) => ({ elements, requirement: tenths / 10 }));
  return { system: { type: 'explicit', elements: names(5), sets }, elements: names(5), sets };
});

export const families = {
  curved,
  tabled,
  paths,
  abstractNetworks,
  cuts,
  rootedLattices,
  rootedTrees,
  lattices,
  balanced,
};

/** Adds marginals that satisfy (⋆) wherever they can, and are then lowered one by one until many sets are tight. */
export function withMarginals(systems) {
  return fc.tuple(systems, list(hundredths(60), 20), list(whole(0, 2), 20)).map(([instance, starts, lowered]) => {
    const { elements, sets } = instance;
    const marginals = byName(elements, starts);
    const slack = (set) => total(set.elements, (id) => marginals[id]) - set.requirement;
    for (const set of sets) {
      const lacking = -slack(set);
      for (const id of lacking > 0 ? set.elements : [])
        marginals[id] = Math.min(1, marginals[id] + lacking / set.elements.length);
    }
    elements.forEach((id, i) => {
      if (lowered[i])
        marginals[id] -= Math.max(
          0,
          Math.min(marginals[id], ...sets.filter((set) => set.elements.includes(id)).map(slack)),
        );
    });
    return { ...instance, marginals, holds: sets.every((set) => slack(set) > -1e-12) };
  });
}
