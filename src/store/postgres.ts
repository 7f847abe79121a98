/** Kysely on PostgreSQL. */
import type { Socket } from 'node:net';
import { CompiledQuery, Kysely, PostgresDialect } from 'kysely';
import pg from 'pg';
import { noteFailure } from './outages.js';
import type { Database, Tables } from './tables.js';

const CONNECT_MILLISECONDS = 5000;
const QUERY_MILLISECONDS = 30_000;

export interface Postgres {
  readonly db: Database;
  /** A connection outside the pool, not yet opened. */
  newClient(queryMilliseconds: number): pg.Client;
  /** Ends every pooled connection without a goodbye, which fails the queries that wait on them. */
  cutConnections(): void;
}

export function cut(client: pg.Client): void {
  client.connection.stream.destroy();
}

/** Leaves the tables as they are. */
export function connectPostgres(url: string): Postgres {
  // A pooler refuses start-up parameters that it does not know, so anything else is set once connected.
  const settings = { connectionString: url, application_name: 'cordon', keepAlive: true };
  const pool = new pg.Pool({ ...settings, connectionTimeoutMillis: CONNECT_MILLISECONDS });
  const clients = new Set<pg.Client>();
  // A lost connection fails its next query. Unheard, it would also end the process.
  pool.on('error', () => {});
  pool.on('connect', (pooled) => {
    const client = pooled as unknown as pg.Client;
    clients.add(client);
    client.on('error', () => {}).on('end', () => clients.delete(client));
    // pg's own `query_timeout` would hand the silent connection back to the pool.
    (client.connection.stream as Socket).setTimeout(QUERY_MILLISECONDS, () => cut(client));
  });
  const db: Database = new Kysely<Tables>({
    dialect: new PostgresDialect({
      pool,
      async onCreateConnection(connection): Promise<void> {
        await connection.executeQuery(CompiledQuery.raw("set idle_in_transaction_session_timeout = '60s'"));
      },
    }),
    log: (event) => noteFailure(db, event),
  });
  return {
    db,
    newClient: (query_timeout) =>
      new pg.Client({ ...settings, connectionTimeoutMillis: CONNECT_MILLISECONDS, query_timeout }),
    cutConnections: () => clients.forEach(cut),
  };
}
