import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

export const PHONE = { width: 360, height: 740 };
/** Only a failure takes this long. It is below the time of a test, so that the failure names what was awaited. */
const WAIT_MILLISECONDS = 120_000;
const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);

/** What a planner can do on a page. `trouble` collects script errors, broken policies and requests to anywhere else. */
function plannerAt(page, origin) {
  const trouble = [];
  page.on(
    'console',
    (message) => message.type() === 'error' && !/status of 4\d\d/.test(message.text()) && trouble.push(message.text()),
  );
  page.on('pageerror', (error) => trouble.push(error.message));
  page.on(
    'request',
    (request) => /^http/.test(request.url()) && !request.url().startsWith(origin) && trouble.push(request.url()),
  );
  const press = (name) => page.getByRole('button', { name, exact: true }).click();
  const region = (name) => page.getByRole('region', { name, exact: true });
  return {
    page,
    trouble,
    press,
    region,
    follow: (name) => page.getByRole('link', { name, exact: true }).click(),
    see: (text) => page.getByText(text).first().waitFor(),
    fill: (label, text) => page.getByLabel(label, { exact: true }).fill(text),
    async add(label, text, row = text) {
      await page.getByRole('combobox', { name: label }).fill(text);
      await page.keyboard.press('Enter');
      await page.locator('.rows .name', { hasText: row }).waitFor();
    },
    async drop(name, contents) {
      await page.locator('.drop').waitFor();
      await page.setInputFiles('input[type=file]', {
        name,
        mimeType: 'application/octet-stream',
        buffer: Buffer.from(contents),
      });
    },
    async download(name) {
      const [download] = await Promise.all([page.waitForEvent('download'), press(name)]);
      return readFileSync(await download.path());
    },
    /** Keeps such requests from the server until the function that it answers is called. */
    async hold(pattern) {
      let release = () => {};
      const gate = new Promise((resolve) => {
        release = resolve;
      });
      await page.route(pattern, (route) => gate.then(() => route.continue()));
      return release;
    },
    async bars(name) {
      await region(name).waitFor();
      return (await region(name).getByRole('listitem').allInnerTexts()).map((text) =>
        text.trim().replace(/\s*\n\s*/g, ' | '),
      );
    },
    /** Nothing serious for axe, nothing off the side of a phone, and no trouble so far. */
    async expectSound() {
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate('axe.run()');
      const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
      expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
      const size = page.viewportSize();
      await page.setViewportSize(PHONE);
      expect([await page.evaluate('document.documentElement.scrollWidth'), trouble]).toEqual([PHONE.width, []]);
      await page.setViewportSize(size);
    },
  };
}

/** One browser for the calling file. Answers the function that opens an address in it. */
export function useBrowser() {
  const session = {};
  beforeAll(async () => {
    session.browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => session.browser.close());
  return async (url, options) => {
    const context = await session.browser.newContext({ timezoneId: 'Europe/Berlin', ...options });
    context.setDefaultTimeout(WAIT_MILLISECONDS);
    onTestFinished(() => context.close());
    const planner = plannerAt(await context.newPage(), new URL(url).origin);
    await planner.page.goto(url);
    return planner;
  };
}

/** Five avenues cross five streets, and all run on past the last crossing. Mill Lane stops 2 m short of Fir Street. */
export function townAsOsm() {
  const span = [0, 1, 2, 3, 4, 5, 6];
  const node = (id, x, y) => `<node id="${id}" lon="${10 + x / 500}" lat="${50 + y / 1000}"/>`;
  const way = (id, name, nodes) =>
    `<way id="${id}">${nodes.map((ref) => `<nd ref="${ref}"/>`).join('')}<tag k="highway" v="residential"/><tag k="name" v="${name}"/></way>`;
  const at = (x, y) => 100 + 10 * x + y;
  const closes = [
    ['Bank Close', 2, 2],
    ['Court Yard', 3, 4],
    ['Museum Square', 4, 2],
  ];
  return `<osm version="0.6">${[
    ...span.flatMap((x) => span.map((y) => node(at(x, y), x, y))),
    ...closes.map(([, x, y], i) => node(i + 1, x + 0.6, y + 0.6)),
    node(9, 1.5, 4.982),
    ...['Ash', 'Birch', 'Cedar', 'Elm', 'Fir'].map((name, i) =>
      way(
        10 + i,
        `${name} Street`,
        span.map((x) => at(x, i + 1)),
      ),
    ),
    ...['First', 'Second', 'Third', 'Fourth', 'Fifth'].map((name, i) =>
      way(
        20 + i,
        `${name} Avenue`,
        span.map((y) => at(i + 1, y)),
      ),
    ),
    ...closes.map(([name, x, y], i) => way(30 + i, name, [at(x, y), i + 1])),
    way(40, 'Mill Lane', [at(1, 4), 9]),
  ].join('\n')}</osm>`;
}
