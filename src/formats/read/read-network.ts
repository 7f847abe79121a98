/** From the bytes of a file to a checked network. */
import type { Format, ImportOptions, ImportReport } from '../../model/import.js';
import { indexNetwork } from '../../model/indexed-network.js';
import type { InputLimits } from '../../model/limits.js';
import type { Network } from '../../model/network.js';
import { crsName } from '../geometry/crs.js';
import { soundnessOf } from '../geometry/soundness.js';
import { refuseKnownText } from '../text/foreign.js';
import { InputFile } from '../text/input-file.js';
import type { FileContents, Reading } from '../text/table.js';
import { isWorkbook } from '../text/workbook.js';
import { rootTag } from '../text/xml.js';
import { type BuiltNetwork, buildNetwork } from './build.js';
import { looksLikeDimacs, readDimacs } from './dimacs.js';
import { readEdgeList } from './edge-list.js';
import { looksLikeEpanet, readEpanet } from './epanet.js';
import { looksLikeGeojson, readGeojson } from './geojson.js';
import { withGeometryColumn } from './geometry-column.js';
import { isGeopackage, readGeopackage } from './geopackage.js';
import { looksLikeGml, readGml } from './gml.js';
import { readGraphml } from './graphml.js';
import { readNative } from './native.js';
import { warnOfSimilarIds, withNodeFile } from './node-details.js';
import { looksLikeNodeLink, readNodeLink } from './node-link.js';
import { isOsm, readOsm } from './osm/index.js';
import { isShapefile, readShapefile } from './shapefile.js';
import { looksLikeTntp, readTntp } from './tntp.js';

export interface NetworkFiles {
  network: Uint8Array;
  /** Coordinates, labels or other fields of the nodes. */
  nodes?: Uint8Array;
}

export interface ImportedNetwork extends ImportReport {
  network: Network;
}

type Reader = readonly [
  format: Format,
  fits: (file: InputFile) => boolean,
  read: (file: InputFile, reading: Reading) => FileContents | BuiltNetwork,
];

/** The first that fits is taken. Binary formats come first, since asking for `text` refuses what is not text. */
const READERS: readonly Reader[] = [
  ['xlsx', ({ zip }) => isWorkbook(zip), readEdgeList],
  ['shapefile', isShapefile, readShapefile],
  ['geopackage', isGeopackage, readGeopackage],
  ['osm', isOsm, readOsm],
  ['geojson', (file) => file.isJson && looksLikeGeojson(file.json), ({ json }, reading) => readGeojson(json, reading)],
  [
    'node-link',
    (file) => file.isJson && looksLikeNodeLink(file.json),
    ({ json }, reading) => readNodeLink(json, reading),
  ],
  ['json', ({ isJson }) => isJson, readOwnJson],
  ['tntp', ({ text }) => looksLikeTntp(text), ({ text }, reading) => readTntp(text, reading)],
  ['graphml', ({ text }) => rootTag(text) === 'graphml', ({ text }, reading) => readGraphml(text, reading)],
  ['gml', ({ text }) => looksLikeGml(text), ({ text }, reading) => readGml(text, reading)],
  ['epanet', ({ text }) => looksLikeEpanet(text), ({ text }, reading) => readEpanet(text, reading)],
  ['dimacs', ({ text }) => looksLikeDimacs(text), ({ text }, reading) => readDimacs(text, reading)],
  ['csv', () => true, readEdgeList],
  ['matrix', () => false, readEdgeList],
];

function readOwnJson(file: InputFile, reading: Reading): BuiltNetwork {
  if (!reading.options.format) refuseKnownText(file.text);
  return readNative(file.json, reading);
}

export function readNetworkFiles(files: NetworkFiles, options: ImportOptions, limits: InputLimits): ImportedNetwork {
  const reading: Reading = { options, limits, warnings: [] };
  const { format, network: built, ...report } = readFile(new InputFile(files.network, reading), reading);
  const indexed = indexNetwork(built);
  const { nodeIds, nodeIndex, edgeCount } = indexed;
  if (format !== 'json') warnOfSimilarIds(nodeIndex, reading);
  const network = files.nodes ? withNodeFile(built, nodeIds, files.nodes, reading) : built;
  // The node file can give a node fields that make its id clash with an edge's.
  const soundness = soundnessOf(files.nodes ? indexNetwork(network) : indexed, reading.warnings);
  return { format, nodeCount: nodeIds.length, edgeCount, ...soundness, ...report, warnings: reading.warnings, network };
}

function readFile(file: InputFile, reading: Reading): BuiltNetwork & { format: Format } {
  const chosen = reading.options.format;
  const [format, , read] = READERS.find(([name, fits]) => (chosen ? name === chosen : fits(file))) as Reader;
  const found = read(file, reading);
  const contents = 'network' in found ? found : withGeometryColumn(found, reading);
  const built = 'network' in contents ? contents : buildNetwork(contents, reading);
  const crs = reading.options.crs ?? ('network' in contents ? undefined : contents.crs);
  if (crs) built.network.crs = crsName(crs);
  return { format: ('format' in contents && contents.format) || format, ...built };
}
