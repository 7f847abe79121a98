import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test, vi } from 'vitest';
import { heldSolve, submit } from '../support/processes.js';
import { allPages, example, exampleFile, useServer } from '../support/server.js';
import { PHONE, townAsOsm, useBrowser } from './support.js';

vi.setConfig({ testTimeout: 180_000 });
const server = useServer();
const open = useBrowser();
const stored = (collection, q) => allPages(server.api, `/v1/${collection}?q=${q}`, 100);
const gameCalled = async (q) => (await server.api.get(`/v1/games/${(await stored('games', q)).at(-1).id}`)).body.game;
const dutiesOf = (page) => allPages(server.api, `/v1/rosters/${page.url().split('#roster=')[1]}/duties`, 1000);

test('police: from a street map to a printed month, with a ban and a rule for Friday nights', async () => {
  const { page, drop, see, press, add, fill, follow, bars, download, expectSound } = await open(server.url);
  await drop('Town.osm', townAsOsm());
  await page.getByText('1 doubt on the map').click();
  await see(/Mill Lane.* ends 2(\.\d+)? m short of another street/);
  await press('Edge of the map');
  for (const street of ['bank', 'court', 'museum']) await add('Add a target', street);
  await add('Never check on', 'ash s');
  await add('Always check on', 'fifth');
  await page.getByLabel('When Fifth Avenue').selectOption('Friday nights');
  await fill('Teams', '4');
  await expectSound();
  await press('Solve');

  expect((await bars('Chance of being caught')).map((bar) => bar.split(' | ')[0]).sort()).toEqual([
    'Bank Close',
    'Court Yard',
    'Museum Square',
  ]);
  await press('Work it out');
  await page.locator('[aria-busy=false]').waitFor();
  const [columns, bar] = await Promise.all(['.columns', '.submit'].map((part) => page.locator(part).boundingBox()));
  expect(columns.y + columns.height).toBeLessThanOrEqual(bar.y);
  const chart = await bars('What would more teams buy?');
  const { gameId } = (await stored('equilibria', 'town')).at(-1);
  const five = await server.api.post('/v1/equilibria?keep=false').send({ gameId, changes: { teams: 5 } });
  expect(Number.parseFloat(chart[1])).toBeCloseTo(five.body.result.payoffs.attacker, 1);
  expect(chart.slice(1, 3)).toEqual([
    expect.stringMatching(/5 teams \| .* less/),
    expect.stringMatching(/6 teams \| .* less/),
  ]);
  expect((await stored('games', 'town')).map(({ name }) => name)).toEqual(['Town · Friday nights', 'Town']);
  await expectSound();

  await follow('Make a roster');
  await expectSound();
  await press('Draw the roster');
  await see('Night, 22:00–06:00');
  const duties = await dutiesOf(page);
  const nights = [...new Set(duties.map(({ date }) => date))];
  const [forced] = (await gameCalled('friday')).always;
  expect(nights[0]).toMatch(/-01$/);
  expect(nights.length).toBeGreaterThanOrEqual(28);
  expect(duties.filter(({ place }) => place.startsWith('Ash'))).toEqual([]);
  const fridays = nights.filter((date) => new Date(date).getUTCDay() === 5);
  expect(
    duties.filter(({ site, shift }) => site === forced && shift === 'Friday night').map(({ date }) => date),
  ).toEqual(fridays);

  const [sheet] = await Promise.all([page.waitForEvent('popup'), press('Print')]);
  await sheet.getByRole('table').waitFor();
  expect(await sheet.locator('td.team').count()).toBe(duties.length);
  expect(await sheet.evaluate('getComputedStyle(document.querySelector("table")).borderCollapse')).toBe('collapse');
  await sheet.close();
  const calendars = unzipSync(await download('A calendar for each team'));
  expect(Object.keys(calendars)).toEqual([1, 2, 3, 4].map((team) => `Team ${team}.ics`));
  expect(strFromU8(calendars['Team 2.ics']).match(/BEGIN:VEVENT/g)).toHaveLength(
    duties.filter(({ team }) => team === 'Team 2').length,
  );
  await expectSound();

  // A copy has the same streets and rules, and a drawn cordon takes the place of the map's edge.
  await follow('Its plan');
  await follow('Copy and change');
  await press('Remove Bank Close');
  expect(await page.getByLabel('When Fifth Avenue').inputValue()).toBe('Friday nights');
  await press('Remove Entry points');
  await press('Draw a cordon');
  await see('Click the corners');
  const { x, y, width, height } = await page.getByRole('application').boundingBox();
  for (const [across, down] of [
    [0.3, 0.3],
    [0.7, 0.3],
    [0.7, 0.7],
    [0.3, 0.7],
    [0.3, 0.3],
  ])
    await page.mouse.click(x + across * width, y + down * height, { delay: 50 });
  await see('Roads into the cordon');
  await press('Solve');
  expect(await bars('Chance of being caught')).toHaveLength(2);
  expect((await gameCalled('copy')).sources).not.toEqual((await gameCalled('town')).sources);
});

test('airport: from a spreadsheet to a week, and what the present rota gives away', async () => {
  const { page, drop, see, press, fill, follow, bars, expectSound } = await open(server.url);
  await drop('Airport.csv', 'Site,Value\nHall,100\nGate,100\nCargo,10\nFuel,100\n');
  await fill('Value of Cargo', '100');
  await fill('Teams', '3');
  await expectSound();
  await press('Solve');
  expect(await bars('Chance of being caught')).toEqual(
    ['Hall', 'Gate', 'Cargo', 'Fuel'].map((site) => `${site} | 75.0%`),
  );
  await follow('Make a roster');
  await press('Draw the roster');
  await see('Day, 08:00–16:00');
  expect(await page.locator('.day dd').allTextContents()).toEqual((await dutiesOf(page)).map(({ place }) => place));
  expect(await page.locator('.day dd').count()).toBe(21);

  await follow('Its plan');
  await follow('Present rota');
  const rows = Array.from(
    { length: 56 },
    (_, day) =>
      `${new Date(Date.UTC(2027, 1, day + 1)).toISOString().slice(0, 10)},Hall,Gate,${day % 7 === 0 ? 'Fuel' : 'Cargo'}`,
  );
  await drop('rota.csv', ['Date,Team 1,Team 2,Team 3', ...rows].join('\n'));
  expect(await bars('How much worse is it?')).toEqual(
    expect.arrayContaining([
      'Present rota | 85.71',
      'Present rota, once its habits are known | 100',
      'This plan in the long run | 25',
    ]),
  );
  await see('It repeats by the day of the week');
  await see('Fuel has too little cover');
  await expectSound();

  // The same days are drawn again only with a reason.
  await follow('Roster');
  await see('Drawn from this plan');
  await press('Draw the roster');
  await see('These days already have a roster');
  await fill('Reason', 'It was left on a train');
  await press('Replace the roster');
  await see('It replaces an earlier roster: It was left on a train');
});

test('transit: from a feed to tours that are handed out', async () => {
  const { page, drop, see, press, fill, follow, region, download, expectSound } = await open(server.url);
  await drop('Trams.zip', readFileSync(exampleFile('bay-trams.zip')));
  await fill('Day', '2027-03-01');
  await page.getByRole('checkbox').last().uncheck();
  await expectSound();
  await press('Continue');
  // With a high fine the team is often not needed, and a week can be drawn that has no tour at all.
  for (const [label, text] of Object.entries({ Fare: '3', Fine: '10', From: '07:00', To: '08:30', Teams: '1' }))
    await fill(label, text);
  await expectSound();
  await press('Solve');
  await region('Tours along the day').locator('.timeline button').nth(1).click();
  await see('Chosen tour');
  const game = await gameCalled('trams');
  expect(game).toMatchObject({ fare: 3, fine: 10, teams: [{ count: 1, shift: ['07:00', '08:30'] }] });
  expect(new Set(game.timetable.trips.map(({ line }) => line)).size).toBe(1);
  await expectSound();

  await follow('Make a roster');
  await fill('First day', '2027-03-01');
  await press('Draw the roster');
  await see('left out on Sat 6 Mar 2027, Sun 7 Mar 2027');
  const duties = await dutiesOf(page);
  expect(duties).toHaveLength(5);
  const [{ steps, team }] = duties;
  await page.locator('.day summary').first().click();
  await see(steps[0].text);
  await page.getByLabel('Team', { exact: true }).selectOption(team);
  expect(String(await download('Calendar'))).toContain('BEGIN:VEVENT');
  await page.getByText(`A link for ${team}`).click();
  await press('Make a link');
  const link = await page.getByLabel('Page for a phone').inputValue();
  expect((await fetch(link)).status).toBe(200);
  await see('These addresses work on this computer only');
  await expectSound();
  await press('Revoke');
  await page.getByRole('button', { name: 'Revoke' }).waitFor({ state: 'detached' });
  expect((await fetch(link)).status).toBe(404);
});

test('tomorrow, on a phone: find a plan, change a copy, compare the two and open the roster', async () => {
  const { body: plan } = await server.api
    .post('/v1/equilibria')
    .send({ game: { ...example('city-checkpoints').game, name: 'Harbour week' } });
  const shifts = [{ name: 'Late', start: '14:00', end: '22:00', equilibriumId: plan.id }];
  await server.api
    .post('/v1/rosters')
    .send({ name: 'Harbour in March', timeZone: 'UTC', startDate: '2027-03-01', days: 9, shifts })
    .expect(201);
  const { page, see, press, fill, follow, region, expectSound } = await open(server.url, { viewport: PHONE });
  await fill('Search by name', 'HARBOUR');
  await see('Harbour in March');
  expect((await region('Rosters').boundingBox()).y).toBeLessThan((await region('Plans').boundingBox()).y);
  await expectSound();
  await page.getByRole('link', { name: 'Harbour week' }).click();
  await follow('Copy and change');
  await fill('Teams', '1');
  await page.reload();
  await press('Solve');
  await see('Proven best');
  await press('Rename');
  await fill('New name', 'Short of staff');
  await page.keyboard.press('Enter');
  await page.getByRole('heading', { name: 'Short of staff' }).waitFor();
  await follow('Compare');
  await page.getByRole('link', { name: 'The original' }).click();
  await see(/Expected loss rises from 22.22 to/);
  expect(await region('What was changed').getByRole('row').allInnerTexts()).toEqual([
    '\tHarbour week\tShort of staff',
    'Teams\t2\t1',
  ]);
  await expectSound();
  await follow('Open Harbour week');
  await page.getByRole('link', { name: 'Roster: Harbour in March' }).click();
  await press('Later');
  await see('Tuesday 9 Mar 2027');
});

test('tomorrow: a reload during a solve returns to it, and another can be stopped', async () => {
  const [first, second] = [heldSolve(), heldSolve()];
  const { page, drop, see, press, expectSound } = await open(server.url);
  await drop('game.json', JSON.stringify(first.request));
  await see('Searching for the best plan');
  await page.reload();
  await see(/[1-9]\d* s used/);
  await expectSound();
  first.release();
  await see('Proven best');

  const path = await submit(server.api, second.request);
  await page.goto(`${server.url}/#equilibrium=${path.split('/').at(-1)}`);
  await press('Stop solving');
  await see('The solve was stopped');
  expect((await server.api.get(path)).body.status).toBe('cancelled');
});
