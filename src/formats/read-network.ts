/** From the bytes of a file to a checked network. */
import type { Format, ImportOptions, ImportReport } from '../model/import.js';
import { indexNetwork } from '../model/indexed-network.js';
import type { InputLimits } from '../model/limits.js';
import type { Network } from '../model/network.js';
import { buildNetwork } from './build.js';
import { parseJson } from './json.js';
import { readNative } from './native.js';
import type { Reading } from './table.js';
import { decodeFile } from './text.js';
import { looksLikeTntp, readTntp } from './tntp.js';
import { unreadable } from './unreadable.js';

export interface NetworkFiles {
  network: Uint8Array;
}

export interface ImportedNetwork extends ImportReport {
  network: Network;
}

export function readNetworkFiles(files: NetworkFiles, options: ImportOptions, limits: InputLimits): ImportedNetwork {
  const reading: Reading = { options, limits, warnings: [] };
  const text = decodeFile(files.network, options.encoding, reading.warnings);
  if (text.trim() === '') throw unreadable('The file is empty.');
  const format: Format = options.format ?? (looksLikeTntp(text) ? 'tntp' : 'json');
  const { network, mapping, columns } =
    format === 'json' ? readNative(parseJson(text, limits), reading) : buildNetwork(readTntp(text, reading), reading);
  const { nodeIds, edgeCount } = indexNetwork(network);
  return { format, nodeCount: nodeIds.length, edgeCount, mapping, columns, warnings: reading.warnings, network };
}
