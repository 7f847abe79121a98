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

test('a feed lists its lines and dates', () => {
  expect(cordon('feed', exampleFile('bay-trams.zip')).stdout).toMatch(
    /Tram 2 +tram +Beach - Westfield.*365 days from 2027-01-01/s,
  );
});
