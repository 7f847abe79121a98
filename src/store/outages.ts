import type { LogEvent } from 'kysely';
import { type CordonError, refusal } from '../model/errors.js';
import type { Database } from './tables.js';

const SQLITE_OUTAGE = /^SQLITE_(?:FULL|IOERR|BUSY|LOCKED|CANTOPEN|READONLY|NOMEM)/;
/** PostgreSQL's classes for lost connections, conflicts, exhausted resources, shutdowns and I/O; Node's for sockets. */
const POSTGRES_OUTAGE =
  /^(?:(?:08|40|53|57|58)[0-9A-Z]{3}|25006|E(?:CONN[A-Z]+|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND|AI_AGAIN))$/;
const DRIVER_OUTAGE =
  /Connection terminated|connection error|timeout exceeded when trying to connect|Query read timeout|timeout expired|not queryable/i;

/** The 503 for an error that means the database is full or out of reach; nothing for any other error. */
export function asOutage(error: unknown): CordonError | undefined {
  const { code, message } = (error ?? {}) as { code?: unknown; message?: unknown };
  if (!SQLITE_OUTAGE.test(`${code}`) && !POSTGRES_OUTAGE.test(`${code}`) && !DRIVER_OUTAGE.test(`${message}`))
    return undefined;
  const cause = isOutOfRoom(error) ? 'has no room left' : 'cannot be reached or written';
  return refusal(503, 'storage-unavailable', `The database ${cause}. Try again later.`);
}

export function isOutOfRoom(error: unknown): boolean {
  return ['SQLITE_FULL', '53100'].includes(`${(error as { code?: unknown } | undefined)?.code}`);
}

const failures = new WeakMap<Database, number>();

/** Kysely's `log` for a database. */
export function noteFailure(db: Database, event: LogEvent): void {
  if (event.level === 'error' && asOutage(event.error) && !/^(?:select|rollback)/.test(event.query.sql))
    failures.set(db, failedWrites(db) + 1);
}

/** The statements that this process could not write, because the database was full or went away. */
export function failedWrites(db: Database): number {
  return failures.get(db) ?? 0;
}
