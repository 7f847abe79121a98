/**
 * A solver holds a job by a lease that it keeps renewing. Every write names the start that it belongs to, so a job
 * that was cancelled, deleted or taken over accepts nothing more from its earlier holder, and is finished once.
 */
import type { UpdateObject } from 'kysely';
import type { Problem } from '../model/errors.js';
import type { Progress, SolveOptions } from '../model/result.js';
import { FORMAT_VERSION, writeDocument } from './documents.js';
import { describeJob, type JobKey } from './jobs.js';
import type { Database, Lane, Tables } from './tables.js';

export interface Lease extends JobKey {
  workspace: string;
  start: number;
  /** By `performance.now()`. */
  claimedAt: number;
  losses: number;
  gameId?: string;
  options: SolveOptions;
}

export type JobOutcome = { result: Uint8Array } | { error: Problem };

function inSeconds(seconds: number): string {
  return new Date(Date.now() + 1000 * seconds).toISOString();
}

async function updateHeld(db: Database, { id, start }: Lease, changes: UpdateObject<Tables, 'jobs'>): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable('jobs')
    .set(changes)
    .where('id', '=', id)
    .where('starts', '=', start)
    .where('status', '=', 'running')
    .executeTakeFirst();
  return numUpdatedRows > 0;
}

/** Nothing if the job is no longer queued. */
export async function claimJob(db: Database, id: string, seconds: number): Promise<Lease | undefined> {
  const row = await db.selectFrom('jobs').selectAll().where('id', '=', id).executeTakeFirst();
  if (row?.status !== 'queued') return undefined;
  const { gameId, options } = describeJob(row);
  const { numUpdatedRows } = await db
    .updateTable('jobs')
    .set({ status: 'running', starts: row.starts + 1, progress: null, lease_ends: inSeconds(seconds) })
    .where('id', '=', id)
    .where('starts', '=', row.starts)
    .where('status', '=', 'queued')
    .executeTakeFirst();
  const lease = {
    collection: row.collection,
    id,
    workspace: row.workspace,
    start: row.starts + 1,
    claimedAt: performance.now(),
    losses: row.losses,
    gameId,
    options,
  };
  return numUpdatedRows > 0 ? lease : undefined;
}

export function renewLease(db: Database, lease: Lease, seconds: number, progress?: Progress): Promise<boolean> {
  const used = Math.round(performance.now() - lease.claimedAt) / 1000;
  return updateHeld(db, lease, {
    lease_ends: inSeconds(seconds),
    progress: progress ? JSON.stringify({ ...progress, seconds: used }) : null,
  });
}

export function returnToQueue(db: Database, lease: Lease, lane: Lane): Promise<boolean> {
  return updateHeld(db, lease, { status: 'queued', lane });
}

/** Stores the status and the result together or not at all. */
export function finishJob(db: Database, lease: Lease, outcome: JobOutcome): Promise<boolean> {
  const finished_at = new Date().toISOString();
  if ('error' in outcome)
    return updateHeld(db, lease, { status: 'failed', error: JSON.stringify(outcome.error), finished_at });
  return db.transaction().execute(async (transaction) => {
    const held = await updateHeld(transaction, lease, { status: 'solved', finished_at });
    if (held) await writeDocument(transaction, { ...lease, name: 'result' }, outcome.result);
    return held;
  });
}

/** Queues again the running jobs whose lease ends within `graceSeconds`, but for those that the caller is solving. */
export async function recoverLostJobs(db: Database, graceSeconds = 0, own: readonly string[] = []): Promise<void> {
  const lost = db
    .updateTable('jobs')
    .set((expression) => ({ status: 'queued', losses: expression('losses', '+', 1) }))
    .where('status', '=', 'running')
    .where('lease_ends', '<', inSeconds(graceSeconds));
  await (own.length > 0 ? lost.where('id', 'not in', own) : lost).execute();
}

/** When the job that has waited longest was created. */
export async function oldestQueued(db: Database): Promise<string | undefined> {
  const queued = db.selectFrom('jobs').where('status', '=', 'queued');
  return (await queued.select('created_at').orderBy('created_at').limit(1).executeTakeFirst())?.created_at;
}

/** The two ends of one workspace's queue for one lane. */
export interface Backlog {
  workspace: string;
  lane: Lane;
  oldest: string;
  newest: string;
  lastArrival: string;
}

export function backlogs(db: Database): Promise<Backlog[]> {
  return db
    .selectFrom('jobs')
    .select(({ fn }) => [
      'workspace',
      'lane',
      fn.min('id').as('oldest'),
      fn.max('id').as('newest'),
      fn.max('created_at').as('lastArrival'),
    ])
    .where('status', '=', 'queued')
    .where('version', '<=', FORMAT_VERSION)
    .groupBy(['workspace', 'lane'])
    .execute();
}
