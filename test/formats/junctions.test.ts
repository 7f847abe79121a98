import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readNetwork, solve } from '#dist/index.js';
import { geojsonOf } from '../../bench/map-files.js';
import { codesOf, readStreets, street, warningOf } from '../support/maps.js';
import { forAll, list, whole } from '../support/property.js';

const main = street('0 0, 100 0, 200 0');
const lines = (...texts) => texts.map((text) => street(text));
const counts = ({ nodeCount, edgeCount, parts }) => [nodeCount, edgeCount, parts];
const over = (tags, below = {}) => [street('0 0, 100 0, 200 0', tags), street('100 -50, 100 0, 100 50', below)];

test.each([
  ['ends 3 cm apart', lines('0 0, 100 0', '100.03 0, 200 0'), undefined, [3, 2, 1]],
  ['ends 3 cm apart, with no snapping', lines('0 0, 100 0', '100.03 0, 200 0'), 0, [4, 2, 2]],
  ['ends 2 m apart', lines('0 0, 100 0', '102 0, 200 0'), undefined, [4, 2, 2]],
  ['ends 2 m apart, within reach', lines('0 0, 100 0', '102 0, 200 0'), 3, [3, 2, 1]],
  ['an end on a segment', [main, street('50 0, 50 80')], undefined, [4, 3, 1]],
  ['an end that overshoots', [main, street('50 -0.05, 50 80')], undefined, [4, 3, 1]],
  ['an end beside a bend', [main, street('100.02 0.02, 100 80')], undefined, [4, 3, 1]],
  ['ends from both sides', [main, ...lines('50 0.08, 50 80', '50 -0.08, 50 -80')], undefined, [5, 4, 1]],
  ['two joined ends on a segment', [main, ...lines('50 0, 50 80', '50 0, 50 -80')], undefined, [5, 4, 1]],
  ['two pairs of ends', lines('-9 0, 0 0', '0 9, 0 0', '0.03 0, 9 0', '0.03 0, 0 -9'), undefined, [5, 4, 1]],
  ['four loose ends', lines('-90 0, -1 0', '0 90, -1 0.2', '1 0, 90 0', '1 -0.2, 0 -90'), 3, [5, 4, 1]],
  ['the nearer of two lines', [main, ...lines('0 3, 200 3', '50 1, 50 -80')], 2.5, [6, 4, 2]],
  ['a street drawn each way', [main, ...lines('200 0, 100 0, 0 0', '50 2, 50 80')], 3, [5, 7, 1]],
  ['a ring that nearly closes', lines('0 0, 90 0, 90 90, 0 0.04'), undefined, [1, 1, 1]],
  ['a stub shorter than the reach', [street('0 0, 100 0, 101 0, 200 0'), street('100 0, 100 3')], 5, [4, 3, 1]],
  ['a link shorter than the reach', lines('0 0, 9 0', '9 0, 9.05 0', '9.05 0, 20 0'), undefined, [4, 3, 1]],
  ['an express line past a stop', lines('0 0, 200 0', '0 0, 90 0', '90 0, 200 0'), undefined, [3, 3, 1]],
  ['lines that only cross', lines('0 0, 200 0', '50 -9, 50 9'), undefined, [4, 2, 2]],
])('%s', (_name, streets, snap, expected) => {
  expect(counts(readStreets(streets, { snap }))).toEqual(expected);
  expect(counts(readStreets(streets.toReversed(), { snap }))).toEqual(expected);
});

test.each([
  ['heights', lines('0 0 9, 100 0 15, 200 0 9', '100 -50 9, 100 0 9, 100 50 9'), 2],
  ['heights that differ a little', lines('0 0 9, 100 0 9.4, 200 0 9', '100 -50 9, 100 0 9, 100 50 9'), 1],
  ['a line without heights', lines('0 0 0, 100 0 0, 200 0 0', '100 -50 90, 100 0 90, 100 50 90'), 1],
  ['a bridge over ground at 0', lines('0 0 0, 100 0 6, 200 0 0', '100 -50 0, 100 0 0, 100 50 0'), 2],
  ['levels as heights', lines('0 0 1, 100 0 1, 200 0 1', '100 -50 0, 100 0 0, 100 50 0'), 2],
  ['a deck that ends on ground at 0', lines('0 0 6, 100 0 6', '100 -50 0, 100 0 0, 100 50 0'), 1],
  ['layers beside empty cells of R', over({ layer: '1' }, { layer: 'NA' }), 2],
  ['layers with a decimal comma', over({ layer: '1,0' }, { layer: '0,0' }), 2],
  ['bridges as pandas writes them', over({ bridge: '1.0' }, { bridge: '0.0' }), 2],
  ['bridges as NumPy writes them', over({ bridge: '1.0e+00' }, { bridge: '0.0e+00' }), 2],
  ['other tags in JSON', over({ other_tags: '{"bridge":"yes"}' }), 2],
  ['an end under a bridge', lines('0 0 15, 200 0 15', '100 -50 9, 100 0 9'), 2],
  ['layer', over({ layer: '1' }), 2],
  ['a tunnel', over({ tunnel: 'yes' }, { tunnel: 'no' }), 2],
  ["GDAL's other tags", over({ other_tags: '"lanes"=>"2","layer"=>"-1"' }), 2],
  ["a drawing's layers", over({ layer: 'roads' }, { layer: 'paths' }), 1],
  [
    'a bridge that comes down',
    [main, street('100 0, 100 50', { layer: '1' }), street('50 0, 50 9', { layer: '1' })],
    1,
  ],
  ['a dead end under a layer', [street('0 0, 200 0', { layer: '1' }), street('100 -50, 100 0')], 2],
  [
    'lines cut at an overpass',
    [...lines('0 0, 9 0', '9 0, 20 0'), street('9 -9, 9 0', { layer: '1' }), street('9 0, 9 9', { layer: '1' })],
    2,
  ],
  [
    'two bridges that meet a road',
    [...lines('0 0, 9 0', '9 0, 20 0'), street('5 50, 9 0', { layer: '1' }), street('9 0, 13 50', { layer: '1' })],
    1,
  ],
  [
    'z-level columns',
    [
      street('0 0, 9 0', { F_ZLEV: '0', T_ZLEV: '1' }),
      street('9 0, 20 0', { F_ZLEV: '1', T_ZLEV: '0' }),
      street('9 -9, 9 0', { F_ZLEV: '0', T_ZLEV: '0' }),
    ],
    2,
  ],
])('levels: %s', (_name, streets, parts) => expect(readStreets(streets).parts).toBe(parts));

test('shaking the ends of a grid by centimetres changes neither its junctions nor its total cost', async () => {
  const block = fc.tuple(whole(0, 3), whole(0, 3), fc.boolean(), list(whole(-3, 3), 4));
  await forAll(fc.uniqueArray(block, { minLength: 1, selector: (b) => `${b.slice(0, 3)}` }), 150, (blocks) => {
    const [exact, shaken] = [0, 0.01].map((shake) =>
      readStreets(
        blocks.map(([x, y, isAcross, noise]) => {
          const [a, b, c, d] = [x, y, x + Number(isAcross), y + Number(!isAcross)].map(
            (v, i) => 50 * v + shake * noise[i],
          );
          return street(`${a} ${b}, ${c} ${d}`, { cost: '1' });
        }),
      ),
    );
    expect(counts(shaken)).toEqual(counts(exact));
    expect(shaken.network.edges.map(({ cost }) => cost)).toEqual(blocks.map(() => 1));
  });
});

test('costs are shared, measured and corrected in metres', () => {
  const costs = (tags, options) =>
    readStreets([street('0 0, 300 0, 300 100', tags), street('300 0, 400 0')], options).network.edges.map(({ cost }) =>
      Math.round(cost),
    );
  expect(costs({ cost: '400' }).slice(0, 2)).toEqual([300, 100]);
  expect(costs({}, { cost: 'metres' })).toEqual([300, 100, 100]);
  const inDegrees = readStreets([street('0 0, 300 0', { Shape_Leng: '0.0041973' })]);
  expect(inDegrees.network.edges[0].cost).toBeCloseTo(300, 1);
});

test('points name a place on a line, and two with one name keep it as their label', () => {
  const points = [
    street('30 0.02', { name: 'Gate' }),
    street('0 0', { name: 'Pier' }),
    street('200 0', { name: 'Pier' }),
  ];
  const read = readStreets([main, ...points, street('50 9', { name: 'Mill' })]);
  expect(read.network.nodes.map(({ id, label }) => [id, label])).toEqual([
    ['10,50', 'Pier'],
    ['Gate', 'Gate'],
    [`${main.points[2]}`, 'Pier'],
  ]);
  expect(warningOf(read, 'features-skipped')).toMatch(/1 point, such as "Mill"/);
});

test('empty geometries are left out, and an id beside @id is one id', () => {
  const features = [
    {
      type: 'Feature',
      id: 'way/1',
      properties: { '@id': 'way/1' },
      geometry: { type: 'LineString', coordinates: main.points },
    },
    ...['LineString', 'MultiLineString', 'Point'].map((type) => ({
      type: 'Feature',
      geometry: { type, coordinates: [] },
    })),
    { type: 'Feature', geometry: null, properties: null },
  ];
  const read = readNetwork(JSON.stringify({ type: 'FeatureCollection', features }));
  expect(read.network.edges).toMatchObject([{ id: 'way/1', path: [main.points[1]] }]);
  expect(warningOf(read, 'features-skipped')).toBeDefined();
});

test.each([
  ['cross streets', ['Dock', 'Mill'], ['Mill', 'Dock'], ['Main', 'End'], ['Main', 'End']],
  ['house numbers', ['1', '19'], ['21', '39'], ['2', '18'], ['4', '16']],
])('columns of %s are not the ends of lines', (_name, ...ends) => {
  const drawn = ['0 0, 100 0', '100 0, 200 0', '100 0, 100 90', '200 0, 200 -90'];
  const streets = drawn.map((text, i) => street(text, { FROM: ends[i][0], TO: ends[i][1] }));
  const read = readStreets(streets);
  expect([counts(read), codesOf(read).includes('ends-disagree')]).toEqual([[5, 4, 1], true]);
  expect(readStreets(streets, { from: 'FROM', to: 'TO' }).mapping.from).toBe('FROM');
});

test('a line that is drawn against its columns is turned round', () => {
  const back = street('0 0, 30 9, 60 9, 100 0', { u: 'b', v: 'a' });
  const { network } = readStreets([back, street('100 0, 200 0', { u: 'b', v: 'c' })]);
  expect(network.nodes.find(({ id }) => id === 'a')).toMatchObject({ x: 10, y: 50 });
  expect(network.edges[0].path).toEqual([back.points[2], back.points[1]]);
});

test('a wrong coordinate system is not believed', () => {
  const projected = JSON.parse(
    geojsonOf([
      {
        points: [
          [500_000, 0],
          [500_100, 0],
        ],
        tags: {},
      },
    ]),
  );
  const text = JSON.stringify({ ...projected, crs: { type: 'name', properties: { name: 'EPSG:4326' } } });
  expect([readNetwork(text).network.crs, warningOf(readNetwork(text), 'crs-assumed')]).toEqual([
    undefined,
    expect.any(String),
  ]);
  expect(readNetwork(text, { crs: '32633' }).network.crs).toBe('EPSG:32633');
});

test('a gap is reported where it is, and a game behind it warns', async () => {
  const spur = street('50 2, 50 80', { id: 'spur' });
  const streets = [
    ...lines('0 0, 100 0', '100 0, 200 0', '200 0, 300 0', '300 0, 400 0'),
    spur,
    street('50 80', { id: 'depot' }),
  ];
  const { network, parts, looseEnds } = readStreets(streets);
  const [x, y] = spur.points[0];
  expect([parts, looseEnds]).toMatchObject([2, [{ x, y, edge: `10,50->${main.points[1]}`, metres: 2 }]]);
  const game = { network, sources: ['10,50'] };
  const checkpoint = { kind: 'checkpoint', ...game, targets: [{ node: 'depot', value: 50 }], teams: 0 };
  const flow = { kind: 'flow-interdiction', ...game, sinks: ['depot'], attackerValue: 1, defenderValue: 1 };
  for (const cutOff of [checkpoint, flow]) expect(warningOf(await solve(cutOff), 'small-part')).toMatch(/"depot"/);
  const mended = await solve({ ...checkpoint, network: readStreets(streets, { snap: 3 }).network });
  expect([mended.payoffs.attacker, mended.warnings]).toEqual([50, []]);
});

test('a fence among the roads is pointed out', () => {
  const read = readStreets([street('0 0, 9 0', { highway: 'primary' }), street('9 0, 9 9', { barrier: 'fence' })]);
  expect(warningOf(read, 'not-roads')).toMatch(/1 line \(feature 2\)/);
});
