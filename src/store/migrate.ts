/**
 * Brings a database up to date, in one transaction. Kysely's own migrator is not used: its table has the same name in
 * every program, and it looks for that table in every schema.
 */
import { type Kysely, sql } from 'kysely';
import { migrations } from './migrations.js';
import type { Database } from './tables.js';

export type Dialect = 'sqlite' | 'postgres';

export const LEDGER = 'cordon_migrations';
/** Where release 0.1.0 noted its migration, among those of any other program. */
const SHARED_LEDGER = 'kysely_migration';
/** Any number that is ours alone among the database's advisory locks. */
const SETUP_LOCK = 0x636f7264;
const NAMES = Object.keys(migrations('blob'));

async function namesIn(db: Database, dialect: Dialect, table: string): Promise<string[]> {
  const found =
    dialect === 'sqlite'
      ? sql`select 1 from sqlite_master where name = ${table}`
      : sql`select 1 where has_table_privilege(to_regclass(${table}), 'select')`;
  if ((await found.execute(db)).rows.length === 0) return [];
  const { rows } = await sql<{ name: string }>`select name from ${sql.table(table)}`.execute(db);
  return rows.map(({ name }) => name);
}

/** None if Cordon has never used the database. */
export async function appliedMigrations(db: Database, dialect: Dialect): Promise<string[]> {
  const own = await namesIn(db, dialect, LEDGER);
  if (own.some((name) => !NAMES.includes(name)))
    throw new Error('The database was written by a newer release of Cordon; run that release.');
  return own.length > 0 ? own : (await namesIn(db, dialect, SHARED_LEDGER)).filter((name) => NAMES.includes(name));
}

/** Closes the database if it fails. `wanted` is for a copy of a database that is not up to date. */
export async function migrated(db: Database, dialect: Dialect, wanted: readonly string[] = NAMES): Promise<Database> {
  async function migrate(transaction: Database): Promise<void> {
    if (dialect === 'postgres') await sql`select pg_advisory_xact_lock(${SETUP_LOCK})`.execute(transaction);
    const [applied, noted] = [
      await appliedMigrations(transaction, dialect),
      await namesIn(transaction, dialect, LEDGER),
    ];
    if (noted.length === 0) await sql`create table ${sql.table(LEDGER)} (name text primary key)`.execute(transaction);
    for (const [name, { up }] of Object.entries(migrations(dialect === 'sqlite' ? 'blob' : 'bytea'))) {
      if (noted.includes(name) || !wanted.includes(name)) continue;
      if (applied.includes(name))
        await sql`delete from ${sql.table(SHARED_LEDGER)} where name = ${name}`.execute(transaction);
      else await up(transaction as Kysely<unknown>);
      await sql`insert into ${sql.table(LEDGER)} values (${name})`.execute(transaction);
    }
  }
  try {
    await db.transaction().execute(migrate);
    return db;
  } catch (error) {
    await db.destroy();
    throw error;
  }
}
