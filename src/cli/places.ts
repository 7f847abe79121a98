/** The nodes that --source, --sink and --target mean. */
import { decodeUnicode } from '../formats/text/encodings.js';
import { CordonError, senseless } from '../model/errors.js';
import { amount } from '../model/figures.js';
import type { NodeIndex } from '../model/indexed-network.js';
import type { Network } from '../model/network.js';
import { count, quote } from '../model/wording.js';
import { Atlas, parsePoints } from '../places/atlas.js';
import { nodesAt } from '../places/nodes-at.js';
import { readBytes } from './files.js';
import { printable } from './terminal.js';

export class NamedPlaces {
  private readonly atlas: Atlas;
  /** For each source, the place that it came from. */
  private readonly starts = new Map<string, string>();

  constructor(network: Network) {
    this.atlas = new Atlas(network);
  }

  sources(places: readonly string[]): string[] {
    for (const place of places) for (const id of this.idsAt(place)) this.starts.set(id, place);
    return [...this.starts.keys()];
  }

  sinks(places: readonly string[]): string[] {
    return [...new Set(places.flatMap((place) => this.endsAt(place)))];
  }

  /** The attacker gains a place's value at any of its nodes. Where two places meet, the higher value holds. */
  targets(places: readonly { node: string; value: number }[]): { node: string; value: number }[] {
    const values = new Map<string, number>();
    for (const { node: place, value } of places)
      for (const id of this.endsAt(place)) values.set(id, Math.max(value, values.get(id) ?? value));
    return Array.from(values, ([node, value]) => ({ node, value }));
  }

  private endsAt(place: string): string[] {
    const ids = this.idsAt(place);
    const shared = ids.find((id) => this.starts.has(id));
    if (shared === undefined) return ids;
    const detail = `${quote(place)} and the source ${quote(this.starts.get(shared) as string)} share the node ${quote(shared)}, so no inspection can come between them. Narrow one down, to a crossing such as "High Street & Mill Lane" or a position such as "@24.94,60.17".`;
    throw senseless('source-is-sink', '', detail);
  }

  /** A position takes the nearest node, which may be far from what was meant. */
  private distanceInWords(place: string, node: NodeIndex): string {
    if (!place.startsWith('@') || parsePoints(place.slice(1))?.length !== 1) return '';
    const metres = this.atlas.metresTo(this.atlas.net.edgeCount + node, this.atlas.position(place.slice(1)));
    return `, ${amount(Math.round(metres))} m away`;
  }

  private idsAt(place: string): string[] {
    const { nodeIds, nodeIndex } = this.atlas.net;
    if (nodeIndex.has(place)) return [place];
    const [, relation, path] = /^(crossing:|inside:)(.*\.(?:geojson|json|wkt|txt))$/i.exec(place) ?? [];
    try {
      const nodes = nodesAt(this.atlas, path ? relation + decodeUnicode(readBytes(path)) : place);
      const ids = nodes.map((node) => nodeIds[node]);
      const found = ids.length > 1 ? count(ids.length, 'node') : `the node ${quote(ids[0])}`;
      console.error(printable(`${quote(place)} is ${found}${this.distanceInWords(place, nodes[0])}.`));
      return ids;
    } catch (error) {
      // "1,2" is a list unless a place has that very name.
      const isList = error instanceof CordonError && error.code === 'unknown-node' && /^[^@:]*,[^@]*$/.test(place);
      if (isList) return place.split(',').flatMap((item) => this.idsAt(item));
      throw error;
    }
  }
}
