import { readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { exampleFile, useServer } from '../support/server.js';
import { PHONE, townAsOsm, useBrowser } from './support.js';

vi.setConfig({ testTimeout: 180_000 });
const SITES = 'Site,Value\nHall,1200000\nGate,900000\nFuel,400000\n';
const server = useServer();
const open = useBrowser();

test('a file that cannot be read is met with the question that helps', async () => {
  const { page, drop, see, fill, press, follow, expectSound } = await open(server.url);
  await drop('memo.pdf', '%PDF-1.4\n');
  await see('This is a PDF document');
  expect(await page.getByLabel('Street name').isVisible()).toBe(false);
  await expectSound();
  await drop('sites.csv', 'Site,Value\nHall,100\nGate,tbc\n');
  await see('"tbc" is not a number');

  await follow('All plans');
  await see('Drop a file here');
  await drop('sites.csv', 'Post,Score,Owner\nHall,9,Ops\nGate,4,Ops\n');
  await page.locator('[name=value] ~ .error', { hasText: 'The file has “Post”, “Score” and “Owner”' }).waitFor();
  await fill('Value', 'Score');
  await press('Read the file');
  expect(await page.getByLabel('Value of Gate').inputValue()).toBe('4');
});

test('a misspelt street is offered, and rules that cannot hold are refused by name', async () => {
  const { page, drop, see, add, fill, press } = await open(server.url);
  await drop('Town.osm', townAsOsm());
  await press('Edge of the map');
  await fill('Add a target', 'musuem sq');
  await page.keyboard.press('Enter');
  await press('Did you mean Museum Square?');
  await page.getByLabel('Value of Museum Square').waitFor();
  for (const street of ['Ash', 'Ash', 'Elm']) await add('Always check on', street);
  expect(await page.getByLabel('When Ash Street').count()).toBe(1);

  const scrolled = () => page.locator('.panel').evaluate((panel) => panel.scrollTop);
  await page.locator('.panel').evaluate((panel) => panel.scrollTo(0, 0));
  await page.getByLabel('Teams', { exact: true }).focus();
  expect(await scrolled()).toBe(0);
  await fill('Teams', '1');
  await press('Solve');
  await see('Always checking on Ash Street and Elm Street takes 2 teams, and you have 1');
});

test('a plan lists the targets that were chosen, and says which it cannot protect or reach', async () => {
  const isle =
    '<node id="7" lon="10.02" lat="50"/><node id="8" lon="10.021" lat="50"/><way id="50"><nd ref="7"/><nd ref="8"/><tag k="highway" v="residential"/><tag k="name" v="Isle Road"/></way></osm>';
  const { page, drop, see, add, fill, press, bars, region } = await open(server.url);
  await drop('Town.osm', townAsOsm().replace('</osm>', isle));
  await add('Add an entry', 'Ash Street');
  for (const street of ['Cedar Street', 'Fifth Avenue', 'Isle Road']) await add('Add a target', street);
  await fill('Value of Fifth Avenue', '200');
  await add('Never check on', 'First Avenue');
  await press('Solve');
  expect((await bars('Chance of being caught')).map((bar) => bar.split(' | ')[0]).sort()).toEqual([
    'Cedar Street',
    'Fifth Avenue',
    'Isle Road',
  ]);
  await see('No number of teams can protect Cedar Street:');
  await see(/No way leads from the entries to .*Isle Road/);
  expect(await region('Outcome').innerText()).not.toMatch(/source|node|edges|snap/);

  await page.goBack();
  expect(await page.getByLabel('Value of Fifth Avenue').inputValue()).toBe('200');
});

test('a two-way street that is listed twice can be read as one', async () => {
  const { page, drop, see, press, follow } = await open(server.url);
  await drop('roads.csv', 'u,v,name,oneway\na,b,Ash Street,False\nb,a,Ash Street,False\n');
  await page.getByText('1 note about the file').click();
  await see('stops one direction only');
  await follow('Read the file differently');
  await page.getByLabel('A checkpoint stops').selectOption('Both directions');
  await press('Read the file');
  await see('no doubts about the file');
});

test('on a phone, sites show their whole values, and their rules are checked in percent', async () => {
  const { page, drop, see, fill, press, follow } = await open(server.url, { viewport: PHONE });
  await drop('Depot.csv', SITES);
  expect(await page.getByLabel('Value of Hall').evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
  for (const site of ['Hall', 'Gate', 'Fuel']) await fill(`Least cover of ${site}`, '70');
  await press('Solve');
  await see('at Hall, Gate and Fuel takes 2.1 teams, and you have 2');
  await page.getByLabel('Rule for Fuel').selectOption('never');
  await press('Solve');
  await page.locator('[name="targets/2/atLeast"] + .error').waitFor();
  await fill('Least cover of Fuel', '');
  await press('Solve');

  // What was handed in comes back with Back, but not in a fresh copy.
  await follow('Copy and change');
  await fill('Teams', '3');
  await press('Solve');
  await page.getByRole('link', { name: 'Make a roster' }).waitFor();
  await page.goBack();
  expect(await page.getByLabel('Teams', { exact: true }).inputValue()).toBe('3');
  await page.goBack();
  await follow('Copy and change');
  expect(await page.getByLabel('Teams', { exact: true }).inputValue()).toBe('2');
});

test('mistakes in the roster form and in a rota are explained, and a slow draw fetches nobody back', async () => {
  const { page, drop, see, fill, press, follow, hold } = await open(server.url);
  await drop('Yard.csv', SITES);
  await press('Solve');
  await follow('Present rota');
  await drop('rota.csv', 'Date,Site\n01/02/2027,Hal\n');
  await see('Its dates can be read in two ways');
  await page.getByLabel('01/02/2027 means').selectOption('dmy');
  await see('No site is called "Hal". Did you mean "Hall"?');

  await follow('Roster');
  await press('Add a shift');
  await press('Add a shift');
  await fill('Team names (optional)', 'Alpha');
  await press('Draw the roster');
  await see('can need 2 teams at once, and has 1. Name more, or name none');
  await fill('Team names (optional)', 'Alpha; Bravo');
  const release = await hold('**/v1/rosters');
  await press('Draw the roster');
  await follow('Compare');
  await see('Compare with');
  const answered = page.waitForResponse('**/v1/rosters');
  release();
  expect((await (await answered).json()).teams).toEqual(['Alpha', 'Bravo']);
  await fill('Search by name', 'nothing like it');
  await see('No other plan of this kind');
  expect(page.url()).toContain('tab=compare');
});

test('an old feed and idle teams are pointed out, and the roster is still for next week', async () => {
  const { page, drop, see, fill, press, follow } = await open(server.url);
  await page.clock.setFixedTime('2040-01-04T12:00:00Z');
  await drop('Trams.zip', readFileSync(exampleFile('bay-trams.zip')));
  await see('This feed has run out');
  await page.getByRole('checkbox').last().uncheck();
  await press('Continue');
  for (const [label, text] of Object.entries({ Fare: '3', Fine: '600', From: '07:00', To: '08:30', Teams: '1' }))
    await fill(label, text);
  await press('Solve');
  await see('No riders were counted, so the revenue');
  await see(/Teams have a tour on [\d.]+% of their days/);
  await follow('Make a roster');
  await press('Draw the roster');
  await see('Monday 9 Jan 2040');
  await see('The plan has teams to spare');
});
