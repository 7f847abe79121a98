/** Kysely on an SQLite file, through the thread in sqlite-thread.ts. */
import { closeSync, existsSync, mkdirSync, openSync } from 'node:fs';
import { join } from 'node:path';
import {
  CompiledQuery,
  type DatabaseConnection,
  type Driver,
  Kysely,
  type QueryResult,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import { Piscina } from 'piscina';
import { migrated } from './migrate.js';
import { noteFailure } from './outages.js';
import type { Outcome, SqliteFile, Statement } from './sqlite-thread.js';
import type { Database, Tables } from './tables.js';

/** Threads load built code, also when this file runs from its source in a test. */
const THREAD_FILE = new URL('../../dist/store/sqlite-thread.js', import.meta.url).href;

export function sqliteFileIn(directory: string): string {
  return join(directory, 'cordon.sqlite');
}

export async function openSqlite(directory: string): Promise<Database> {
  mkdirSync(directory, { recursive: true, mode: 0o700 });
  return migrated(connectSqlite(sqliteFileIn(directory), true), 'sqlite');
}

/** Leaves the tables as they are. */
export function connectSqlite(file: string, keepsRoom = false): Database {
  // Plans are secrets, and SQLite gives its other files the mode of this one. Closing a file would drop its locks.
  if (!existsSync(file)) closeSync(openSync(file, 'a', 0o600));
  const db: Database = new Kysely<Tables>({
    dialect: {
      createAdapter: () => new SqliteAdapter(),
      createDriver: () => new ThreadDriver({ file, keepsRoom }),
      createIntrospector: (kysely) => new SqliteIntrospector(kysely),
      createQueryCompiler: () => new SqliteQueryCompiler(),
    },
    log: (event) => noteFailure(db, event),
  });
  return db;
}

function bindable(value: unknown): Statement['parameters'][number] {
  // A view would take all of its buffer along to the thread.
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (value === null || typeof value === 'string' || typeof value === 'number') return value;
  throw new TypeError(`SQLite cannot store a value of type ${typeof value}.`);
}

/** One connection, lent to one caller at a time. */
class ThreadDriver implements Driver, DatabaseConnection {
  private readonly thread: Piscina<Statement | 'close', Outcome>;
  private latestTurn: Promise<void> = Promise.resolve();
  private endTurn: () => void = () => {};

  constructor(file: SqliteFile) {
    this.thread = new Piscina({
      filename: THREAD_FILE,
      workerData: file,
      minThreads: 1,
      maxThreads: 1,
      atomics: 'disabled',
      recordTiming: false,
    });
  }

  async init(): Promise<void> {}

  acquireConnection(): Promise<DatabaseConnection> {
    return new Promise((lend) => {
      this.latestTurn = this.latestTurn.then(
        () =>
          new Promise((end) => {
            this.endTurn = end;
            lend(this);
          }),
      );
    });
  }

  async releaseConnection(): Promise<void> {
    this.endTurn();
  }

  async beginTransaction(): Promise<void> {
    await this.executeQuery(CompiledQuery.raw('begin immediate'));
  }

  async commitTransaction(): Promise<void> {
    await this.executeQuery(CompiledQuery.raw('commit'));
  }

  async rollbackTransaction(): Promise<void> {
    // After a full disk SQLite has rolled back by itself, and this error would hide that one.
    await this.executeQuery(CompiledQuery.raw('rollback')).catch(() => {});
  }

  async executeQuery<R>({ sql, parameters }: CompiledQuery): Promise<QueryResult<R>> {
    const returnsRows = /^\s*(?:select|with|pragma)\b/i.test(sql);
    const bound = parameters.map(bindable);
    const transferList = bound.flatMap((value) => (value instanceof Uint8Array ? [value.buffer as ArrayBuffer] : []));
    const outcome = await this.thread.run({ sql, parameters: bound, returnsRows }, { transferList });
    if ('code' in outcome) throw Object.assign(new Error(outcome.message), { code: outcome.code });
    return { rows: outcome.rows as R[], numAffectedRows: BigInt(outcome.changes) };
  }

  streamQuery<R>(): AsyncIterableIterator<QueryResult<R>> {
    throw new Error('This driver does not stream.');
  }

  async destroy(): Promise<void> {
    await this.acquireConnection();
    await this.thread.run('close');
    await this.thread.destroy();
  }
}
