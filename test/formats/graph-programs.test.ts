import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readNetwork } from '../../src/index.js';
import { workbookOf, zipOf } from '../support/workbooks.js';

const fixture = (name) => readFileSync(`test/fixtures/${name}`, 'utf8');

test('GML keeps names, positions and directions', () => {
  expect(readNetwork(fixture('ferries.gml'))).toMatchObject({
    format: 'gml',
    network: {
      directed: true,
      nodes: [
        { id: '0', label: 'Zürich & See', x: 8.54, y: 47.37 },
        { id: '1', label: 'Küsnacht [Steg]', x: 8.58, y: 47.32 },
      ],
      edges: [
        { from: '0', to: '1', label: 'Fähre', cost: 1500 },
        { from: '1', to: '0', cost: 2.5, capacity: 40 },
      ],
    },
  });
});

test('EPANET pipes are two-way, and pumps, check valves and pressure valves one-way', () => {
  const { format, network, warnings } = readNetwork(fixture('waterworks.inp'));
  expect([format, network.directed, network.nodes[0]]).toEqual(['epanet', false, { id: 'J1', x: 1000, y: 2000 }]);
  expect(network.edges).toEqual([
    { id: 'P1', from: 'J1', to: 'J2', cost: 120.5, path: [[1050, 2040]] },
    { id: 'P2', from: 'J2', to: 'Old tower', cost: 80, directed: true },
    { id: 'Lift', from: 'Lake', to: 'J1', cost: 0, directed: true },
    { id: 'V1', from: 'J2', to: 'J1', cost: 0, directed: true },
  ]);
  expect(warnings.map(({ code }) => code)).toContain('closed-links');
});

test("yEd's drawing gives names, positions and directions", () => {
  const node = (id, label) =>
    `<node id="${id}"><data key="g"><y:ShapeNode><y:Geometry x="0" y="10" width="30" height="20"/><y:NodeLabel>${label}<y:LabelModel/>\n</y:NodeLabel></y:ShapeNode></data></node>`;
  const edge = (source, target) =>
    `<edge source="n0" target="n1"><data key="g"><y:Arrows source="${source}" target="${target}"/></data></edge>`;
  const text = `<graphml><graph edgedefault="directed">${node('n0', 'Old\nport')}${node('n1', 'city')}${edge('none', 'none')}${edge('none', 'standard')}${edge('delta', 'none')}</graph></graphml>`;
  const { nodes, edges } = readNetwork(text).network;
  expect(nodes[0]).toEqual({ id: 'n0', label: 'Old port', x: 15, y: -20 });
  expect(edges).toEqual([
    { from: 'n0', to: 'n1', directed: false },
    { from: 'n0', to: 'n1' },
    { from: 'n1', to: 'n0' },
  ]);
});

const sheet = [
  [null, 'a', 'b', 'c'],
  ['a', null, 2],
  ['b', 2, null, 3],
  ['c', null, 3],
];
test.each([
  [
    'node-link',
    '{"directed":false,"nodes":[{"id":"a","n":NaN}],"links":[{"source":"a","target":"b","weight":2,"capacity":Infinity},{"source":"b","target":"c","weight":3}]}',
  ],
  ['node-link', '{"nodes":[],"edges":[{"source":"a","target":"b","weight":2},{"source":"b","target":"c","weight":3}]}'],
  [
    'node-link',
    '{"nodes":[{"name":"a"},{"name":"b"},{"name":"c"}],"links":[{"source":0,"target":1,"cost":2},{"source":1,"target":2,"cost":3}]}',
  ],
  [
    'node-link',
    '{"elements":{"edges":[{"data":{"source":"a","target":"b","cost":2}},{"data":{"source":"b","target":"c","cost":3}}]}}',
  ],
  ['csv', `# roads\na b {'weight': 2, 'via': ['x, y', "it's"]}\nb c {'weight': np.float64(3.0), 'capacity': None}\n`],
  ['csv', "a;b;{'weight': 2}\nb;c;{'weight': 3}\n"],
  ['csv', 'a b 2\nb c 3.0\n'],
  ['matrix', ',a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n'],
  ['matrix', 'from/to;c;a;b\na;-;;2,0\nb;3;inf;0\nc;0;0;0\n'],
  ['matrix', ',A,B,C\na,0,2,0\nb,2,0,3\nc,0,3,0\n'],
  ['matrix', 'a,b,c\n0,2,0\n2,0,3\n0,3,0\n'],
  ['matrix', workbookOf({ Times: sheet })],
])('%s %# has the same two edges', (format, file) => {
  const read = readNetwork(file);
  expect([read.format, read.network.edges]).toEqual([
    format,
    [
      { from: 'a', to: 'b', cost: 2 },
      { from: 'b', to: 'c', cost: 3 },
    ],
  ]);
});

test.each([
  ['0,1,1\n1,0,0\n1,0,0\n', 'matrix', false, '1 2,1 3'],
  ['0.0e+00 1.0e+00 0.0e+00\n0.0e+00 0.0e+00 4.0e+00\n0.0e+00 0.0e+00 0.0e+00\n', 'matrix', true, '1 2,2 3'],
  [',0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n', 'matrix', false, '0 1,1 2'],
  ['0,1,2\n0,1,0\n1,0,1\n0,1,0\n', 'matrix', false, '0 1,1 2'],
  ['1 2 3\n2 3 4\n3 4 5\n', 'csv', true, '1 2,2 3,3 4'],
  ['from,to,cost\n0,1,1\n1,0,1\n1,1,0\n', 'csv', true, '0 1,1 0,1 1'],
  ['s u 2\nu v 3\nv t 1\n', 'csv', true, 's u,u v,v t'],
  ['port yard\nyard city\n', 'csv', true, 'port yard,yard city'],
])('%j is a %s', (text, format, directed, ends) => {
  const { network, ...read } = readNetwork(text);
  expect([read.format, network.directed, network.edges.map(({ from, to }) => `${from} ${to}`).join()]).toEqual([
    format,
    directed,
    ends,
  ]);
});

test.each([
  [Buffer.from('%PDF-1.7\n\xe2\xe3', 'latin1'), /a PDF/],
  [Buffer.from('89504e470d0a1a0a', 'hex'), /an image/],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), /old Office file/],
  [Buffer.from('0000270a00000000', 'hex'), /part of a shapefile/],
  [Buffer.from('c3280001fffe0203', 'hex'), /not a text file/],
  [zipOf({ mimetype: 'x', 'content.xml': 'x' }), /OpenDocument/],
  [zipOf({ 'a.csv': 'x', 'b.csv': 'x' }), /holds "a.csv", "b.csv"/],
  ['<?xml version="1.0"?>\n<gexf><graph/></gexf>', /GEXF/],
  ['<?xml version="1.0"?>\n<net/>', /XML document of another kind/],
  ['%%MatrixMarket matrix coordinate\n3 3 1\n1 2 5\n', /Matrix Market/],
  [',a,b,sea\na,0,2,0\nb,2,0,3\nc,0,3,0\n', /in one only: "c", "sea"/],
  ['a,b,c,\n0,2,0,a\n2,0,3,b\n0,3,0,c\n', /Line 2 has 4 cells/],
  ['*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2\n', /Pajek/],
  ['digraph G {\n a -> b\n}\n', /Graphviz/],
  ['{"type":"Topology","arcs":[]}', /TopoJSON/],
  ['[TITLE]\n[CONDUITS]\nc a b 1\n', /SWMM/],
  ['graph [ node [ id 0 ] edge [ source 0 target 1 ] ]', /"1", which is not among the nodes/],
  ["old port city {'weight': 1}\n", /two nodes/],
])('file %# is refused by what it is', (file, cause) => {
  expect(() => readNetwork(file)).toThrow(cause);
});

test('GML keeps the numbers that the user gave the nodes, and only the items of a list', () => {
  const nodes = [1, 2, 3].map((name, id) => `node [ id ${id} label "${name}" ]`).join('\n');
  const edges =
    'edge [ source 0 target 1 name "_networkx_list_start" name "Quay" ]\nedge [ source 1 target 2 name NAN ]';
  expect(readNetwork(`graph [\n${nodes}\n${edges}\n]\n`).network.edges).toEqual([
    { from: '1', to: '2', label: 'Quay' },
    { from: '2', to: '3' },
  ]);
});

test("in yEd's GML, the arrows give the directions", () => {
  const edges = ['', 'targetArrow "standard"', 'sourceArrow "standard"'].map(
    (arrow) => `edge [ source 0 target 1 graphics [ fill "#000000" ${arrow} ] ]`,
  );
  const text = `Creator "yFiles"\ngraph [ directed 1 node [ id 0 ] node [ id 1 ] ${edges.join(' ')} ]\n`;
  expect(readNetwork(text).network.edges).toEqual([
    { from: '0', to: '1', directed: false },
    { from: '0', to: '1' },
    { from: '1', to: '0' },
  ]);
});

test("NetworkX's adjacency list is not taken for edges with weights", () => {
  expect(() => readNetwork('#ring.py\n# GMT Mon Mar  1 09:00:00 2027\n# \n0 1 2\n1 0 2\n2 0 1\n')).toThrow(
    /adjacency list/,
  );
});

test('a node that may be an empty cell is reported', () => {
  expect(readNetwork('source,target\n1,NULL\nNULL,2\n').warnings.map(({ code }) => code)).toContain('blank-ids');
});

test.each([
  ['(0, 0) (0, 1) 2\n(0, 1) (1, 1) 3\n', /spaces in their names/],
  ['\x1e{ "type": "Feature", "properties": { "u": 1, "v": 2 } }\n'.repeat(3), /GeoJSON sequence/],
])('%j is not taken for a table', (text, cause) => expect(() => readNetwork(text)).toThrow(cause));
