/** From the bytes of a file to a checked network. */
import type { Format, ImportOptions, ImportReport } from '../../model/import.js';
import { indexNetwork } from '../../model/indexed-network.js';
import { checkEdgeCount, type InputLimits } from '../../model/limits.js';
import type { Network } from '../../model/network.js';
import { readTable } from '../text/csv.js';
import { decodeFile } from '../text/encodings.js';
import { parseJson } from '../text/json.js';
import { type FileContents, plainName, type Reading } from '../text/table.js';
import { unpack } from '../text/unpack.js';
import { unreadable } from '../text/unreadable.js';
import { type BuiltNetwork, buildNetwork } from './build.js';
import { EDGE_COLUMNS } from './columns.js';
import { looksLikeDimacs, readDimacs } from './dimacs.js';
import { looksLikeGeojson, readGeojson } from './geojson.js';
import { readGraphml } from './graphml.js';
import { readNative } from './native.js';
import { warnOfSimilarIds, withNodeFile } from './node-details.js';
import { looksLikeTntp, readTntp } from './tntp.js';

export interface NetworkFiles {
  network: Uint8Array;
  /** Coordinates, labels or other fields of the nodes. */
  nodes?: Uint8Array;
}

export interface ImportedNetwork extends ImportReport {
  network: Network;
}

const TEXT_READERS = { tntp: readTntp, csv: readEdgeList, graphml: readGraphml, dimacs: readDimacs };

export function readNetworkFiles(files: NetworkFiles, options: ImportOptions, limits: InputLimits): ImportedNetwork {
  const reading: Reading = { options, limits, warnings: [] };
  const text = decodeFile(unpack(files.network, limits), options.encoding, reading.warnings);
  if (!/\S/.test(text)) throw unreadable('The file is empty.');
  const { format, network: built, ...report } = readAs(options.format ?? detect(text), text, reading);
  const { nodeIds, nodeIndex, edgeCount } = indexNetwork(built);
  if (format !== 'json') warnOfSimilarIds(nodeIndex, reading);
  const network = files.nodes ? withNodeFile(built, nodeIds, files.nodes, reading) : built;
  // The node file can give a node fields that make its id clash with an edge's.
  if (files.nodes) indexNetwork(network);
  return { format, nodeCount: nodeIds.length, edgeCount, ...report, warnings: reading.warnings, network };
}

function detect(text: string): Format {
  if (/^\s*(?:(?:\/\/|```).*\n\s*)?(?:\{\s*(?:["}]|$)|\[\s*[[\]{"])/.test(text)) return 'json';
  if (looksLikeTntp(text)) return 'tntp';
  if (/^\s*</.test(text)) return 'graphml';
  return looksLikeDimacs(text) ? 'dimacs' : 'csv';
}

function readAs(format: Format, text: string, reading: Reading): BuiltNetwork & { format: Format } {
  // Some systems save "ü" as two characters. JSON is left alone, as its ids are exact.
  if (format !== 'json' && format !== 'geojson')
    return { format, ...buildNetwork(TEXT_READERS[format](text.normalize(), reading), reading) };
  const value = parseJson(text, reading.limits);
  if ((reading.options.format ?? (looksLikeGeojson(value) ? 'geojson' : 'json')) === 'json')
    return { format: 'json', ...readNative(value, reading) };
  return { format: 'geojson', ...buildNetwork(readGeojson(value, reading), reading) };
}

function readEdgeList(text: string, reading: Reading): FileContents {
  const { options, limits } = reading;
  const needed = (['from', 'to'] as const).map((end) => (options[end] ? [plainName(options[end])] : EDGE_COLUMNS[end]));
  const shape = {
    needed,
    unnamed: ['from', 'to'],
    hasHeader: options.header,
    checkRowCount: (rows: number): void => checkEdgeCount(rows, limits),
  };
  return { edges: readTable(text, shape, reading) };
}
