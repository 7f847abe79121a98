/** The elements of a set system, and the translation of their ids. */
import { NONE } from '../core/graph/digraph.js';
import type { Element } from '../core/sets/system.js';
import { pointerTo, senseless } from './errors.js';
import { IdIndex } from './id-index.js';
import { findPart, type IndexedNetwork, type Part, partId } from './indexed-network.js';
import { type Place, placesOf } from './places.js';
import type { Site } from './strategy.js';
import { quote, suggestion } from './wording.js';

export type SiteName = Pick<Site, 'id' | 'type' | 'label'>;

export interface Ground {
  /** By element. Infinity at an index that cannot be drawn, such as an edge that is not inspectable. */
  readonly costs: Float64Array;
  /** NONE for an id that cannot be drawn. */
  find(id: string): Element;
  nameOf(element: Element): SiteName;
  /** In a network: words that tell these elements apart. */
  placesOf?(elements: readonly Element[]): Place[];
}

/** `pointerOf` locates the id at a position, for the error if it repeats. */
export function listedGround(
  given: readonly (string | number)[],
  pointerOf = (position: number): string => `/elements/${position}`,
): Ground {
  const positions = new IdIndex(given.length);
  const { ids } = positions;
  given.forEach((id, position) => {
    if (positions.add(String(id)) === position) return;
    throw senseless(
      'duplicate-id',
      pointerOf(position),
      `${quote(String(id))} is listed twice; keep one, or rename one.`,
    );
  });
  return {
    costs: new Float64Array(ids.length).fill(1),
    find: (id) => positions.get(id) ?? NONE,
    nameOf: (element) => ({ id: ids[element] }),
  };
}

export function networkGround(net: IndexedNetwork): Ground {
  function find(id: string): Part {
    const part = findPart(net, id);
    return part !== NONE && net.inspectionCost[part] < Infinity ? part : NONE;
  }
  function nameOf(part: Part): SiteName {
    const isEdge = part < net.edgeCount;
    const label = (isEdge ? net.network.edges[part] : net.network.nodes?.[part - net.edgeCount])?.label;
    const name: SiteName = { id: partId(net, part), type: isEdge ? 'edge' : 'node' };
    if (label !== undefined) name.label = label;
    return name;
  }
  return { costs: net.inspectionCost, find, nameOf, placesOf: (parts) => placesOf(net, parts) };
}

export function idsOf(ground: Ground, elements: Iterable<Element>): string[] {
  return Array.from(elements, (element) => ground.nameOf(element).id);
}

function requireElement(ground: Ground, given: string | number, pointer: string): Element {
  const element = ground.find(String(given));
  if (element !== NONE) return element;
  const known = idsOf(
    ground,
    [...ground.costs.keys()].filter((other) => ground.costs[other] < Infinity),
  );
  throw senseless(
    'unknown-element',
    pointer,
    `${quote(String(given))} is not among the things that can be inspected.${suggestion(String(given), known)}`,
  );
}

export function requireElements(ground: Ground, given: readonly (string | number)[], pointer: string): Element[] {
  const elements = new Set<Element>();
  given.forEach((id, position) => {
    if (elements.add(requireElement(ground, id, `${pointer}/${position}`)).size > position) return;
    throw senseless('duplicate-id', `${pointer}/${position}`, `${quote(String(id))} is in this set twice; keep one.`);
  });
  return [...elements];
}

/** The numbers given by id, over a copy of `defaults` or over zeros. */
export function byElement(
  ground: Ground,
  given: Record<string, number> | undefined,
  pointer: string,
  defaults?: Float64Array,
): Float64Array {
  const values = defaults?.slice() ?? new Float64Array(ground.costs.length);
  for (const [id, value] of Object.entries(given ?? {}))
    values[requireElement(ground, id, pointerTo(pointer, id))] = value;
  return values;
}
