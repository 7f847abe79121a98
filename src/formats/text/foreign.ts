/** Names the kinds of file that are not read, so that a refusal says what was sent and what to do with it. */
import { quoteAll } from '../../model/wording.js';
import { unreadable } from './unreadable.js';

const AS_TABLE = 'Save the table as xlsx or CSV';
const AS_MAP = 'Export the lines as GeoPackage or GeoJSON';
const AS_GRAPH = 'Export the graph as GraphML';
const UNPACK = 'Unpack it, or pack it with gzip or ZIP';
const NO_DATA = 'Export the data behind it as a table or a map layer';

type Kind = readonly [sign: RegExp, what: string, advice: string];

/** By the first bytes, in hexadecimal. */
const BY_SIGNATURE: readonly Kind[] = [
  [/^d0cf11e0/, 'an old Office file (.xls, .doc), or a workbook with a password', `${AS_TABLE}, without a password`],
  [/^504b0304/, 'a workbook or a ZIP archive', 'Unpack it'],
  [/^1f8b08/, 'a gzip file inside another archive', 'Unpack it'],
  [/^0000270a/, 'one part of a shapefile', 'Put its .shp, .dbf and .prj files into one ZIP archive'],
  [/^(?:03|30|83|8b)..0[1-9a-c][01].{7}00/, 'a dBASE table (.dbf)', `Zip it with its .shp file. Or: ${AS_TABLE}`],
  [/^53514c69746520666f726d6174/, 'an SQLite database', AS_TABLE],
  [/^.{8}5374616e6461726420(?:4a6574|414345)/, 'an Access database', AS_TABLE],
  [/^504152311[59]/, 'a Parquet file', AS_TABLE],
  [/^4152524f573100/, 'an Arrow or Feather file', AS_TABLE],
  [/^89484446/, 'an HDF5 or OMX file', AS_TABLE],
  [/^934e554d5059/, 'a NumPy array', AS_TABLE],
  [/^4d41544c414220.{6}204d4154/, 'a MATLAB file', AS_TABLE],
  [/^(?:5244[5841]3[23]0a|580a0000)/, 'an R data file', AS_TABLE],
  [/^800[2-5]/, 'a Python pickle', 'Write the graph as GraphML'],
  [/^66676203/, 'a FlatGeobuf file', AS_MAP],
  [/^414331303[0-3]3.00/, 'an AutoCAD drawing', AS_MAP],
  [/^255044462d/, 'a PDF document', NO_DATA],
  [/^7b5c727466/, 'an RTF document', AS_TABLE],
  [/^(?:89504e47|ffd8ff|474946383[79]61|49492a00|4d4d002a|52494646.{8}57454250)/, 'an image', NO_DATA],
  [/^425a683.314159/, 'a bzip2 file', UNPACK],
  [/^fd377a585a/, 'an xz file', UNPACK],
  [/^28b52ffd/, 'a Zstandard file', UNPACK],
  [/^377abcaf/, 'a 7-Zip archive', UNPACK],
  [/^526172211a/, 'a RAR archive', UNPACK],
  [/^.{514}7573746172(?:00|202000)/, 'a tar archive', UNPACK],
  [/^(?:7f454c46|4d5a9000)/, 'a program', 'Choose the file with the data'],
];

/** By the names in the archive, one a line. */
const BY_CONTENTS: readonly Kind[] = [
  [/^xl\/workbook\.xml$/m, 'an xlsx workbook', 'Leave out "format"'],
  [/^xl\/workbook\.bin$/m, 'a binary workbook (.xlsb)', AS_TABLE],
  [/^content\.xml$/m, 'an OpenDocument file, such as .ods', AS_TABLE],
  [/^Index\/.*\.iwa$/m, 'a Numbers or Pages document', AS_TABLE],
  [/^(?:word|ppt)\//m, 'a Word or PowerPoint document', AS_TABLE],
  [/\.kml$/im, 'a KMZ file', AS_MAP],
  [/\.gdbtable$/im, 'a file geodatabase', AS_MAP],
  [/\.qgs$/im, 'a QGIS project, which only points to its layers', AS_MAP],
  [/\bstop_times\.txt$/m, 'a GTFS timetable', 'Use it for a transit game'],
];

/** By the start of the text. */
const BY_TEXT: readonly Kind[] = [
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer to a file', 'Download the file itself'],
  [/^(?:<!--.*?-->\s*)?<(?:!doctype html|html|table)\b/is, 'a web page', `Download the file itself. Or: ${AS_TABLE}`],
  [/^<.*<(?:\w+:)?Workbook\b/s, 'a workbook in the XML of Excel 2003', AS_TABLE],
  [/^<.*<gexf\b|^<gexf\b/s, 'a GEXF file', AS_GRAPH],
  [/^(?:<.*)?<(?:kml|gpx)\b/s, 'a KML or GPX file', AS_MAP],
  [/^<.*opengis\.net\/gml/s, 'Geography Markup Language, not the graph format of the same initials', AS_MAP],
  [/^(?:<.*)?<svg\b/s, 'an image', NO_DATA],
  [/^<(?:\?xml|!--|[a-z][\w:.-]*(?:\s+[\w:.-]+=|>\s*<))/i, 'an XML document of another kind', AS_TABLE],
  [/^%%MatrixMarket/i, 'a Matrix Market file', 'Remove its first lines, up to and with the line of sizes'],
  [/^\*(?:vertices|network)\b/im, 'a Pajek file', AS_GRAPH],
  [/^(?:strict\s+)?(?:di)?graph\b[^\n{,;]*\s?\{/im, 'a Graphviz file', AS_GRAPH],
  [/^dl\s+n\s*=|^nodedef>/i, 'a UCINET or GDF file', AS_GRAPH],
  [/^#.*\n# GMT \w{3} /, "NetworkX's adjacency list", AS_GRAPH],
  [/^[nw]-?\d+ v\d+ d[VD] /, 'OpenStreetMap data as OPL', 'Convert it to PBF with "osmium cat"'],
  [/^\(\d+, \d+\) \(\d+, \d+\)/, 'a list of nodes with spaces in their names', 'Write it with delimiter=";"'],
  [/^[^{\s]\{\s*"type"\s*:\s*"Feature"/, 'a GeoJSON sequence', AS_MAP],
  [/^\$VISION/, 'a Visum file', AS_MAP],
  [/^0\s+SECTION\s+2\s/, 'a DXF drawing', AS_MAP],
  [/^(?:CREATE TABLE|INSERT INTO) /m, 'an SQL script', AS_TABLE],
  [/^BEGIN:VCALENDAR/, 'a calendar', AS_TABLE],
  [/^\{.*"type"\s*:\s*"Topology"/s, 'TopoJSON', AS_MAP],
  [/^\{.*"multigraph"\s*:/s, "NetworkX's adjacency JSON", 'Write it with node_link_data'],
  [/^\{.*"esriGeometry/s, "Esri's JSON", 'Ask the service for f=geojson'],
  [/^\{.*"generator"\s*:\s*"Overpass/s, "Overpass's own JSON", 'Ask for [out:xml], or export GeoJSON'],
];

export function refuseKnownText(text: string): void {
  refuseKnown(BY_TEXT, text.trimStart().slice(0, 2048));
}

function refuseKnown(kinds: readonly Kind[], sample: string): void {
  const [, what, advice] = kinds.find(([sign]) => sign.test(sample)) ?? [];
  if (what) throw unreadable(`This is ${what}, which is not read here. ${advice}.`);
}

export function refuseKnownBinary(buffer: Buffer): void {
  refuseKnown(BY_SIGNATURE, buffer.toString('hex', 0, 270));
}

export function refuseArchive(names: readonly string[]): never {
  refuseKnown(BY_CONTENTS, names.join('\n'));
  const contents = names.length === 0 ? 'nothing' : quoteAll(names);
  throw unreadable(`This is a ZIP archive that holds ${contents}. Unpack it, and send the file that is meant.`);
}
