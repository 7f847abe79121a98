import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { eventually } from '../support/processes.js';
import { scratchFolder, startApp, useServer } from '../support/server.js';
import { townAsOsm, useBrowser } from './support.js';

vi.setConfig({ testTimeout: 180_000 });
const HOSTILE = '<img src=x onerror=alert(1)>';
const server = useServer();
const open = useBrowser();
const tileFolder = scratchFolder();

test('a flow game is solved from a table whose columns are named by hand, and a hostile id stays text', async () => {
  const { page, drop, see, fill, add, press, bars, expectSound } = await open(server.url);
  await drop(
    'roads.csv',
    `id,here,there,time,fee\n${HOSTILE},port,${HOSTILE}!,1,4\nbridge,${HOSTILE}!,city,1,9\nferry,port,city,5,2\n`,
  );
  await page.getByLabel('The file holds').selectOption('network');
  await see('Which column is this?');
  await expectSound();
  for (const [label, column] of Object.entries({ From: 'here', To: 'there', 'Cost of a check': 'fee' }))
    await fill(label, column);
  await press('Read the file');
  await add('Add an entry', 'port');
  await add('Add a target', 'cit');
  await page.getByText('More settings').click();
  await page.getByLabel('Plan against').selectOption('flow');
  await fill('Your gain for a unit seized', '0');
  await page.keyboard.press('Enter');
  await page.locator('[name=defenderValue][aria-invalid=true] + .error', { hasText: 'above 0' }).waitFor();
  await page.locator('[name=defenderValue]:focus').waitFor();
  expect(await page.getByRole('alert').count()).toBe(1);
  await fill('Your gain for a unit seized', '1');
  await page.keyboard.press('Enter');
  await see('The attacker sends 6 units');
  const [first, second] = await bars('Where teams stand');
  expect([first.includes(HOSTILE), first.split(' | ')[1], second.split(' | ')[1]]).toEqual([true, '80.0%', '50.0%']);
  expect(await page.locator('main img').count()).toBe(0);
  await expectSound();
});

test('a game is set up and solved by keyboard alone, and a name that is not found is not passed over', async () => {
  const { page, drop, see } = await open(server.url);
  const tabTo = async (selector) => {
    for (let i = 0; i < 60 && (await page.locator(`${selector}:focus`).count()) === 0; i++)
      await page.keyboard.press('Tab');
  };
  const enter = (text) => page.keyboard.type(`${text}\n`);
  await drop('Town.osm', townAsOsm());
  await see('1 doubt');
  await tabTo('button:text("Edge of the map")');
  await enter('');
  await see(/\d+ points/);
  await tabTo('[aria-label="Add a target"]');
  await enter('Nowhere');
  await see('Nothing on this map is called “Nowhere”');
  await tabTo('[type=submit]');
  await enter('');
  await see('“Nowhere” is not added yet');
  await page.keyboard.press('Control+A');
  await enter('Cedar Street & Third Avenue');
  await page.getByLabel('Value of Cedar').waitFor();
  await tabTo('[type=submit]');
  await enter('');
  // Two teams share the four ways into one crossing.
  await page.locator('.figures', { hasText: '50.0%' }).waitFor();
  await tabTo('a:text("Make a roster")');
  await enter('');
  await page.locator('.tabs a:focus', { hasText: 'Roster' }).waitFor();
});

test('a link to a result of any kind shows it', async () => {
  const { page, see, trouble } = await open(server.url);
  for (const [link, text] of Object.entries({
    'equilibrium=example-port-smuggling': 'Gets through',
    'equilibrium=example-airport-posts': 'Chance of being caught',
    'equilibrium=example-night-patrol': 'Tours along the day',
    'equilibrium=example-city-budget': 'What would a larger budget buy?',
    'equilibrium=example-tram-fares': 'Riders who pay',
    'equilibrium=example-fare-coverage': 'Where teams stand',
    'decomposition=example-committee': 'How often each is chosen',
    'equilibrium=example-patrol-cuts': 'Where teams stand',
    'equilibrium=gone': 'There is nothing at this address',
    'roster=example-roster': 'Monday 5 Jan 2026',
  })) {
    await page.goto(`${server.url}/#${link}`);
    await see(text);
  }
  expect(trouble).toEqual([]);
});

test('tiles come from the server that the operator names', async () => {
  const asked = [];
  const tiles = createServer((request, response) => response.writeHead(204).end(void asked.push(request.url)));
  await new Promise((listening) => tiles.listen(0, '127.0.0.1', listening));
  const TILE_URL = `http://127.0.0.1:${tiles.address().port}/{z}/{x}/{y}.png`;
  const { app, url } = await startApp({ DATA_DIR: tileFolder, TILE_URL, TILE_CREDIT: 'Tiles of our own' });
  onTestFinished(() => Promise.all([app.close(), tiles.close()]));
  const { drop, see } = await open(url);
  await drop('Town.osm', townAsOsm());
  await see('Tiles of our own');
  await eventually(() => expect(asked[0]).toMatch(/^\/\d+\/\d+\/\d+\.png$/));
});

describe('with keys', () => {
  const locked = useServer({ API_KEYS: 'open-sesame' });

  test('a viewer signs in at a link, reads the plan and is offered nothing else, and signs out', async () => {
    const { body } = await locked.api
      .post('/v1/keys')
      .auth('open-sesame', { type: 'bearer' })
      .send({ name: 'Auditor', role: 'viewer' });
    const { page, see, fill, press, follow, expectSound } = await open(
      `${locked.url}/#equilibrium=example-city-checkpoints`,
    );
    for (const [key, outcome] of [
      ['wrong', 'That key was not accepted.'],
      [body.key, 'Proven best'],
    ]) {
      await fill('Your key', key);
      await page.keyboard.press('Enter');
      await see(outcome);
      await expectSound();
    }
    expect(await page.getByRole('banner').innerText()).toMatch(/Auditor viewer/);
    expect(await page.getByText(/roster|Copy and change|Rename|Delete|Work it out/i).count()).toBe(0);
    await page.goto(`${locked.url}/#roster=example-roster`);
    await see('Your key lets you read plans, but not this');
    await follow('See all plans');
    await see('takes a planner’s key');
    await press('Sign out');
    await see('Sign in to Cordon');
    expect(await page.evaluate('sessionStorage.length')).toBe(0);
  });

  test('Swagger UI authorises and executes examples', async () => {
    const { page, press, trouble } = await open(`${locked.url}/docs`);
    await press('Authorize');
    await page.locator('.modal-ux input').fill('open-sesame');
    await page.locator('.modal-ux button.authorize').click();
    await page.locator('.modal-ux .btn-done').click();
    for (const [operation, status] of [
      ['equilibria-createEquilibrium', '201'],
      ['equilibria-sampleEquilibrium', '200'],
      ['networks-createNetwork', '201'],
    ]) {
      const block = page.locator(`#operations-${operation}`);
      await block.locator('.opblock-summary-control').click();
      await block.getByRole('button', { name: 'Execute' }).click();
      expect(await block.locator('.live-responses-table .response .response-col_status').textContent()).toBe(status);
    }
    expect(trouble).toEqual([]);
  });
});
