/** Where a patrol's teams can be and when, found again from the network alone for the check. */
import FlatQueue from 'flatqueue';
import { ROUNDING } from '../../core/tolerances.js';
import type { PatrolRules } from './read.js';

/** By place and place, the ticks from leaving to arriving. To stay takes one. */
export function journeyTicks({ game, net, places }: PatrolRules): number[][] {
  const onward = net.nodeIds.map((): [node: number, cost: number][] => []);
  for (let edge = 0; edge < net.edgeCount; edge++) {
    onward[net.from[edge]].push([net.to[edge], net.cost[edge]]);
    if (net.undirected[edge]) onward[net.to[edge]].push([net.from[edge], net.cost[edge]]);
  }
  return places.map((origin) => {
    const costs = new Float64Array(onward.length).fill(Infinity);
    const queue = new FlatQueue<number>();
    for (queue.push(origin, 0); queue.length > 0; ) {
      const [cost, node] = [queue.peekValue() as number, queue.pop() as number];
      if (costs[node] < Infinity) continue;
      costs[node] = cost;
      if (node !== origin && !net.through[node]) continue;
      for (const [next, length] of onward[node]) if (costs[next] === Infinity) queue.push(next, cost + length);
    }
    const minutes = places.map((place) => costs[place] * (game.minutesPerCost ?? 1));
    return minutes.map((time) => Math.max(1, Math.ceil(time / game.stepMinutes - ROUNDING)));
  });
}

/** By place, the first and the last tick at which a team of this shift can be there. */
export function presence(
  ticks: readonly number[][],
  { first, last, base }: PatrolRules['shifts'][number],
): [number, number][] {
  if (base === undefined) return ticks.map(() => [first, last]);
  // A place that cannot be passed can still be a stop on the way to another.
  const [out, home] = [0, 1].map(() => ticks.map((_, place) => (place === base ? 0 : Infinity)));
  for (let before = ''; before !== `${out} ${home}`; ) {
    before = `${out} ${home}`;
    ticks.forEach((row, from) => {
      row.forEach((length, to) => {
        out[to] = Math.min(out[to], out[from] + length);
        home[from] = Math.min(home[from], length + home[to]);
      });
    });
  }
  return ticks.map((_, place) => [first + out[place], last - home[place]]);
}
