/** Reading a network file, and one ten times as large. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { readNetwork } from '#dist/index.js';
import { geojsonOf, geopackageOf, osmPbfOf, osmXmlOf, type Street, shapefileOf, wktOf } from './map-files.js';
import { type Inputs, isolated, range, table } from './tools.js';

const EDGES = 50_000;

type Row = [from: number, to: number, capacity: number, cost: number];

const lines = (rows: Row[], line: (row: Row) => string): string => rows.map(line).join('\n');
const nodesOf = (rows: Row[]): number[] => [...new Set(rows.flatMap((row) => row.slice(0, 2)))];

function workbook(rows: Row[]): Uint8Array {
  const header = ['from', 'to', 'capacity', 'cost'].map((name) => `<c t="str"><v>${name}</v></c>`);
  const body = rows.map((row, i) => row.map((cell, j) => `<c r="${'ABCD'[j]}${i + 2}"><v>${cell}</v></c>`));
  const sheet = [header, ...body].map((cells, i) => `<row r="${i + 1}">${cells.join('')}</row>`).join('');
  return zipSync(
    {
      'xl/workbook.xml': Buffer.from('<workbook><sheet name="Roads" r:id="s"/></workbook>'),
      'xl/_rels/workbook.xml.rels': Buffer.from('<Relationship Id="s" Type="worksheet" Target="s.xml"/>'),
      'xl/s.xml': Buffer.from(`<worksheet><sheetData>${sheet}</sheetData></worksheet>`),
    },
    { level: 1 },
  );
}

/** Blocks of about 100 m, each street with a name and one bend. */
function streetGrid(count: number): Street[] {
  const side = Math.ceil(Math.sqrt(count / 2));
  return range(count).map((i): Street => {
    const [column, row] = [(i >> 1) % side, Math.floor((i >> 1) / side)];
    const at = (east: number, north: number): number[] => [
      (100_000 + 10 * column + east) / 1e4,
      (500_000 + 10 * row + north) / 1e4,
    ];
    const points = i % 2 ? [at(0, 0), at(5, 1), at(10, 0)] : [at(0, 0), at(1, 5), at(0, 10)];
    return { points, tags: { highway: 'residential', name: i % 2 ? `Street ${row}` : `Avenue ${column}` } };
  });
}

const WRITERS: Record<string, (rows: Row[]) => string | Uint8Array> = {
  csv: (rows) => `from,to,capacity,cost\n${lines(rows, (row) => row.join())}\n`,
  tntp: (rows) =>
    `<NUMBER OF LINKS> ${rows.length}\n<END OF METADATA>\n${lines(rows, (row) => `\t${row.join('\t')}\t${row[3]}\t;`)}\n`,
  dimacs: (rows) =>
    `p min ${rows.length} ${rows.length}\n${lines(rows, ([u, v, capacity, cost]) => `a ${u} ${v} 0 ${capacity} ${cost}`)}\n`,
  graphml: (rows) =>
    `<graphml><key id="c" attr.name="cost"/><graph>\n${lines(rows, ([u, v, , cost]) => `<edge source="${u}" target="${v}"><data key="c">${cost}</data></edge>`)}</graph></graphml>`,
  gml: (rows) =>
    `graph [\n${nodesOf(rows)
      .map((id) => `node [ id ${id} ]\n`)
      .join('')}${lines(rows, ([u, v, , cost]) => `edge [ source ${u} target ${v} weight ${cost} ]`)}\n]\n`,
  epanet: (rows) =>
    `[JUNCTIONS]\n${nodesOf(rows).join(' 0\n')} 0\n[PIPES]\n${lines(rows, ([u, v, width, length]) => `${u}-${v} ${u} ${v} ${length} ${width} 100`)}\n[END]\n`,
  'node-link': (rows) =>
    JSON.stringify({
      nodes: nodesOf(rows).map((id) => ({ id })),
      links: rows.map(([source, target, capacity, weight]) => ({ source, target, capacity, weight })),
    }),
  'networkx edges': (rows) =>
    lines(rows, ([u, v, capacity, cost]) => `${u} ${v} {'capacity': ${capacity}, 'weight': ${cost}}`),
  matrix: (rows) => {
    const side = range(Math.ceil(Math.sqrt(rows.length)));
    return side.map((u) => `${side.map((v) => (u === v ? 0 : 1 + ((u + 2 * v) % 97)))}\n`).join('');
  },
  xlsx: workbook,
  'csv, both ways': (rows) =>
    `u,v,oneway,length\n${lines(rows.slice(0, rows.length / 2), ([u, v, length]) => `${u},${v},no,${length}\n${v},${u},no,${length}`)}\n`,
  geojson: (rows) => geojsonOf(streetGrid(rows.length)),
  wkt: (rows) => wktOf(streetGrid(rows.length)),
  shapefile: (rows) => shapefileOf(streetGrid(rows.length)),
  geopackage: (rows) => geopackageOf({ roads: streetGrid(rows.length) }),
  'osm xml': (rows) => osmXmlOf(streetGrid(rows.length)),
  'osm pbf': (rows) => osmPbfOf(streetGrid(rows.length)),
};

interface Measurement {
  seconds: number;
  before: number;
}

export function measure(path: string): Measurement {
  const before = process.memoryUsage.rss() / 2 ** 20;
  const start = process.cpuUsage();
  readNetwork(readFileSync(path));
  const { user, system } = process.cpuUsage(start);
  return { seconds: (user + system) / 1e6, before };
}

export async function files({ only = '' }: Inputs): Promise<void> {
  const row = table(
    'Reading 50,000 and 500,000 edges',
    'Format',
    'CPU seconds',
    'Ten times as large',
    'Growth',
    'Added MB',
    'Ten times as large',
    'Growth',
  );
  const folder = mkdtempSync(join(tmpdir(), 'cordon-bench-'));
  for (const [format, write] of Object.entries(WRITERS).filter(([name]) => name.includes(only))) {
    const found: { seconds: number; added: number }[] = [];
    for (const count of [EDGES, 10 * EDGES]) {
      const rows = range(count).map(
        (i): Row => [1 + (i >> 2), 2 + (i >> 2) + 7 * (i % 4), 100 + (i % 900), (i % 97) / 10],
      );
      writeFileSync(join(folder, format), write(rows));
      const { seconds, before, megabytes } = await isolated<Measurement>(
        import.meta.url,
        'measure',
        join(folder, format),
      );
      found.push({ seconds, added: megabytes - before });
    }
    const [small, large] = found;
    row(
      format,
      small.seconds,
      large.seconds,
      large.seconds / small.seconds,
      small.added,
      large.added,
      large.added / small.added,
    );
  }
  rmSync(folder, { recursive: true });
}
