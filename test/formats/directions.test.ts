import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readNetwork } from '../../src/index.js';

/** "ab" leads from a to b, and "a-b" both ways. */
function arrows(text, options) {
  const { directed, edges } = readNetwork(text, options).network;
  return edges.map((edge) => [edge.from, edge.to].join((edge.directed ?? directed) ? '' : '-')).join(' ');
}
const chain = (column, ...values) =>
  `from,to,${column}\n${values.map((value, i) => `${'abcd'[i]},${'bcde'[i]},${value}\n`).join('')}`;
const codes = (text, options) => readNetwork(text, options).warnings.map(({ code }) => code);

test.each([
  ['oneway', ['yes', 'no', '-1', ''], 'ab b-c dc d-e'],
  ['ONE_WAY', ['F', 'B', 'T'], 'ab b-c dc'],
  ['oneway', ['FT', 'TF', 'N', ''], 'ab cb d-e'],
  ['oneway', ['Y', 'N'], 'ab b-c'],
  ['oneway', ['T', 'F'], 'ab b-c'],
  ['oneway', ['1.0', '0.0', 'reversible', '"[False, True]"'], 'ab b-c c-d de'],
  ['oneway', ['"[false,true]"', '"(2:0,1)"', '"[ 0, 0 ]"', '\\N'], 'ab bc c-d d-e'],
  ['ONEWAY_DIR_CODE', ['1', '0', '-1'], 'ab b-c dc'],
  ['ONEWAY,DIR_TRAVEL', ['Y,FT', 'Y,TF', 'N,'], 'ab cb c-d'],
  ['oneway,dir_flag', ['1,1', '1,-1'], 'ab bc'],
  ['directionality', ['inDirection', 'in Opposite Direction', 'bothDirections'], 'ab cb c-d'],
  ['SENS', ['Sens direct', 'Sens inverse', 'Double sens'], 'ab cb c-d'],
  ['FLOW', ['FT', 'TF', 'B'], 'ab cb c-d'],
  ['BIKE_FLOW', ['FT', 'TF', 'B'], 'ab bc cd'],
  ['units', ['FT', 'FT'], 'ab bc'],
  ['cost,reverse_co', ['1,1', '1,-1'], 'a-b bc'],
  ['oneway', ['t', 'f', ''], 'ab b-c c-d'],
  ['two_way', ['yes', 'no'], 'a-b bc'],
  ['direction', ['1', '0', '-1'], 'ab b-c dc'],
  ['direction', ['N', 'S', 'B'], 'ab bc cd'],
  ['Type', ['Directed', 'Undirected'], 'ab b-c'],
  ['type', ['road', 'rail'], 'ab bc'],
  ['other_tags', ['"""oneway""=>""-1"""', '"""junction""=>""roundabout"""', '"""oneway:bus""=>""yes"""'], 'ba bc c-d'],
  ['junction,oneway', ['roundabout,', 'roundabout,no', ','], 'ab b-c c-d'],
  ['cost,reverse_cost', ['1,1', '1,-1', '-1,1', '-1,-1'], 'a-b bc dc'],
  ['cost,reverse_cost', ['0.1,1000000', '2,3'], 'ab bc cb'],
])('%s of %j gives %s', (column, values, expected) => {
  expect(arrows(chain(column, ...values))).toBe(expected);
});

test('a direction that is not understood is refused or reported, unless "directed" settles it', () => {
  expect(() => readNetwork(chain('oneway', 'yes', 'sundays'))).toThrow(/line 3, column "oneway", "sundays"/);
  expect(arrows(chain('oneway', 'yes', 'sundays'), { directed: false })).toBe('a-b b-c');
  expect(codes(chain('direction', 'north', 'south'))).toContain('direction-unread');
});

test.each([
  ['is_oneway_street', ['yes', 'no'], 'direction-unread'],
  ['direction', ['0', '1'], 'direction-assumed'],
  ['oneway', ['-1', '0'], 'direction-assumed'],
  ['oneway', ['T', 'F', 'NA'], 'direction-assumed'],
  ['other_tags', [`"""note""=>""${'x'.repeat(230)}"",""onew"`], 'tags-cut'],
])('%s of %j is in doubt', (column, values, code) => {
  expect(codes(chain(column, ...values))).toContain(code);
});

test.each(['FT_Minutes,TF_Minutes', 'AB_Time,BA_Time', 'time_ab,time_ba'])('%s are costs each way', (columns) => {
  expect(arrows(chain(columns, '1,1', '1,-1', '-1,2'), { cost: columns.split(',')[0] })).toBe('a-b bc dc');
});

test('each direction has its own cost, and another cost column keeps the directions', () => {
  const text = 'id,source,target,cost,reverse_cost,km\n7,a,b,2,3,10\n8,b,c,-1,4,20\n';
  expect(readNetwork(text).network.edges).toEqual([
    { id: '7', from: 'a', to: 'b', cost: 2 },
    { id: '8', from: 'c', to: 'b', cost: 4 },
    { id: '7:reverse', from: 'b', to: 'a', cost: 3 },
  ]);
  expect(arrows(text, { cost: 'km' })).toBe('a-b cb');
  expect(arrows(text, { twoWay: 'merge' })).toBe('a-b cb');
});

test('a street that is listed each way is not doubled, and merges on request', () => {
  const text = 'u,v,oneway,length\na,b,False,5.001\nb,a,False,5\nb,c,True,2\nc,b,True,9\n';
  expect(arrows(text)).toBe('ab ba bc cb');
  expect(arrows(text, { twoWay: 'merge' })).toBe('a-b bc cb');
  expect(arrows(text, { directed: false })).toBe('a-b b-c c-b');
});

test('opposite edges are two streets if their names differ, or their numbers in a file that lists streets once', () => {
  expect(arrows('from,to,name\na,b,High St\nb,a,Low St\n', { twoWay: 'merge' })).toBe('ab ba');
  expect(arrows('from,to,cost\na,b,1\nb,a,2\nb,c,1\nc,d,1\n', { directed: false })).toBe('a-b b-a b-c c-d');
});

test('a merged street has what is better for the attacker, and says so', () => {
  const edges = [
    { from: 'a', to: 'b', cost: 4, capacity: 1 },
    { from: 'b', to: 'a', cost: 3, capacity: 2, inspectionCost: 5 },
  ];
  const { network, warnings } = readNetwork(JSON.stringify({ edges }), { twoWay: 'merge' });
  expect(network.edges).toEqual([{ from: 'a', to: 'b', cost: 3, capacity: 2, inspectionCost: 5, directed: false }]);
  expect(warnings.map(({ code }) => code)).toContain('directions-differ');
});

test('listing every street each way, in any order, and merging gives the streets back', () => {
  const street = fc.tuple(fc.nat(3), fc.nat(3), fc.integer({ min: 1, max: 4 }));
  const plain = (rows) => rows.map(([u, v, length]) => String([Math.min(u, v), Math.max(u, v), length])).sort();
  fc.assert(
    fc.property(fc.array(street, { minLength: 1 }), (streets) => {
      const rows = streets.flatMap(([u, v, length]) => [`${u},${v},${length}`, `${v},${u},${length}`]).sort();
      const { edges } = readNetwork(`u,v,length\n${rows.join('\n')}\n`, { directed: false }).network;
      expect(plain(edges.map(({ from, to, cost }) => [from, to, cost]))).toEqual(plain(streets));
    }),
    { seed: 12 },
  );
});
