import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { findPlaces } from '#dist/index.js';
import { geojsonOf } from '../../bench/map-files.js';
import { readStreets, street } from '../support/maps.js';
import { allPages, expectProblem, scratchFolder, useServer } from '../support/server.js';

const server = useServer();
const at = (text) => `${street(text).points[0]}`;
const named = (ids, name, text) => street(text, { u: ids[0], v: ids[1], name, oneway: 'no' });
/** The square a-b-c-d, with a yard inside it, and roads to the west, east and north. */
const TOWN = [
  named('ab', 'High Street', '0 0, 1000 0'),
  named('bc', 'Mühlenweg', '1000 0, 1000 1000'),
  named('cd', 'Ring', '1000 1000, 0 1000'),
  named('da', 'Ring', '0 1000, 0 0'),
  named('ay', 'Yard', '0 0, 500 500'),
  named('wa', 'Station Road', '-500 -200, 0 0'),
  named('be', 'High Street', '1000 0, 1500 0'),
  named('cn', 'Station Road', '1000 1000, 1000 1500'),
];
const { network } = readStreets(TOWN);
const idsOf = (places) => places.map(({ id }) => id).join(' ');
const box = (text) => street(text).points;
const AROUND_SQUARE = box('-100 -100, 1100 -100, 1100 1100, -100 1100');
const polygon = JSON.stringify({ type: 'Feature', geometry: { type: 'Polygon', coordinates: [AROUND_SQUARE] } });

test.each([
  ['y', 'y'],
  ['high street', 'a b e'],
  ['MUHLENWEG & High Street', 'b'],
  [`@${at('480 470')}`, 'y'],
  [`Station Road@${at('900 1400')}`, 'c n'],
  ['map-edge', 'w e n'],
  [`crossing:${AROUND_SQUARE}`, 'w e n'],
  [`crossing:${polygon}`, 'w e n'],
  [`crossing:${box('400 -50, 600 -50, 500 50')}`, 'a b'],
  [
    `inside:POLYGON((${[...AROUND_SQUARE, '|', ...box('400 400, 600 400, 500 600')].map((p) => `${p}`.replace(',', ' '))}))`.replace(
      ',|,',
      '),(',
    ),
    'a b c d',
  ],
])('%s is %s', (place, ids) => expect(idsOf(findPlaces(network, { at: place }))).toBe(ids));

test.each([
  ['Station Road', /2 places are called "Station Road". Choose one of "Station Road@9.*Road@10/],
  ['High', /Did you mean "High Street"/],
  ['Yard & Mühlenweg', /no such streets meet/],
  ['@50,10', /far from the network.*longitude, comes first/],
  ['crossing:1,2,3', /three corners/],
  ['crossing:1,2,3,4,5,9', /No edge crosses/],
])('%s is refused', (place, cause) => expect(() => findPlaces(network, { at: place })).toThrow(cause));

test('a projected network takes its own coordinates, and longitude and latitude', () => {
  const nodes = [0, 1, 2].map((id) => ({ id, x: 500_000 + 1000 * id, y: 0 }));
  const projected = { crs: 'EPSG:32633', nodes, edges: [{ from: 0, to: 1 }] };
  for (const near of ['501000,30', '15.009,0.0003']) expect(findPlaces(projected, { near })[0].id).toBe('1');
});

test('the server searches by label and position, and lists the candidates of an ambiguous name', async () => {
  const { body } = await server.api.post('/v1/networks').type('text/plain').send(geojsonOf(TOWN)).expect(201);
  const path = `/v1/networks/${body.id}/places`;
  const found = async (query) => (await server.api.get(path).query(query).expect(200)).body;
  expect(await found({ q: 'r', limit: 2 })).toMatchObject({ total: 7, next: '2', labels: ['Ring', 'Yard'] });
  expect(idsOf((await found({ q: 'station', near: at('900 1400') })).items)).toBe('c->n w->a');
  const [node, edge] = (await found({ near: at('300 10') })).items;
  expect([node.id, edge]).toMatchObject(['a', { id: 'a->b', label: 'High Street', metres: 10, y: 50 }]);
  expect(await allPages(server.api, path, 5)).toHaveLength(16);

  const ambiguous = await server.api.get(path).query({ at: 'Station Road' });
  expectProblem(ambiguous, 422, 'ambiguous-place');
  const choices = ambiguous.body.errors.map(({ detail }) => detail.split(' (')[0]);
  expect(await Promise.all(choices.map(async (place) => idsOf((await found({ at: place })).items)))).toEqual([
    'a w',
    'c n',
  ]);
  expectProblem(await server.api.get(path).query({ near: 'here' }), 400, 'invalid-request', '/near');
});

test('one command goes from a map and the names of places to a proven plan', () => {
  const [map, zone] = ['town.geojson', 'zone.geojson'].map((name) => join(scratchFolder(), name));
  writeFileSync(map, geojsonOf(TOWN));
  writeFileSync(zone, polygon);
  const solved = (...places) =>
    spawnSync(process.execPath, ['dist/cli/main.js', 'solve', map, ...places, '--teams', '1', '--json'], {
      encoding: 'utf8',
    });
  // The ring has three ways in, and one team closes one of them.
  const { payoffs, certificate } = JSON.parse(solved('--source', `crossing:${zone}`, '--target', 'Ring=90').stdout);
  expect([payoffs.attacker, certificate.exact]).toEqual([expect.closeTo(60), true]);
  expect(solved('--source', 'map-edge', '--target', 'High Street=1').stderr).toMatch(/share the node "e"/);
});
