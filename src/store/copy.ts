/** Copies all of Cordon's tables between databases. The SQLite side says which there are, so none can be forgotten. */
import { type Kysely, sql } from 'kysely';
import { type Dialect, LEDGER } from './migrate.js';
import type { Database } from './tables.js';

type Row = Record<string, unknown>;
/** A row is at most about a megabyte. */
const BATCH_ROWS = 50;

/** Of an SQLite database, in the order of their creation, which is an order that their references allow. */
export async function tablesOf(db: Database): Promise<string[]> {
  const { rows } = await sql<{ name: string }>`
    select name from sqlite_master
    where type = 'table' and name <> ${LEDGER} and name not like 'kysely%' and name not like 'sqlite%'
    order by rowid`.execute(db);
  return rows.map(({ name }) => name);
}

async function* batchesOf(db: Database, dialect: Dialect, table: string): AsyncGenerator<Row[]> {
  const [from, size] = [sql.table(table), sql.lit(BATCH_ROWS)];
  if (dialect === 'postgres') await sql`declare copied no scroll cursor for select * from ${from}`.execute(db);
  for (let last = 0; ; ) {
    const { rows } = await (dialect === 'postgres'
      ? sql<Row>`fetch ${size} from copied`
      : sql<Row>`select rowid as place_, * from ${from} where rowid > ${last} order by rowid limit ${size}`
    ).execute(db);
    if (rows.length === 0) break;
    last = Number(rows[rows.length - 1].place_);
    yield rows.map(({ place_: _, ...row }) => row);
  }
  if (dialect === 'postgres') await sql`close copied`.execute(db);
}

/** The source is read as of one moment. The target must be empty, and gets all or nothing. */
export async function copyTables(source: Database, dialect: Dialect, target: Database): Promise<void> {
  const tables = await tablesOf(dialect === 'sqlite' ? source : target);
  const snapshot =
    dialect === 'sqlite' ? source.transaction() : source.transaction().setIsolationLevel('repeatable read');
  await snapshot.execute((reading) =>
    (target as unknown as Kysely<Record<string, Row>>).transaction().execute(async (writing) => {
      for (const table of tables) {
        if (await writing.selectFrom(table).select(sql.lit(1).as('one')).limit(1).executeTakeFirst())
          throw new Error(`The database is not empty: it has ${table}. Restore into a new one.`);
        for await (const rows of batchesOf(reading, dialect, table)) {
          for (const row of rows)
            for (const [column, value] of Object.entries(row))
              if (value instanceof ArrayBuffer) row[column] = Buffer.from(value);
          await writing.insertInto(table).values(rows).execute();
        }
      }
    }),
  );
}
