import { describe, expect, test } from 'vitest';
import { describeFeed, readRiders, readTimetable } from '../../src/index.js';
import { workbookOf, zipOf } from '../support/workbooks.js';

const FILES = {
  'agency.txt': 'agency_name,agency_timezone\nValley,Europe/Zurich\n',
  'routes.txt': 'route_id,route_short_name,route_long_name,route_type\nr,S1,Lake line,109\nb,,Night bus,3\n',
  'calendar.txt':
    'service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nweek,1,1,1,1,1,0,0,20270301,20270307\n',
  'calendar_dates.txt': 'service_id,date,exception_type\nweek,20270303,2\nfeast,20270303,1\nfeast,20270305,1\n',
  'stops.txt': `\uFEFFstop_id,stop_name,stop_lat,stop_lon,parent_station
hub,Zürich,47.37,8.54,
z1,Gleis 1,47.37,8.54,hub
z2,Gleis 2,47.39,8.54,hub
m1,Mill Northbound,47.4,8.6,
m2,Mill Southbound,47.4005,8.6,
m3,Mill,47.5,8.6,
e,"End, West",47.6,8.6,
`,
  'trips.txt': 'route_id,service_id,trip_id,trip_short_name\r\nr,week,out,101\r\nr,week,back,102\r\nb,feast,owl,\r\n',
  'stop_times.txt': `trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled
out,24:20:00,24:20:00,e,10,
out,23:49:00,23:50:00,z1,1,
out,,,m1,2,
out,,,m3,9,
back,7:00:00,7:00:00,e,1,0
back,,,m2,2,9
back,07:10:00,07:10:00,z2,3,10
owl,00:00:00,00:00:00,z1,1,
owl,00:07:00,,e,2,
`,
  'frequencies.txt': 'trip_id,start_time,end_time,headway_secs\nowl,25:00:00,26:00:00,1800\n',
};
const read = (options = {}, changes = {}) =>
  readTimetable(zipOf({ ...FILES, ...changes }), { date: '2027-03-01', ...options });
const calls = ({ stops }) => stops.map(({ station, leave }) => `${leave} ${station}`);
const changed = (file, from, to) => ({ [file]: FILES[file].replace(from, to) });

describe('a GTFS feed', () => {
  test('has its platforms joined, and blank times filled in evenly or by distance', () => {
    const { timetable, ...report } = read();
    expect(report).toMatchObject({ stationCount: 4, tripCount: 2, hopCount: 5, rideCount: 9 });
    expect(timetable.trips.map(calls)).toEqual([
      ['23:50 Zürich', '24:00 Mill (m1)', '24:10 Mill (m3)', '24:20 End, West'],
      ['07:00 End, West', '07:09 Mill (m1)', '07:10 Zürich'],
    ]);
    expect(timetable.stations[0]).toEqual({
      id: 'Zürich',
      name: 'Zürich',
      x: 8.54,
      y: 47.37,
      stopIds: ['hub', 'z1', 'z2'],
    });
    expect(timetable).toMatchObject({ timeZone: 'Europe/Zurich', dates: ['2027-03-01', '2027-03-02', '2027-03-04'] });
  });

  test('follows exceptions and frequencies', () => {
    const { timetable, warnings } = read({ date: '2027-03-03' });
    expect(timetable.trips.map(({ id }) => id)).toEqual(['owl@25:00', 'owl@25:30']);
    expect(calls(timetable.trips[1])).toEqual(['25:30 Zürich', '25:37 End, West']);
    expect(warnings.map(({ code }) => code)).toEqual(['headways']);
  });

  test('may lie in a folder, and its lines can be listed and chosen', () => {
    const zip = zipOf(Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`feed/${name}`, text])));
    expect(describeFeed(zip, { date: '2027-03-01' }).lines).toMatchObject([
      { id: 'r', name: 'S1', mode: 'rail', runs: true },
      { id: 'b', name: 'Night bus', mode: 'bus', runs: false },
    ]);
    const tripsOn = (lines) =>
      readTimetable(zip, { date: '2027-03-05', lines }).timetable.trips.map(({ line }) => line);
    expect([tripsOn('s1'), tripsOn('Night bus'), tripsOn('r, b')]).toEqual([[...'rr'], [...'bb'], [...'rrbb']]);
  });

  test.each([
    ['2027-03-06', 'no-service'],
    [undefined, 'invalid-request'],
    ['2027-02-30', 'invalid-request'],
  ])('names its dates when asked for %s', (date, code) => {
    const dates = [1, 2, 3, 4, 5].map((day) => `2027-03-0${day}`);
    expect(() => read({ date })).toThrow(
      expect.objectContaining({ code, dates, detail: expect.stringContaining('2027-03-01 to 2027-03-05') }),
    );
  });

  test('counts on past midnight, and leaves out a trip that goes back in time', () => {
    expect(calls(read({}, changed('stop_times.txt', /24:20/g, '00:20')).timetable.trips[0])[3]).toBe('24:20 End, West');
    const { tripCount, warnings } = read({}, changed('stop_times.txt', /07:10/g, '06:10'));
    expect([tripCount, warnings[0].code]).toEqual([1, 'trips-left-out']);
    expect(read({}, changed('stop_times.txt', 'out,,,m1', 'uot,,,m1')).warnings[0].detail).toMatch(
      /not in trips.txt: 1 trip, "uot"/,
    );
  });

  test.each([
    [{ lines: 'S2' }, {}, /no line "S2".*"S1", "Night bus"/],
    [{}, changed('stop_times.txt', 'm3', 'm4'), /stop_times.txt, line 5, the stop_id "m4" is not in stops.txt/],
    [{}, changed('stop_times.txt', '7:00:00', '7.00'), /line 6, the arrival_time "7.00"/],
    [{}, changed('stops.txt', '"End, West"', 'End, West'), /stops.txt, line 8/],
    [{}, changed('trips.txt', 'service_id', 'service'), /lacks the column "service_id"/],
    [{ date: '2027-03-03' }, changed('frequencies.txt', '1800', '0'), /above 0/],
  ])('with %j and a fault is refused', (options, changes, message) =>
    expect(() => read(options, changes)).toThrow(message),
  );
});

describe('a table of riders', () => {
  const { timetable } = read({ date: '2027-03-05' });

  test('is spread over the direct trips of each hour, and says what is left', () => {
    const rows = ['Zurich;End;1 am;10', 'z2;e;25:00;2,5', 'End;m2;07:00-08:00;4', 'End;Zürich;9;6', 'Mill;End;0;1'];
    const { rides, placed, unplaced, warnings } = readRiders(
      ['Origin;Destination;Hour;Riders', ...rows].join('\n'),
      timetable,
    );
    expect(rides).toEqual([
      { trip: 'owl@25:00', from: 0, to: 1, count: 6.25 },
      { trip: 'owl@25:30', from: 0, to: 1, count: 6.25 },
      { trip: 'back', from: 0, to: 1, count: 4 },
    ]);
    expect([placed, unplaced.map(({ reason }) => reason)]).toEqual([16.5, ['no-direct-trip', 'unknown-station']]);
    expect(warnings.at(-1).detail).toMatch(/^7 of 23.5 riders.*"Mill".*"End" to "Zürich" in hour 9/);
  });

  test('may be a workbook, and several dates give their mean', () => {
    const rows = [
      ['date', 'from', 'to', 'hour', 'count', 'fare'],
      ['a', 'End', 'hub', 7, 10, 2],
      ['b', 'End', 'hub', 7, 20, 2],
    ];
    expect(readRiders(workbookOf({ Counts: rows }), timetable).rides).toEqual([
      { trip: 'back', from: 0, to: 2, fare: 2, count: 15 },
    ]);
  });

  test.each([
    ['from,to,hour,count\nEnd,hub,6-9,5', /"6-9" is not one hour/],
    ['from,to,hour,people\nEnd,hub,7,5', /No column is called "count"/],
    ['from,to,hour,count\nA,B,7,5', /No rider of this table is on a trip/],
  ])('%j is refused', (text, message) => expect(() => readRiders(text, timetable)).toThrow(message));
});

test("a line's id that is another line's name is reported", () => {
  const { warnings } = read({ lines: 'r' }, changed('routes.txt', 'b,,', 'b,r,'));
  expect(warnings.find(({ code }) => code === 'line-by-id').detail).toMatch(/give its id, "b"/);
});

test('a station that is found by a part of its name is reported', () => {
  const { warnings } = readRiders('from,to,count\nZürich,West,5\n', read().timetable);
  expect(warnings.find(({ code }) => code === 'stations-guessed').detail).toMatch(/West → End, West/);
});
