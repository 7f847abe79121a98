/** Deletes what is older than RETENTION_DAYS and no longer in use. */
import { CordonError } from '../model/errors.js';
import { DAY_SECONDS, type RosterSummary } from '../model/roster.js';
import type { EntryCollection } from '../store/entries.js';
import type { Spans } from '../store/rosters.js';
import type { Collection, Tables } from '../store/tables.js';
import { plainId } from '../store/workspaces.js';
import type { Backend } from './backend.js';
import { actingAs } from './callers.js';
import { remove } from './lifecycle.js';

const DAY_MILLISECONDS = 1000 * DAY_SECONDS;
const SWEEP_MILLISECONDS = 3_600_000;
/** A roster's last shift may start late on its last day, in any time zone, and last a day. */
const ROSTER_OVERHANG_DAYS = 2;

interface Sweep {
  db: Backend['db'];
  cutoff: string;
  discard(collection: Collection, row: { id: string; workspace: string }): Promise<void>;
}

function oldEntries(collection: EntryCollection): (sweep: Sweep) => Promise<void> {
  return async ({ db, cutoff, discard }) => {
    for (const row of await db
      .selectFrom(collection)
      .select(['id', 'workspace'])
      .where('created_at', '<', cutoff)
      .execute())
      await discard(collection, row);
  };
}

/** Every table has a rule, or the reason why it needs none. They run in this order. */
const RULES: Record<keyof Tables, ((sweep: Sweep) => Promise<void>) | string> = {
  async rosters({ db, cutoff, discard }) {
    const old = await db.selectFrom('rosters').selectAll().where('created_at', '<', cutoff).execute();
    for (const row of old) {
      const { startDate, days }: RosterSummary = JSON.parse(row.summary);
      const end = Date.parse(startDate) + (days + ROSTER_OVERHANG_DAYS) * DAY_MILLISECONDS;
      if (end < Date.parse(cutoff)) await discard('rosters', row);
    }
  },
  async drawn({ db, cutoff }) {
    const orphans = db
      .selectFrom('drawn')
      .selectAll()
      .where('roster_id', 'not in', db.selectFrom('rosters').select('id'));
    for (const { roster_id, game_id, workspace, spans } of await orphans.execute()) {
      if ((JSON.parse(spans) as Spans).some(([, end]) => end >= Date.parse(cutoff))) continue;
      await db
        .deleteFrom('drawn')
        .where((is) => is.and({ roster_id, game_id, workspace }))
        .execute();
    }
  },
  async jobs({ db, cutoff, discard }) {
    const rostered = db.selectFrom('drawn').select('game_id');
    const old = db
      .selectFrom('jobs')
      .select(['collection', 'id', 'workspace'])
      .where('finished_at', '<', cutoff)
      .where((is) => is.or([is('game_id', 'is', null), is('game_id', 'not in', rostered)]));
    for (const row of await old.execute()) await discard(row.collection, row);
  },
  async games({ db, cutoff, discard }) {
    const unused = db
      .selectFrom('games')
      .select(['id', 'workspace'])
      .where('created_at', '<', cutoff)
      .where('id', 'not in', db.selectFrom('jobs').select('game_id').where('game_id', 'is not', null));
    for (const row of await unused.execute()) {
      // It may have been solved again since the list was made.
      if (await unused.where('id', '=', row.id).executeTakeFirst()) await discard('games', row);
    }
  },
  networks: oldEntries('networks'),
  timetables: oldEntries('timetables'),
  shared_networks: 'They go with the last of their games.',
  documents: 'They go with what they belong to.',
  receipts: 'They go with what they belong to, or after a day.',
  links: 'They go with their roster.',
  keys: 'They hold until they are deleted.',
  events: 'The record has no secrets, and says who deleted what.',
};

/** Answers how many things were deleted. */
export async function deleteExpired(backend: Backend, cutoff: Date, signal?: AbortSignal): Promise<number> {
  let deleted = 0;
  async function discard(collection: Collection, { id, workspace }: { id: string; workspace: string }): Promise<void> {
    signal?.throwIfAborted();
    try {
      await remove(actingAs(backend, { name: 'retention', role: 'planner', workspace }), collection, plainId(id));
      deleted++;
    } catch (error) {
      // Another machine may have been quicker.
      if (!(error instanceof CordonError && error.status === 404)) throw error;
    }
  }
  for (const rule of Object.values(RULES))
    if (typeof rule !== 'string') await rule({ db: backend.db, cutoff: cutoff.toISOString(), discard });
  return deleted;
}

/** Sweeps now and every hour. Answers the function that stops it. */
export function enforceRetention(backend: Backend, days: number): () => Promise<void> {
  const stopper = new AbortController();
  async function sweep(): Promise<void> {
    try {
      const deleted = await deleteExpired(backend, new Date(Date.now() - days * DAY_MILLISECONDS), stopper.signal);
      if (deleted > 0) backend.log.info({ deleted }, 'expired data deleted');
    } catch (error) {
      if (!stopper.signal.aborted) backend.log.warn({ err: error }, 'expired data not deleted');
    }
  }
  let sweeping = sweep();
  const timer = setInterval(() => {
    sweeping = sweeping.then(sweep);
  }, SWEEP_MILLISECONDS);
  return () => {
    clearInterval(timer);
    stopper.abort();
    return sweeping;
  };
}
