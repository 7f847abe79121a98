/** What is added to a network's nodes after its edges are read, and what is suspicious about their ids. */
import { CordonError } from '../../model/errors.js';
import type { ReadonlyIdIndex } from '../../model/id-index.js';
import { checkNodeCount } from '../../model/limits.js';
import type { Network, NetworkNode } from '../../model/network.js';
import { count, quote } from '../../model/wording.js';
import { InputFile } from '../text/input-file.js';
import type { TableShape } from '../text/layout.js';
import type { Reading, Table } from '../text/table.js';
import { readNodes } from './build.js';
import { NODE_COLUMNS } from './columns.js';
import { looksLikeDimacs, readDimacsCoordinates } from './dimacs.js';
import { readGeojsonPoints } from './geojson.js';
import { NO_VALUE } from './python.js';

const LONGEST_COMPARED = 200;
/** A whole number, or a position: neither has another spelling. */
const IS_PLAIN = /^(?:[1-9]\d*|-?\d+\.\d{4,},-?[\d.]+|-?[\d.]+,-?\d+\.\d{4,})$/;

export function nodeShape({ limits }: Reading): TableShape {
  return {
    needed: [NODE_COLUMNS.id, Object.values(NODE_COLUMNS).slice(1).flat()],
    unnamed: ['id', 'x', 'y'],
    checkRowCount: (rows) => checkNodeCount(rows, limits),
  };
}

function nodeTable(bytes: Uint8Array, reading: Reading): Table {
  const file = new InputFile(bytes, { ...reading, options: { ...reading.options, layer: undefined } });
  if (file.isJson) return readGeojsonPoints(file.json, reading);
  if (!file.zip && looksLikeDimacs(file.text)) return readDimacsCoordinates(file.text, reading);
  const table = file.table(nodeShape(reading));
  // TNTP may join the semicolon to the last number of a row.
  for (const cells of table.rows) cells.push(cells.pop()?.replace(/(?<=\d);$/, ''));
  return table;
}

/** The file adds to the nodes that the network has; it brings no new ones. */
export function withNodeFile(
  network: Network,
  nodeIds: readonly string[],
  bytes: Uint8Array,
  reading: Reading,
): Network {
  let details: Map<string, NetworkNode>;
  try {
    details = readNodes(nodeTable(bytes, reading), () => nodeIds, reading);
  } catch (error) {
    if (!(error instanceof CordonError)) throw error;
    const detail = `In the node file: ${error.detail}`;
    throw new CordonError({ ...error.toJSON(), detail, errors: [{ pointer: '/nodes', detail }] });
  }
  const missing = nodeIds.filter((id) => !details.has(id));
  const extra = details.size - (nodeIds.length - missing.length);
  if (missing.length > 0) {
    reading.warnings.push({
      code: 'missing-coordinates',
      detail: `The node file lacks ${count(missing.length, 'node')} of the network, such as ${quote(missing[0])}.`,
    });
  }
  if (extra > 0)
    reading.warnings.push({
      code: 'unused-nodes',
      detail: `Left out for being on no edge: ${count(extra, 'node')} of the node file.`,
    });
  return { ...network, nodes: nodeIds.map((id, node) => ({ ...network.nodes?.[node], ...details.get(id), id })) };
}

/** Ids are kept exactly as written, so "007" and "7" are two nodes. That is often a spreadsheet's doing. */
export function warnOfSimilarIds(known: ReadonlyIdIndex, { warnings }: Reading): void {
  const rounded = known.ids.find((id) => /^\d[.,]\d+E\+\d\d$/.test(id));
  if (rounded)
    warnings.push({
      code: 'rounded-ids',
      detail: `The node ${quote(rounded)} looks like a long id that a spreadsheet rounded, which can merge nodes.`,
    });
  const blank = known.ids.find((id) => id === 'NA' || id === 'None' || NO_VALUE.test(id));
  if (blank)
    warnings.push({
      code: 'blank-ids',
      detail: `${quote(blank)} is read as one node. If it stands for an empty cell, it joins edges that do not meet; fill those cells in.`,
    });
  const spellings = new Map<string, string>();
  for (const id of known.ids) {
    if (id.length > LONGEST_COMPARED || IS_PLAIN.test(id)) continue;
    const plain = id
      .normalize()
      .toLowerCase()
      .replace(/\s+/g, ' ')
      // R writes 100000 as 1e+05.
      .replace(/^\d(?:\.\d+)?e\+\d\d$/, (all) => String(Number(all)))
      .replace(/^0*(\d+?)(?:[.,]0+)?$/, '$1')
      .replace(/^(\d{1,3})((?:[., ]\d{3})+)$/, (all) => all.replace(/\D/g, ''));
    if (plain === id) continue;
    const twin = known.has(plain) ? plain : spellings.get(plain);
    spellings.set(plain, id);
    if (twin === undefined) continue;
    warnings.push({
      code: 'similar-ids',
      detail: `${quote(id)} and ${quote(twin)} are read as two nodes. If they are one, spell them alike.`,
    });
    return;
  }
}
