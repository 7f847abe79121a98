import { describe, expect, test } from 'vitest';
import { seedWarnings } from '../../src/games/seeds.js';
import { solve } from '../../src/index.js';
import { drawDuties } from '../../src/rosters/draw.js';
import { example } from '../support/server.js';
import { city, cityPlan, MARCH, march, refusalOf, SEED, THREE_SHIFTS, targetsGame } from './support.js';

const keyOf = (ids) => ids.toSorted().join();
const setsOf = ({ periods, duties }) => {
  const sets = new Map(periods.map(({ date, shift }) => [date + shift, []]));
  for (const { date, shift, site } of duties) sets.get(date + shift).push(site);
  return [...sets.values()];
};

/** Pearson's χ² for the independence of pairs, in standard deviations above its mean. */
function dependence(pairs) {
  const tally = (keys) => keys.reduce((counts, key) => counts.set(key, (counts.get(key) ?? 0) + 1), new Map());
  const [rows, columns, cells] = [([a]) => a, ([, b]) => b, String].map((key) => tally(pairs.map(key)));
  let sum = 0;
  for (const [a, inRow] of rows) {
    for (const [b, inColumn] of columns) {
      const expected = (inRow * inColumn) / pairs.length;
      sum += ((cells.get(String([a, b])) ?? 0) - expected) ** 2 / expected;
    }
  }
  const freedom = (rows.size - 1) * (columns.size - 1);
  return (sum - freedom) / Math.sqrt(2 * freedom);
}

describe('over five years', () => {
  const roster = march({ days: 1826, teams: ['Alpha', 'Bravo', 'Charlie'] });

  test('each set comes up as often as the plan says', () => {
    const drawn = setsOf(roster).map(keyOf);
    let seen = 0;
    for (const { inspect, probability } of cityPlan.result.defender.strategy) {
      const times = drawn.filter((key) => key === keyOf(inspect)).length;
      const spread = Math.sqrt(drawn.length * probability * (1 - probability));
      expect(Math.abs(times - drawn.length * probability)).toBeLessThan(4 * spread);
      seen += times;
    }
    expect(seen).toBe(3 * 1826);
  });

  test("neither a team's name nor its last site says anything about its next site", () => {
    expect(dependence(roster.duties.map(({ team, site }) => [team, site]))).toBeLessThan(4);
    const own = roster.duties.filter(({ team }) => team === 'Alpha').map(({ site }) => site);
    expect(dependence(own.slice(1).map((site, i) => [own[i], site]))).toBeLessThan(4);
    // The measure does see teams that are dealt out in the order of the sites.
    expect(dependence(setsOf(roster).flatMap((set) => set.toSorted().map((site, i) => [i, site])))).toBeGreaterThan(40);
  });
});

test('a seed repeats a roster, does not replay it on other dates, and is not in it', () => {
  expect(march().duties).toEqual(march().duties);
  expect(setsOf(march({ startDate: '2027-04-01' }))).not.toEqual(setsOf(march()));
  expect(march({ seed: undefined }).duties).not.toEqual(march({ seed: undefined }).duties);
  expect(JSON.stringify(march())).not.toContain(SEED);
  expect(march({ seed: 'march' }).warnings).toMatchObject([{ code: 'weak-seed' }]);
});

test.each([
  ['week-12', 1],
  ['PiedmontRosterMarch2027', 1],
  ['a1a1a1a1a1a1a1a1a1a1a1a1', 1],
  ['12345678901234567890123456789012', 1],
  [SEED, 0],
  ['kT9x/Qm2LwZ7pB4vRc8sYg==', 0],
])('the seed %s gets %i warnings', (seed, warnings) => expect(seedWarnings(seed)).toHaveLength(warnings));

test.each(['port-smuggling', 'city-budget', 'airport-dogs', 'patrol-cuts', 'fare-coverage'])(
  'a roster of %s has only sets of its plan',
  async (name) => {
    const { game } = example(name);
    const result = await solve(game);
    const allowed = result.defender.strategy.map(({ inspect }) => keyOf(inspect));
    const sets = setsOf(march({ plan: { game, result } }));
    expect(sets).toHaveLength(93);
    for (const set of sets) expect(allowed).toContain(keyOf(set));
  },
);

test('a shift has its own plan, weekdays and teams', async () => {
  const game = targetsGame({ bar: 1 }, 1);
  const friday = { ...THREE_SHIFTS[2], weekdays: ['fri'], teams: ['Owl'], plan: { game, result: await solve(game) } };
  const { duties } = march({ shifts: [THREE_SHIFTS[0], friday] });
  expect(duties.filter(({ site, team }) => site === 'bar' || team === 'Owl')).toMatchObject(
    ['05', '12', '19', '26'].map((day) => ({ date: `2027-03-${day}`, site: 'bar', team: 'Owl' })),
  );
});

describe('a change of the clocks', () => {
  const on = (startDate, start, end, timeZone = 'Europe/Berlin') => {
    const { periods, warnings } = march({ startDate, days: 1, timeZone, shifts: [{ name: 'N', start, end }] });
    return [...periods.flatMap((period) => [period.start, period.end]), ...warnings.map(({ detail }) => detail)];
  };

  test('shortens or lengthens the night', () => {
    expect(on('2027-03-27', '22:00', '06:00')).toEqual(['2027-03-27T22:00:00+01:00', '2027-03-28T06:00:00+02:00']);
    expect(on('2027-10-02', '22:00', '22:00', 'Australia/Lord_Howe')).toEqual([
      '2027-10-02T22:00:00+10:30',
      '2027-10-03T22:00:00+11:00',
    ]);
  });

  test('moves a skipped time to the change, takes the first of a repeated one, and says so', () => {
    expect(on('2027-03-28', '02:30', '04:00')).toEqual([
      '2027-03-28T03:00:00+02:00',
      '2027-03-28T04:00:00+02:00',
      expect.stringContaining('skip 02:30'),
    ]);
    expect(on('2027-10-31', '02:30', '24:00')).toEqual([
      '2027-10-31T02:30:00+02:00',
      '2027-11-01T00:00:00+01:00',
      expect.stringContaining('02:30 twice'),
    ]);
    expect(on('2027-03-28', '02:10', '02:50')[0]).toContain('left out');
  });
});

test.each([
  [{ timeZone: 'Berlin' }, 'unknown-time-zone', '/timeZone', 'Did you mean "Europe/Berlin"'],
  [{ timeZone: 'BST' }, 'unknown-time-zone', '/timeZone', '"BST"'],
  [{ startDate: '2027-02-30' }, 'invalid-request', '/startDate', '2027-02-30'],
  [{ teams: ['Alpha'] }, 'too-few-teams', '/teams', 'can need 2 teams'],
  [{ teams: ['Alpha', 'alpha '] }, 'duplicate-id', '/teams/1', 'twice'],
  [{ shifts: [{ name: 'A', start: '6am', end: '14:00' }] }, 'invalid-request', '/shifts/0/start', '"6am"'],
  [{ shifts: [{ name: 'A' }] }, 'invalid-request', '/shifts/0/start', 'needs a "start"'],
  [{ days: 1, shifts: [{ ...THREE_SHIFTS[0], weekdays: ['sun'] }] }, 'no-shifts', '/days', 'No shift'],
  [
    { teams: ['Alpha', 'B'], shifts: [{ ...THREE_SHIFTS[0], teams: ['Alfa'] }] },
    'unknown-team',
    '/shifts/0/teams/0',
    'Alpha',
  ],
  [
    { plan: { game: targetsGame({ a: 1 }, 1), result: cityPlan.result } },
    'invalid-request',
    '/shifts/0/plan/result',
    'checkpoint',
  ],
])('%j is refused', (changes, code, pointer, words) => {
  expect(refusalOf(() => march(changes))).toEqual({ code, pointer, detail: expect.stringContaining(words) });
});

test('overlapping shifts need teams of their own, also across the end of the week', () => {
  const shifts = [
    { name: 'Sunday night', start: '22:00', end: '06:30', weekdays: ['sun'] },
    { name: 'Monday', start: '06:00', end: '14:00', weekdays: ['mon'] },
  ];
  const teams = ['A', 'B', 'C', 'D'];
  expect(refusalOf(() => march({ shifts, teams }))).toMatchObject({
    code: 'overlapping-shifts',
    detail: expect.stringContaining('"Sunday night" of 2027-03-07 and "Monday" of 2027-03-08'),
  });
  const split = shifts.map((shift, i) => ({ ...shift, teams: teams.slice(2 * i, 2 * i + 2) }));
  expect(march({ shifts: split, teams }).periods).toHaveLength(9);
  expect(new Set(march({ shifts }).teams).size).toBe(4);
});

test('a result of an earlier release gets its places from its game', () => {
  const sites = cityPlan.result.defender.sites.map(({ place, x, y, ...site }) => site);
  const result = { ...cityPlan.result, defender: { ...cityPlan.result.defender, sites } };
  expect(march({ plan: { game: city, result } }).duties).toEqual(march({ plan: { result: cityPlan.result } }).duties);
  expect(refusalOf(() => march({ plan: { result } })).pointer).toBe('/shifts/0/plan/game');
});

describe('groups with tours', () => {
  const hours = (start, end) => ({ start: 3600 * start, end: 3600 * end });
  const steps = [{ at: 3600 * 25.2, text: 'board 101 at Tamien' }];
  const postings = [
    { site: 'n', place: 'Line', group: 'night', intervals: [[0, 1]], hours: hours(24.5, 29), steps },
    { site: 'e1', place: 'Line', group: 'early', intervals: [[0, 0.5]], hours: hours(4, 12) },
    { site: 'e2', place: 'Loop', group: 'early', intervals: [[0.5, 1]], hours: hours(5, 11) },
  ];
  const draw = (teams, limits = { duties: 62, bytes: 1e6 }) =>
    drawDuties('id', { ...MARCH, teams, shifts: [{ name: 'Tours' }] }, [{ postings }], limits);

  test('take their own times, in order, and keep to their group', () => {
    const { duties, warnings } = draw([{ name: 'Lark', group: 'early' }, 'night 1']);
    expect(warnings).toMatchObject([{ detail: expect.stringContaining('during a tour of 2027-03-27') }]);
    expect(duties.every(({ team, site }) => (team === 'Lark') === site.startsWith('e'))).toBe(true);
    expect(duties[1]).toMatchObject({
      date: '2027-03-01',
      place: 'Line (n)',
      start: '2027-03-02T00:30:00+01:00',
      end: '2027-03-02T05:00:00+01:00',
      steps: [{ time: '01:12', text: 'board 101 at Tamien' }],
    });
    const starts = duties.map(({ start }) => Date.parse(start));
    expect(starts).toEqual(starts.toSorted((a, b) => a - b));
  });

  test('are named or dealt out when the request does not say', () => {
    expect(draw(undefined).teams).toEqual(['night 1', 'early 1']);
    expect(draw(['A', 'B']).warnings[0].detail).toContain('"night" has "A"; "early" has "B"');
    expect(refusalOf(() => draw(['early 1', 'early 2'])).detail).toContain('1 team of the group "night"');
  });

  test('count against the limits before anything is drawn', () => {
    expect(refusalOf(() => draw(undefined, { duties: 61, bytes: 1e6 })).detail).toContain('MAX_DUTIES');
    expect(refusalOf(() => draw(undefined, { duties: 62, bytes: 9000 })).detail).toContain('MAX_DRAWN_BYTES');
  });
});
