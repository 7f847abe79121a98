/** Kysely on PostgreSQL. */
import { Kysely, PostgresDialect } from 'kysely';
import pg from 'pg';
import { migrate } from './migrations.js';
import type { Database, Tables } from './tables.js';

/** Without these limits, a database that has gone silent would hold requests for ever. */
export function connectionSettings(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    application_name: 'cordon',
    keepAlive: true,
    connectionTimeoutMillis: 5000,
    query_timeout: 30_000,
  };
}

export async function openPostgres(url: string): Promise<{ db: Database; pool: pg.Pool }> {
  const pool = new pg.Pool({ ...connectionSettings(url), idle_in_transaction_session_timeout: 60_000 });
  // A lost connection fails its next query. Unheard, it would also end the process.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  const db = new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
  try {
    await migrate(db, 'bytea');
  } catch (error) {
    await db.destroy();
    throw error;
  }
  return { db, pool };
}
