/** A backup is one SQLite file, whichever database it came from, and can be restored into either. */
import { existsSync } from 'node:fs';
import { chmod, copyFile, mkdir, mkdtemp, open, rename, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { sql } from 'kysely';
import { copyTables } from '../store/copy.js';
import { appliedMigrations, migrated } from '../store/migrate.js';
import { connectPostgres } from '../store/postgres.js';
import { connectSqlite, openSqlite, sqliteFileIn } from '../store/sqlite.js';
import type { Database } from '../store/tables.js';
import type { Settings } from './settings.js';

type Place = Pick<Settings, 'DATABASE_URL' | 'DATA_DIR'>;

async function using<T>(db: Database, use: (db: Database) => Promise<T>): Promise<T> {
  try {
    return await use(db);
  } finally {
    await db.destroy();
  }
}

/** `use` gets the name of a file in a folder that is its owner's alone. */
async function withDraft(parent: string, use: (draft: string) => Promise<void>): Promise<void> {
  const folder = await mkdtemp(join(parent, '.cordon-'));
  try {
    await use(join(folder, 'draft.sqlite'));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Never migrates the source, so that a new release can back up before an upgrade. */
export async function backUp({ DATABASE_URL, DATA_DIR }: Place, file: string): Promise<void> {
  if (existsSync(file)) throw new Error(`${file} exists, and a backup never replaces a file.`);
  if (!existsSync(dirname(file))) throw new Error(`There is no folder ${dirname(file)}.`);
  if (!DATABASE_URL && !existsSync(sqliteFileIn(DATA_DIR)))
    throw new Error(`There is no database in ${DATA_DIR}. Set DATA_DIR or DATABASE_URL as for the server.`);
  await withDraft(dirname(file), async (draft) => {
    await writeFile(draft, '', { mode: 0o600 });
    if (DATABASE_URL) await copyPostgres(DATABASE_URL, draft);
    // One read, which writers do not disturb. SQLite's own backup starts again after each of them.
    else await using(connectSqlite(sqliteFileIn(DATA_DIR)), (db) => sql`vacuum into ${draft}`.execute(db));
    const written = await open(draft, 'r+');
    await written.sync().finally(() => written.close());
    await rename(draft, file);
  });
}

function copyPostgres(url: string, draft: string): Promise<void> {
  return using(connectPostgres(url).db, async (source) => {
    const applied = await appliedMigrations(source, 'postgres');
    if (applied.length === 0) throw new Error('The database in DATABASE_URL has no data of Cordon.');
    await using(await migrated(connectSqlite(draft), 'sqlite', applied), (copy) =>
      copyTables(source, 'postgres', copy),
    );
  });
}

/** Works on a copy of the backup, which may need migrating. */
export async function restore({ DATABASE_URL, DATA_DIR }: Place, file: string): Promise<void> {
  if (!existsSync(file)) throw new Error(`There is no file ${file}.`);
  if (existsSync(`${file}-wal`))
    throw new Error(`${file} is a database in use, with data in ${file}-wal. Restore from "cordon backup" of it.`);
  if (!DATABASE_URL) await mkdir(DATA_DIR, { recursive: true, mode: 0o700 });
  await withDraft(DATABASE_URL ? tmpdir() : DATA_DIR, async (draft) => {
    await copyFile(file, draft);
    await chmod(draft, 0o600);
    if (!(await isWhole(draft))) throw new Error(`${file} is damaged, or is no backup of Cordon.`);
    await using(await migrated(connectSqlite(draft), 'sqlite'), async (source) => {
      const target = DATABASE_URL ? migrated(connectPostgres(DATABASE_URL).db, 'postgres') : openSqlite(DATA_DIR);
      await using(await target, (db) => copyTables(source, 'sqlite', db));
    });
  });
}

function isWhole(file: string): Promise<boolean> {
  return using(connectSqlite(file), async (db) => {
    const check = await sql<{ integrity_check: string }>`pragma integrity_check`.execute(db).catch(() => undefined);
    return check?.rows[0].integrity_check === 'ok' && (await appliedMigrations(db, 'sqlite')).length > 0;
  });
}
