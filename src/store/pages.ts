/** Ids, and lists in the order of their ids. */
import type { SelectQueryBuilder } from 'kysely';
import { v7 } from 'uuid';

/** Built-in examples have ids with this prefix. They can be read, but lists leave them out. */
export const EXAMPLE_PREFIX = 'example-';

export interface PageRequest {
  limit: number;
  cursor?: string;
}

export interface Page<T> {
  items: T[];
  next: string | null;
}

export function newId(): string {
  return v7();
}

/** Newest first. The cursor is the id of the last item seen, so a page holds while items come and go. */
export async function pageOf<Row extends { id: string }, T>(
  query: SelectQueryBuilder<{ row: { id: string } }, 'row', Row>,
  { limit, cursor }: PageRequest,
  describe: (row: Row) => T,
): Promise<Page<T>> {
  const rows = await (cursor === undefined ? query : query.where('id', '<', cursor))
    .where('id', 'not like', `${EXAMPLE_PREFIX}%`)
    .orderBy('id', 'desc')
    .limit(limit + 1)
    .execute();
  return { items: rows.slice(0, limit).map(describe), next: rows.length > limit ? rows[limit - 1].id : null };
}
