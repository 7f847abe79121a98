/** Stored JSON and its version. */
import { refusal } from '../model/errors.js';
import type { Collection, Database, DocumentRow } from './tables.js';

/**
 * Raise this when the form of stored JSON changes, and teach the readers every earlier form. From 2 on, a game may be
 * stored without its network: see shared-networks.ts.
 */
export const FORMAT_VERSION = 2;
const PART_BYTES = 2 ** 20;

export interface DocumentKey<C = Collection> {
  collection: C;
  id: string;
  name: DocumentRow['name'];
  /** Only for a solver, whose database has all workspaces. */
  workspace?: string;
}

export type AnyDocumentKey = DocumentKey<DocumentRow['collection']>;

export function checkVersion(version: number): void {
  if (version <= FORMAT_VERSION) return;
  throw refusal(
    500,
    'newer-format',
    `This was stored in format ${version} by a newer release of Cordon; run that release.`,
  );
}

export async function writeDocument(
  db: Database,
  { collection, id, name, workspace }: AnyDocumentKey,
  bytes: Uint8Array,
): Promise<void> {
  for (let part = 0; part * PART_BYTES < bytes.length; part++) {
    const body = bytes.subarray(part * PART_BYTES, (part + 1) * PART_BYTES);
    await db
      .insertInto('documents')
      .values({ collection, owner_id: id, name, part, version: FORMAT_VERSION, body, workspace })
      .execute();
  }
}

export async function readDocument(
  db: Database,
  { collection, id, name }: AnyDocumentKey,
): Promise<Buffer | undefined> {
  const document = db
    .selectFrom('documents')
    .where('collection', '=', collection)
    .where('owner_id', '=', id)
    .where('name', '=', name);
  const parts: Uint8Array[] = [];
  do {
    const row = await document.select(['version', 'body']).where('part', '=', parts.length).executeTakeFirst();
    if (!row) {
      // Either the last part was exactly full, or the document was deleted while it was being read.
      const remains = parts.length > 0 && (await document.select('part').limit(1).executeTakeFirst());
      return remains ? Buffer.concat(parts) : undefined;
    }
    checkVersion(row.version);
    parts.push(new Uint8Array(row.body));
  } while (parts[parts.length - 1].length === PART_BYTES);
  return Buffer.concat(parts);
}

export async function deleteDocuments(db: Database, collection: DocumentRow['collection'], id: string): Promise<void> {
  await db.deleteFrom('documents').where('collection', '=', collection).where('owner_id', '=', id).execute();
}
