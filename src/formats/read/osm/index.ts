/** OpenStreetMap data, in XML or PBF. Ways join where they share a node, so a bridge never joins the road below. */
import { unlessDamaged } from '../../binary/damaged.js';
import { asBuffer } from '../../text/encodings.js';
import type { InputFile } from '../../text/input-file.js';
import type { FileContents, Reading } from '../../text/table.js';
import { rootTag } from '../../text/xml.js';
import { isOsmPbf, readOsmPbf } from './pbf.js';
import { Streets } from './streets.js';
import { readOsmXml } from './xml.js';

export function isOsm(file: InputFile): boolean {
  return isOsmPbf(asBuffer(file.bytes)) || (!file.zip && rootTag(file.text) === 'osm');
}

export function readOsm(file: InputFile, reading: Reading): FileContents {
  const streets = new Streets(reading);
  const bytes = asBuffer(file.bytes);
  if (isOsmPbf(bytes)) unlessDamaged('The PBF file', () => readOsmPbf(bytes, streets, reading.limits));
  else readOsmXml(file.text, streets, reading.limits);
  return streets.contents();
}
