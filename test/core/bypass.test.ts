import fc from 'fast-check';
import { expect, test } from 'vitest';
import { solveBypassed } from '../../src/core/interdiction/bypass.js';
import { SINK, SOURCE, unboundedPath } from '../../src/core/interdiction/marginal-lp.js';
import { solveOnPricedArcs } from '../../src/core/interdiction/priced-arcs.js';
import { solveWithSimplex } from '../../src/core/interdiction/simplex-engine.js';
import { range, total } from '../support/brute-force.js';
import { forAll, list, whole } from '../support/property.js';

const VERTICES = 16;

function lpOf(given) {
  const arcs = given.filter(([tail, head]) => tail !== SINK && head !== SOURCE);
  const column = (Kind, position) => Kind.from(arcs, (arc) => arc[position]);
  return {
    graph: { vertexCount: VERTICES, tail: column(Int32Array, 0), head: column(Int32Array, 1) },
    length: column(Float64Array, 2),
    limit: column(Float64Array, 3),
  };
}

// Sixteenths and whole numbers add up without rounding, so the conditions below must hold exactly.
const way = fc.tuple(
  whole(0, 3).map((sixteenths) => sixteenths / 16),
  fc.constantFrom(0, 1, 1, 2, 2, 3, 3, Infinity),
);
const road = fc.tuple(whole(0, VERTICES - 1), whole(0, VERTICES - 1), way, fc.option(way));
const roads = list(road, 12, 26).map((all) =>
  lpOf(all.flatMap(([u, v, there, back]) => [[u, v, ...there], ...(back ? [[v, u, ...back]] : [])])),
);

const simplex = (lp) => solveWithSimplex(lp, () => {});
const engines = {
  'the simplex': simplex,
  'the simplex after cost scaling': (lp) => solveWithSimplex(lp, () => {}, -1),
  'pricing arcs in from nothing': (lp) =>
    solveOnPricedArcs(
      lp,
      lp.limit.map(() => 0),
      simplex,
    ),
};

test.each(Object.keys(engines))(
  'on sparse roads, %s gives a feasible flow and potentials that prove it optimal',
  (name) =>
    forAll(roads, 1000, (lp) => {
      fc.pre(!unboundedPath(lp));
      const { graph, length, limit } = lp;
      const { flow, potential } = engines[name](lp);
      const y = potential.map((value) => Math.min(1, Math.max(0, value)));
      const arcs = range(limit.length);
      const balance = (v) => total(arcs, (arc) => flow[arc] * ((graph.head[arc] === v) - (graph.tail[arc] === v)));
      const isWrong = (arc) => {
        const saving = y[graph.head[arc]] - y[graph.tail[arc]] - length[arc];
        return flow[arc] < (saving > 0 ? limit[arc] : 0) || flow[arc] > (saving < 0 ? 0 : limit[arc]);
      };
      expect([y[SOURCE], y[SINK]]).toEqual([0, 1]);
      expect(range(VERTICES).filter((v) => v > SINK && balance(v) !== 0)).toEqual([]);
      expect(arcs.filter(isWrong)).toEqual([]);
    }),
);

test('a two-way road with a branching dead end shrinks to one arc, and its potentials are restored unclipped', () => {
  const links = ['0 2', '2 3', '3 4', '4 1', '3 5', '5 6', '5 7'].map((link) => link.split(' ').map(Number));
  const lp = lpOf(
    links.flatMap(([u, v]) => [
      [u, v, 0.125, 2 + v],
      [v, u, 0.25, 1],
    ]),
  );
  const seen = [];
  const { flow, potential } = solveBypassed(lp, ({ graph, length, limit }) => {
    seen.push(graph.vertexCount, [...length], [...limit]);
    return { flow: limit, potential: Float64Array.of(-1, 0) };
  });
  expect(seen).toEqual([2, [0.5], [3]]);
  expect([...flow]).toEqual([3, 3, 0, 3, 0, 3, 0, 0, 0, 0, 0, 0]);
  expect([...potential.subarray(0, 8)]).toEqual([-1, 0, -0.875, -0.75, -0.625, -1, -1.25, -1.25]);
});
