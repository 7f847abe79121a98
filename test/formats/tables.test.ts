import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readNetwork } from '../../src/index.js';

const clean = readFileSync('test/fixtures/border.csv', 'utf8');
const edges = [
  { id: '001', from: 'Zürich', to: 'Basel', label: 'A3', capacity: 12000, cost: 1.5, inspectionCost: 40 },
  {
    id: '002',
    from: 'Basel',
    to: 'Saint-Louis',
    label: 'Douane, nord',
    capacity: 1500,
    cost: 0.25,
    inspectionCost: 12.5,
  },
  { id: '003', from: 'Zürich', to: '007', label: 'Rheinbrücke', capacity: 2500.5, cost: 2, inspectionCost: 30 },
  { id: '004', from: '007', to: 'Saint-Louis', label: 'Zollweg', capacity: 800, cost: 3.75, inspectionCost: 1250 },
];
const delimited = (delimiter) => clean.replace(/,(?! )/g, delimiter);
const german = delimited(';').replaceAll('.', ',');
const codes = (text, options) => readNetwork(text, options).warnings.map(({ code }) => code);

test.each(
  Object.entries({
    'nothing special': clean,
    'a byte-order mark': iconv.encode(clean, 'utf8', { addBOM: true }),
    'UTF-16': iconv.encode(delimited('\t'), 'utf16le', { addBOM: true }),
    'UTF-16 without a mark': iconv.encode(clean, 'utf16be'),
    'a Windows code page': iconv.encode(clean, 'windows-1252'),
    'split accents': clean.normalize('NFD'),
    'Windows line ends': clean.replaceAll('\n', '\r\n'),
    'old Mac line ends': clean.replaceAll('\n', '\r'),
    'no last line end': clean.trim(),
    'semicolons and decimal commas': german,
    'points between thousands': german.replace('12000', '12.000').replace('2500,5', '2.500,5').replace('1250', '1.250'),
    'commas between thousands': clean.replace('12000', '"12,000"').replace('1250', '"1,250"'),
    'spaces and apostrophes between thousands': german.replace('12000', '12\u00a0000').replace('1500', "1'500"),
    'a loud header': clean.replace(/.*/, ' ID , From Node,TO_NODE ,Label,Capacity (t/day),COST, Inspection-Cost'),
    'a title': `Roads from Zürich to France\n,,,\nsource: survey, 2026\n${clean}`,
    'a stated delimiter': `sep=|\n${delimited('|')}`,
    'empty rows and columns': clean.replaceAll('\n', ',,\n\n,,,,\n'),
    "Excel's protected zeros": clean.replace(/\b00\d\b/g, '="$&"'),
    'the header twice': clean.replace('003', `${clean.split('\n')[0]}\n003`),
    gzip: gzipSync(clean),
  }),
)('a table with %s gives the clean network', (_name, file) => {
  expect(readNetwork(file)).toMatchObject({ format: 'csv', nodeCount: 4, network: { edges } });
});

test('other scripts are detected or can be named, and a guess is reported', () => {
  const text = 'from,to\nЛенинградское шоссе,Северный вокзал\nСеверный вокзал,Старая площадь\n';
  const { network, warnings } = readNetwork(iconv.encode(text, 'windows-1251'));
  expect([network.edges[0].to, warnings[0].code]).toEqual(['Северный вокзал', 'encoding-guessed']);
  expect(
    readNetwork(iconv.encode('u,v\nŁódź,b\n', 'windows-1250'), { encoding: 'windows-1250' }).network.edges[0].from,
  ).toBe('Łódź');
});

test('options override the usual columns, and the mapping says what was used', () => {
  const { mapping, network } = readNetwork(clean, {
    from: 'to',
    to: 'FROM',
    id: '',
    cost: '2',
    inspectionCost: 'capacity',
    directed: false,
  });
  expect(mapping).toEqual({
    from: 'to',
    to: 'from',
    label: 'label',
    capacity: 'capacity',
    cost: 2,
    inspectionCost: 'capacity',
  });
  expect(network).toMatchObject({ directed: false, edges: { 0: { from: 'Basel', cost: 2, inspectionCost: 12000 } } });
});

test('a list without a header is read by position', () => {
  const { network, warnings } = readNetwork('# a comment\n1 2  0.5\n2\t3 7\n', { cost: 'column 3' });
  expect(network.edges).toEqual([
    { from: '1', to: '2', cost: 0.5 },
    { from: '2', to: '3', cost: 7 },
  ]);
  expect(warnings.map(({ code }) => code)).toContain('no-header');
  expect(readNetwork('a,b\nb,c\n', { header: false }).edgeCount).toBe(2);
});

test.each([
  ['from,to,cost\na,b,\nb,c,1\n', 'empty-cells'],
  ['from,to,cost\na,b,inf\nb,c,1\n', 'impassable-edges'],
  ['from,to,toll\na,b,1\n', 'unused-columns'],
  ['from,to\na,b\n', 'defaults-used'],
  ['from,to\na,b\n', 'direction-assumed'],
  ['id,from,to\n1,a,b\n1,b,c\n', 'ids-repeat'],
  ['from,to\n1,2.0\n2,3.0\n', 'similar-ids'],
  ['from,to\nBasel,x\nx,BASEL\n', 'similar-ids'],
  ['from,to\n1.23457E+11,b\n', 'rounded-ids'],
  ['from,to,cost\na,b,"1,200"\n', 'decimal-mark-assumed'],
  ['Title\nfrom,to\na,b\n', 'lines-skipped'],
])('%j is read with the warning %s', (text, code) => {
  expect(codes(text)).toContain(code);
});

test.each([
  ['from;to;cost\na;b;1.200\n', /line 2, column "cost", "1.200" could be 1.2 or 1200/],
  ['from;to;cost\na;b;1,5\nb;c;2.5\n', /line 3, column "cost".*decimal comma/],
  ['from,to,label,cost\na,b,"two\nlines",1\nb,c,,soon\n', /line 4, column "cost", "soon" is not a number/],
  ['from,to,cost\na,b,-1\n', /line 2.*negative/],
  ['from,to,cost\na,b,1e999\n', /not a number/],
  ['from,to,cost\na,b,1,5\n', /Line 2 has 4 cells/],
  ['from,to\na,b\n,c\n', /line 3, column "from", the node is missing/],
  ['from,to,cost,Cost\na,b,1,2\n', /could each be/],
  ['here,there\na,b\n', /No column is recognised as "from"/],
  ['from,to,cost\na,b,1\nb,c', /cut off/],
  ['from,to\na,"b\n', /line 2.*cut off/],
  [Buffer.concat([Buffer.from(clean), Buffer.from([0xfc])]), /Line 6 is not valid/],
  [gzipSync(clean).subarray(0, 60), /cut off/],
  [Buffer.from('PK\x03\x04'), /workbook/],
])('bad table %# is refused with its cause', (text, cause) => {
  expect(() => readNetwork(text)).toThrow(cause);
});

test('an ambiguous number is settled by an option or by its neighbours', () => {
  const costOf = (text, options) => readNetwork(text, options).network.edges[0].cost;
  expect(costOf('from;to;cost\na;b;1.200\n', { decimal: 'comma' })).toBe(1200);
  expect(costOf('from;to;cost;capacity\na;b;1.200;0,5\n')).toBe(1200);
  expect(costOf('from;to;cost\na;b;1.200\nb;c;0.5\n')).toBe(1.2);
});

test('a node file adds coordinates and labels', () => {
  const { network } = readNetwork(clean, { nodes: readFileSync('test/fixtures/border-nodes.csv') });
  expect(network.nodes).toContainEqual({ id: '007', label: 'Fähre', x: 8.05, y: 47.6 });
  expect(codes(clean, { nodes: 'id,x,y\nBern,1,2\n' })).toEqual(
    expect.arrayContaining(['missing-coordinates', 'unused-nodes']),
  );
  expect(() => readNetwork(clean, { nodes: 'id,x,y\nBasel,east,2\n' })).toThrow(/In the node file: At line 2/);
});
