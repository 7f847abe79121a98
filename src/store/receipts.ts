/** Remembers what each Idempotency-Key created. */
import { refusal } from '../model/errors.js';
import type { Database } from './tables.js';

const KEPT_MILLISECONDS = 24 * 3600 * 1000;

/** Both are hashes: of the key, and of the request that came with it. */
export interface Receipt {
  key: string;
  fingerprint: string;
}

function oldestKept(): string {
  return new Date(Date.now() - KEPT_MILLISECONDS).toISOString();
}

/** The id of what this request created before. Throws if the key was used for another request. */
export async function redeemReceipt(db: Database, { key, fingerprint }: Receipt): Promise<string | undefined> {
  const row = await db
    .selectFrom('receipts')
    .selectAll()
    .where('key', '=', key)
    .where('created_at', '>=', oldestKept())
    .executeTakeFirst();
  if (!row || row.fingerprint === fingerprint) return row?.resource_id;
  throw refusal(
    422,
    'idempotency-key-reused',
    'This Idempotency-Key came with a different request before; use a new key.',
  );
}

/** False if the key is taken. */
export async function insertReceipt(db: Database, receipt: Receipt, resourceId: string): Promise<boolean> {
  await db.deleteFrom('receipts').where('created_at', '<', oldestKept()).execute();
  const { numInsertedOrUpdatedRows } = await db
    .insertInto('receipts')
    .values({ ...receipt, resource_id: resourceId, created_at: new Date().toISOString() })
    .onConflict((conflict) => conflict.doNothing())
    .executeTakeFirst();
  return Boolean(numInsertedOrUpdatedRows);
}

export async function deleteReceipts(db: Database, resourceId: string): Promise<void> {
  await db.deleteFrom('receipts').where('resource_id', '=', resourceId).execute();
}
