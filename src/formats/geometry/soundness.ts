/** Signs that a network is not connected as its maker meant: parts, and dead ends that all but touch another line. */
import Flatbush from 'flatbush';
import { NONE } from '../../core/graph/digraph.js';
import type { ImportReport, LooseEnd } from '../../model/import.js';
import type { IndexedNetwork, NodeIndex } from '../../model/indexed-network.js';
import { partsOf } from '../../model/parts.js';
import type { Warning } from '../../model/schema.js';
import { count, quote } from '../../model/wording.js';
import { type Point, systemOf } from './crs.js';
import { Ruler } from './ruler.js';
import { SegmentIndex } from './segment-index.js';

const NEAR_METRES = 5;
const MOST_LISTED = 100;
const SEVERAL = -2;
const FINDS_PER_LINE = 10;
const NO_POINTS: readonly Point[] = [];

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

/** Whether a line's box comes near one of some points. Most lines of a map do not, and need no index. */
function nearnessTest(
  points: readonly Point[],
  ruler: Ruler,
  lineCount: number,
): (start: Point, bends: readonly Point[], end: Point) => boolean {
  const tree = new Flatbush(points.length);
  for (const point of points) {
    const [dx, dy] = ruler.scaleAt(point).map((metres) => NEAR_METRES / metres);
    tree.add(point[0] - dx, point[1] - dy, point[0] + dx, point[1] + dy);
  }
  tree.finish();
  // Long lines over many points would make this quadratic; then all are taken.
  let findsLeft = FINDS_PER_LINE * lineCount;
  return (start, bends, end) => {
    if (findsLeft < 0) return true;
    let [west, east] = [Math.min(start[0], end[0]), Math.max(start[0], end[0])];
    let [south, north] = [Math.min(start[1], end[1]), Math.max(start[1], end[1])];
    for (const bend of bends) {
      west = Math.min(west, bend[0]);
      east = Math.max(east, bend[0]);
      south = Math.min(south, bend[1]);
      north = Math.max(north, bend[1]);
    }
    const found = tree.search(west, south, east, north).length;
    findsLeft -= found;
    return found > 0;
  };
}

function findLooseEnds(net: IndexedNetwork): LooseEnd[] {
  const { network, nodeIds, edgeIds, from, to, through } = net;
  const ends = deadEnds(net).filter(
    ([node]) => through[node] && network.nodes?.[node]?.x !== undefined && network.nodes[node].y !== undefined,
  );
  if (ends.length === 0) return [];
  // Listed nodes come first in the index.
  const positions = (network.nodes ?? []).map(({ x, y }) => (x === undefined || y === undefined ? undefined : [x, y]));
  const ruler = new Ruler(
    systemOf(
      network.crs,
      positions.filter((position) => position !== undefined),
    ),
  );
  const mayBeNear = nearnessTest(
    ends.map(([node]) => positions[node] as Point),
    ruler,
    network.edges.length,
  );
  const lines = network.edges.map(({ path = NO_POINTS }, edge) => {
    const [start, end] = [positions[from[edge]], positions[to[edge]]];
    return start && end && mayBeNear(start, path, end) ? [start, ...path, end] : NO_POINTS;
  });
  const index = new SegmentIndex(lines, ruler);
  const found: LooseEnd[] = [];
  for (const [node, neighbour] of ends) {
    const [position, root] = [positions[node], positions[neighbour]];
    if (!position || !root || index.isOverworked) continue;
    const touches = (edge: number, end: NodeIndex): boolean => from[edge] === end || to[edge] === end;
    // A short stub is of course near the street that it leaves.
    const isStub = ruler.metres(position, root) < 3 * NEAR_METRES;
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
