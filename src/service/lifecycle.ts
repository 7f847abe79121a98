/** Reading, awaiting, cancelling and deleting what is stored. */

import { type CordonError, refusal } from '../model/errors.js';
import { quote } from '../model/wording.js';
import type { DocumentKey } from '../store/documents.js';
import { deleteEntry, type Entry, type EntryCollection, findEntry, lockEntry, renameEntry } from '../store/entries.js';
import { type Deed, recordEvent } from '../store/events.js';
import {
  cancelJob,
  deleteJob,
  findJob,
  type Job,
  type JobKey,
  jobsOfGame,
  renameJob,
  UNFINISHED,
} from '../store/jobs.js';
import { deleteLinks } from '../store/links.js';
import { deleteReceipts } from '../store/receipts.js';
import { withdraw } from '../store/rosters.js';
import { readWhole } from '../store/shared-networks.js';
import type { Collection } from '../store/tables.js';
import { plainId } from '../store/workspaces.js';
import type { Backend } from './backend.js';

/** News can be lost between machines, so a waiting request also looks for itself this often. */
const RECHECK_MILLISECONDS = 1000;

export function notFound(collection: Deed['collection'], id: string): CordonError {
  return refusal(404, 'not-found', `Nothing in /v1/${collection} has the id ${quote(id)}.`);
}

function orNotFound<T>(found: T | undefined, { collection, id }: { collection: Collection; id: string }): T {
  if (found === undefined) throw notFound(collection, id);
  return found;
}

export async function requireEntry({ db }: Backend, collection: EntryCollection, id: string): Promise<Entry> {
  return orNotFound(await findEntry(db, collection, id), { collection, id });
}

export async function requireDocument({ db }: Backend, key: DocumentKey): Promise<Buffer> {
  return orNotFound(await readWhole(db, key), key);
}

export async function requireJob({ db }: Backend, key: JobKey): Promise<Job> {
  return orNotFound(await findJob(db, key), key);
}

export async function requireSolved(backend: Backend, key: JobKey): Promise<Job> {
  const job = await requireJob(backend, key);
  if (job.status === 'solved') return job;
  const advice = UNFINISHED.includes(job.status)
    ? `Wait for it with GET /v1/${key.collection}/${key.id}?wait=30.`
    : 'Post it again.';
  throw refusal(409, 'not-solved', `There is no result: the status is "${job.status}". ${advice}`);
}

export async function requireResult(backend: Backend, key: JobKey): Promise<Buffer> {
  await requireSolved(backend, key);
  return requireDocument(backend, { ...key, name: 'result' });
}

/** The job once it is finished, or as it stands after `seconds` or when `giveUp` says so. */
export async function awaitJob(backend: Backend, key: JobKey, seconds: number, giveUp: () => boolean): Promise<Job> {
  const deadline = performance.now() + 1000 * seconds;
  for (;;) {
    let wake = (): void => {};
    const woken = new Promise<void>((resolve) => {
      wake = resolve;
    });
    const onChange = (id: string): unknown => plainId(id) === key.id && wake();
    const timer = setTimeout(wake, Math.max(0, Math.min(RECHECK_MILLISECONDS, deadline - performance.now())));
    // Listening starts before the look, so that no change falls between the two.
    backend.queue.news.on('changed', onChange);
    try {
      const job = await requireJob(backend, key);
      if (!UNFINISHED.includes(job.status) || performance.now() >= deadline || giveUp()) return job;
      await woken;
    } finally {
      clearTimeout(timer);
      backend.queue.news.off('changed', onChange);
    }
  }
}

export async function cancel(backend: Backend, key: JobKey): Promise<Job> {
  await backend.db.transaction().execute(async (transaction) => {
    if (await cancelJob(transaction, key))
      await recordEvent(transaction, backend.caller, { action: 'cancel', collection: key.collection, subject: key.id });
  });
  await backend.queue.announceChange(key.id);
  return requireJob(backend, key);
}

/** An equilibrium goes by the name of its game, so that is renamed. */
export async function rename(backend: Backend, collection: Collection, id: string, name: string): Promise<void> {
  const isEntry = collection !== 'equilibria' && collection !== 'decompositions';
  const found: Partial<Job> = await (isEntry
    ? requireEntry(backend, collection, id)
    : requireJob(backend, { collection, id }));
  if (found.gameId !== undefined) return rename(backend, 'games', found.gameId, name);
  await backend.db.transaction().execute(async (transaction) => {
    await (isEntry ? renameEntry(transaction, collection, id, name) : renameJob(transaction, id, name));
    await recordEvent(transaction, backend.caller, { action: 'rename', collection, subject: id });
  });
}

/** A game takes its equilibria with it, and leaves its rosters. */
export async function remove({ db, queue, caller }: Backend, collection: Collection, id: string): Promise<void> {
  const isEntry = collection !== 'equilibria' && collection !== 'decompositions';
  const removedJobs = await db.transaction().execute(async (transaction) => {
    if (collection === 'games') await lockEntry(transaction, collection, id);
    if (collection === 'rosters') await withdraw(transaction, id, 'deleted');
    const jobs = isEntry ? (collection === 'games' ? await jobsOfGame(transaction, id) : []) : [{ collection, id }];
    let found = false;
    for (const job of jobs) {
      found = await deleteJob(transaction, job);
      await deleteReceipts(transaction, job.id);
    }
    if (isEntry) {
      found = await deleteEntry(transaction, collection, id);
      await deleteReceipts(transaction, id);
    }
    if (!found) throw notFound(collection, id);
    if (collection === 'rosters') await deleteLinks(transaction, { roster_id: id });
    for (const gone of isEntry ? [...jobs, { collection, id }] : jobs)
      await recordEvent(transaction, caller, { action: 'delete', collection: gone.collection, subject: gone.id });
    return jobs;
  });
  for (const job of removedJobs) await queue.announceChange(job.id);
}
