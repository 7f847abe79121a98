/**
 * Finds the streets that a file lists once in each direction. Two opposite edges are one street unless their names,
 * bends, lengths or OpenStreetMap ways differ. Edges are grouped by all but length, and each group is paired off in
 * order of length, so the cost is O(m log m) however many edges are parallel.
 */
import { IdIndex } from '../../model/id-index.js';
import type { NetworkEdge } from '../../model/network.js';
import { count, quote } from '../../model/wording.js';
import type { Reading } from '../text/table.js';

/** The two directions of one street are measured apart, and may be rounded apart. */
const MISMATCH = 0.01;
const LONGEST_KEY = 2000;

export type Pair = readonly [first: NetworkEdge, second: NetworkEdge];

/** What a file says about an edge beyond the edge's own fields. */
export interface Street {
  readonly length?: number;
  readonly wayIds?: string;
}

function groupKey({ from, to, label = '', path = [], directed }: NetworkEdge, { wayIds }: Street): string {
  const ends = [String(from), String(to)].sort();
  const outerBends = [String(path[0]), String(path.at(-1))].sort();
  const details = [directed, path.length, outerBends, wayIds, label.split(' / ').sort()].join();
  return `${ends[0]}\0${ends[1]}\0${details.slice(0, LONGEST_KEY)}`;
}

/** Whether another edge joins the same two nodes. Most do not, and need no key. */
function withSharedEnds(edges: readonly NetworkEdge[]): (edge: number) => boolean {
  const nodes = new IdIndex(edges.length);
  const pairs = new Float64Array(edges.length);
  edges.forEach(({ from, to }, edge) => {
    const [u, v] = [nodes.add(String(from)), nodes.add(String(to))];
    pairs[edge] = 2 * edges.length * Math.min(u, v) + Math.max(u, v);
  });
  const repeated = new Set(pairs.toSorted().filter((pair, i, sorted) => i > 0 && pair === sorted[i - 1]));
  return (edge) => repeated.has(pairs[edge]);
}

export function oppositePairs(
  edges: readonly NetworkEdge[],
  streetOf: (edge: number) => Street,
  { options }: Reading,
): Pair[] {
  const groups = new Map<string, number[]>();
  const lengths = new Float64Array(edges.length);
  const sharesEnds = withSharedEnds(edges);
  edges.forEach((edge, index) => {
    if (!sharesEnds(index)) return;
    const street = streetOf(index);
    const key = groupKey(edge, street);
    lengths[index] = street.length || 0;
    if (!groups.get(key)?.push(index)) groups.set(key, [index]);
  });
  const pairs: Pair[] = [];
  for (const group of groups.values()) {
    if (group.length === 1) continue;
    group.sort((a, b) => lengths[a] - lengths[b] || (edges[a].cost ?? 0) - (edges[b].cost ?? 0));
    const [from, to] = [String(edges[group[0]].from), String(edges[group[0]].to)];
    const isAlong = (index: number, i: number): boolean =>
      from === to ? i % 2 === 0 : String(edges[index].from) === from;
    const [along, against] = [group.filter(isAlong), group.filter((index, i) => !isAlong(index, i))];
    for (let [i, j] = [0, 0]; i < along.length && j < against.length; ) {
      const [a, b] = [along[i], against[j]];
      const excess = lengths[a] - lengths[b];
      const isSame = isClose(lengths[a], lengths[b]);
      if (isSame) pairs.push([edges[Math.min(a, b)], edges[Math.max(a, b)]]);
      if (isSame || excess < 0) i++;
      if (isSame || !(excess < 0)) j++;
    }
  }
  // In a file that lists most streets once, opposite edges with different numbers are two streets.
  return options.twoWay === 'merge' || 4 * pairs.length > edges.length ? pairs : pairs.filter(isEven);
}

export function wantsMerging({ options }: Reading): boolean {
  return options.twoWay === 'merge' || options.directed === false;
}

function isClose(a: number, b: number): boolean {
  return a === b || Math.abs(a - b) <= MISMATCH * Math.min(a, b);
}

function isEven([a, b]: Pair): boolean {
  return (['cost', 'capacity', 'inspectionCost'] as const).every((field) => isClose(a[field] ?? -1, b[field] ?? -1));
}

/** Where the two directions differ, the street gets what is better for the attacker, so that no plan promises too much. */
function absorb([kept, other]: Pair): void {
  if (other.cost === undefined) delete kept.cost;
  else if (kept.cost !== undefined) kept.cost = Math.min(kept.cost, other.cost);
  if (other.capacity === undefined) delete kept.capacity;
  else if (kept.capacity !== undefined) kept.capacity = Math.max(kept.capacity, other.capacity);
  if ((other.inspectionCost ?? 1) > (kept.inspectionCost ?? 1)) kept.inspectionCost = other.inspectionCost ?? 1;
  if (other.inspectable === false) kept.inspectable = false;
}

/** Changes the first edge of each pair, and returns the edges without the second. */
export function mergePairs(
  edges: readonly NetworkEdge[],
  merged: readonly Pair[],
  { options, warnings }: Reading,
): NetworkEdge[] {
  const uneven = merged.filter((pair) => !isEven(pair));
  for (const pair of merged) {
    absorb(pair);
    if (options.directed !== false) pair[0].directed = false;
  }
  if (merged.length > 0 || options.twoWay) {
    const detail = `Merged into one two-way edge each: ${count(merged.length, 'pair')} of opposite edges. Those whose names, bends or lengths differ stay apart.`;
    warnings.push({ code: 'two-way-merged', detail });
  }
  if (uneven.length > 0) {
    const [[{ from, to }]] = uneven;
    const detail = `The two directions differ in ${count(uneven.length, 'street')}, such as ${quote(`${from}->${to}`)}. Each has the lower cost, the higher capacity and the higher inspection cost.`;
    warnings.push({ code: 'directions-differ', detail });
  }
  const dropped = new Set(merged.map(([, second]) => second));
  return edges.filter((edge) => !dropped.has(edge));
}
