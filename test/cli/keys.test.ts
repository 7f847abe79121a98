import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eventually, startProcess } from '../support/processes.js';
import { expectProblem, scratchFolder } from '../support/server.js';

const [DATA_DIR, other] = [scratchFolder(), scratchFolder()];
const cordon = (words, env = {}) =>
  spawnSync(process.execPath, ['dist/cli/main.js', ...words], { encoding: 'utf8', env: { DATA_DIR, ...env } });
const keys = (...words) => cordon(['keys', ...words]);
const me = ({ api }, key = '') => api.get('/v1/me').set('authorization', `Bearer ${key}`);

test('the first key closes a running server, and deleting the last does not open it', async () => {
  const first = await startProcess('serve', { DATA_DIR, API_KEY: 'misspelt-secret' });
  expect(first.log).toMatch(/API_KEY is no setting.*Did you mean API_KEYS\?[\s\S]*listening at \S+ with keys off/);
  expect((await me(first)).body).toEqual({ keys: false, name: 'anonymous', role: 'operator', workspace: 'default' });
  expectProblem(await first.api.post('/v1/keys').send({ name: 'Me', role: 'admin' }), 409, 'keys-off');

  const key = keys('add', 'Duty desk', '--role', 'planner', '--workspace', 'north').stdout.trim();
  await eventually(() => me(first).expect(401));
  expect((await me(first, key)).body).toEqual({ keys: true, name: 'Duty desk', role: 'planner', workspace: 'north' });
  const stored = readdirSync(DATA_DIR).map((file) => readFileSync(join(DATA_DIR, file), 'latin1'));
  for (const text of [first.log, ...stored]) expect(text.includes(key) || text.includes('misspelt-secret')).toBe(false);
  expect(keys('off')).toMatchObject({ status: 2, stderr: expect.stringContaining('Delete every key first') });

  const [, id] = /(\S+) +north +planner +\S+ +Duty desk/.exec(keys().stdout);
  expect(keys('delete', id).stdout).toBe('Deleted the key "Duty desk".\n');
  for (const given of [key, '']) await me(first, given).expect(401);
  await first.end('SIGKILL');

  const second = await startProcess('serve', { DATA_DIR });
  expect(second.log).toMatch(/Every key is deleted[\s\S]*with keys on/);
  expect(keys('off').status).toBe(0);
  await me(second).expect(401);
  await second.end('SIGKILL');
  await me(await startProcess('serve', { DATA_DIR })).expect(200);
});

test('bad words and a wrong folder are refused, and make no database', () => {
  const env = { DATA_DIR: join(other, 'elsewhere') };
  for (const [words, status, message] of [
    [['add', 'Desk', '--role', 'planer'], 2, 'planner'],
    [['add', 'Desk', '--role', 'viewer', '--workspace', 'North'], 2, 'workspace'],
    [['list'], 1, 'There is no database'],
  ])
    expect(cordon(['keys', ...words], env)).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(existsSync(env.DATA_DIR)).toBe(false);
});
