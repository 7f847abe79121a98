import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { kindOf } from '../../src/games/kinds.js';
import { drawRoster, readTimetable, solve, verify } from '../../src/index.js';
import { secondsOf } from '../../src/model/clock-time.js';
import { expectFaultsCaught } from '../support/planted-faults.js';
import { forAll, whole } from '../support/property.js';
import { example, exampleFile } from '../support/server.js';
import { fareGames, fareValue, patrols, patrolValue } from '../support/tours.js';

const codes = ({ warnings }) => warnings.map(({ code }) => code);
const night = example('night-patrol').game;
const trams = example('tram-fares').game;
const call = (station, time) => ({ station, arrive: time, leave: time });
const shuttle = {
  kind: 'fare-inspection',
  fare: 3,
  fine: 10,
  checkRate: 0.02,
  timetable: {
    trips: [
      { id: '101', stops: [call('Tamien', '06:12'), call('Alviso', '06:30'), call('Palo Alto', '06:47')] },
      { id: '102', stops: [call('Palo Alto', '06:20'), call('Tamien', '06:55')] },
    ],
  },
  teams: [{ name: 'early', count: 1, shift: ['06:00', '07:00'] }],
};
/** A label claims nothing, nor do a gap's last digits, and a result may say less than it could. */
const isModest = ({ certificate }, pointer) =>
  pointer.endsWith('/label') ||
  (pointer === '/certificate/gap' && certificate.gap < 1e-9) ||
  (pointer === '/certificate/exact' && !certificate.exact);

describe('patrols', () => {
  test.each([
    ['values alike', whole(0, 9)],
    ['values far apart', whole(0, 4).map((power) => 10 ** power)],
  ])('small games are exact, and agree with a list of all draws: %s', (_, values) =>
    forAll(patrols(values), 60, async (game) => {
      const [result, { value, unguarded }] = [await solve(game), await patrolValue(game)];
      expect(result.certificate.exact).toBe(true);
      expect(result.payoffs.attacker).toBeCloseTo(value, 5);
      expect(result.attacker.unguarded).toHaveLength(unguarded);
    }),
  );

  test('of equal plans, the one with less travel is taken, and a team with nothing to add stays at home', async () => {
    const teams = [{ name: 'car', count: 3, shift: ['22:00', '24:00'] }];
    const targets = ['bank', 'museum'].map((node) => ({ node, value: 5, minutes: 30 }));
    const result = await solve({ ...night, teams, targets });
    expect(result.payoffs.attacker).toBe(0);
    expect(result.defender.tours.map(({ stops }) => stops.length)).toEqual([1, 1]);
    expect(codes(result)).toEqual(['spare-teams']);
  });

  test('a large game reports bounds as it goes, and says why it stopped', async () => {
    const game = { ...night, stepMinutes: 1, teams: [{ name: 'car', count: 1, shift: ['20:00', '24:00'] }] };
    const reports = [];
    const result = await solve(game, { timeLimit: 0.3, onProgress: (progress) => reports.push(progress) });
    expect(result.solver.engine).toBe('frank-wolfe');
    expect(result.warnings.at(-1).detail).toMatch(/time limit/);
    expect(reports.findLast(({ upper }) => upper).upper).toBeCloseTo(result.certificate.upper, 6);
    expect(await verify(game, result)).toMatchObject({ exact: false, faults: [] });
    const forged = { ...result.certificate, lower: result.certificate.upper, gap: 0 };
    expect((await verify(game, { ...result, certificate: forged })).exact).toBe(false);
  });

  test('the check finds planted faults', async () => {
    const game = { ...night, teams: [{ ...night.teams[0], shift: ['23:00', '23:40'] }] };
    const result = await solve(game);
    expect(result.attacker.unguarded.length).toBeGreaterThan(0);
    // A tour can do without a stop if every target is still guarded as well as is claimed.
    const holdsWithout = ({ defender: { sites, tours }, exposure }) =>
      game.targets.every(({ node, minutes, value }) =>
        [1380, 1390, 1400, 1410].every((start) => {
          const catches = ({ stops }) =>
            stops.some(
              (stop) =>
                stop.node === node &&
                secondsOf(stop.arrive) <= 60 * (start + minutes) &&
                secondsOf(stop.leave) >= 60 * start,
            );
          const caught = sites.reduce((sum, { probability }, i) => sum + probability * catches(tours[i]), 0);
          const isOut =
            start + minutes > 1420 ||
            result.attacker.unguarded.some((attack) => attack.node === node && secondsOf(attack.start) === 60 * start);
          return isOut || value * (1 - caught) <= exposure.find(({ target }) => target === node).gain + 1e-9;
        }),
      );
    const stillTrue = (spoilt, pointer) =>
      isModest(spoilt, pointer) || (pointer.endsWith('/stops') && holdsWithout(spoilt));
    expect(await expectFaultsCaught(game, result, stillTrue)).toBeGreaterThan(100);
    const slower = { ...game, minutesPerCost: 2 };
    expect((await verify(slower, result)).faults[0]).toMatch(/cannot be travelled/);
  });

  test('a time limit too short for any search still gives a checked plan', async () => {
    const result = await solve(night, { timeLimit: 1e-9 });
    expect(await verify(night, result)).toMatchObject({ exact: false, faults: [] });
  });

  test('a duty names each stop and the streets between', async () => {
    const game = {
      ...night,
      targets: [{ node: 'museum', value: 1, minutes: 0, open: ['22:50', '23:00'] }],
      teams: [{ ...night.teams[0], shift: ['22:30', '23:20'] }],
    };
    const shifts = [{ name: 'Night', plan: { game, result: await solve(game) } }];
    const { duties } = await drawRoster({ timeZone: 'UTC', startDate: '2027-03-01', days: 1, shifts });
    expect(duties[0].steps.map(({ time, text }) => `${time} ${text}`)).toEqual([
      '22:30 start at station, and leave for museum along High Street, Castle Road',
      '22:50 arrive at museum',
      '23:00 leave for station along Castle Road, High Street',
      '23:20 end at station',
    ]);
  });

  test.each([
    [{ teams: [{ name: 'a', count: 1, shift: ['22:00', '06:00'] }] }, /write 30:00/],
    [{ teams: [{ name: 'a', count: 1, shift: ['22:05', '23:00'] }] }, /22:00 or 22:10/],
    [{ teams: [{ name: 'a', count: 1, shift: ['22:00', '23:00'], base: 'staton' }] }, /Did you mean "station"/],
    [
      { stepMinutes: 1, teams: [{ name: 'a', count: 1, shift: ['00:00', '24:00'] }] },
      /1,441 ticks.*"stepMinutes" of 3/,
    ],
  ])('%j is refused', (change, message) => expect(solve({ ...night, ...change })).rejects.toThrow(message));
});

describe('fare inspection', () => {
  test('small games are exact, and agree with a list of all draws', () =>
    forAll(fareGames, 80, async (game) => {
      const result = await solve(game);
      expect(result.certificate.exact).toBe(true);
      expect(result.payoffs.defender).toBeCloseTo(await fareValue(game), 5);
    }));

  test('a whole day ends by itself near its bound, and beats random tours', async () => {
    const { timetable } = readTimetable(readFileSync(exampleFile('bay-trams.zip')), { date: '2027-03-01' });
    const game = {
      ...trams,
      timetable,
      teams: [{ name: 'day', count: 1, shift: ['06:00', '14:00'], base: 'Central' }],
    };
    const result = await solve(game);
    expect(result.solver.engine).toBe('frank-wolfe');
    expect(result.certificate.lower).toBeGreaterThan(0.98 * result.certificate.upper);
    const random = Number(/Random tours would earn about (\d+)/.exec(kindOf(game).outcomeInWords(game, result)[0])[1]);
    expect(random).toBeGreaterThan(0);
    expect(random).toBeLessThan(result.payoffs.defender);

    const week = await drawRoster({
      timeZone: 'UTC',
      startDate: '2027-03-01',
      days: 7,
      shifts: [{ name: 'Day', plan: { game, result } }],
    });
    expect([week.periods.length, codes(week)]).toEqual([5, ['other-timetable']]);
    const later = await drawRoster({
      timeZone: 'UTC',
      startDate: '2028-03-06',
      days: 5,
      shifts: [{ name: 'Day', plan: { game, result } }],
    });
    expect([later.periods.length, codes(later)]).toEqual([5, ['timetable-expired']]);
  });

  test('a duty says where to board and to leave, and nobody changes trains for nothing', async () => {
    const game = { ...shuttle, fine: 4, rides: [{ trip: '101', from: 0, to: 2, count: 10 }] };
    const result = await solve(game);
    expect(result.compliance).toEqual([{ line: null, hour: 6, riders: 10, paying: 0, revenue: 28 }]);
    const { duties } = await drawRoster({
      timeZone: 'UTC',
      startDate: '2027-03-01',
      days: 1,
      shifts: [{ name: 'Day', plan: { game, result } }],
    });
    expect(duties[0].steps.map(({ time, text }) => `${time} ${text}`)).toEqual([
      '06:12 board 101 at Tamien',
      '06:47 leave at Palo Alto',
    ]);
  });

  test('the check finds planted faults', async () => {
    const game = { ...shuttle, fine: 7 };
    expect(await expectFaultsCaught(game, await solve(game), isModest)).toBeGreaterThan(80);
  });

  test.each([
    [{ rides: [{ trip: '103', from: 0, to: 1, count: 1 }] }, /no trip "103"/],
    [{ rides: [{ trip: '102', from: 0, to: 2, count: 1 }] }, /from 0 to 1/],
    [{ teams: [{ ...shuttle.teams[0], base: 'Palo' }] }, /Did you mean "Palo Alto"/],
    [
      { timetable: { trips: [{ id: 1, stops: [call('a', '23:58'), call('b', '00:02')] }] } },
      /count the hours on from 24/,
    ],
    [{ timetable: undefined }, /timetable is missing/],
  ])('%j is refused', (change, message) => expect(solve({ ...shuttle, ...change })).rejects.toThrow(message));

  test.each([{ rides: [] }, { fare: 0 }, { timetable: { trips: [] } }, { teams: [{ ...shuttle.teams[0], count: 0 }] }])(
    'with %j nothing is earned, exactly',
    async (change) =>
      expect((await solve({ ...shuttle, ...change })).certificate).toEqual({ gap: 0, exact: true, lower: 0, upper: 0 }),
  );

  test('too many rides are refused with the size that would fit', async () => {
    const stops = Array.from({ length: 201 }, (_, i) => call(i, '06:00'));
    const trips = Array.from({ length: 100 }, (_, id) => ({ id, stops }));
    await expect(solve({ ...shuttle, timetable: { trips } })).rejects.toThrow(/2,010,000 rides.*About 49 such trips/);
  });
});
