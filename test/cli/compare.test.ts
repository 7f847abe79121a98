import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { compare } from '../../src/index.js';

const cordon = (words, input) =>
  spawnSync(process.execPath, ['dist/cli/main.js', ...words], { encoding: 'utf8', input });
const SITES = 'Site,Value\nHall,60\nGate,30\nYard,20\n';
const targets = [60, 30, 20].map((value, i) => ({ id: ['Hall', 'Gate', 'Yard'][i], value }));

test('each step says what it saves, and each rule what it costs', async () => {
  const game = {
    kind: 'targets',
    teams: 2,
    targets: targets.with(1, { ...targets[1], atLeast: 0.1 }),
    always: ['Yard'],
  };
  const { loss, steps, rules } = await compare(game, { teams: [1, 2, 3] });
  expect(loss).toBeCloseTo(20);
  expect(steps).toEqual([
    { teams: 1, conflict: expect.stringContaining('always "Yard"') },
    { teams: 2, loss: expect.closeTo(20), exact: true },
    { teams: 3, loss: 0, exact: true, saved: expect.closeTo(20) },
  ]);
  expect(rules).toEqual([
    { rule: 'always', site: 'Yard', loss: expect.closeTo(10), price: expect.closeTo(10), exact: true },
    { rule: 'atLeast', site: 'Gate', loss: expect.closeTo(20), price: 0, exact: true },
  ]);
});

test('with several groups, the one that varies must be named', async () => {
  const game = {
    kind: 'targets',
    targets,
    teams: [
      { name: 'dogs', count: 1, posts: [['Hall']] },
      { name: 'foot', count: 0 },
    ],
  };
  await expect(compare(game, { teams: [1] })).rejects.toThrow(/"dogs", "foot"/);
  expect((await compare(game, { teams: [0, 1], group: 'foot' })).steps.map(({ loss }) => loss)).toEqual([
    30,
    expect.closeTo(12),
  ]);
});

test('the command prints a table or CSV from a spreadsheet, with rules by name', () => {
  const words = ['compare', '-', '--teams', '1..2', '--never', 'yard'];
  expect(cordon(words, SITES).stdout).toMatch(/2 +20 +0\n[\s\S]*never Yard +10 +10/);
  expect(cordon([...words, '--csv'], SITES).stdout).toContain(',,never,Yard,10,,10,true,');
  expect(cordon(['compare', '-', '--teams', '5..2'], SITES)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('2..6'),
  });
});

test('a street is banned by its name, and is too many sites for one team', () => {
  const roads = 'from,to,name\ngate,a,Mill Lane\na,bank,Mill Lane\ngate,bank,High Street\n';
  const solve = (...rule) =>
    cordon(['solve', '-', '--source', 'gate', '--target', 'bank=10', '--teams', '2', '--json', ...rule], roads);
  expect([solve(), solve('--never', 'mill lane')].map(({ stdout }) => JSON.parse(stdout).payoffs.attacker)).toEqual([
    0, 10,
  ]);
  expect(solve('--always', 'Mill Lane').stderr).toMatch(/2 sites.*gate->a/);
  expect(JSON.parse(solve('--always', 'High Street', '--detection', '0.75').stdout).payoffs.attacker).toBe(2.5);
});
