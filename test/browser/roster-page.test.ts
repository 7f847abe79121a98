import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { writeRoster } from '../../src/index.js';
import { march } from '../rosters/support.js';

const onPath = (name) =>
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

test('the printed page has all 93 shifts of a month, and every duty', async () => {
  const roster = march({ teams: ['Alpha', '<i>Bravo'] });
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath('chromium') });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.setContent(Buffer.from(await writeRoster(roster, 'html')).toString());
  const input = await page.pdf({ format: 'A4' });
  const printed = execFileSync('pdftotext', ['-raw', '-', '-'], { input, encoding: 'utf8' });

  const shifts = [...printed.matchAll(/(\d{4}-\d\d-\d\d)\s+(Early|Late|Night)/g)].map(([, date, shift]) => ({
    date,
    shift,
  }));
  expect(shifts).toHaveLength(93);
  expect(roster.periods).toMatchObject(shifts);
  expect(printed.match(/Alpha|<i>Bravo/g)).toEqual(roster.duties.map(({ team }) => team));
  const sheets = printed.split('\f').filter((sheet) => sheet.trim());
  expect(sheets.length).toBeGreaterThan(1);
  for (const sheet of sheets) expect(sheet).toMatch(/Date\s+Shift\s+Team\s+Place/);
});
