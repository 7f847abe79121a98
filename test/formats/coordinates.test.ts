import { expect, test } from 'vitest';
import { crsName } from '#dist/formats/geometry/crs.js';
import { NetworkMap } from '#dist/formats/geometry/network-map.js';
import { planAsGeojson } from '#dist/formats/write/plan-table.js';
import { listRoutes, solve } from '#dist/index.js';

const street = (crs, [x, y], [toX, toY], path) => ({
  crs,
  directed: false,
  nodes: [
    { id: 'a', x, y },
    { id: 'b', x: toX, y: toY },
  ],
  edges: [{ from: 'a', to: 'b', path }],
});

async function planOn(network) {
  const input = { kind: 'checkpoint', network, sources: ['b'], targets: [{ node: 'a', value: 1 }], teams: 1 };
  const result = await solve(input);
  return JSON.parse(planAsGeojson({ input, result, routes: listRoutes(result) }));
}

test.each([
  ['urn:ogc:def:crs:EPSG::3547', 'EPSG:3547'],
  ['urn:ogc:def:crs:OGC:1.3:CRS84', 'EPSG:4326'],
  ['http://www.opengis.net/def/crs/EPSG/0/27700', 'EPSG:27700'],
  ["{'init': 'epsg:4326'}", 'EPSG:4326'],
  ['+init=epsg:2263 +no_defs', 'EPSG:2263'],
  ['25832', 'EPSG:25832'],
  ['+proj=utm +zone=10', '+proj=utm +zone=10'],
])('%s is %s', (given, name) => expect(crsName(given)).toBe(name));

test.each([
  ['degrees', undefined, [10, 60], [10.02, 60], 1112],
  ['unnamed metres', undefined, [500_000, 0], [500_300, 400], 500],
  ['feet', 'EPSG:2263', [1e6, 2e5], [1e6, 201_000], 305],
  ['Web Mercator at 60° north', 'EPSG:3857', [0, 8_399_738], [1000, 8_399_738], 500],
])('lengths in %s are metres', (_name, crs, start, end, metres) => {
  expect(new NetworkMap(street(crs, start, end)).ruler.metres(start, end)).toBeCloseTo(metres, 0);
});

test("a plan follows the bends in the attacker's direction, in longitude and latitude", async () => {
  const plan = await planOn(street('EPSG:32633', [500_000, 0], [500_000, 2000], [[501_000, 1000]]));
  const rounded = plan.features[0].geometry.coordinates.map((point) => point.map((value) => value.toFixed(3)).join());
  expect([plan.crs, rounded]).toEqual([undefined, ['15.000,0.018', '15.009,0.009', '15.000,0.000']]);
});

test('a plan in a system that cannot be converted names it', async () => {
  const plan = await planOn(street('EPSG:99999', [500_000, 0], [500_000, 2000]));
  expect(plan.crs.properties.name).toBe('urn:ogc:def:crs:EPSG::99999');
  expect(plan.features[0].geometry.coordinates[0]).toEqual([500_000, 2000]);
});
