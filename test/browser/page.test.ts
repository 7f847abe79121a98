import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { eventually, heldSolve, submit } from '../support/processes.js';
import { useServer } from '../support/server.js';

const HOSTILE = '<img src=x onerror=alert(1)>';
const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
const server = useServer();
const session = {};
beforeAll(async () => {
  session.browser = await chromium.launch({ executablePath, args: ['--enable-unsafe-swiftshader', '--disable-quic'] });
});
afterAll(() => session.browser.close());

/** Also collects console errors, alerts and requests to anywhere else. */
async function open(url, options) {
  const page = await session.browser.newPage(options);
  onTestFinished(() => page.close());
  const trouble = [];
  page.on('console', (message) => message.type() === 'error' && trouble.push(message.text()));
  page.on('pageerror', (error) => trouble.push(error.message)).on('dialog', (dialog) => trouble.push(dialog.message()));
  page.on(
    'request',
    (request) =>
      /^http/.test(request.url()) && !request.url().startsWith(new URL(url).origin) && trouble.push(request.url()),
  );
  await page.goto(url);
  return { page, trouble };
}

const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
const upload = (page, text) =>
  page.setInputFiles('#file', { name: 'roads.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
const column = (page, number) => page.locator(`#sites td:nth-child(${number})`).allTextContents();

test('a planner uploads a file, solves, draws and downloads, and a hostile id stays text', async () => {
  const { page, trouble } = await open(server.url);
  await page.getByText('Proven.').waitFor();
  await upload(
    page,
    `id,from,to,time,fee\n${HOSTILE},port,${HOSTILE}!,1,4\nbridge,${HOSTILE}!,city,1,9\nferry,port,city,5,2\n`,
  );
  await page.getByText('has 3 nodes and 3 edges').waitFor();
  await page.getByLabel('Inspection cost').fill('fee');
  await press(page, 'Use this network');
  await page.getByRole('heading', { name: 'roads.csv' }).waitFor();
  for (const [label, node] of [
    ['Sources', 'port'],
    ['Sinks', 'cit'],
  ]) {
    await page.getByLabel(label, { exact: true }).fill(node);
    await page.keyboard.press('Enter');
  }
  await page.getByLabel("Attacker's gain").fill('10');
  await page.getByLabel("Defender's gain").fill('1');
  await page.keyboard.press('Enter');
  await page.getByText('The attacker sends 6 units').waitFor();
  expect([await column(page, 1), await column(page, 2)]).toEqual([
    [HOSTILE, 'ferry'],
    ['80.0%', '50.0%'],
  ]);
  await press(page, 'How often');
  expect(await column(page, 1)).toEqual(['ferry', HOSTILE]);

  // Picking a site centres it, so the pointer then finds it in the middle of the map.
  await press(page, HOSTILE);
  await page.mouse.move(0, 0);
  await page.locator('#map').press('+');
  await page.getByRole('tooltip').waitFor({ state: 'hidden' });
  const hoverShowsSite = async () => {
    await page.mouse.move(0, 0);
    await page.locator('#map').hover();
    expect(await page.locator('#tooltip:visible').allInnerTexts()).toEqual([
      expect.stringContaining(`${HOSTILE}\nInspected: 80.0%`),
    ]);
  };
  await eventually(hoverShowsSite);
  // Also when the pointer comes straight back to it from outside the map.
  await hoverShowsSite();

  await press(page, 'Draw a roster');
  await page.locator('#draws button').first().click();
  expect(await page.locator('#draws [aria-pressed="true"]').count()).toBe(1);
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Download CSV')]);
  const rows = parse(readFileSync(await download.path()), { bom: true, columns: true });
  const days = [...new Set(rows.map(({ date }) => date))].map((day) =>
    rows
      .filter(({ date }) => date === day)
      .map(({ site }) => site || 'No inspection')
      .join(', '),
  );
  expect(days).toHaveLength(7);
  expect(await page.locator('#draws button span').allTextContents()).toEqual(days);
  expect([await page.locator('main img').count(), trouble]).toEqual([0, []]);

  const reopened = await open(page.url());
  await reopened.page.getByText('The attacker sends 6 units').waitFor();
});

test('errors appear beside their field', async () => {
  const { page } = await open(server.url);
  await page.getByText('Proven.').waitFor();
  await page.getByLabel("Defender's gain").fill('0');
  await press(page, 'Solve');
  await page.locator('#defenderValue[aria-invalid] + .error', { hasText: 'above 0' }).waitFor();
  await upload(page, 'here,there\na,b\n');
  expect(await page.locator('#column-from[aria-invalid] + .error').textContent()).toContain('"here", "there"');
});

test('a linked solve shows its progress and can be cancelled', async () => {
  const path = await submit(server.api, heldSolve('large').request);
  const { page } = await open(`${server.url}/#equilibrium=${path.split('/').at(-1)}`);
  await page.getByText('Solving…').waitFor();
  await press(page, 'Cancel');
  await page.getByText('Cancelled.').waitFor();
  expect((await server.api.get(path)).body.status).toBe('cancelled');
});

test('at phone width nothing runs off the side', async () => {
  const { page, trouble } = await open(`${server.url}/#equilibrium=example-city-checkpoints`, {
    viewport: { width: 360, height: 740 },
  });
  await press(page, 'Draw a roster');
  await page.locator('#draws button').first().waitFor();
  expect([await page.evaluate('document.documentElement.scrollWidth'), trouble]).toEqual([360, []]);
});

describe('with keys', () => {
  const locked = useServer({ API_KEYS: 'open-sesame' });

  test('the page asks for a key until it gets the right one', async () => {
    const { page } = await open(locked.url);
    for (const [key, outcome] of [
      ['wrong', 'That key was not accepted.'],
      ['open-sesame', 'Proven.'],
    ]) {
      await page.getByLabel('API key').fill(key);
      await page.keyboard.press('Enter');
      await page.getByText(outcome).waitFor();
    }
    expect(await column(page, 1)).toContain('Rail yard');
  });

  test('Swagger UI authorises and executes examples', async () => {
    const { page, trouble } = await open(`${locked.url}/docs`);
    await press(page, 'Authorize');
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
