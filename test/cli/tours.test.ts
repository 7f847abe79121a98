import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exampleFile, scratchFolder } from '../support/server.js';

const folder = scratchFolder();
const file = (name) => join(folder, name);
const cordon = (...words) => spawnSync(process.execPath, ['dist/cli/main.js', ...words.flat()], { encoding: 'utf8' });

test('two commands lead from a feed to a calendar for each inspector', () => {
  const feed = [exampleFile('bay-trams.zip'), '--date', '2027-03-01', '--riders', exampleFile('bay-riders.csv')];
  const rules = ['--crew', 'early 07:00-09:00 x2 at central', '--fare', '3', '--fine', '60', '--check-rate', '0.002'];
  const solved = cordon('solve', feed, rules, '--save-game', file('game.json'), '--out', file('plan.json'));
  expect(solved.stderr).toMatch(/25 of 1,835 riders/);
  expect(solved.stdout).toMatch(/Random tours would earn/);
  const week = ['--start-date', '2027-03-01', '--team', 'Ann,Ben', '--out', file('week-{team}.ics')];
  expect(cordon('roster', file('game.json'), file('plan.json'), week).stdout).toMatch(
    /5 shifts, in Europe\/Berlin time/,
  );
  for (const name of ['Ann', 'Ben'])
    expect(readFileSync(file(`week-${name}.ics`), 'utf8').match(/BEGIN:VEVENT/g)).toHaveLength(5);
  expect(cordon('roster', file('game.json'), file('plan.json'), week).stderr).toMatch(/never overwritten/);
});

test('a patrol is made of a network and flags, and its shift may pass midnight', () => {
  writeFileSync(file('streets.csv'), 'from,to,cost\nbank,mint,5\n');
  const targets = ['--target', 'bank=30', '--target', 'mint=10', '--attack-minutes', '0'];
  const { stdout } = cordon(
    'solve',
    file('streets.csv'),
    '--undirected',
    targets,
    '--crew',
    'car 23:50-00:10',
    '--json',
  );
  expect(JSON.parse(stdout).payoffs.attacker).toBeCloseTo(7.5, 9);
});

test('a patrol does not take metres for minutes', () => {
  writeFileSync(file('metres.csv'), 'from,to,length\nbank,mint,400\n');
  const game = ['solve', file('metres.csv'), '--undirected', '--target', 'bank=30', '--target', 'mint=10', '--json'];
  game.push('--attack-minutes', '10', '--crew', 'car 22:00-23:00');
  const refused = cordon(game);
  expect(refused.status).toBe(2);
  expect(refused.stderr).toContain('"length", a distance');
  expect(JSON.parse(cordon(game, '--minutes-per-cost', '0.0125').stdout).payoffs.attacker).toBe(0);
});

test('a feed lists its lines and dates', () => {
  expect(cordon('feed', exampleFile('bay-trams.zip')).stdout).toMatch(
    /Tram 2 +tram +Beach - Westfield.*365 days from 2027-01-01/s,
  );
});

test('after a spreadsheet of sites, the advice leads to a roster', () => {
  const sites = [exampleFile('airport-sites.csv'), '--teams', '3'];
  expect(cordon('solve', sites).stdout).toContain(
    'with --save-game game.json --out plan.json; then "cordon roster game.json plan.json"',
  );
  const [game, plan] = [file('sites-game.json'), file('sites-plan.json')];
  expect(cordon('solve', sites, '--save-game', game, '--out', plan).stdout).toContain(
    `"cordon roster ${game} ${plan}"`,
  );
  const days = ['--start-date', '2027-03-01', '--time-zone', 'UTC', '--shift', 'Day 06:00-18:00'];
  expect(cordon('roster', game, plan, days).stdout).toMatch(/Mon 2027-03-01 .* Team 3/);
});
