import { expect, onTestFinished, test } from 'vitest';
import { openBackend } from '../../src/service/backend.js';
import { createLog } from '../../src/service/log.js';
import { deleteExpired } from '../../src/service/retention.js';
import { readSettings } from '../../src/service/settings.js';
import { eventually } from '../support/processes.js';
import { example, startApp, useServer } from '../support/server.js';

const server = useServer();
const inDays = (days) => new Date(Date.now() + days * 86_400_000);

test('old data goes, but not a roster still to be worked, nor its plan', async () => {
  const post = async (path, body) => (await server.api.post(`/v1/${path}`).send(body).expect(201)).body;
  const { id } = await post('equilibria', example('airport-dogs'));
  await post('equilibria', example('port-smuggling'));
  await post('networks', example('port-smuggling').game.network);
  const shifts = [{ name: 'Day', start: '06:00', end: '18:00', equilibriumId: id }];
  await post('rosters', { timeZone: 'UTC', startDate: inDays(10).toISOString().slice(0, 10), days: 20, shifts });

  const environment = { DATA_DIR: server.folder, SOLVERS: '0' };
  const backend = await openBackend(readSettings(environment), createLog('silent'));
  onTestFinished(() => backend.close());
  const count = async (table) => (await backend.db.selectFrom(table).selectAll().execute()).length;
  const left = () => Promise.all(['games', 'jobs', 'networks', 'rosters', 'drawn', 'documents'].map(count));
  expect(await deleteExpired(backend, inDays(-1))).toBe(0);
  await deleteExpired(backend, inDays(29));
  expect(await left()).toEqual([1, 1, 0, 1, 1, 3]);
  await deleteExpired(backend, inDays(33));
  expect(await left()).toEqual([0, 0, 0, 0, 0, 0]);

  await post('networks', example('port-smuggling').game.network);
  await backend.db
    .updateTable('networks')
    .set({ created_at: inDays(-8).toISOString() })
    .execute();
  const { app } = await startApp({ ...environment, RETENTION_DAYS: '7' });
  onTestFinished(() => app.close());
  await eventually(async () => expect(await count('networks')).toBe(0));
});
