/** Team links. Each belongs to a standing roster, moves on to its replacement, and is deleted with it. */
import type { Link, LinkRequest } from '../model/access.js';
import { newId, type Page, type PageRequest, pageOf } from './pages.js';
import { hashOf, newSecret } from './secrets.js';
import type { Database, LinkRow } from './tables.js';
import { plainId } from './workspaces.js';

function describe({ id, roster_id, shows, created_at }: LinkRow): Link {
  return { id, rosterId: roster_id, ...JSON.parse(shows), createdAt: created_at };
}

export async function insertLink(
  db: Database,
  rosterId: string,
  shows: Required<LinkRequest>,
): Promise<{ link: Link; secret: string }> {
  const secret = newSecret();
  const row = {
    id: newId(),
    created_at: new Date().toISOString(),
    roster_id: rosterId,
    shows: JSON.stringify(shows),
    hash: hashOf(secret),
  };
  await db.insertInto('links').values(row).execute();
  return { link: describe(row), secret };
}

export async function linkWithSecret(
  db: Database,
  secret: string,
): Promise<(Link & { workspace: string }) | undefined> {
  const row = await db.selectFrom('links').selectAll().where('hash', '=', hashOf(secret)).executeTakeFirst();
  return row && { ...describe(row), rosterId: plainId(row.roster_id), workspace: row.workspace };
}

export function listLinks(db: Database, rosterId: string, page: PageRequest): Promise<Page<Link>> {
  return pageOf(db.selectFrom('links as row').selectAll().where('roster_id', '=', rosterId), page, describe);
}

export async function moveLinks(db: Database, rosterId: string, replacementId: string): Promise<void> {
  await db.updateTable('links').set({ roster_id: replacementId }).where('roster_id', '=', rosterId).execute();
}

/** False if there was none. */
export async function deleteLinks(db: Database, which: { id: string } | { roster_id: string }): Promise<boolean> {
  const { numDeletedRows } = await db
    .deleteFrom('links')
    .where((is) => is.and(which))
    .executeTakeFirst();
  return numDeletedRows > 0;
}
