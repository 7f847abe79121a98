/** From a place as a user writes it to its nodes. Nothing is guessed: a name that fits several is refused with them. */
import type { Point } from '../formats/geometry/crs.js';
import { CordonError, senseless } from '../model/errors.js';
import type { NodeIndex } from '../model/indexed-network.js';
import { matchingLabels } from '../model/labels.js';
import { count, quote, quoteAll, suggestion } from '../model/wording.js';
import { type Atlas, parsePoints } from './atlas.js';
import { nodesAtMapEdge, nodesCrossing, nodesInside, parsePolygons } from './borders.js';
import { partsByLabel, placesCalled } from './names.js';

const MOST_CANDIDATES = 20;

/** Never empty. An id wins over every other reading. */
export function nodesAt(atlas: Atlas, place: string): NodeIndex[] {
  const node = atlas.net.nodeIndex.get(place);
  if (node !== undefined) return [node];
  if (place === 'map-edge') return some(nodesAtMapEdge(atlas), 'No node lies at the edge of the map.');
  const [, relation, outline] = /^(crossing|inside):(.*)$/s.exec(place) ?? [];
  if (relation) {
    const polygons = parsePolygons(outline).map((rings) => rings.map((ring) => atlas.local(ring)));
    const nodes = (relation === 'inside' ? nodesInside : nodesCrossing)(atlas, polygons);
    const nothing = relation === 'inside' ? 'No node lies inside' : 'No edge crosses';
    return some(nodes, `${nothing} the polygon. ${whereItLies(atlas)}`);
  }
  const split = place.lastIndexOf('@');
  if (split < 0 || parsePoints(place.slice(split + 1))?.length !== 1) return named(atlas, place);
  const point = atlas.position(place.slice(split + 1));
  if (!atlas.isAround(point)) some([], `${quote(place)} is far from the network. ${whereItLies(atlas)}`);
  if (split > 0) return named(atlas, place.slice(0, split).trim(), point);
  return [atlas.nearest(atlas.positions.keys(), point) as NodeIndex];
}

function some(nodes: NodeIndex[], otherwise: string): NodeIndex[] {
  if (nodes.length > 0) return nodes;
  throw senseless('unknown-node', '', otherwise);
}

function whereItLies(atlas: Atlas): string {
  const [least, most] = atlas.bounds();
  return `The network lies between ${least} and ${most}; x, or the longitude, comes first.`;
}

function named(atlas: Atlas, name: string, near?: Point): NodeIndex[] {
  const { nodeIds } = atlas.net;
  const labels = partsByLabel(atlas);
  const places = placesCalled(atlas, labels, name);
  if (places.length === 1) return places[0];
  if (places.length === 0) {
    const similar = matchingLabels(labels.keys(), name);
    const advice = similar.length > 0 ? ` Did you mean ${quoteAll(similar, ' or ')}?` : '';
    const what = name.includes('&')
      ? ', and no such streets meet'
      : labels.size > 0
        ? ', and nothing has that label'
        : '';
    some(
      [],
      `The network has no node ${quote(name)}${what}.${advice || suggestion(name, [...nodeIds, ...labels.keys()])}`,
    );
  }
  const nearest = near && atlas.nearest(places.flat(), near);
  if (nearest !== undefined) return places.find((nodes) => nodes.includes(nearest)) as NodeIndex[];

  const candidates = places.slice(0, MOST_CANDIDATES).map((nodes) => {
    const middle = nodes[nodes.length >> 1];
    const position = atlas.positions[middle];
    return position && nodes.length > 1 ? `${name}@${position}` : nodes.map((node) => nodeIds[node]).join();
  });
  const detail = `${count(places.length, 'place')} are called ${quote(name)}. Choose one of ${quoteAll(candidates)}.`;
  const errors = candidates.map((candidate, i) => {
    const position = places[i].length === 1 && atlas.positions[places[i][0]];
    return {
      pointer: '',
      detail: `${candidate} (${position ? `a node at ${position}` : count(places[i].length, 'node')})`,
    };
  });
  throw new CordonError({ status: 422, code: 'ambiguous-place', detail, errors });
}
