/** The network as the route check walks it: backwards, with nodes that unwatched two-way streets join as one block. */
import type { IndexedNetwork, NodeIndex } from '../../model/indexed-network.js';
import type { Plan } from '../proof/plan.js';

/** Way 2e follows edge e, and way 2e + 1 runs against it. A block has the number of one of its nodes. */
export interface WaysIn {
  readonly blockOf: Int32Array;
  readonly holdsSource: ReadonlySet<NodeIndex>;
  /** Linked lists, by block, of the ways that a route can take into it from another. */
  readonly firstWay: Int32Array;
  readonly nextWay: Int32Array;
  tailOf(way: number): NodeIndex;
  /** Whether its edge, or the node that it leaves, is ever inspected. */
  isGate(way: number): boolean;
}

/** A way back is looked for among only this many others, since missing one costs nothing but speed. */
const MOST_LOOKED_AT = 8;

export function waysIn(net: IndexedNetwork, sources: ReadonlySet<NodeIndex>, plan: Plan): WaysIn {
  const { from, to, undirected, through, edgeCount } = net;
  const inspected = new Uint8Array(edgeCount + through.length);
  for (const part of plan.keys()) inspected[part] = 1;
  const tailOf = (way: number): NodeIndex => (way & 1 ? to : from)[way >> 1];
  const isGate = (way: number): boolean => inspected[way >> 1] + inspected[edgeCount + tailOf(way)] > 0;
  const blockOf = Int32Array.from(through.keys());
  const firstWay = new Int32Array(through.length);
  const nextWay = new Int32Array(2 * edgeCount);
  function link(): void {
    firstWay.fill(-1);
    for (let way = 0; way < nextWay.length; way++) {
      const tail = tailOf(way);
      const block = blockOf[tailOf(way ^ 1)];
      if ((way & 1 && !undirected[way >> 1]) || blockOf[tail] === block || !(through[tail] || sources.has(tail)))
        continue;
      nextWay[way] = firstWay[block];
      firstWay[block] = way;
    }
  }
  function root(start: NodeIndex): NodeIndex {
    let node = start;
    for (; blockOf[node] !== node; node = blockOf[node]) blockOf[node] = blockOf[blockOf[node]];
    return node;
  }

  link();
  for (let node = 0; node < through.length; node++) {
    for (let way = firstWay[node]; way >= 0; way = nextWay[way]) {
      let back = isGate(way) ? -1 : firstWay[tailOf(way)];
      for (let looked = 0; back >= 0 && looked < MOST_LOOKED_AT; looked++, back = nextWay[back])
        if (tailOf(back) === node && !isGate(back)) blockOf[root(node)] = root(tailOf(way));
    }
  }
  for (let node = 0; node < through.length; node++) blockOf[node] = root(node);
  link();
  return {
    blockOf,
    holdsSource: new Set(Array.from(sources, (node) => blockOf[node])),
    firstWay,
    nextWay,
    tailOf,
    isGate,
  };
}
