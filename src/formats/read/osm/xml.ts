/** OpenStreetMap's XML, as the website, Overpass, JOSM and Osmium write it. */

import type { InputLimits } from '../../../model/limits.js';
import { quote } from '../../../model/wording.js';
import { XmlReader } from '../../text/xml.js';
import type { Streets } from './streets.js';
import { USED_TAGS } from './travel.js';

/** An empty text is not 0. */
const numberOf = (text: string | undefined): number => (text?.trim() ? Number(text) : Number.NaN);

export function readOsmXml(text: string, streets: Streets, limits: InputLimits): void {
  const xml = new XmlReader(limits);
  let way: { id: number; tags: Map<string, string>; nodes: number[] } | undefined;
  xml.read(text, {
    open(tag, { id, ref, lon, lat, k, v, action, visible }, depth) {
      if (depth === 1 && tag !== 'osm') throw xml.fault(`the document is ${quote(tag)}, not OpenStreetMap data.`);
      if (tag === 'remark')
        throw xml.fault('Overpass left a remark, as it does when it stops early. Download the data again.');
      // JOSM keeps what was deleted until it is uploaded.
      if (action === 'delete' || visible === 'false') return;
      if (depth === 2 && tag === 'way') way = { id: numberOf(id), tags: new Map(), nodes: [] };
      if (tag === 'nd') way?.nodes.push(numberOf(ref));
      if (tag === 'tag' && k && v && USED_TAGS.has(k)) way?.tags.set(k, v);
      // Overpass's "out geom" puts positions in the ways.
      if ((depth === 2 && tag === 'node') || (way && tag === 'nd' && lat !== undefined))
        streets.addNode(numberOf(tag === 'nd' ? ref : id), [numberOf(lon), numberOf(lat)]);
    },
    close(_tag, depth) {
      if (depth !== 2 || !way) return;
      const { id, tags, nodes } = way;
      streets.addWay(id, tags, () => nodes);
      way = undefined;
    },
  });
}
