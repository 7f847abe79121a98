/** The record of who did what. It holds names and ids, and never a seed, a draw or a secret. */
import type { Action, Caller, RecordedEvent } from '../model/access.js';
import { EXAMPLE_PREFIX, newId, type Page, type PageRequest, pageOf } from './pages.js';
import type { Collection, Database, EventRow } from './tables.js';

export interface Deed {
  action: Action;
  collection: Collection | 'keys' | 'links';
  subject: string;
  detail?: string;
}

export function eventRow({ name, id }: Caller, { detail, ...deed }: Deed): EventRow {
  // As JSON, since PostgreSQL's text cannot hold every name of a team.
  const about = JSON.stringify({ by: name, byId: id, detail });
  return { id: newId(), created_at: new Date().toISOString(), ...deed, about };
}

/** Call it in the transaction of the change, so that neither is stored without the other. */
export async function recordEvent(db: Database, caller: Caller | undefined, deed: Deed): Promise<void> {
  // An example is made by whoever first looks at it.
  if (!caller || (deed.action === 'create' && deed.subject.startsWith(EXAMPLE_PREFIX))) return;
  await insertEvents(db, [eventRow(caller, deed)]);
}

export async function insertEvents(db: Database, rows: EventRow[]): Promise<void> {
  await db.insertInto('events').values(rows).execute();
}

export function listEvents(
  db: Database,
  { subject, action, ...page }: PageRequest & { subject?: string; action?: Action },
): Promise<Page<RecordedEvent>> {
  const rows = db
    .selectFrom('events as row')
    .selectAll()
    .where((is) => is.and({ subject, action }));
  return pageOf(rows, page, (row) => ({
    at: row.created_at,
    action: row.action,
    collection: row.collection,
    subject: row.subject,
    ...JSON.parse(row.about),
  }));
}
