/** The games by their definitions. Nothing here comes from src, apart from the LP solver. */
import { expect } from 'vitest';
import { loadGlpk } from '../../src/core/lp/glpk.js';

const glpk = await loadGlpk();

export const total = (items, value = (x) => x) => [...items].reduce((sum, item, i) => sum + value(item, i), 0);
export const range = (length) => Array.from({ length }, (_, i) => i);
export const powerSet = (items) => range(2 ** items.length).map((mask) => items.filter((_, i) => (mask >> i) & 1));
export const overlap = (one, other) => one.some((item) => other.includes(item));
export const hitChance = (strategy, ids) => total(strategy, (set) => (overlap(set.inspect, ids) ? set.probability : 0));

export function optimum(program) {
  const solution = glpk(program, { presolve: false });
  return solution.status === 'optimal' ? solution : undefined;
}

export function expectNear(actual, expected, tolerance = 1e-9) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

/** Every edge and listed node, by id. Test networks give each edge an id. */
export function partsOf(network) {
  const edges = network.edges.map((edge) => ({
    ...edge,
    inspectionCost: edge.inspectable === false ? undefined : (edge.inspectionCost ?? 1),
  }));
  return new Map([...edges, ...(network.nodes ?? [])].map((part) => [part.id, part]));
}

export const sitesOf = (network) => [...partsOf(network).values()].filter((part) => part.inspectionCost !== undefined);

/** Each route with the ids of all that it meets. */
export function everyRoute(network, sources, sinks) {
  const parts = partsOf(network);
  const steps = network.edges.flatMap(({ id, from, to, directed }) =>
    (directed ?? network.directed ?? true)
      ? [[from, id, to]]
      : [
          [from, id, to],
          [to, id, from],
        ],
  );
  function* from(nodes, edges) {
    const here = nodes.at(-1);
    if (sinks.includes(here))
      yield { nodes, edges, meets: [...nodes, ...edges], cost: total(edges, (id) => parts.get(id).cost ?? 0) };
    if (nodes.length > 1 && parts.get(here)?.through === false) return;
    for (const [tail, id, head] of steps)
      if (tail === here && !nodes.includes(head)) yield* from([...nodes, head], [...edges, id]);
  }
  return sources.flatMap((source) => [...from([source], [])]);
}
