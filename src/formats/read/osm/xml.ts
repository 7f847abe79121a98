/** OpenStreetMap's XML, as the website, Overpass, JOSM and Osmium write it. */

import type { InputLimits } from '../../../model/limits.js';
import { quote } from '../../../model/wording.js';
import { XmlReader } from '../../text/xml.js';
import type { Streets } from './streets.js';
import { USED_TAGS } from './travel.js';

type Attributes = Record<string, string | undefined>;

/** An empty text is not 0. */
const numberOf = (text: string | undefined): number => (text?.trim() ? Number(text) : Number.NaN);

const positionOf = ({ lon, lat }: Attributes): number[] => [numberOf(lon), numberOf(lat)];
/** JOSM keeps what was deleted until it is uploaded. */
const isDeleted = ({ action, visible }: Attributes): boolean => action === 'delete' || visible === 'false';

export function readOsmXml(text: string, streets: Streets, limits: InputLimits): void {
  const xml = new XmlReader(limits);
  let way: { id: number; tags: Map<string, string>; nodes: number[] } | undefined;
  xml.read(text, {
    open(tag, attributes, depth) {
      if (depth === 1 && tag !== 'osm') throw xml.fault(`the document is ${quote(tag)}, not OpenStreetMap data.`);
      if (tag === 'remark')
        throw xml.fault('Overpass left a remark, as it does when it stops early. Download the data again.');
      if (way && tag === 'nd') {
        const id = numberOf(attributes.ref);
        way.nodes.push(id);
        // Overpass's "out geom" puts positions in the ways.
        if (attributes.lat !== undefined) streets.addNode(id, positionOf(attributes));
      } else if (way && tag === 'tag') {
        const { k, v } = attributes;
        if (k && v && USED_TAGS.has(k)) way.tags.set(k, v);
      } else if (depth === 2 && !isDeleted(attributes)) {
        if (tag === 'way') way = { id: numberOf(attributes.id), tags: new Map(), nodes: [] };
        else if (tag === 'node') streets.addNode(numberOf(attributes.id), positionOf(attributes));
      }
    },
    close(_tag, depth) {
      if (depth !== 2 || !way) return;
      const { id, tags, nodes } = way;
      streets.addWay(id, tags, () => nodes);
      way = undefined;
    },
  });
}
