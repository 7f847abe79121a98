/** Searches a network for nodes and edges. */
import { malformed, within } from '../model/errors.js';
import { type Part, partId } from '../model/indexed-network.js';
import { matchingLabels } from '../model/labels.js';
import type { Network } from '../model/network.js';
import { Atlas } from './atlas.js';
import { partsByLabel } from './names.js';
import { nodesAt } from './nodes-at.js';
import type { Place, PlaceQuery } from './schema.js';

export interface FoundPlaces {
  readonly total: number;
  /** The labels that `q` matches, the best first. */
  readonly labels: string[];
  slice(start?: number, end?: number): Place[];
}

export function searchPlaces(network: Network, { q, near, at, type }: PlaceQuery): FoundPlaces {
  if (q !== undefined && at !== undefined) throw malformed('/at', 'Give "q" or "at", not both.');
  const atlas = new Atlas(network);
  const { edgeCount, edgeIndex, nodeIndex, cost } = atlas.net;
  let labels: string[] = [];
  let parts: Part[];
  if (at !== undefined) parts = within('/at', () => nodesAt(atlas, at)).map((node) => edgeCount + node);
  else if (q === undefined) parts = [...cost.keys()];
  else {
    const byLabel = partsByLabel(atlas);
    labels = matchingLabels(byLabel.keys(), q);
    const node = nodeIndex.get(q);
    const byId = [node === undefined ? [] : edgeCount + node, edgeIndex.get(q) ?? []].flat();
    const nodesFirst = (a: Part, b: Part): number => Number(a < edgeCount) - Number(b < edgeCount);
    parts = [...new Set([...byId, ...labels.flatMap((label) => byLabel.get(label)?.sort(nodesFirst) ?? [])])];
  }
  if (type) parts = parts.filter((part) => part < edgeCount === (type === 'edge'));

  const metres = near === undefined ? undefined : new Float64Array(cost.length);
  if (metres && near !== undefined) {
    const point = within('/near', () => atlas.position(near));
    for (const part of parts) metres[part] = atlas.metresTo(part, point);
    parts = parts.filter((part) => metres[part] < Infinity).sort((a, b) => metres[a] - metres[b]);
    // A node is never nearer than its edges, but it is what a game needs.
    const firstNode = parts.findIndex((part) => part >= edgeCount);
    if (firstNode > 0) parts.unshift(...parts.splice(firstNode, 1));
  }
  return {
    total: parts.length,
    labels,
    slice: (start, end) => parts.slice(start, end).map((part) => describe(atlas, part, metres?.[part])),
  };
}

function describe(atlas: Atlas, part: Part, metres: number | undefined): Place {
  const { net, map } = atlas;
  const isEdge = part < net.edgeCount;
  const label = atlas.labelOf(part);
  const middle = map.ruler.middle(atlas.pointsOf(part));
  return {
    type: isEdge ? 'edge' : 'node',
    id: partId(net, part),
    ...(label !== undefined && { label }),
    ...(middle && { x: middle[0], y: middle[1] }),
    ...(isEdge && { from: net.nodeIds[net.from[part]], to: net.nodeIds[net.to[part]] }),
    ...(metres !== undefined && { metres: Number(metres.toFixed(2)) }),
  };
}
