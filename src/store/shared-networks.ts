/**
 * Games on one network share one copy of it, within a workspace. Such a game's own document lacks `network`, and the
 * copy goes with the last of its games. Whoever adds or drops a user of a copy first locks its row.
 */
import { type AnyDocumentKey, type DocumentKey, deleteDocuments, readDocument, writeDocument } from './documents.js';
import { newId } from './pages.js';
import type { Database } from './tables.js';

/** A network by the digest of its JSON. */
export interface NetworkSource {
  readonly digest: string;
  /** Nothing if it has been deleted meanwhile. */
  read(db: Database): Promise<Uint8Array | undefined>;
}

export interface StoredInput {
  readonly document: Buffer;
  /** What the document lacks. */
  readonly network?: NetworkSource;
}

function copyKey(id: string): AnyDocumentKey {
  return { collection: 'shared_networks', id, name: 'input' };
}

/** False if there is no such copy. */
async function lock(db: Database, id: string): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable('shared_networks')
    .set(({ ref }) => ({ digest: ref('digest') }))
    .where('id', '=', id)
    .executeTakeFirst();
  return numUpdatedRows > 0;
}

/** Answers the id of the copy, which is made if there is none. Nothing if the source is gone. */
export async function shareNetwork(db: Database, { digest, read }: NetworkSource): Promise<string | undefined> {
  // Two machines may each make a copy at once, which only costs room.
  const known = await db.selectFrom('shared_networks').select('id').where('digest', '=', digest).executeTakeFirst();
  if (known && (await lock(db, known.id))) return known.id;
  const bytes = await read(db);
  if (!bytes) return undefined;
  const id = newId();
  await db.insertInto('shared_networks').values({ id, digest }).execute();
  await writeDocument(db, copyKey(id), bytes);
  return id;
}

/** Call it after deleting a game that used the copy. */
export async function releaseNetwork(db: Database, id: string): Promise<void> {
  await lock(db, id);
  if (await db.selectFrom('games').select('id').where('shared_network', '=', id).limit(1).executeTakeFirst()) return;
  await db.deleteFrom('shared_networks').where('id', '=', id).execute();
  await deleteDocuments(db, 'shared_networks', id);
}

export async function sharedNetworkOf(db: Database, gameId: string): Promise<string | undefined> {
  const row = await db.selectFrom('games').select('shared_network').where('id', '=', gameId).executeTakeFirst();
  return row?.shared_network ?? undefined;
}

/** A document as it is stored, for a worker that may already hold its network. */
export async function readInParts(db: Database, key: DocumentKey): Promise<StoredInput | undefined> {
  const id = key.collection === 'games' ? await sharedNetworkOf(db, key.id) : undefined;
  const document = await readDocument(db, key);
  if (!document || id === undefined) return document && { document };
  const row = await db.selectFrom('shared_networks').select('digest').where('id', '=', id).executeTakeFirst();
  return row && { document, network: { digest: row.digest, read: (from) => readDocument(from, copyKey(id)) } };
}

/** A document as it was posted. */
export async function readWhole(db: Database, key: DocumentKey): Promise<Buffer | undefined> {
  const input = await readInParts(db, key);
  if (!input?.network) return input?.document;
  const network = await input.network.read(db);
  return (
    network && Buffer.concat([input.document.subarray(0, -1), Buffer.from(',"network":'), network, Buffer.from('}')])
  );
}
