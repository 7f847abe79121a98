import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decompose, readMarginals, verify } from '../../src/index.js';
import { expectNear, optimum } from '../support/brute-force.js';
import { expectDistribution } from '../support/distributions.js';
import { forAll } from '../support/property.js';
import { scratchFolder } from '../support/server.js';
import { families, withMarginals } from '../support/systems.js';

const system = { type: 'explicit', elements: ['a', 'b', 'c', 'd'], sets: [] };
const thirds = (value) => ({ system, marginals: { a: value, b: value, c: value }, size: 2 });
const folder = scratchFolder();

test('fractions are marginals, and other texts are not', async () => {
  expect((await decompose(thirds('2/3'))).supportSize).toBe(3);
  for (const text of ['0.5', '3/2', '1/0', '0/0', ''])
    await expect(decompose(thirds(text))).rejects.toThrow(/fraction/);
  await expect(decompose(thirds(1.5))).rejects.toThrow(/at most 1/);
});

test('marginals that miss the size are told their sum', async () => {
  expect((await decompose(thirds(0.6667))).warnings[0].detail).toMatch(/add up to 2.0001.*tolerance/);
  const { feasible, warnings } = await decompose({ ...thirds(0.6667), tolerance: 1e-5 });
  expect([feasible, warnings[1].code]).toEqual([false, 'tolerance-too-small']);
});

test.each([0.6667, 0.6666])('three at %f move evenly, and the one at 0 stays', async (value) => {
  const request = { ...thirds(value), tolerance: 1e-4 };
  const result = await decompose(request);
  expect(result.adjusted.map(({ id, from }) => [id, from])).toEqual([...'abc'].map((id) => [id, value]));
  for (const { to } of result.adjusted) expectNear(to, 2 / 3);
  expect(await verify(request, result)).toMatchObject({ exact: true, unchecked: result.unchecked });
  expect((await verify({ ...request, tolerance: 1e-5 }, result)).faults[0]).toMatch(/may not move/);
  expect((await verify(request, { ...result, adjusted: [] })).exact).toBe(false);
});

test('rounded marginals move as little as an LP over all sets says', () =>
  forAll(withMarginals(fc.oneof(families.curved, families.rootedTrees, families.paths)), 40, async (instance) => {
    fc.pre(instance.holds);
    const { elements, sets } = instance;
    const lowered = (id) => Math.min(0.999, Math.max(0.001, Math.floor(instance.marginals[id] * 99) / 100));
    const marginals = Object.fromEntries(elements.map((id) => [id, lowered(id)]));
    const result = await decompose({ system: instance.system, marginals, tolerance: 0.03 });
    const { adjusted = [] } = result;
    const moved = { ...marginals, ...Object.fromEntries(adjusted.map(({ id, to }) => [id, to])) };
    expectDistribution(result, { elements, sets, marginals: moved });
    const largest = elements.length;
    const least = optimum({
      goal: 'minimise',
      variables: [...elements.map(() => ({ max: 1 })), { objective: 1 }],
      rows: [
        ...elements.map((id, i) => ({
          terms: [
            [i, 1],
            [largest, -1],
          ],
          max: marginals[id],
        })),
        ...sets.map((set) => ({ terms: set.elements.map((id) => [elements.indexOf(id), 1]), min: set.requirement })),
      ],
    });
    expectNear(Math.max(0, ...adjusted.map(({ from, to }) => Math.abs(to - from))), least.objective, 1e-7);
  }));

test.each([
  'Candidate,Party,Share\nAnn,x,1/4\n007,y,50%\nZoë,z,0.75\n',
  'Votes of 2026\n\nid;marginal\nAnn;0,25\n007;1/2\nZoë;75 %\n',
  'Ann,1/4\n007,0.5\nZoë,3/4\n',
])('a table of marginals is read: %j', (text) => {
  expect(readMarginals(text).marginals).toEqual({ Ann: 0.25, '007': 0.5, Zoë: 0.75 });
});

test.each([
  ['id,marginal\na,25\n', /line 2.*not a chance/],
  ['id,marginal\na,0.1\na,0.2\n', /line 3.*again/],
  ['id,marginal\na,0.1\nb,\n', /line 3.*missing/],
  ['id,marginal\na,03-Jan\n', /not a number/],
  ['id,votes\na,0.1\n', /No column holds the marginals/],
])('a table of marginals is refused: %j', (text, cause) => {
  expect(() => readMarginals(text)).toThrow(cause);
});

test('the command takes a table and a tolerance, prints the sets, and verifies', () => {
  const [request, table, saved] = ['seats.json', 'shares.csv', 'result.json'].map((name) => join(folder, name));
  writeFileSync(request, JSON.stringify({ system, size: 2 }));
  writeFileSync(table, 'id,marginal\na,0.6667\nb,0.6667\nc,0.6667\n');
  const cordon = (...words) =>
    spawnSync(process.execPath, ['dist/cli/main.js', ...words, '--marginals', table], { encoding: 'utf8' });
  expect(cordon('decompose', request).stderr).toMatch(/add up to 2.0001/);
  const { stdout } = cordon('decompose', request, '--tolerance', '0.0001', '--sets', '--out', saved);
  expect(stdout).toMatch(/^\uFEFFset,probability,element\r\n([123],0\.33333\d+,[abc]\r\n){6}$/);
  expect(cordon('verify', request, saved, '--tolerance', '0.0001').stdout).toMatch(/Verified/);
});
