import { expect, test } from 'vitest';
import { audit, readRoster, sample, solve } from '../../src/index.js';
import { range } from '../support/brute-force.js';
import { workbookOf } from '../support/workbooks.js';
import { city, dates, refusalOf, targetsGame } from './support.js';

const evenGame = (count, teams = 1) => targetsGame(Object.fromEntries(range(count).map((i) => [`t${i}`, 60])), teams);
const gains = ({ patterns }) => Object.fromEntries(patterns.map(({ knows, payoffs }) => [knows, payoffs.attacker]));

test('a weekly rota is found out, and set beside the equilibrium', async () => {
  const roster = dates(56).map((date, day) => ({ date, inspect: [day % 7 === 6 ? 'b' : 'a'] }));
  const audited = await audit(targetsGame({ a: 84, b: 14 }, 1), { roster: roster.toReversed() });
  expect(audited.payoffs.attacker).toBeCloseTo(12, 9);
  expect(audited.equilibrium.payoffs.attacker).toBeCloseTo(12, 9);
  expect(audited.equilibrium.drawn.attacker).toBeGreaterThanOrEqual(12);
  expect(audited.patterns[0]).toMatchObject({
    knows: 'weekday',
    payoffs: { attacker: (6 * 14 + 84) / 7 },
    worst: { when: 'Sunday', times: 8, payoffs: { attacker: 84 } },
  });
});

test('a habit of the shift or of the sequence is told from one of the weekday', async () => {
  const byShift = dates(28).flatMap((date) =>
    ['day', 'night'].map((shift, i) => ({ date, shift, inspect: [`t${i}`] })),
  );
  expect(gains(await audit(evenGame(2), { roster: byShift }))).toEqual({ shift: 60, previous: 60 });
  const inTurn = dates(63).map((date, day) => ({ date, inspect: [`t${day % 3}`] }));
  expect(gains(await audit(evenGame(3), { roster: inTurn }))).toEqual({ previous: 60 });
});

test('"never the same place twice running" is found among sets that never recur', async () => {
  const game = evenGame(30, 5);
  let [state, last] = [1, []];
  const roster = dates(60).map((date) => {
    const free = game.targets.map(({ id }) => id).filter((id) => !last.includes(id));
    last = range(5).map(() => {
      state = (state * 48_271) % 2_147_483_647;
      return free.splice(state % free.length, 1)[0];
    });
    return { date, inspect: last };
  });
  expect(Object.keys(gains(await audit(game, { roster })))).toEqual(['previous']);
});

test('a habit that does not help the attacker is not listed', async () => {
  const roster = dates(56).map((date, day) => ({ date, inspect: [`t${(day % 7) % 2}`] }));
  expect((await audit(evenGame(3), { roster })).patterns).toEqual([]);
});

test('of 100 rosters that are truly drawn, hardly any shows a pattern', async () => {
  const game = evenGame(7, 2);
  const result = await solve(game);
  let flagged = 0;
  for (const seed of range(100)) {
    const { samples } = sample(result, { seed: String(seed), count: 56, startDate: '2027-01-04', shiftsPerDay: 2 });
    flagged += (await audit(game, { roster: samples.map(({ index, ...shift }) => shift) })).patterns.length;
  }
  expect(flagged).toBeLessThanOrEqual(1);
});

test('faults point into the roster, and gaps get a warning', async () => {
  const entry = (date, ...inspect) => ({ date, inspect });
  const pointerOf = (roster) => audit(city, { roster }).catch(({ errors }) => errors[0].pointer);
  expect(await pointerOf([entry('2027-01-05', 'ferry'), entry('2027-01-04', 'north-gate', 'fery')])).toBe(
    '/roster/1/inspect/1',
  );
  expect(await pointerOf([entry('4.1.2027')])).toBe('/roster/0/date');
  const { warnings } = await audit(city, { roster: [entry('2027-01-04'), entry('2027-01-07'), entry('2027-01-07')] });
  expect(warnings.map(({ code }) => code)).toEqual(['shifts-missing', 'shift-repeated']);
  const twoWeeks = dates(14).flatMap((date) => [1, 2].map((shift) => ({ date, shift, inspect: [] })));
  const [gap] = (await audit(city, { roster: twoWeeks.toSpliced(3, 1) })).warnings;
  expect(gap.detail).toContain('skips 1 shift, the first on 2027-01-05');
});

const kept = [
  { date: '2027-03-12', shift: 'Day', inspect: ['north-gate', 'ferry'] },
  { date: '2027-03-12', shift: 'Night', inspect: [] },
  { date: '2027-03-13', shift: 'Day', inspect: ['ferry'] },
  { date: '2027-03-13', shift: 'Night', inspect: ['south-gate'] },
];

test.each(
  Object.entries({
    'a row for each team, with dates written once':
      'Rota for March\n\nDatum;Schicht;Team;Location\n12.03.2027;Day;A;North gate\n;DAY.;B;FERRY\n;Night;;-\n13.03.27;Day;A;Ferry\n;Night;A;south-gate\n',
    'lists in a cell':
      'Day,Date,Shift,Sites\nFri,3/12/2027,Day,"North gate, Ferry"\nFri,3/12/2027,Night,\nSat,3/13/2027,Day,"Ferry between Coast and South quarter, eastbound"\nSat,3/13/2027,Night,South gate\n',
    'a column for each team':
      'Date,Shift,Alpha,Bravo,Notes\n12 Mar 2027,Day,north-gate,ferry,\n12-Mar-27,Night,off,off,rain\n"March 13, 2027",Day,,ferry,\nSa 13. März 2027,Night,south-gate,,\n',
    'a column for each shift': 'Date,Day,Night\n2027-03-12,north-gate + ferry,\n2027/3/13,ferry,south-gate\n',
    'ticks under the sites':
      'Date,Shift,North gate,Ferry,South gate\n12/03/2027,Day,x,x,\n12/03/2027,Night,,,\n13/03/2027,Day,,x,\n13/03/2027,Night,0,0,1\n',
    'dates across the top of a workbook': workbookOf({
      March: [
        ['Shift', 'Team', '2027-03-12', '2027-03-13'],
        ['Day', 'A', 'North gate', 'Ferry'],
        ['', 'B', 'Ferry', ''],
        ['Night', 'A', '', 'South gate'],
      ],
    }),
  }),
)('a file with %s is read', (_, file) => expect(readRoster(city, file).roster).toEqual(kept));

test.each([
  ['date,site\n01/02/2027,ferry\n', '"dateOrder"'],
  ['date,site\n13/02/2027,ferry\n02/14/2027,ferry\n15/02/2027,ferry\n', 'line 3, column "date"'],
  ['date,site\n2027-02-01,Nort gate\n', 'Did you mean "North gate"'],
  ['date,who\n2027-02-01,Smith\n', 'Name that column "site"'],
  ['date,Team A,Team B\n2027-02-01,ferry,Nort gate\n', 'column "Team B": No site is called "Nort gate"'],
  ['day,site\nMonday,ferry\n', 'dates with a year'],
  ['2027-02-01,ferry\n2027-02-02,ferry\n', 'no header'],
])('%j is refused with its cause', (file, words) => {
  expect(refusalOf(() => readRoster(city, file)).detail).toContain(words);
});

test('a street of several edges is not guessed, and an order of dates can be given', () => {
  const edges = city.network.edges.map((edge) => ({ ...edge, label: edge.label.replace(/\w+ gate/, 'Gate') }));
  const game = { ...city, network: { ...city.network, edges } };
  expect(refusalOf(() => readRoster(game, 'date,site\n2027-02-01,Gate\n')).detail).toContain('any of 2 sites');
  expect(readRoster(city, 'date,site\n01/02/2027,ferry\n', { dateOrder: 'mdy' }).roster[0].date).toBe('2027-01-02');
});
