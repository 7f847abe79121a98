import type { FlowGame, NetworkEdge } from '#dist/index.js';
import { range, seeded } from './tools.js';

/** A square of one-way streets in both directions, crossed from left to right: 4·side·(side − 1) edges. */
export function gridGame(side: number): FlowGame {
  const random = seeded(side);
  const upTo = (most: number): number => 1 + Math.floor(most * random());
  const name = (x: number, y: number): string => `n${x * side + y}`;
  const edges: NetworkEdge[] = [];
  function street(one: string, other: string): void {
    for (const [from, to] of [
      [one, other],
      [other, one],
    ])
      edges.push({ from, to, capacity: upTo(100), cost: upTo(100) / 10, inspectionCost: upTo(100) });
  }
  for (const x of range(side)) {
    for (const y of range(side)) {
      if (x + 1 < side) street(name(x, y), name(x + 1, y));
      if (y + 1 < side) street(name(x, y), name(x, y + 1));
    }
  }
  const [sources, sinks] = [0, side - 1].map((x) => range(side).map((y) => name(x, y)));
  return { kind: 'flow-interdiction', network: { edges }, sources, sinks, attackerValue: 8 * side, defenderValue: 1 };
}
