/** Games, networks, timetables and rosters: a short summary for lists, and the document itself. */

import { checkVersion, deleteDocuments, FORMAT_VERSION, writeDocument } from './documents.js';
import { type Page, type PageRequest, pageOf } from './pages.js';
import { releaseNetwork, sharedNetworkOf } from './shared-networks.js';
import type { Database, EntryRow } from './tables.js';

export type EntryCollection = 'games' | 'networks' | 'timetables' | 'rosters';

export interface Entry {
  id: string;
  createdAt: string;
  kind?: string;
}

export interface NewEntry {
  summary: object;
  document: Uint8Array;
  /** For a game whose document lacks its network: the id of the shared copy. */
  sharedNetwork?: string;
}

function describe({ id, version, created_at, summary }: EntryRow): Entry {
  checkVersion(version);
  return { id, ...JSON.parse(summary), createdAt: created_at };
}

/** Call it within a transaction, like every function here that writes. */
export async function insertEntry(
  db: Database,
  collection: EntryCollection,
  id: string,
  entry: NewEntry,
): Promise<void> {
  const row = {
    id,
    version: FORMAT_VERSION,
    created_at: new Date().toISOString(),
    summary: JSON.stringify(entry.summary),
    ...(entry.sharedNetwork && { shared_network: entry.sharedNetwork }),
  };
  await db.insertInto(collection).values(row).execute();
  await writeDocument(db, { collection, id, name: 'input' }, entry.document);
}

export async function findEntry(db: Database, collection: EntryCollection, id: string): Promise<Entry | undefined> {
  const row = await db.selectFrom(collection).selectAll().where('id', '=', id).executeTakeFirst();
  return row && describe(row);
}

export function listEntries(db: Database, collection: EntryCollection, page: PageRequest): Promise<Page<Entry>> {
  return pageOf(db.selectFrom(`${collection} as row`).selectAll(), page, describe);
}

export async function renameEntry(db: Database, collection: EntryCollection, id: string, name: string): Promise<void> {
  await lockEntry(db, collection, id);
  const row = await db.selectFrom(collection).selectAll().where('id', '=', id).executeTakeFirst();
  if (!row) return;
  checkVersion(row.version);
  const summary = JSON.stringify({ ...JSON.parse(row.summary), name });
  await db.updateTable(collection).set({ summary }).where('id', '=', id).execute();
}

export async function deleteEntry(db: Database, collection: EntryCollection, id: string): Promise<boolean> {
  const sharedNetwork = collection === 'games' && (await sharedNetworkOf(db, id));
  const { numDeletedRows } = await db.deleteFrom(collection).where('id', '=', id).executeTakeFirst();
  await deleteDocuments(db, collection, id);
  if (sharedNetwork) await releaseNetwork(db, sharedNetwork);
  return numDeletedRows > 0;
}

/** Keeps others from changing, deleting or building on an entry until the transaction ends. False if there is none. */
export async function lockEntry(db: Database, collection: EntryCollection, id: string): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable(collection)
    .set(({ ref }) => ({ version: ref('version') }))
    .where('id', '=', id)
    .executeTakeFirst();
  return numUpdatedRows > 0;
}
