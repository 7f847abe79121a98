import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sample } from '../../src/index.js';
import { exampleFile, scratchFolder } from '../support/server.js';

const folder = scratchFolder();
const cordon = (words, input) =>
  spawnSync(process.execPath, ['dist/cli/main.js', ...words.flat()], { encoding: 'utf8', input });
const ON_BORDER = [
  'test/fixtures/border.csv',
  '--source',
  'Zürich',
  '--sink',
  'Saint-Louis',
  '--attacker-value',
  '10',
  '--defender-value',
  '1',
];

test('a plan from a network file is printed, saved, sampled and verified', () => {
  const plan = join(folder, 'plan.json');
  const solved = cordon(['solve', ON_BORDER, '--out', plan]);
  expect(solved.status).toBe(0);
  expect(solved.stdout).toMatch(/Douane, nord from A3 to Zollweg \(002\) +82\.5%/);
  expect(solved.stdout).toContain('sends 42.5 units');
  expect(solved.stderr).toContain('Read 4 nodes and 4 edges as csv');

  const result = JSON.parse(readFileSync(plan, 'utf8'));
  expect(JSON.parse(cordon(['sample', plan, '-n', '9', '--seed', 's', '--json']).stdout)).toEqual(
    sample(result, { count: 9, seed: 's' }),
  );
  expect(cordon(['sample', plan, '--start-date', '2027-01-04', '--csv']).stdout).toMatch(
    /^\uFEFFindex,date,shift,site,label,place\r\n0,2027-01-04,1,/,
  );

  expect(cordon(['verify', ON_BORDER, plan])).toMatchObject({ status: 0, stdout: expect.stringContaining('Verified') });
  writeFileSync(plan, JSON.stringify({ result: { ...result, payoffs: { attacker: 5, defender: 0 } } }));
  expect(cordon(['verify', ON_BORDER, plan])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("attacker's payoff"),
  });
});

test('a game file can come on standard input, and flags change its values', () => {
  const { stdout } = cordon(
    ['solve', '-', '--teams', '3', '--json'],
    readFileSync(exampleFile('city-checkpoints.json')),
  );
  expect(JSON.parse(stdout).payoffs.attacker).toBe(0);
});

test('a DIMACS file brings its terminals', () => {
  const { stdout } = cordon([
    'solve',
    'test/fixtures/depot.min',
    '--inspection-cost',
    'capacity',
    '--attacker-value',
    '9',
    '--defender-value',
    '1',
    '--json',
  ]);
  expect(JSON.parse(stdout).attacker.sent).toBe(6);
});

test('"no distribution" is an answer', () => {
  expect(cordon(['decompose', exampleFile('triangle.json')])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('No distribution exists'),
  });
});

test('text from a file cannot steer the terminal', () => {
  const { stdout } = cordon(
    ['solve', '-', '--source', 's', '--target', 't=1', '--teams', '1'],
    'from,to,label\ns,t,\x1b[2Jgate\n',
  );
  expect([stdout.includes('gate'), stdout.includes('\x1b')]).toEqual([true, false]);
});

test.each([
  [['solve', 'missing.json'], /no such file/],
  [['solve', 'test/fixtures/border.csv'], /needs a game/],
  [['solve', ON_BORDER, '--sink', 'Basle'], /Did you mean "Basel"/],
  [['solve', ON_BORDER, '--time-limit', 'soon'], /must be a number/],
  [['sample', exampleFile('triangle.json')], /holds no result/],
  [['slove'], /Did you mean solve/],
])('%j ends with code 2 and its cause', (words, cause) => {
  expect(cordon(words)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(cause) });
});
