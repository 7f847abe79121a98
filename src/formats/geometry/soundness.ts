/** Signs that a network is not connected as its maker meant: parts, and dead ends that all but touch another line. */
import { NONE } from '../../core/graph/digraph.js';
import type { ImportReport, LooseEnd } from '../../model/import.js';
import type { IndexedNetwork, NodeIndex } from '../../model/indexed-network.js';
import { partsOf } from '../../model/parts.js';
import type { Warning } from '../../model/schema.js';
import { count, quote } from '../../model/wording.js';
import { NetworkMap } from './network-map.js';
import { SegmentIndex } from './segment-index.js';

const NEAR_METRES = 5;
const MOST_LISTED = 100;
const SEVERAL = -2;

/** Each node with just one neighbour, and that neighbour. */
export function deadEnds({ nodeIds, from, to }: IndexedNetwork): [end: NodeIndex, neighbour: NodeIndex][] {
  const neighbours = new Int32Array(nodeIds.length).fill(NONE);
  function meet(node: NodeIndex, other: NodeIndex): void {
    neighbours[node] = other !== node && (neighbours[node] === NONE || neighbours[node] === other) ? other : SEVERAL;
  }
  for (let edge = 0; edge < from.length; edge++) {
    meet(from[edge], to[edge]);
    meet(to[edge], from[edge]);
  }
  const ends: [NodeIndex, NodeIndex][] = [];
  for (const [node, neighbour] of neighbours.entries()) if (neighbour >= 0) ends.push([node, neighbour]);
  return ends;
}

function findLooseEnds(net: IndexedNetwork): LooseEnd[] {
  const { network, nodeIds, edgeIds, from, to, through } = net;
  const ends = deadEnds(net).filter(([node]) => through[node] && network.nodes?.[node]?.x !== undefined);
  if (ends.length === 0) return [];
  const map = new NetworkMap(network);
  const lines = network.edges.map((edge) => map.lineOf(edge) ?? []);
  const index = new SegmentIndex(lines, map.ruler);
  const found: LooseEnd[] = [];
  for (const [node, neighbour] of ends) {
    const [position, root] = [node, neighbour].map((end) => map.positions.get(nodeIds[end]));
    if (!position || !root || index.isOverworked) continue;
    const touches = (edge: number, end: NodeIndex): boolean => from[edge] === end || to[edge] === end;
    // A short stub is of course near the street that it leaves.
    const isStub = map.ruler.metres(position, root) < 3 * NEAR_METRES;
    const [hit] = index.near(position, NEAR_METRES, ({ line }) => !touches(line, isStub ? neighbour : node));
    if (!hit) continue;
    const [x, y] = position;
    found.push({ node: nodeIds[node], x, y, edge: edgeIds[hit.line], metres: Number(hit.metres.toFixed(3)) });
  }
  return found.sort((a, b) => a.metres - b.metres);
}

export function soundnessOf(net: IndexedNetwork, warnings: Warning[]): Pick<ImportReport, 'parts' | 'looseEnds'> {
  const parts = partsOf(net);
  if (parts.count > 1) {
    const detail = `The network is in ${count(parts.count, 'part')} that no edge connects. The largest has ${count(parts.largest, 'node')} of ${net.nodeIds.length.toLocaleString('en')}.`;
    warnings.push({ code: 'several-parts', detail });
  }
  const looseEnds = findLooseEnds(net);
  if (looseEnds.length > 0) {
    const [{ node, x, y, edge, metres }] = looseEnds;
    const where = node === `${x},${y}` ? 'the one' : quote(node);
    const detail = `Within ${NEAR_METRES} m of a line, but not joined to it: ${count(looseEnds.length, 'dead end')}. The nearest is ${where} at ${x},${y}, ${metres} m from ${quote(edge)}. Where lines join by their geometry, "snap" closes such gaps.`;
    warnings.push({ code: 'loose-ends', detail });
  }
  return { parts: parts.count, looseEnds: looseEnds.slice(0, MOST_LISTED) };
}
