/** Which times of which games have been drawn. A roster itself is an entry, with its duties as the document. */
import type { RosterSummary } from '../model/roster.js';
import { type Entry, findEntry } from './entries.js';
import type { Database, DrawnRow } from './tables.js';

/** Milliseconds since 1970, as half-open pairs in rising order. */
export type Spans = [start: number, end: number][];

export interface Drawn {
  rosterId: string;
  state: DrawnRow['state'];
}

export async function findRoster(db: Database, id: string): Promise<RosterSummary | undefined> {
  return (await findEntry(db, 'rosters', id)) as (Entry & RosterSummary) | undefined;
}

export async function recordDrawn(db: Database, rosterId: string, gameId: string, spans: Spans): Promise<void> {
  const row = { roster_id: rosterId, game_id: gameId, state: 'standing', spans: JSON.stringify(spans) } as const;
  await db.insertInto('drawn').values(row).execute();
}

function overlap(ours: Spans, theirs: Spans): boolean {
  for (let i = 0, j = 0; i < ours.length && j < theirs.length; ) {
    if (ours[i][1] <= theirs[j][0]) i++;
    else if (theirs[j][1] <= ours[i][0]) j++;
    else return true;
  }
  return false;
}

/** The rosters of a game that cover any of these times, also those that were replaced or deleted. */
export async function drawnBefore(db: Database, gameId: string, spans: Spans): Promise<Drawn[]> {
  const rows = await db.selectFrom('drawn').selectAll().where('game_id', '=', gameId).orderBy('roster_id').execute();
  return rows
    .filter((row) => overlap(spans, JSON.parse(row.spans)))
    .map(({ roster_id, state }) => ({ rosterId: roster_id, state }));
}

/** False if it no longer stands. */
export async function withdraw(db: Database, rosterId: string, state: 'replaced' | 'deleted'): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable('drawn')
    .set({ state })
    .where('roster_id', '=', rosterId)
    .where('state', '=', 'standing')
    .executeTakeFirst();
  return numUpdatedRows > 0;
}

/** False if it no longer stands. */
export async function markReplaced(db: Database, { id, ...summary }: RosterSummary, by: string): Promise<boolean> {
  if (!(await withdraw(db, id, 'replaced'))) return false;
  const replaced = JSON.stringify({ ...summary, replacedBy: by });
  await db.updateTable('rosters').set({ summary: replaced }).where('id', '=', id).execute();
  return true;
}
