import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { serve } from '../../src/http/server.js';
import { work } from '../../src/service/process.js';
import { readSettings } from '../../src/service/settings.js';
import { scratchFolder } from '../support/server.js';

test.each(
  Object.entries({
    PORT: 'http',
    MAX_EDGES: '0',
    MAX_QUEUE: '1.5',
    RATE_LIMIT: 'Infinity',
    LOG_LEVEL: 'loud',
    API_KEYS: ' , ',
    DATABASE_URL: 'mysql://u:hunter2@db',
    ALLOW_UNAUTHENTICATED: 'yes',
  }),
)('a bad %s stops the start by name', async (name, value) => {
  const { message } = await serve({ [name]: value }).catch((error) => error);
  expect([message.includes(name), message.includes('hunter2')]).toEqual([true, false]);
});

const DATA_DIR = scratchFolder();

test('an open port needs keys or explicit leave, a worker needs a database, and storage must open', async () => {
  await expect(serve({ HOST: '0.0.0.0', DATA_DIR })).rejects.toThrow(/Set API_KEYS, or ALLOW_UNAUTHENTICATED/);
  await expect(work({})).rejects.toThrow(/DATABASE_URL/);
  await expect(serve({ DATA_DIR: 'package.json/data' })).rejects.toThrow(/DATA_DIR/);
});

test('every setting is documented', () => {
  const manual = readFileSync('docs/operations.md', 'utf8');
  expect(Object.keys(readSettings({})).filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
