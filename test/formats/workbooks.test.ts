import { expect, test } from 'vitest';
import { readTableFile } from '../../src/formats/text/input-file.js';
import { Zip } from '../../src/formats/text/zip.js';
import { readNetwork } from '../../src/index.js';
import { NO_LIMITS } from '../../src/model/limits.js';
import { workbookOf, zipOf } from '../support/workbooks.js';

const styled = (style, value) => ({ xml: `s="${style}"><v>${value}</v>` });
const roads = [
  ['from', 'to', 'cost'],
  ['a', 'b', 1.234],
];

test('cells read as they show: dates and times in ISO form, padded codes, rich text, results of formulas', () => {
  const row = [
    styled(1, 46378),
    styled(2, 0.3541666666666667),
    styled(1, 46378.75),
    styled(3, 7),
    { xml: 't="s"><v>0</v>' },
    { xml: '><f>1+2</f><v>3</v>' },
    { xml: 't="b"><v>1</v>' },
  ];
  const strings = '<si><r><t>東</t></r><r><t>京</t></r><rPh><t>トウキョウ</t></rPh></si>';
  const file = workbookOf({ Rota: [['Week 52'], [], [null, ...'abcdefg'], [null, ...row]] }, { strings });
  const shape = { needed: [['a']], unnamed: [], checkRowCount() {} };
  const table = readTableFile(file, shape, { options: {}, limits: NO_LIMITS, warnings: [] });
  expect(table.rows).toEqual([['2026-12-22', '08:30', '2026-12-22T18:00', '007', '東京', '3', 'true']]);
  expect(table.placeOf(0)).toBe('row 4');
});

test('the one sheet with edges is read; of several, one must be named', () => {
  expect(readNetwork(workbookOf({ Notes: [['Surveyed in May']], Roads: roads }))).toMatchObject({
    format: 'xlsx',
    edgeCount: 1,
  });
  const two = workbookOf({ Roads: roads, Rail: [...roads, ['b', 'c', 2]] });
  expect(() => readNetwork(two)).toThrow(/"Roads", "Rail".*"layer"/);
  expect(readNetwork(two, { layer: 'rail' }).edgeCount).toBe(2);
  expect(() => readNetwork(two, { layer: 'Rails' })).toThrow(/Did you mean "Rail"/);
});

test('a sheet called Nodes describes the nodes', () => {
  const file = workbookOf({
    Nodes: [
      ['id', 'name', 'x', 'y'],
      ['a', 'Port', 1, 2],
    ],
    Roads: roads,
  });
  expect(readNetwork(file).network.nodes).toEqual([{ id: 'a', label: 'Port', x: 1, y: 2 }]);
});

test('a number stays itself beside numbers typed as text with a decimal comma', () => {
  const { edges } = readNetwork(workbookOf({ Roads: [...roads, ['b', 'c', '2,5']] })).network;
  expect(edges.map(({ cost }) => cost)).toEqual([1.234, 2.5]);
});

test('a number typed as text that can be read in two ways is not guessed', () => {
  const file = workbookOf({ Roads: [...roads, ['b', 'c', '12.000']] });
  expect(() => readNetwork(file)).toThrow(/12 or 12000/);
  expect(readNetwork(file, { decimal: 'comma' }).network.edges.map(({ cost }) => cost)).toEqual([1.234, 12000]);
});

test('cells merged down a column share their value', () => {
  const after = '<mergeCells><mergeCell ref="C2:C3"/></mergeCells>';
  expect(readNetwork(workbookOf({ Roads: [...roads, ['b', 'c']] }, { after })).network.edges[1].cost).toBe(1.234);
});

test('a formula without a result is not taken for an empty cell', () => {
  expect(() => readNetwork(workbookOf({ Roads: [...roads, ['b', 'c', { xml: '><f>C2*2</f><v/>' }]] }))).toThrow(
    /row 3/,
  );
});

test('an archive of one file is that file', () => {
  expect(readNetwork(zipOf({ 'roads.csv': 'from,to\na,b\n', '__MACOSX/._roads.csv': 'x' })).edgeCount).toBe(1);
});

test('an archive unpacks to no more than the limit, whatever it claims, and is checked', () => {
  const limits = { ...NO_LIMITS, bodyBytes: 1500 };
  const bytes = zipOf({ a: 'x'.repeat(1000), b: 'y'.repeat(1000) });
  const zip = new Zip(bytes, limits);
  expect(zip.read('a').toString()).toBe('x'.repeat(1000));
  expect(() => zip.read('b')).toThrow(/MAX_BODY_BYTES/);
  for (const field of [16, 24]) {
    const changed = Buffer.from(bytes);
    changed.writeUInt32LE(10, bytes.indexOf('PK\x01\x02') + field);
    expect(() => new Zip(changed, limits).read('a')).toThrow(/damaged/);
  }
});
