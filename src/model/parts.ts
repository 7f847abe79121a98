/** The pieces of a network that no edge connects, whatever the directions. */
import { DisjointSets } from '../core/graph/disjoint-sets.js';
import type { IndexedNetwork, NodeIndex, Terminals } from './indexed-network.js';
import type { Warning } from './schema.js';
import { count, quoteAll } from './wording.js';

export interface Parts {
  readonly count: number;
  /** The number of nodes in the largest. */
  readonly largest: number;
  sizeAt(node: NodeIndex): number;
  /** Whether the node's part has less than half the nodes of the largest. */
  isSmallAt(node: NodeIndex): boolean;
}

export function partsOf({ nodeIds, from, to }: IndexedNetwork): Parts {
  const sets = new DisjointSets(nodeIds.length);
  for (let edge = 0; edge < from.length; edge++) sets.join(from[edge], to[edge]);
  const sizes = new Int32Array(nodeIds.length);
  let [partCount, largest] = [0, 0];
  for (let node = 0; node < sizes.length; node++) {
    const size = ++sizes[sets.find(node)];
    if (size === 1) partCount++;
    if (size > largest) largest = size;
  }
  const sizeAt = (node: NodeIndex): number => sizes[sets.find(node)];
  return { count: partCount, largest, sizeAt, isSmallAt: (node) => 2 * sizeAt(node) < largest };
}

/** A place that is cut off by a gap in the drawing looks perfectly safe. */
export function smallPartWarnings(net: IndexedNetwork, { sources, sinks }: Terminals): Warning[] {
  const parts = partsOf(net);
  const stranded = [...sources, ...sinks].filter(parts.isSmallAt);
  if (stranded.length === 0) return [];
  const [size, first] = [count(parts.sizeAt(stranded[0]), 'node'), stranded.length > 1 ? "the first one's" : 'its'];
  const detail = `Cut off from the main part of the network, which has ${count(parts.largest, 'node')}: ${quoteAll(stranded.map((node) => net.nodeIds[node]))} (${first} part has ${size}). If lines should meet there, read the file again with a larger "snap".`;
  return [{ code: 'small-part', detail }];
}
