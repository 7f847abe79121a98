/** Set games whose numbers lie far apart, and their answers in exact fractions. */
import fc from 'fast-check';
import { everyRoute, overlap, powerSet, range, total } from './brute-force.js';
import { exact, exactOptimum, exactTotal } from './fractions.js';
import { list, whole } from './property.js';
import { explicit, families } from './systems.js';

/** From 0.01 to 1e7, and now and then 0. */
export const wide = fc
  .tuple(whole(0, 9), whole(10, 99), whole(-3, 5))
  .map(([roll, digits, power]) => (roll === 0 ? 0 : digits * 10 ** power));

export const byId = (ids, values) => Object.fromEntries(ids.map((id, i) => [id, values[i]]));

function bend(weights) {
  const knee = total(weights) / 2.5 || 1;
  const curve = [
    [0, 0],
    [knee, 0.2],
    [2.6 * knee, 1],
  ];
  return { curve, at: (x) => Math.max(0.2 * (x / knee), 0.2 + 0.5 * (x / knee - 1)) };
}

const curved = list(wide, 2, 4).map((values) => {
  const elements = values.map((_, i) => `e${i}`);
  const weights = byId(elements, values);
  const { curve, at } = bend(values);
  const sets = powerSet(elements).map((set) => ({ elements: set, requirement: at(total(set, (id) => weights[id])) }));
  return { system: { type: 'supermodular', elements, weights, curve }, elements, sets };
});

const networks = list(fc.tuple(whole(0, 4), whole(0, 4)), 2).map((extra) => ({
  edges: [...range(4).map((i) => [i, extra[0][0] % 2 ? 4 : i + 1]), ...extra].map(([from, to], i) => ({
    id: `e${i}`,
    from: `v${from}`,
    to: `v${to}`,
  })),
}));

const cuts = fc.tuple(networks, list(wide, 4)).map(([network, values]) => {
  const weights = byId(['v0', 'v1', 'v2', 'v3'], values);
  const { curve, at } = bend(values);
  const sets = powerSet(['v1', 'v2', 'v3']).map((inner) => {
    const side = ['v0', ...inner];
    const leaving = network.edges.filter(({ from, to }) => side.includes(from) && !side.includes(to));
    return { elements: leaving.map(({ id }) => id), requirement: at(total(side, (id) => weights[id])) };
  });
  const system = { type: 'cuts', network, source: 'v0', sink: 'v4', weights, curve };
  return { system, elements: network.edges.map(({ id }) => id), sets };
});

const paths = fc.tuple(networks, list(wide, 6)).map(([network, values]) => {
  const elements = network.edges.map(({ id }) => id);
  const discounts = byId(
    elements,
    values.map((value) => value / 1e7),
  );
  const nodes = range(5).map((i) => ({ id: `v${i}` }));
  const sets = everyRoute({ ...network, nodes }, ['v0'], ['v4']).map(({ edges }) => ({
    elements: edges,
    requirement: 1 - total(edges, (id) => discounts[id]),
  }));
  return { system: { type: 'paths', network, sources: ['v0'], sinks: ['v4'], discounts }, elements, sets };
});

const rare = fc.tuple(explicit, list(wide, 8)).map(([{ elements, sets: given }, values]) => {
  const sets = given.map((set, i) => ({ ...set, requirement: values[i] / 1e7 }));
  return { system: { type: 'explicit', elements, sets }, elements, sets };
});

export const wideSystems = {
  curved,
  cuts,
  paths,
  rare,
  explicit,
  balanced: families.balanced,
  lattices: families.lattices,
};

/** The optimum over all distributions of draws. Variable 0 is t; `rowsOf` is given a way to weigh the draws. */
function overDraws({ elements, inspectionCosts, budget }, goal, rowsOf) {
  const draws = powerSet(elements);
  const terms = (coefficient) => draws.map((draw, i) => [i + 1, coefficient(draw)]);
  const cost = (draw) => exactTotal(draw, (id) => inspectionCosts[id]);
  const limited = budget !== undefined;
  const best = exactOptimum({
    goal,
    variables: [
      limited ? { objective: 1 } : { max: 0 },
      ...draws.map((draw) => ({ objective: limited ? 0 : cost(draw) })),
    ],
    rows: [{ terms: terms(() => 1), max: 1 }, { terms: terms(cost), max: budget }, ...rowsOf(terms)],
  });
  return best.toNumber?.();
}

/** The least cost, or with a budget the least shortfall. Nothing if some set cannot be deterred. */
export const exactDeterrence = (game, { elements, sets }) =>
  overDraws({ ...game, elements }, 'minimise', (terms) =>
    sets.map((set) => ({
      terms: [[0, 1], ...terms((draw) => Number(overlap(draw, set.elements)))],
      min: set.requirement,
    })),
  );

export const exactCoverage = (game) =>
  overDraws(game, 'maximise', (terms) =>
    game.scenarios.map(({ values }) => ({
      terms: [
        [0, -1],
        ...terms((draw) => exactTotal(game.sets, (set, i) => (overlap(draw, set.elements) ? values[i] : 0))),
      ],
      min: exact(0),
    })),
  );

export const wideDeterrence = (systems) =>
  fc.tuple(systems, list(wide, 9), fc.option(wide, { nil: undefined, freq: 2 })).map(([instance, costs, budget]) => ({
    instance,
    game: { kind: 'deterrence', system: instance.system, inspectionCosts: byId(instance.elements, costs), budget },
  }));

export const wideCoverage = fc
  .tuple(fc.oneof(families.balanced, explicit), list(wide, 7), list(list(wide, 8), 1, 3), wide)
  .map(([{ elements, sets }, costs, valueLists, budget]) => ({
    kind: 'coverage',
    elements,
    sets: sets.map((set) => ({ elements: set.elements })),
    scenarios: valueLists.map((values, i) => ({ id: `s${i}`, values: values.slice(0, sets.length) })),
    inspectionCosts: byId(elements, costs),
    budget,
  }));
