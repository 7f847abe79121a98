import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readNetwork } from '../../src/index.js';
import { exampleFile } from '../support/server.js';

const fixture = (name) => readFileSync(`test/fixtures/${name}`, 'utf8');
const tntp = readFileSync(exampleFile('river-town.tntp'), 'utf8');

describe('TNTP', () => {
  test('has capacity and time in its third and fifth columns, and zones that cannot be passed', () => {
    const { format, nodeCount, edgeCount, network } = readNetwork(tntp);
    expect([format, nodeCount, edgeCount]).toEqual(['tntp', 8, 20]);
    expect(network.edges[3]).toEqual({ from: '3', to: '4', capacity: 1800, cost: 2 });
    expect(network.nodes).toEqual([
      { id: '1', through: false },
      { id: '2', through: false },
    ]);
  });

  test.each([
    ['spaces', tntp.replaceAll('\t', '  ')],
    ['no semicolons', tntp.replaceAll(';', '')],
    ['joined semicolons', tntp.replaceAll('\t;', ';')],
    ['no header', tntp.replace(/^~.*\n/gm, '')],
    ['exponents', tntp.replaceAll('4000', '4e+003')],
    ['text after the metadata', tntp.replace('METADATA>', 'METADATA> ~ Init node')],
  ])('with %s is the same network', (_name, text) => {
    expect(readNetwork(text).network).toEqual(readNetwork(tntp).network);
  });

  test('an empty cell does not shift the others', () => {
    expect(readNetwork(tntp.replace('\t1800\t1.2', '\t\t1.2')).network.edges[3]).toEqual({
      from: '3',
      to: '4',
      cost: 2,
    });
  });

  test.each(['Node\tX\tY\t;\n1\t-96.5\t43.6\t;\n', 'node X Y ;\n1 -96.5 43.6;\n', 'p aux sp co 1\nv 1 -96.5 43.6\n'])(
    'takes the node file %j',
    (nodes) => {
      expect(readNetwork(tntp, { nodes }).network.nodes[0]).toEqual({ id: '1', through: false, x: -96.5, y: 43.6 });
    },
  );
});

test('GraphML keeps coordinates, defaults, directions and keys that share a name', () => {
  expect(readNetwork(fixture('border.graphml')).network).toEqual({
    directed: false,
    nodes: [{ id: 'Zürich', x: 8.54, y: 47.37 }, { id: '007' }, { id: 'Basel', x: 7.59, y: 47.56 }],
    edges: [
      { from: 'Zürich', to: '007', label: 'Rhein & Aare', capacity: 2500.5 },
      { from: '007', to: 'Basel', capacity: 800, directed: true },
      { from: '007', to: 'Basel', capacity: 12000 },
    ],
  });
});

test('GeoJSON lines are split where they share a vertex, and share their cost by length', () => {
  const { network, format } = readNetwork(fixture('crossing.geojson'));
  expect([format, network.directed, network.nodes[0]]).toEqual([
    'geojson',
    false,
    { id: 'Gate', label: 'Gate', x: 0, y: 0 },
  ]);
  expect(network.edges).toEqual([
    { id: 'main/1', from: 'Gate', to: '1,0', label: 'Hauptstraße', cost: 10, path: [[0.5, 0]] },
    { id: 'main/2', from: '1,0', to: '4,0', label: 'Hauptstraße', cost: 30 },
    { id: 'side', from: '1,0', to: '1,2', cost: 20.5, directed: true },
  ]);
});

test('GeoJSON lines with end properties join by those, wherever they lie', () => {
  const line = (u, v, coordinates) => ({
    type: 'Feature',
    properties: { u, v },
    geometry: { type: 'LineString', coordinates },
  });
  const text = JSON.stringify({
    type: 'FeatureCollection',
    features: [
      line(1, 2, [
        [0, 0],
        [1, 1],
      ]),
      line(2, 3, [
        [1, 1.01],
        [2, 2],
      ]),
    ],
  });
  expect(readNetwork(text).network.nodes).toEqual([
    { id: '1', x: 0, y: 0 },
    { id: '2', x: 1, y: 1 },
    { id: '3', x: 2, y: 2 },
  ]);
  expect(readNetwork(text, { from: '', to: '' }).nodeCount).toBe(4);
});

test.each([
  [fixture('depot.min'), { from: '1', to: '2', capacity: 4, cost: 2 }],
  ['p max 3 1\nn 1 s\nn 3 t\na 1 2 7\n', { from: '1', to: '2', capacity: 7 }],
  ['c roads\np sp 2 1\na 1 2 7\n', { from: '1', to: '2', cost: 7 }],
])('DIMACS %# has its own columns', (text, edge) => {
  const { format, network, terminals } = readNetwork(text);
  expect([format, network.edges[0], terminals]).toEqual([
    'dimacs',
    edge,
    text.includes('sp') ? undefined : { sources: ['1'], sinks: ['3'] },
  ]);
});

test('a JSON network is kept as it is, apart from what the options change', () => {
  const network = { nodes: [{ id: 1, through: false }], edges: [{ from: 1, to: 2, capacity: 3 }] };
  expect(readNetwork(JSON.stringify(network)).network).toEqual(network);
  expect(
    readNetwork(JSON.stringify({ game: { network } }), { inspectionCost: 'capacity' }).network.edges[0].inspectionCost,
  ).toBe(3);
});

test.each([
  ['river-town.tntp', tntp],
  ...['border.graphml', 'crossing.geojson', 'depot.min'].map((name) => [name, fixture(name)]),
])('%s is refused wherever it is cut off', (_name, text) => {
  const lastField = text.search(/\S+[\s;]*$/);
  for (let length = 0; length < lastField; length += 3)
    expect(() => readNetwork(text.slice(0, length)), `at ${length}`).toThrow(expect.objectContaining({ status: 400 }));
});

test.each([
  ['<!DOCTYPE g [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>', /entity declarations/],
  ['<graphml><graph><node id="&secret;"/></graph></graphml>', /undefined entity/],
  ['<graphml><graph><hyperedge/></graph></graphml>', /hyperedges/],
  ['<graphml><graph/><graph/></graphml>', /second graph/],
  ['<html><body/></html>', /a web page/],
  ['p max 2 1\na 1 3 5\n', /line 2, "3" is not a node/],
  ['{"type":"FeatureCollection","features":[{"properties":{"u":12345678901234567890,"v":1}}]}', /in quotes/],
])('%j is refused', (text, cause) => {
  expect(() => readNetwork(text)).toThrow(cause);
});
