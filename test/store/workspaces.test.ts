import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import Database from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { openBackend } from '../../src/service/backend.js';
import { createLog } from '../../src/service/log.js';
import { Readings } from '../../src/service/readings.js';
import { deleteExpired } from '../../src/service/retention.js';
import { readSettings } from '../../src/service/settings.js';
import { insertEntry } from '../../src/store/entries.js';
import { listEvents } from '../../src/store/events.js';
import { openSqlite } from '../../src/store/sqlite.js';
import { inWorkspace } from '../../src/store/workspaces.js';
import { range } from '../support/brute-force.js';
import { withKey } from '../support/keys.js';
import { scratchFolder, startApp } from '../support/server.js';
import { checkLastRelease } from './last-release.js';

const [queries, readings, upgraded, withKeys, expiring] = range(5).map(scratchFolder);

function load(folder, statements) {
  const file = new Database(join(folder, 'cordon.sqlite'));
  file.exec(statements);
  file.close();
}

async function open(folder) {
  const db = await openSqlite(folder);
  onTestFinished(() => db.destroy());
  return db;
}

test("the last release's keys and data work unchanged", () =>
  checkLastRelease({ DATA_DIR: upgraded }, (statements) => load(upgraded, statements)));

test('no query reaches past its workspace, however it is written', async () => {
  const db = await open(queries);
  const [north, south] = [inWorkspace(db, 'north'), inWorkspace(db, 'south')];
  const row = (id) => ({ id, version: 1, created_at: '', summary: '{}' });
  await north
    .insertInto('games')
    .values([row('n'), row('example-a')])
    .execute();
  await south
    .insertInto('games')
    .values([row('s'), row('example-a')])
    .execute();
  await south.insertInto('networks').values(row('n')).execute();
  const ids = async (query) => (await query.select('id').orderBy('id').execute()).map(({ id }) => id);
  expect(await ids(north.selectFrom('games').where(sql`1 = 0 or 1 = 1`))).toEqual(['example-a', 'n']);
  const amongNetworks = north
    .selectFrom('games')
    .where('id', 'in', (inner) => inner.selectFrom('networks').select('id'));
  expect(await ids(amongNetworks)).toEqual([]);
  for (const run of [
    () => sql`select * from games`.execute(north),
    () => north.selectFrom('games').crossJoin('networks').selectAll().execute(),
    () => north.selectFrom(sql`games`.as('all')).selectAll().execute(),
    () =>
      north
        .insertInto('games')
        .values({ ...row('x'), workspace: 'south' })
        .execute(),
    () => north.updateTable('games').set({ workspace: 'south' }).execute(),
  ])
    await expect(run()).rejects.toThrow('cannot be confined');
  await north.transaction().execute(async (transaction) => {
    await transaction.updateTable('games').set({ version: 2 }).execute();
    await transaction.deleteFrom('games').execute();
  });
  expect(await ids(db.selectFrom('games').where('version', '=', 1))).toEqual(['example-a@south', 's']);
});

test('draws that come together are all recorded, and go to the log if they cannot be', async () => {
  const [db, logged] = [await open(readings), []];
  const record = new Readings({ db, log: createLog('warn', { write: (line) => logged.push(line) }) });
  const draw = (i) =>
    record.record(
      { name: 'Ana', workspace: `w${i % 2}` },
      { action: 'draw', collection: 'equilibria', subject: `p${i}` },
    );
  await Promise.all(range(250).map(draw));
  expect(await inWorkspace(db, 'w1').selectFrom('events').select('id').execute()).toHaveLength(125);
  await sql`pragma query_only = 1`.execute(db);
  await draw(999);
  expect(logged).toEqual([expect.stringMatching(/p999.*events not recorded/)]);
});

test("retention reaches a workspace's examples, and is recorded there", async () => {
  const backend = await openBackend(readSettings({ DATA_DIR: expiring, SOLVERS: '0' }), createLog('silent'));
  onTestFinished(() => backend.close());
  const north = inWorkspace(backend.db, 'north');
  await insertEntry(north, 'networks', 'example-a', { summary: {}, document: Buffer.from('{}') });
  expect(await deleteExpired(backend, new Date('2999-01-01'))).toBe(1);
  expect((await listEvents(north, { limit: 9 })).items).toMatchObject([{ by: 'retention', subject: 'example-a' }]);
});

test('stored keys, links and events open whole', async () => {
  load(withKeys, readFileSync('test/fixtures/format-1-access.sql', 'utf8'));
  const server = await startApp({ DATA_DIR: withKeys, SOLVERS: '0' });
  onTestFinished(() => server.app.close());
  const admin = withKey(server, `cordon_${'0'.repeat(48)}`);
  await server.api.get('/v1/me').expect(401);
  expect((await admin.get('/v1/me')).body).toMatchObject({ name: 'Desk', role: 'admin', workspace: 'north' });
  const [newest] = (await admin.get('/v1/events')).body.items;
  expect(newest).toMatchObject({ by: 'Desk', action: 'create', collection: 'links' });
  expect((await server.api.get(`/links/${'1'.repeat(48)}`).expect(200)).text).toContain('Roster: Alpha');
});
