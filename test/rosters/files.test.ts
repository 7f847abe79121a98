import ICAL from 'ical.js';
import readWorkbook from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { csvRows } from '../../src/formats/text/csv-rows.js';
import { readRoster, solve, writeRoster } from '../../src/index.js';
import { city, march, targetsGame } from './support.js';

const teams = [
  '=1+1',
  '<b>"Ü"; a,b\\c</b>',
  `'History/${'é😀'.repeat(12)}: 1`,
  `'History/${'é😀'.repeat(12)}: 2`,
  'A\r\nEND:VEVENT',
];
const roster = march({ name: '<script>March</script>', teams });
const asText = async (...given) => Buffer.from(await writeRoster(...given)).toString();
const eventsIn = (text) =>
  new ICAL.Component(ICAL.parse(text)).getAllSubcomponents('vevent').map((event) => new ICAL.Event(event));
const plain = (text) => text.replace('\r', '');

test('an independent parser finds each duty in the calendar', async () => {
  const text = await asText(roster, 'ics');
  expect(
    eventsIn(text).map((event) => [+event.startDate.toJSDate(), +event.endDate.toJSDate(), event.summary]),
  ).toEqual(
    roster.duties.map(({ start, end, team, place }) => [
      Date.parse(start),
      Date.parse(end),
      `${plain(team)}: ${place}`,
    ]),
  );
  expect(Math.max(...text.split('\r\n').map((line) => Buffer.byteLength(line)))).toBeLessThanOrEqual(75);
});

test("an event has one id, in the whole calendar and in its team's", async () => {
  const ids = eventsIn(await asText(roster, 'ics')).map(({ uid }) => uid);
  expect(new Set(ids).size).toBe(roster.dutyCount);
  const own = eventsIn(await asText(roster, 'ics', { team: teams[0] })).map(({ uid }) => uid);
  expect(own).toEqual(ids.filter((_, i) => roster.duties[i].team === teams[0]));
});

test('an independent reader finds a sheet for each team, with dates as dates and names as text', async () => {
  const [all, ...others] = await readWorkbook(Buffer.from(await writeRoster(roster, 'xlsx')));
  expect(all.data).toHaveLength(1 + roster.dutyCount);
  expect(new Set(others.map(({ sheet }) => sheet)).size).toBe(teams.length + 1);
  teams.forEach((team, i) => {
    expect(others[i].sheet).toMatch(/^[^'\\/?*:[\]][^\\/?*:[\]]{0,30}$/);
    const rows = others[i].data.slice(1);
    const minute = (date) => new Date(Math.round(date / 60_000) * 60_000).toISOString().slice(0, 16);
    expect(rows.map(([, shift, name, start, , place]) => [shift, name, minute(start), place])).toEqual(
      roster.duties
        .filter((duty) => duty.team === team)
        .map((d) => [d.shift, plain(team), d.start.slice(0, 16), d.place]),
    );
  });
  const own = await readWorkbook(Buffer.from(await writeRoster(roster, 'xlsx', { team: teams[0] })));
  expect(own.map(({ sheet }) => sheet)).toEqual([teams[0], 'About']);
});

test('the page has every shift, also the empty ones, and no markup from users', async () => {
  const page = await asText(roster, 'html');
  expect(page.match(/<tbody/g)).toHaveLength(93);
  expect(page).not.toMatch(/<script|<b>/);
  const game = targetsGame({ a: 1 }, 0);
  const idle = march({ plan: { game, result: await solve(game) } });
  expect((await asText(idle, 'html')).match(/No inspection/g)).toHaveLength(93);
});

test('CSV has a row for each duty and no formula, and GeoJSON a point', async () => {
  const rows = [...csvRows(await asText(roster, 'csv'), ',')].slice(1).map(({ cells }) => cells);
  expect(rows.map((cells) => cells[6])).toEqual(roster.duties.map(({ place }) => place));
  expect(rows.map((cells) => cells[2])).toContain("'=1+1");
  const { features } = JSON.parse(await asText(roster, 'geojson'));
  expect(features.map(({ geometry }) => geometry.coordinates)).toEqual(roster.duties.map(({ x, y }) => [x, y]));
});

test('projected positions become longitude and latitude', async () => {
  const duties = [{ ...roster.duties[0], x: 500_000, y: 0 }];
  const projected = { ...roster, crs: 'EPSG:32633', duties };
  expect(JSON.parse(await asText(projected, 'geojson')).features[0].geometry.coordinates).toEqual([15, 0]);
  expect(await asText(projected, 'html')).toContain('0.00000, 15.00000');
  expect(await asText(projected, 'ics')).toContain('GEO:0.000000;15.000000');
  // The example city is a sketch, and lies nowhere.
  expect(await asText(roster, 'ics')).not.toContain('GEO:');
});

test('every file shows the steps of a tour', async () => {
  const steps = [{ time: '06:12', text: 'board 101 at Tamien' }];
  const toured = { ...roster, duties: [{ ...roster.duties[0], steps }] };
  const line = '06:12 board 101 at Tamien';
  for (const format of ['csv', 'html', 'geojson']) expect(await asText(toured, format)).toContain(line);
  expect(eventsIn(await asText(toured, 'ics'))[0].description).toContain(line);
  expect((await readWorkbook(Buffer.from(await writeRoster(toured, 'xlsx'))))[0].data[1]).toContain(line);
});

test.each(['csv', 'xlsx'])('a roster saved as %s can be read for an audit', async (format) => {
  const { roster: read } = readRoster(city, await writeRoster(roster, format));
  expect(read.flatMap(({ date, shift, inspect }) => inspect.map((site) => ({ date, shift, site })))).toEqual(
    roster.duties.map(({ date, shift, site }) => ({ date, shift, site })),
  );
});
