/** The time between frames while the page's map of Chicago's regional network is dragged, without a GPU. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { buildApp } from '#dist/http/app.js';
import { readSettings } from '#dist/service/settings.js';
import { find } from './roads.js';
import { type Inputs, median, range, table } from './tools.js';

const FRAMES = 120;
const REST_MILLISECONDS = 1500;
/** Runs in the page: moves the pointer once in each frame, and answers the milliseconds between frames. */
const DRAG = `(async () => {
  const map = document.querySelector('.ol-viewport');
  const point = (type, step) => map.dispatchEvent(new PointerEvent(type, {
    bubbles: true, isPrimary: true, pointerId: 1, pointerType: 'mouse', buttons: 1,
    clientX: 850 + 150 * Math.sin(step / 10), clientY: 420 + 100 * Math.sin(step / 7),
  }));
  const times = [];
  point('pointerdown', 0);
  for (let step = 0; step <= ${FRAMES}; step++) {
    point('pointermove', step);
    times.push(await new Promise(requestAnimationFrame));
  }
  point('pointerup', ${FRAMES});
  return times.slice(1).map((time, i) => time - times[i]);
})()`;

/** Of all the browser's processes, since painting and compositing are done outside the page's own. */
async function cpuSeconds(tab: Page): Promise<number> {
  const session = await tab.context().browser()?.newBrowserCDPSession();
  const { processInfo = [] } = (await session?.send('SystemInfo.getProcessInfo')) ?? {};
  return processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

async function frameTimes(tab: Page): Promise<[median: number, slow: number, cpu: number]> {
  await tab.waitForTimeout(REST_MILLISECONDS);
  const picture = await tab.screenshot();
  const before = await cpuSeconds(tab);
  const times = (await tab.evaluate<number[]>(DRAG)).sort((a, b) => a - b);
  const cpu = (1000 * ((await cpuSeconds(tab)) - before)) / FRAMES;
  if (picture.equals(await tab.screenshot())) throw new Error('The map did not move.');
  return [median(times), times[Math.floor(0.95 * FRAMES)], cpu];
}

export async function page({ roads }: Inputs): Promise<void> {
  if (!roads) return;
  const DATA_DIR = mkdtempSync(join(tmpdir(), 'cordon-bench-'));
  const app = await buildApp(readSettings({ DATA_DIR, LOG_LEVEL: 'silent' }));
  const executablePath = process.env.CHROMIUM ?? '/usr/bin/chromium';
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
  try {
    const tab = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    await tab.goto(await app.listen({ host: '127.0.0.1', port: 0 }));
    await tab.setInputFiles(
      'input[type=file]',
      ['net', 'node'].map((part) => find(roads, `ChicagoRegional_${part}.tntp`)),
    );
    await tab.locator('.map canvas').first().waitFor();
    const row = table(
      'Milliseconds a frame while Chicago regional is dragged',
      'View',
      'Median',
      '95th percentile',
      'CPU',
    );
    row('The whole network', ...(await frameTimes(tab)));
    for (const _ of range(3)) await tab.getByLabel('Zoom in').click();
    row('Zoomed in eight times', ...(await frameTimes(tab)));
  } finally {
    await browser.close();
    await app.close();
    rmSync(DATA_DIR, { recursive: true });
  }
}
