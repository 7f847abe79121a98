/**
 * Problem: bound max over all subsets P of demand(P) − (length of the union of P's intervals).
 * Invariant: if [0, 1) can be shared out so that each element gets, from within its own intervals, all but some of its
 *   demand, then no subset falls short by more than the total that is not met. The sharing is a flow. The solver that
 *   finds it is not trusted: the flow is checked, and any imbalance is added to the bound.
 * Cost: one maximum flow on a segment tree over the interval ends.
 * Source: Hall's theorem, in its form for supplies and demands (Gale, 1957).
 */
import { MaxFlow } from '../../core/graph/max-flow.js';

type Intervals = readonly (readonly number[])[];

/** Returns a function from demands to the bound. Each call goes on from the flow of the last. */
export function shortfallProver(
  intervalsOf: readonly Intervals[],
  poll: () => void,
): (demands: Float64Array) => number {
  const ends = Float64Array.from(new Set([0, 1, ...intervalsOf.flat(2)])).sort();
  const position = new Map(Array.from(ends, (end, i) => [end, i]));
  const pieces = ends.length - 1;
  // Vertex 1 is the top of the tree, v has the children 2v and 2v + 1, and piece i is vertex pieces + i.
  const [sink, source, firstElement] = [0, 2 * pieces, 2 * pieces + 1];
  const tail: number[] = [];
  const head: number[] = [];
  const capacity: number[] = [];
  function connect(from: number, to: number, limit = Infinity): void {
    tail.push(from);
    head.push(to);
    capacity.push(limit);
  }
  for (const element of intervalsOf.keys()) connect(source, firstElement + element, 0);
  // A flow can only be raised, so a demand is lowered by opening a way round the intervals.
  for (const element of intervalsOf.keys()) connect(firstElement + element, sink, 0);
  for (let vertex = 2; vertex < 2 * pieces; vertex++) connect(vertex >> 1, vertex);
  for (let piece = 0; piece < pieces; piece++) connect(pieces + piece, sink, ends[piece + 1] - ends[piece]);
  intervalsOf.forEach((intervals, element) => {
    for (const interval of intervals) {
      for (
        let [low, high] = interval.map((end) => pieces + (position.get(end) as number));
        low < high;
        low >>= 1, high >>= 1
      ) {
        if (low & 1) connect(firstElement + element, low++);
        if (high & 1) connect(firstElement + element, --high);
      }
    }
  });
  const vertexCount = firstElement + intervalsOf.length;
  const flow = new MaxFlow(
    { vertexCount, tail: new Int32Array(tail), head: new Int32Array(head) },
    capacity,
    source,
    sink,
  );

  return (demands) => {
    demands.forEach((demand, element) => {
      const change = demand - capacity[element];
      flow.raiseCapacity(change < 0 ? demands.length + element : element, Math.abs(change));
      capacity[element] = demand;
    });
    flow.augment(poll);
    const kept = new Float64Array(vertexCount);
    kept.set(demands, firstElement);
    for (let arc = 2 * demands.length; arc < tail.length; arc++) {
      const amount = Math.min(Math.max(flow.flowOn(arc), 0), capacity[arc]);
      kept[tail[arc]] -= amount;
      kept[head[arc]] += amount;
    }
    return kept.reduce((unmet, amount, vertex) => (vertex === sink ? unmet : unmet + Math.max(0, amount)), 0);
  };
}
