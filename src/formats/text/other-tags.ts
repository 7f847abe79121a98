/** GDAL packs the OpenStreetMap tags that have no column into one cell: "oneway"=>"yes","lanes"=>"2", or JSON. */
import { type Cell, plainName, type Table } from './table.js';

/** A shapefile's text has at most 254 bytes, and a character may take several. */
const [SHORTEST_CUT, LONGEST_CUT] = [80, 254];

export function tagsColumn({ columns }: Table): number {
  return columns.findIndex((name) => ['othertags', 'alltags'].includes(plainName(name)));
}

export function tagReader(key: string): (tags: Cell) => Cell {
  const pattern = new RegExp(`"${key}"\\s*(?:=>|:)\\s*"([^"]*)"`);
  return (tags) => (tags === undefined ? undefined : pattern.exec(tags)?.[1]);
}

export function isCutOff(tags: Cell): boolean {
  if (tags === undefined || tags.length < SHORTEST_CUT || tags.length > LONGEST_CUT) return false;
  return tags.length === LONGEST_CUT || !/"\s*(?:=>|:)\s*"(?:[^"\\]|\\.)*"\s*\}?$/.test(tags);
}
