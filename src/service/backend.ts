/** Opens and closes what stands behind the routes: the database, the queue, the workers and the runner. */

import { LocalQueue, type Queue } from '../jobs/queue.js';
import { Runner } from '../jobs/runner.js';
import type { Caller } from '../model/access.js';
import { migrated } from '../store/migrate.js';
import { openSqlite } from '../store/sqlite.js';
import type { Database } from '../store/tables.js';
import { Workers } from '../workers/pool.js';
import type { Logger } from './log.js';
import { enforceRetention } from './retention.js';
import type { Settings } from './settings.js';

export interface Backend {
  readonly settings: Settings;
  readonly log: Logger;
  readonly db: Database;
  readonly queue: Queue;
  readonly workers: Workers;
  /** Whom it acts for, if anyone; see callers.ts. */
  readonly caller?: Caller;
  /** Takes no more jobs, and resolves when the running ones are finished or back in the queue. */
  drain(): Promise<void>;
  close(): Promise<void>;
}

export async function openStorage(settings: Settings): Promise<{ db: Database; queue: Queue }> {
  const { DATABASE_URL, DATA_DIR, LEASE_SECONDS } = settings;
  if (DATABASE_URL === undefined) return { db: await openSqlite(DATA_DIR), queue: new LocalQueue() };
  const postgres = (await import('../store/postgres.js')).connectPostgres(DATABASE_URL);
  const db = await migrated(postgres.db, 'postgres');
  const queue = new (await import('../jobs/postgres-queue.js')).PostgresQueue(postgres, LEASE_SECONDS);
  await queue.listen();
  return { db, queue };
}

export async function openBackend(settings: Settings, log: Logger): Promise<Backend> {
  const { db, queue } = await openStorage(settings).catch((error: NodeJS.ErrnoException) => {
    throw new Error(
      `The database in ${settings.DATABASE_URL ? 'DATABASE_URL' : 'DATA_DIR'} cannot be opened: ${error.message || error.code}`,
    );
  });
  const workers = new Workers(settings.WORKER_HEAP_MB);
  const context = {
    db,
    queue,
    workers,
    log,
    leaseSeconds: settings.LEASE_SECONDS,
    maxTimeLimit: settings.MAX_TIME_LIMIT,
  };
  const runner = settings.SOLVERS > 0 ? new Runner(context, settings.SOLVERS) : undefined;
  await runner?.start();

  const backend = { settings, log, db, queue, workers, drain, close };
  const stopRetention = settings.RETENTION_DAYS ? enforceRetention(backend, settings.RETENTION_DAYS) : undefined;

  let draining: Promise<void> | undefined;
  async function drain(): Promise<void> {
    draining ??= runner?.stop(settings.DRAIN_SECONDS);
    await draining;
  }
  async function close(): Promise<void> {
    await drain();
    await stopRetention?.();
    await workers.close();
    await queue.close();
    await db.destroy();
  }
  return backend;
}
