import fc from 'fast-check';
import { range } from './brute-force.js';
import { list, maybe, plain, rarely, whole } from './property.js';

/** Small networks on the nodes v0, v1, …, with loops, parallel edges and every optional field. */
export function networks({ amount, cost = amount, nodeCount = 6, mostEdges = 11 }) {
  const node = fc.record({
    inspectionCost: fc.tuple(rarely(true), amount).map(([has, value]) => has && value),
    capacity: fc.tuple(rarely(true), amount).map(([has, value]) => has && value),
    through: rarely(false),
  });
  const edge = fc.record({
    ends: fc.tuple(whole(0, nodeCount - 1), whole(0, nodeCount - 1), whole(0, 3)),
    capacity: maybe(amount),
    cost: maybe(cost, 4),
    inspectionCost: maybe(amount, 8),
    inspectable: rarely(false),
    directed: maybe(fc.boolean()),
  });
  return fc.tuple(list(node, nodeCount), list(edge, 3, mostEdges)).map(([nodes, edges]) =>
    plain({
      nodes: nodes.map((fields, i) => ({ id: `v${i}`, ...fields })),
      edges: edges.map(({ ends: [a, b, roll], ...fields }, i) => {
        // Most edges point towards the last node, so that most games have routes.
        const [from, to] = roll === 0 ? [a, b] : [Math.min(a, b), Math.max(a, b)];
        return { id: `e${i}`, from: `v${from}`, to: `v${to}`, ...fields };
      }),
    }),
  );
}

export const terminals = (nodeCount = 6) =>
  fc.tuple(whole(1, 2), whole(1, 2)).map(([sourceCount, sinkCount]) => ({
    sources: range(sourceCount).map((i) => `v${i}`),
    sinks: range(sinkCount).map((i) => `v${nodeCount - 1 - i}`),
  }));

/** A square of two-way streets, crossed from left to right. `amount(i)` gives the i-th number. */
export function gridGame(side, amount = (i) => 1 + ((i * i * 7919 + i * 31) % 9973) / 1000) {
  const edges = [];
  const name = (x, y) => `${x},${y}`;
  const add = (from, to) => {
    const i = 3 * edges.length;
    edges.push({
      id: `e${edges.length}`,
      from,
      to,
      capacity: amount(i),
      cost: amount(i + 1),
      inspectionCost: amount(i + 2),
    });
  };
  for (const x of range(side)) {
    for (const y of range(side)) {
      if (x > 0) add(name(x - 1, y), name(x, y));
      if (y > 0) add(name(x, y - 1), name(x, y));
    }
  }
  return {
    kind: 'flow-interdiction',
    network: { directed: false, edges },
    sources: range(side).map((y) => name(0, y)),
    sinks: range(side).map((y) => name(side - 1, y)),
    attackerValue: 20 * side,
    defenderValue: 1,
  };
}
