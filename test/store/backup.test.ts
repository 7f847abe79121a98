import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { backUp, restore } from '../../src/service/backups.js';
import { tablesOf } from '../../src/store/copy.js';
import { connectSqlite, sqliteFileIn } from '../../src/store/sqlite.js';
import { finished, heldSolve, submit, untilPhase } from '../support/processes.js';
import { scratchFolder, startApp, useServer } from '../support/server.js';
import { contents, cordon, fill } from './backups.js';

const server = useServer();
const [copies, restored, old] = [scratchFolder(), scratchFolder(), scratchFolder()];

test('a backup ends while a job runs, is private, and restores every row', async () => {
  await fill(server.api);
  const held = heldSolve();
  const path = await submit(server.api, held.request);
  await untilPhase(server.api, path, 'solving');
  const file = join(copies, 'backup');
  await cordon(['backup', file, '--data-dir', server.folder]);
  held.release();
  await cordon(['restore', file], { DATA_DIR: restored });
  expect(readdirSync(copies)).toEqual(['backup']);
  if (process.platform !== 'win32')
    for (const made of [file, sqliteFileIn(restored)]) expect(statSync(made).mode & 0o777).toBe(0o600);

  const db = connectSqlite(sqliteFileIn(restored));
  const tables = await tablesOf(db);
  const rows = await contents(db, tables);
  expect(rows.games).toHaveLength(57);
  await expect(restore({ DATA_DIR: restored }, file)).rejects.toThrow('not empty');
  await expect(backUp({ DATA_DIR: restored }, file)).rejects.toThrow('never replaces');
  writeFileSync(join(copies, 'cut'), readFileSync(file).subarray(0, 500_000));
  expect(rows).toEqual(await contents(connectSqlite(file), tables));
  for (const wrong of [join(copies, 'cut'), 'package.json'])
    await expect(restore({ DATA_DIR: join(copies, 'new') }, wrong)).rejects.toThrow('damaged');

  const { app, api } = await startApp({ DATA_DIR: restored });
  onTestFinished(() => app.close());
  expect((await finished(api, path)).status).toBe('solved');
});

test('backing up leaves the database of an earlier release as it is, and never makes one', async () => {
  await expect(backUp({ DATA_DIR: old }, join(old, 'backup'))).rejects.toThrow('no database');
  const file = new Database(sqliteFileIn(old));
  onTestFinished(() => file.close());
  file.exec(readFileSync('test/fixtures/format-1.sql', 'utf8'));
  const schema = () => file.prepare('select sql from sqlite_master').all();
  const before = schema();
  await backUp({ DATA_DIR: old }, join(old, 'backup'));
  expect(schema()).toEqual(before);
  await restore({ DATA_DIR: join(old, 'new') }, join(old, 'backup'));
  expect((await contents(connectSqlite(sqliteFileIn(join(old, 'new'))), ['jobs'])).jobs).toHaveLength(3);
});
