/** Makes, lists and deletes keys, for the API and the command alike. `db` has all workspaces. */
import type { Caller, Key, KeyRequest } from '../model/access.js';
import { refusal } from '../model/errors.js';
import { recordEvent } from '../store/events.js';
import { eraseKey, findKey, insertKey, listKeys } from '../store/keys.js';
import type { Page, PageRequest } from '../store/pages.js';
import type { Database } from '../store/tables.js';
import { inWorkspace } from '../store/workspaces.js';
import { notFound } from './lifecycle.js';

/** An operator must be able to find and delete the keys that it made for other workspaces. */
function reachOf(db: Database, { role, workspace }: Caller): Database {
  return role === 'operator' ? db : inWorkspace(db, workspace);
}

/** In the key's workspace and in the caller's. */
async function recordChange(db: Database, caller: Caller, action: 'create' | 'delete', key: Key): Promise<void> {
  const detail = `${key.name}, ${key.role} in ${key.workspace}`;
  for (const workspace of new Set([key.workspace, caller.workspace]))
    await recordEvent(inWorkspace(db, workspace), caller, { action, collection: 'keys', subject: key.id, detail });
}

export async function createKey(db: Database, caller: Caller, request: KeyRequest): Promise<Key & { key: string }> {
  const { workspace = caller.workspace } = request;
  if (workspace !== caller.workspace && caller.role !== 'operator')
    throw refusal(403, 'forbidden', 'Only a key from API_KEYS may make keys for another workspace.', '/workspace');
  return db.transaction().execute(async (transaction) => {
    const { id, key } = await insertKey(inWorkspace(transaction, workspace), request);
    const made = (await findKey(transaction, { id })) as Key;
    await recordChange(transaction, caller, 'create', made);
    return { ...made, key };
  });
}

export function keysOf(db: Database, caller: Caller, page: PageRequest): Promise<Page<Key>> {
  return listKeys(reachOf(db, caller), page);
}

export function deleteKey(db: Database, caller: Caller, id: string): Promise<Key> {
  return db.transaction().execute(async (transaction) => {
    const key = await findKey(reachOf(transaction, caller), { id });
    if (!key || !(await eraseKey(transaction, id))) throw notFound('keys', id);
    await recordChange(transaction, caller, 'delete', key);
    return key;
  });
}
