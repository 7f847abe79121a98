/** Places by what they are called. A street is all its nodes, and a name that several places share is ambiguous. */
import { DisjointSets } from '../core/graph/disjoint-sets.js';
import type { NodeIndex, Part } from '../model/indexed-network.js';
import { folded } from '../model/labels.js';
import type { Atlas } from './atlas.js';

/** Stretches of one name that come about this near are one street, as across a square or a dual carriageway. */
const SAME_STREET_METRES = 200;

export function partsByLabel(atlas: Atlas): Map<string, Part[]> {
  const found = new Map<string, Part[]>();
  for (let part = 0; part < atlas.net.cost.length; part++) {
    const label = atlas.labelOf(part);
    if (label === undefined) continue;
    if (!found.has(label)) found.set(label, []);
    found.get(label)?.push(part);
  }
  return found;
}

export function partsCalled(labels: ReadonlyMap<string, Part[]>, name: string): Part[] {
  const wanted = folded(name);
  // An edge that joins several streets lists their names.
  const fits = (label: string): boolean => [label, ...label.split(/;| \/ /)].some((one) => folded(one) === wanted);
  return [...labels].flatMap(([label, parts]) => (label === name || (wanted && fits(label)) ? parts : []));
}

/** Each place with this name, or each crossing of two streets that it names with "&". */
export function placesCalled(atlas: Atlas, labels: ReadonlyMap<string, Part[]>, name: string): NodeIndex[][] {
  const { edgeCount, from, to } = atlas.net;
  const called = (text: string): Part[] => partsCalled(labels, text);
  const endsOf = (parts: Part[]): NodeIndex[][] =>
    parts.filter((part) => part < edgeCount).map((edge) => [from[edge], to[edge]]);

  const parts = called(name);
  const nodes = parts.filter((part) => part >= edgeCount).map((part) => [part - edgeCount]);
  if (parts.length > 0) return [...nodes, ...gathered(atlas, endsOf(parts))];
  const streets = name.split('&');
  if (streets.length !== 2) return [];
  const [one, other] = streets.map((street) => new Set(endsOf(called(street.trim())).flat()));
  return gathered(
    atlas,
    [...one].filter((node) => other.has(node)).map((node) => [node]),
  );
}

/** Joins the groups that share a node, or have nodes in neighbouring squares of a grid. */
function gathered({ positions, map }: Atlas, groups: readonly NodeIndex[][]): NodeIndex[][] {
  const nodes = [...new Set(groups.flat())].sort((a, b) => a - b);
  const sets = new DisjointSets(positions.length);
  for (const group of groups) sets.join(group[0], group[group.length - 1]);
  const squares = new Map<string, NodeIndex>();
  let scale: number[] | undefined;
  for (const node of nodes) {
    const position = positions[node];
    if (!position) continue;
    scale ??= map.ruler.scaleAt(position);
    const [column, row] = scale.map((metres, axis) => Math.floor((position[axis] * metres) / SAME_STREET_METRES));
    for (const dx of [-1, 0, 1])
      for (const dy of [-1, 0, 1]) sets.join(node, squares.get(`${column + dx},${row + dy}`) ?? node);
    squares.set(`${column},${row}`, node);
  }
  const places = new Map<NodeIndex, NodeIndex[]>();
  for (const node of nodes) {
    if (sets.find(node) === node) places.set(node, []);
    places.get(sets.find(node))?.push(node);
  }
  return [...places.values()];
}
