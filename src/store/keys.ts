/** Named keys. A deleted key leaves a row behind, so that deleting the last one does not open the server to all. */
import type { Key, KeyRequest } from '../model/access.js';
import { newId, type Page, type PageRequest, pageOf } from './pages.js';
import { hashOf, newSecret } from './secrets.js';
import type { Database, KeyRow } from './tables.js';

/** It lets people and secret scanners tell what a key is for. */
const PREFIX = 'cordon_';

function describe({ id, name, role, workspace, created_at }: KeyRow & { workspace: string }): Key {
  return { id, name, role, workspace, createdAt: created_at };
}

/** Answers the key's id and its secret. */
export async function insertKey(db: Database, { name, role }: KeyRequest): Promise<{ id: string; key: string }> {
  const [id, key] = [newId(), PREFIX + newSecret()];
  await db
    .insertInto('keys')
    .values({ id, created_at: new Date().toISOString(), name, role, hash: hashOf(key) })
    .execute();
  return { id, key };
}

export async function findKey(db: Database, by: { id: string } | { hash: string }): Promise<Key | undefined> {
  const row = await db
    .selectFrom('keys')
    .selectAll()
    .where((is) => is.and(by))
    .where('hash', 'is not', null)
    .executeTakeFirst();
  return row && describe(row);
}

export async function keyWithSecret(db: Database, secret: string): Promise<Key | undefined> {
  return secret.startsWith(PREFIX) ? findKey(db, { hash: hashOf(secret) }) : undefined;
}

export function listKeys(db: Database, page: PageRequest): Promise<Page<Key>> {
  return pageOf(db.selectFrom('keys as row').selectAll().where('hash', 'is not', null), page, describe);
}

/** False if it was already deleted. */
export async function eraseKey(db: Database, id: string): Promise<boolean> {
  const { numUpdatedRows } = await db
    .updateTable('keys')
    .set({ hash: null })
    .where('id', '=', id)
    .where('hash', 'is not', null)
    .executeTakeFirst();
  return numUpdatedRows > 0;
}

export async function countKeys(db: Database): Promise<{ valid: number; ever: number }> {
  const { valid, ever } = await db
    .selectFrom('keys')
    .select(({ fn }) => [fn.count('hash').as('valid'), fn.countAll().as('ever')])
    .executeTakeFirstOrThrow();
  return { valid: Number(valid), ever: Number(ever) };
}

export async function forgetDeletedKeys(db: Database): Promise<void> {
  await db.deleteFrom('keys').where('hash', 'is', null).execute();
}
