import { PbfWriter } from 'pbf';
import { expect, test } from 'vitest';
import { readNetworkFiles } from '#dist/formats/read/read-network.js';
import { CordonError, readNetwork } from '#dist/index.js';
import { NO_LIMITS } from '#dist/model/limits.js';
import {
  geojsonOf,
  geopackageOf,
  osmPbfOf,
  osmXmlOf,
  pbfBlock,
  shapefileOf,
  shapefileParts,
  wktOf,
} from '../../bench/map-files.js';
import { street, warningOf } from '../support/maps.js';
import { forAll, list, whole } from '../support/property.js';
import { zipOf } from '../support/workbooks.js';

const TOWN = [
  street('0 0 5, 100 0 5, 150 20 5, 200 0 5', { name: 'Hauptstraße', cost: '2.5' }),
  street('100 0 5, 100 90 5', { name: 'Mill Lane', cost: '1', oneway: '-1' }),
  street('150 -50 5, 150 20 12, 150 90 5', { name: 'Bridge', cost: '3' }),
];
const road = (text, tags) => street(text, { highway: 'residential', ...tags });
const ROADS = [
  road('0 0, 500 0, 1000 0', { name: 'High Street', maxspeed: '60' }),
  road('500 0, 500 300, 500 500', { oneway: '-1', ref: 'B7' }),
  road('1000 0, 1050 50, 1000 100, 950 50, 1000 0', { junction: 'roundabout' }),
  road('1000 100, 1000 900', { highway: 'motorway' }),
  road('0 0, 0 500', { highway: 'footway' }),
  road('0 0, 0 -500', { access: 'private' }),
  street('0 0, 5 5, 5 0, 0 0', { building: 'yes' }),
];
const SMALL = { ...NO_LIMITS, bodyBytes: 2 ** 20, edges: 1000 };
const readWithin = (file) => readNetworkFiles({ network: Buffer.from(file) }, {}, SMALL);

test.each([
  ['shapefile', shapefileOf(TOWN)],
  ['geopackage', geopackageOf({ roads: TOWN })],
  ['csv', wktOf(TOWN)],
])('%s gives the network that GeoJSON gives', (format, file) => {
  const [read, expected] = [readNetwork(file), readNetwork(geojsonOf(TOWN))];
  expect([read.format, read.edgeCount, read.parts]).toEqual([format, 4, 2]);
  expect({ ...read.network, crs: undefined }).toEqual(expected.network);
});

test('a shapefile keeps its system and code page, and loses its deleted records', () => {
  const parts = shapefileParts(TOWN, 'maps/roads', 'latin1');
  const table = parts['maps/roads.dbf'];
  table[table.length - table.readUInt16LE(10)] = '*'.charCodeAt(0);
  const prj = 'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984"]]';
  const { network } = readNetwork(zipOf({ ...parts, 'maps/roads.CPG': '1252', 'maps/roads.prj': prj }));
  expect([network.crs, network.edges.map(({ label }) => label)]).toEqual([
    'EPSG:4326',
    ['Hauptstraße', 'Hauptstraße', 'Mill Lane'],
  ]);
});

test('a name that its field cuts within a letter keeps its other letters', () => {
  expect(readNetwork(shapefileOf([street('0 0, 9 0', { name: 'Οδός Ερμού' })])).network.edges[0].label).toBe(
    'Οδός Ερμ',
  );
});

test.each([
  ['shapefile', zipOf({ ...shapefileParts(TOWN), ...shapefileParts(TOWN.slice(2), 'rails') })],
  ['geopackage', geopackageOf({ roads: TOWN, rails: TOWN.slice(2) })],
])('a %s with two layers of lines lists them', (_format, file) => {
  expect(() => readNetwork(file)).toThrow(/one of "roads", "rails"/);
  expect(() => readNetwork(file, { layer: 'rail' })).toThrow(/Did you mean "rails"/);
  expect(readNetwork(file, { layer: 'rails' }).edgeCount).toBe(1);
});

test('a GeoPackage is read across pages, with columns that were added later', () => {
  const long = Array.from({ length: 200 }, (_, i) => `${i} ${-9 - (i % 2)}`).join();
  const streets = [
    street(long, { name: 'Long' }),
    ...Array.from({ length: 300 }, (_, i) => street(`${i} 0, ${i + 1} 0`)),
  ];
  const sql = `ALTER TABLE roads ADD capacity REAL DEFAULT 7.5; ALTER TABLE roads ADD id INTEGER;
    UPDATE roads SET id = 9007199254740993 WHERE fid = 1; DELETE FROM roads WHERE fid = 9`;
  const { network, edgeCount } = readNetwork(geopackageOf({ roads: streets }, sql));
  expect([edgeCount, network.edges[0].id, network.edges[299].capacity]).toEqual([300, '9007199254740993', 7.5]);
  expect(network.edges[0].path).toEqual(streets[0].points.slice(1, -1));
});

test.each([
  ['WKT\n"MULTILINESTRING ((0 0, 1 0), (1 0, 1 1))"\n"LINESTRING EMPTY"\n', ['0,0->1,0', '1,0->1,1']],
  ['name|geom\na|SRID=4326;LINESTRING(0 0,1 0)\n', ['0,0->1,0']],
  ['name;wkt;cost\na;LINESTRING(0.125 0,1.125 0);1,5\n', ['0.125,0->1.125,0']],
  [
    'id,geometry\n,"LINESTRING M (0 0 0, 1 0 99)"\n,"LINESTRING M (1 0 0, 2 0 9)"\nport,POINT (1 0)\n',
    ['0,0->port', 'port->2,0'],
  ],
  ['geom\n"COMPOUNDCURVE ((0 0, 1 0), CIRCULARSTRING (1 0, 2 1, 3 0))"\n', ['0,0->3,0']],
  [`id,the_geom\n,0102000020E610000002000000${'0'.repeat(32)}000000000000F03F${'0'.repeat(16)}\n`, ['0,0->1,0']],
  ['from,to,shape\na,b,"LINESTRING (0 0, 1 0)"\nb,c,"LINESTRING (1 0, 2"\n', ['a->b', 'b->c']],
])('%j is a table of lines', (text, edges) => {
  const { network } = readNetwork(text);
  expect(network.edges.map(({ from, to }) => `${from}->${to}`)).toEqual(edges);
  for (const { id, x, y } of network.nodes) if (id.includes(',')) expect(`${x},${y}`).toBe(id);
});

test("OSMnx's GraphML keeps its bends, from each edge's start to its end", () => {
  const node = (id, x) => `<node id="${id}"><data key="x">${x}</data><data key="y">0</data></node>`;
  const edge = '<edge source="b" target="a"><data key="geometry">LINESTRING (0 0, 1 1, 2 1, 3 0)</data></edge>';
  const { network } = readNetwork(
    `<graphml><graph edgedefault="undirected">${node('a', 0)}${node('b', 3)}${edge}</graph></graphml>`,
  );
  expect(`${network.edges[0].path}`).toBe('2,1,1,1');
});

test.each([
  ['XML', osmXmlOf(ROADS)],
  ['PBF', osmPbfOf(ROADS)],
])('OpenStreetMap in %s is read for driving and for walking', (_name, file) => {
  const summary = ({ network }) =>
    network.edges.map(
      ({ id, from, to, directed, label = '', cost }) =>
        `${id} ${from}${directed ? '>' : '-'}${to} ${label} ${cost.toFixed(1)}`,
    );
  const driving = readNetwork(file);
  expect(summary(driving)).toEqual([
    'w1/1 1-2 High Street 0.5',
    'w1/2 2-3 High Street 0.5',
    'w2 5>2 B7 1.0',
    'w3/1 3>7  0.3',
    'w3/2 7>3  0.3',
    'w4 7>9  0.4',
  ]);
  expect(warningOf(driving, 'ways-skipped')).toMatch(/highway=footway \(1\), access=private \(1\)/);
  expect(summary(readNetwork(file, { travel: 'walk' })).slice(2)).toEqual([
    'w2 2-5 B7 6.0',
    'w3 3-3  3.4',
    'w5 1-10  6.0',
  ]);
});

test('a way stops where its nodes are missing or deleted', () => {
  const text = osmXmlOf([road('0 0, 9 0, 20 0, 30 0, 40 0')]).replace('id="3"', 'id="3" action="delete"');
  const read = readNetwork(text);
  expect([read.network.edges.map(({ from, to }) => from + to), warningOf(read, 'ways-cut')]).toEqual([
    ['12', '45'],
    expect.any(String),
  ]);
});

test.each([
  [/lacks "roads.dbf"/, zipOf({ 'roads.shp': shapefileParts(TOWN)['roads.shp'], 'roads.prj': '' })],
  [/3 shapes but 2 rows/, zipOf({ ...shapefileParts(TOWN), 'roads.dbf': shapefileParts(TOWN.slice(1))['roads.dbf'] })],
  [/GeoPackage is damaged or cut off/, geopackageOf({ roads: TOWN }).subarray(0, -512)],
  [
    /If it is a view/,
    geopackageOf({ roads: TOWN }, 'ALTER TABLE roads RENAME TO r; CREATE VIEW roads AS SELECT * FROM r'),
  ],
  [/PBF file is damaged or cut off/, osmPbfOf(ROADS).subarray(0, -9)],
  [/ways but not their nodes/, osmXmlOf(ROADS).replace(/<node.*/g, '')],
  [/Overpass left a remark/, osmXmlOf(ROADS).replace('</osm>', '<remark>timed out</remark></osm>')],
  [/line 3.*not a whole geometry/, 'WKT,a\n"LINESTRING (0 0, 1 0)",1\n"LINESTRING (1 0, 2",1\n'],
  [/unpacked size/, Buffer.concat([osmPbfOf(ROADS), pbfBlock('OSMData', Buffer.alloc(2 ** 21))])],
  [/number of positions/, `WKT,a\n"LINESTRING (${'0 0,'.repeat(40_000)}1 1)",1\n`],
  [/number of edges/, `WKT,a\n"LINESTRING (${'0 0,1 1,'.repeat(600)}2 2)",1\n`],
  [
    /on top of each other/,
    geojsonOf(Array.from({ length: 999 }, (_, i) => street(`${i / 10_000} 0, 9 ${i / 10_000}`))),
  ],
  [/text of all edges/, geojsonOf([street(`${'0 0, 9 0,'.repeat(99)}9 9`, { name: 'a'.repeat(20_000) })])],
  [/number of edges/, shapefileOf(Array(1001).fill(TOWN[0]))],
  [/number of edges/, geopackageOf({ roads: Array(1001).fill(TOWN[0]) })],
  [/number of edges/, osmPbfOf(Array(1001).fill(ROADS[0]))],
])('refused with %s', (cause, file) => expect(() => readWithin(file)).toThrow(cause));

const { 'roads.shp': shapes, 'roads.dbf': attributes } = shapefileParts(TOWN);
test.each([
  ['GeoJSON', geojsonOf([...TOWN, street('0 0', { id: 'port' })])],
  ['WKT', wktOf(TOWN)],
  ['OSM XML', osmXmlOf(ROADS)],
  ['OSM PBF', osmPbfOf(ROADS, false)],
  ['GeoPackage', geopackageOf({ roads: TOWN })],
  ['.shp', shapes, (bytes) => zipOf({ 'a.shp': bytes, 'a.dbf': attributes })],
  ['.dbf', attributes, (bytes) => zipOf({ 'a.shp': shapes, 'a.dbf': bytes })],
])('%s with changed bytes gives a network or a clear refusal', async (_name, file, packed = (bytes) => bytes) => {
  const original = Buffer.from(file);
  await forAll(list(list(whole(0, 2 ** 20), 3), 1, 3), 300, (changes) => {
    const bytes = Buffer.from(original);
    for (const [at, value, kind] of changes)
      bytes[at % bytes.length] = [value, bytes[value % bytes.length], bytes[at % bytes.length] + 1, 255][kind % 4];
    let read: ReturnType<typeof readNetwork>;
    try {
      read = readWithin(packed(bytes));
    } catch (error) {
      if (!(error instanceof CordonError)) throw error;
      expect(error.detail).not.toMatch(/undefined|\[object/);
      return;
    }
    expect(readNetwork(JSON.stringify(read.network)).edgeCount).toBe(read.edgeCount);
  });
});

test('names that a shapefile cut short keep their meaning', () => {
  const tags = { length: '100', travel_tim: '2', bidirectio: 'no', inspectabl: 'no', street_nam: 'Quay' };
  const file = shapefileOf([street('0 0, 100 0', tags)]);
  expect(readNetwork(file).network.edges).toMatchObject([
    { cost: 2, directed: true, inspectable: false, label: 'Quay' },
  ]);
  for (const cost of ['travel_tim', 'travel_time']) expect(readNetwork(file, { cost }).mapping.cost).toBe('travel_tim');
});

test("pgRouting's costs in degrees become metres, and still close a direction", () => {
  const [east, north] = [100 / 71_474.7, 100 / 111_195];
  const streets = [
    street('0 0, 100 0', { source: '1', target: '2', cost: `${east}`, reverse_cost: `${east}` }),
    street('100 0, 100 100', { source: '2', target: '3', cost: `${-north}`, reverse_cost: `${north}` }),
  ];
  const { edges } = readNetwork(wktOf(streets)).network;
  expect(edges).toMatchObject([
    { from: '1', to: '2', cost: expect.closeTo(100, 1), directed: false },
    { from: '3', to: '2', cost: expect.closeTo(100, 1) },
  ]);
});

test.each([
  ['[ "Quay", "Ring" ]', 'Quay / Ring'],
  ['(2:Quay,Ring)', 'Quay / Ring'],
  ['<Null>', undefined],
  ['Nan', 'Nan'],
])('the name %s is read as %s', (name, label) => {
  expect(readNetwork(geojsonOf([street('0 0, 9 0', { name })])).network.edges[0].label).toBe(label);
});

test('a PBF file may have the positions in its ways', () => {
  const writer = new PbfWriter();
  const nested = (field, write) => writer.writeMessage(field, write, undefined);
  nested(1, () => {
    for (const text of ['', 'highway', 'primary']) writer.writeStringField(1, text);
  });
  nested(2, () =>
    nested(3, () => {
      writer.writeVarintField(1, 7);
      writer.writePackedVarint(2, [1]);
      writer.writePackedVarint(3, [2]);
      writer.writePackedSVarint(8, [1, 1]);
      writer.writePackedSVarint(9, [5e8, 0]);
      writer.writePackedSVarint(10, [1e8, 1e4]);
    }),
  );
  const file = Buffer.concat([osmPbfOf([]), pbfBlock('OSMData', writer.finish())]);
  expect(readNetwork(file).network.nodes).toEqual([
    { id: '1', x: 10, y: 50 },
    { id: '2', x: 10.001, y: 50 },
  ]);
});

test('ids far above 32 bits, in any order, join their ways', () => {
  const idOf = (i) => 2 ** 32 * (1 + (i % 7)) + 8 * i;
  const nodes = Array.from({ length: 3000 }, (_, i) => `<node id="${idOf(i)}" lat="50" lon="${i / 1000}"/>`);
  const ways = nodes
    .slice(1)
    .map(
      (_, i) =>
        `<way id="${idOf(i)}"><nd ref="${idOf(i)}"/><nd ref="${idOf(i + 1)}"/><tag k="highway" v="road"/></way>`,
    );
  const read = readNetwork(`<osm>${ways.join('')}${nodes.toReversed().join('')}</osm>`);
  expect(read).toMatchObject({ nodeCount: 3000, edgeCount: 2999, parts: 1 });
});

test('short rows under a wide header with other tags stop at the limit on cells', () => {
  const header = ['from', 'to', 'other_tags', ...Array.from({ length: 900 }, (_, i) => `c${i}`)];
  expect(() => readWithin(`${header}\n${'a,b\n'.repeat(900)}`)).toThrow(/number of cells/);
});
