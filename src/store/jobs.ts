/** Equilibria and decompositions as their readers see them. leases.ts has the solvers' side. */
import type { SelectQueryBuilder } from 'kysely';
import type { Problem } from '../model/errors.js';
import type { Progress, SolveOptions } from '../model/result.js';
import { checkVersion, type DocumentKey, deleteDocuments, FORMAT_VERSION, writeDocument } from './documents.js';
import { type Page, type PageRequest, pageOf } from './pages.js';
import type { Database, JobCollection, JobRow, JobStatus, Lane, Tables } from './tables.js';

export const UNFINISHED: readonly JobStatus[] = ['queued', 'running'];

export interface JobKey {
  collection: JobCollection;
  id: string;
}

export interface Job {
  id: string;
  gameId?: string;
  name?: string | null;
  kind?: string;
  status: JobStatus;
  options: SolveOptions;
  progress?: Progress;
  error?: Problem;
  createdAt: string;
  finishedAt?: string;
}

export interface NewJob extends JobKey {
  lane: Lane;
  options: SolveOptions;
  /** An equilibrium's input is its game; a decomposition brings its own. */
  gameId?: string;
  input?: Uint8Array;
  name?: string;
}

export function inputOf({ collection, id, gameId }: JobKey & { gameId?: string }): DocumentKey {
  return gameId === undefined ? { collection, id, name: 'input' } : { collection: 'games', id: gameId, name: 'input' };
}

/** `game` is the summary of an equilibrium's game. */
type NamedRow = JobRow & { game?: string | null };

function namedJobs(db: Database): SelectQueryBuilder<Tables & { row: JobRow }, 'row', NamedRow> {
  return db
    .selectFrom('jobs as row')
    .selectAll()
    .select(({ selectFrom }) =>
      selectFrom('games').select('summary').whereRef('games.id', '=', 'row.game_id').as('game'),
    );
}

export function describeJob(row: NamedRow): Job {
  checkVersion(row.version);
  const { name, kind } = row.game ? JSON.parse(row.game) : { name: JSON.parse(row.name ?? 'null'), kind: undefined };
  return {
    id: row.id,
    gameId: row.game_id ?? undefined,
    name,
    kind,
    status: row.status,
    options: JSON.parse(row.options),
    progress: row.status === 'running' && row.progress ? JSON.parse(row.progress) : undefined,
    error: row.error ? JSON.parse(row.error) : undefined,
    createdAt: row.created_at,
    finishedAt: row.finished_at ?? undefined,
  };
}

export async function insertJob(db: Database, job: NewJob): Promise<void> {
  const { collection, id, lane, options, gameId, input, name } = job;
  await db
    .insertInto('jobs')
    .values({
      id,
      version: FORMAT_VERSION,
      created_at: new Date().toISOString(),
      collection,
      game_id: gameId ?? null,
      name: JSON.stringify(name) ?? null,
      status: 'queued',
      lane,
      options: JSON.stringify(options),
      starts: 0,
      losses: 0,
    })
    .execute();
  if (input) await writeDocument(db, { collection, id, name: 'input' }, input);
}

export async function findJob(db: Database, { collection, id }: JobKey): Promise<Job | undefined> {
  const row = await namedJobs(db).where('id', '=', id).where('collection', '=', collection).executeTakeFirst();
  return row && describeJob(row);
}

export function listJobs(
  db: Database,
  collection: JobCollection,
  { gameId, ...page }: PageRequest & { gameId?: string },
): Promise<Page<Job>> {
  const all = namedJobs(db).where('collection', '=', collection);
  return pageOf(gameId === undefined ? all : all.where('game_id', '=', gameId), page, describeJob);
}

export async function jobsOfGame(db: Database, gameId: string): Promise<JobKey[]> {
  return db.selectFrom('jobs').select(['collection', 'id']).where('game_id', '=', gameId).execute();
}

export async function countJobs(db: Database, status: JobStatus): Promise<number> {
  const { count } = await db
    .selectFrom('jobs')
    .select(({ fn }) => fn.countAll().as('count'))
    .where('status', '=', status)
    .executeTakeFirstOrThrow();
  return Number(count);
}

export async function renameJob(db: Database, id: string, name: string): Promise<void> {
  await db
    .updateTable('jobs')
    .set({ name: JSON.stringify(name) })
    .where('id', '=', id)
    .execute();
}

/** False if it had finished, or there is none. */
export async function cancelJob(db: Database, { collection, id }: JobKey): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable('jobs')
    .set({ status: 'cancelled', finished_at: new Date().toISOString() })
    .where('id', '=', id)
    .where('collection', '=', collection)
    .where('status', 'in', UNFINISHED)
    .executeTakeFirst();
  return numUpdatedRows > 0;
}

export async function deleteJob(db: Database, { collection, id }: JobKey): Promise<boolean> {
  // The row goes first: that waits for a solver that is storing its result, whose document is then deleted too.
  const { numDeletedRows } = await db
    .deleteFrom('jobs')
    .where('id', '=', id)
    .where('collection', '=', collection)
    .executeTakeFirst();
  await deleteDocuments(db, collection, id);
  return numDeletedRows > 0;
}
