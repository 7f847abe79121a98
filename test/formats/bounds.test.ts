import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readNetworkFiles } from '../../src/formats/read/read-network.js';
import { CordonError } from '../../src/model/errors.js';
import { Network } from '../../src/model/network.js';
import { validate } from '../../src/model/validate.js';
import { workbookOf, workbookParts, zipOf } from '../support/workbooks.js';

const limits = { bodyBytes: 2 ** 20, edges: 1000, sets: 1000, pairedSets: 1000, nesting: 50 };
const read = (file, options = {}) => readNetworkFiles({ network: Buffer.from(file) }, options, limits);
const fixture = (name) => readFileSync(`test/fixtures/${name}`, 'utf8');
const many = (count, write) => Array.from({ length: count }, (_, i) => write(i)).join('');

// The files do not end properly, so a reader that went on to the end would report that instead.
test.each([
  ['commas', `from,to\n${','.repeat(20_000)}"`, /more than 1000 columns/],
  ['blank lines', `from,to\n${'\n'.repeat(200_000)}"`, /number of lines/],
  ['old line ends', `from,to\r${'\r'.repeat(200_000)}"`, /number of lines/],
  ['wide rows', `from,to${many(900, (i) => `,c${i}`)}\n${`a,b${','.repeat(900)}x\n`.repeat(200)}"`, /number of cells/],
  ['rows', `from,to\n${'a,b\n'.repeat(2000)}"`, /number of edges/],
  ['a long list', `[${'1,'.repeat(50_000)}`, /length of a list/],
  ['short lists', `[${`[${'1,'.repeat(99)}1],`.repeat(2000)}`, /number of values/],
  ['XML elements', `<graphml>${'<a/>'.repeat(100_000)}`, /number of XML elements/],
  ['XML attributes', `<graphml ${many(2000, (i) => `a${i}="" `)}`, /more than 1000 attributes/],
  ['XML entities', `<graphml>${'&lt;'.repeat(100_000)}`, /number of XML elements/],
  ['wide links', `<NUMBER OF LINKS> 1\n${'1 '.repeat(2000)}\nx`, /more than 1000 attributes/],
  ['GML nesting', `graph [ ${'a [ '.repeat(100)}`, /depth of nesting/],
  ['GML values', `graph [ ${'a 1 '.repeat(200_000)}`, /number of cells/],
  ['pipes', `[PIPES]\n${'p a b 1 1\n'.repeat(2000)}p`, /number of edges/],
  ['dictionaries', `${'a b {}\n'.repeat(2000)}a`, /number of edges/],
  ['accents', `from,to\na${'\u0301\u0323'.repeat(99)},"`, /accents/],
  ['sheet rows', workbookOf({ a: Array(2000).fill(['a', 'b']) }, { after: '<' }), /number of edges/],
  ['a large sheet', workbookOf({ a: [['x'.repeat(2 ** 20)]] }, { after: '<' }), /unpacked size/],
])('reading stops at the limit on %s', (_name, file, cause) => {
  expect(() => read(file)).toThrow(cause);
});

const PIECES = [...'"\',;[]{}<>\n\t -0é\0', '-1', '1e999', 'NaN', 'null', '__proto__', '&#1114112;', '9'.repeat(30)];
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom('', ...PIECES)), { minLength: 1, maxLength: 4 });
const options = fc.constantFrom({}, {}, { directed: false }, { twoWay: 'merge' }, { header: false });

function edited(sample, changes) {
  return changes.reduce((bytes, [position, removed, piece]) => {
    const at = position % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), Buffer.from(piece), bytes.subarray(at + (removed % 2) * removed)]);
  }, Buffer.from(sample));
}

const rows = [
  ['from', 'to', 'cost'],
  ['a', { xml: 't="s"><v>0</v>' }, 2],
  [{ xml: 's="1"><v>46000</v>' }, 'c', 0.5],
];
const parts = workbookParts({ Roads: rows }, { strings: '<si><t>b</t></si>', after: '<mergeCell ref="C2:C3"/>' });
const SAMPLES = {
  ...Object.fromEntries(
    ['border.csv', 'border.graphml', 'depot.min', 'ferries.gml', 'waterworks.inp'].map((name) => [name, fixture(name)]),
  ),
  tntp: readFileSync('examples/river-town.tntp'),
  directions: 'id,u,v,cost,reverse_cost,oneway\n1,a,b,1,2,no\n2,b,a,-1,2,-1\n3,b,c,1,-1,yes\n',
  'node-link':
    '{"directed":false,"nodes":[{"id":"a","pos":[1,2]},{"id":[1,2]}],"links":[{"source":0,"target":1,"weight":2}]}',
  'edge list': "a b {'weight': 2, 'name': 'Quay'}\nb c {}\n",
  matrix: ',a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n',
  archive: zipOf(parts),
};
const partNames = Object.keys(parts);
const DAMAGED = [
  ...Object.entries(SAMPLES).map(([name, sample]) => [name, (changes) => edited(sample, changes)]),
  ...partNames.map((name) => [
    name,
    (changes) => zipOf({ ...parts, [name]: edited(parts[name], changes) }, { level: 0 }),
  ]),
];

test.each(DAMAGED)('a damaged %s gives a valid network or a refusal', (_name, damage) => {
  fc.assert(
    fc.property(edits, options, (changes, chosen) => {
      let network = {};
      try {
        ({ network } = read(damage(changes), chosen));
      } catch (error) {
        expect(error).toBeInstanceOf(CordonError);
        expect(error.status).toBeLessThan(500);
        return;
      }
      validate(Network, JSON.parse(JSON.stringify(network)));
    }),
    { seed: 12, numRuns: Number(process.env.FUZZ_RUNS ?? 100) },
  );
});
