import { spawnSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { cityPlan, dates, targetsGame } from '../rosters/support.js';
import { exampleFile, scratchFolder } from '../support/server.js';

const cwd = scratchFolder();
const cordon = (...words) =>
  spawnSync(process.execPath, [resolve('dist/cli/main.js'), ...words], { encoding: 'utf8', cwd });
const read = (name) => readFileSync(join(cwd, name), 'utf8');
const game = exampleFile('city-checkpoints.json');

test('one draw is saved in several formats, never overwritten, and can be handed out again and audited', () => {
  writeFileSync(join(cwd, 'plan.json'), JSON.stringify(cityPlan.result));
  writeFileSync(join(cwd, 'friday.json'), JSON.stringify(targetsGame({ ferry: 1 }, 1)));
  const words = [
    ...['roster', 'plan.json', '--start-date', '2027-03-01', '--time-zone', 'Europe/Berlin', '--team', 'A,B,Owl'],
    ...['--shift', 'Day 06:00-14:00 sat-tue,thu =A,B', '--shift', 'Friday night 22:00-06:00 fri =Owl @friday.json'],
    ...['-o', 'week.json', '-o', 'week.csv'],
  ];
  expect(cordon(...words)).toMatchObject({ status: 0, stdout: expect.stringContaining('Saved 6 shifts') });
  const saved = read('week.csv');
  expect(saved).toContain('2027-03-05,Friday night,Owl,2027-03-05T22:00:00+01:00,2027-03-06T06:00:00+01:00,ferry,');
  if (process.platform !== 'win32') expect(statSync(join(cwd, 'week.csv')).mode & 0o777).toBe(0o600);
  expect(cordon(...words)).toMatchObject({ status: 2, stderr: expect.stringContaining('never overwritten') });
  expect(read('week.csv')).toBe(saved);

  const own = cordon('roster', 'week.json', '--only', 'Owl').stdout;
  expect(own).toMatch(/Fri 2027-03-05 +Friday night +22:00 – 06:00 Sat +Owl +ferry\n$/);
  const [fromJson, fromCsv] = ['week.json', 'week.csv'].map((file) =>
    JSON.parse(cordon('audit', game, file, '--json').stdout),
  );
  expect(fromJson.payoffs).toEqual(fromCsv.payoffs);
});

test('an audit says in words what a habit costs', () => {
  const rows = dates(42).map((date, day) => `${date},${day % 7 < 6 ? 'North bridge + South bridge' : ''}\n`);
  writeFileSync(join(cwd, 'rota.csv'), `Date,Where\n${rows.join('')}`);
  const { stdout } = cordon('audit', game, 'rota.csv');
  expect(stdout).toMatch(/knows only how often +40\n.*knows the weekday +48.57 +100 on Sunday/);
  expect(stdout).toMatch(/The equilibrium +22.22/);
});

test("the README's first example ends in a month's roster", () => {
  const [command] = /(?<=npx cordon )roster[^`]*/.exec(readFileSync('README.md', 'utf8'));
  const words = command.match(/'[^']*'|[^\s\\]+/g).map((word) => word.replaceAll("'", ''));
  expect(cordon(...words.with(1, resolve(words[1]))).stdout).toContain('Saved 31 shifts');
  expect(read('march.ics').match(/BEGIN:VEVENT/g)).toHaveLength(62);
});
