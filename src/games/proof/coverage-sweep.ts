/**
 * Problem: prove a lower bound on detection(P) + slack(P) for every route P at once, from the intervals alone.
 * Invariant: level[v] is a point such that, on every route to v, the part of [0, level[v]) under none of the route's
 *   intervals is at most the route's slack plus `bridged`. Passing a part moves the level up through the part's
 *   intervals for free and elsewhere at the price of its slack. That step is monotone, so levels settle in order.
 * Cost: O(m log n).
 * Source: the argument of Matuschke, arXiv:2211.04922, run as a label-setting search on the network itself.
 */
import FlatQueue from 'flatqueue';
import { EXACT_GAP } from '../../core/tolerances.js';
import type { IndexedNetwork, NodeIndex, Part } from '../../model/indexed-network.js';
import type { Plan } from './plan.js';

/** Gaps up to this wide are crossed, and charged in full to every route. */
const WIDEST_BRIDGE = EXACT_GAP / 10;

/** Returns the bound for the routes that end at each node; Infinity where none does. */
export function provenCoverage(
  net: IndexedNetwork,
  sources: ReadonlySet<NodeIndex>,
  plan: Plan,
  slack: Float64Array,
): Float64Array {
  const { edgeCount, from, to, through } = net;
  const nodeCount = through.length;
  const inspected = new Uint8Array(slack.length);
  for (const part of plan.keys()) inspected[part] = 1;
  let bridged = 0;
  function pass(part: Part, start: number): number {
    let level = start;
    let left = slack[part];
    for (const [opens, closes] of plan.get(part)?.intervals ?? []) {
      if (closes <= level) continue;
      const gap = Math.max(0, opens - level);
      if (gap > left + WIDEST_BRIDGE) break;
      bridged += Math.max(0, gap - left);
      left = Math.max(0, left - gap);
      level = closes;
    }
    return level + left;
  }

  const { firstWay, nextWay } = waysOut(net);
  const level = new Float64Array(nodeCount).fill(Infinity);
  const settled = new Uint8Array(nodeCount);
  const queue = new FlatQueue<NodeIndex>(nextWay.length + nodeCount);
  function arrive(node: NodeIndex, before: number): void {
    const after = inspected[edgeCount + node] ? pass(edgeCount + node, before) : before + slack[edgeCount + node];
    if (after >= level[node]) return;
    level[node] = after;
    queue.push(node, after);
  }
  for (const source of sources) arrive(source, 0);
  for (let node = queue.pop(); node !== undefined; node = queue.pop()) {
    if (settled[node] || !(through[node] || sources.has(node))) continue;
    settled[node] = 1;
    for (let way = firstWay[node]; way >= 0; way = nextWay[way]) {
      const edge = way >> 1;
      const far = way & 1 ? from[edge] : to[edge];
      if (!settled[far]) arrive(far, inspected[edge] ? pass(edge, level[node]) : level[node] + slack[edge]);
    }
  }
  return level.map((reached) => reached - bridged);
}

/** Linked lists of the ways out of each node: way 2e follows edge e, and way 2e + 1 runs against it. */
function waysOut({ edgeCount, from, to, undirected, through }: IndexedNetwork): {
  firstWay: Int32Array;
  nextWay: Int32Array;
} {
  const firstWay = new Int32Array(through.length).fill(-1);
  const nextWay = new Int32Array(2 * edgeCount);
  for (let edge = 0; edge < edgeCount; edge++) {
    nextWay[2 * edge] = firstWay[from[edge]];
    firstWay[from[edge]] = 2 * edge;
    if (!undirected[edge]) continue;
    nextWay[2 * edge + 1] = firstWay[to[edge]];
    firstWay[to[edge]] = 2 * edge + 1;
  }
  return { firstWay, nextWay };
}
