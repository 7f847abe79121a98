/** Ids, and lists in the order of their ids. */
import type { SelectQueryBuilder } from 'kysely';
import { v7 } from 'uuid';
import { matchingLabels } from '../model/labels.js';

/** Built-in examples have ids with this prefix. They can be read, but lists leave them out. */
export const EXAMPLE_PREFIX = 'example-';

const ROWS_SEARCHED_AT_ONCE = 200;

export interface PageRequest {
  limit: number;
  cursor?: string;
  /** Only the items whose name has all these words. */
  q?: string;
}

export interface Page<T> {
  items: T[];
  next: string | null;
}

export function newId(): string {
  return v7();
}

/**
 * Newest first. The cursor is the id of the last item seen, so a page holds while items come and go.
 * Names are searched here, since the two databases do not ignore case and accents alike.
 */
export async function pageOf<Row extends { id: string }, T extends object>(
  query: SelectQueryBuilder<{ row: { id: string } }, 'row', Row>,
  { limit, cursor, q }: PageRequest,
  describe: (row: Row) => T,
): Promise<Page<T>> {
  const size = q ? ROWS_SEARCHED_AT_ONCE : limit + 1;
  const fits = (row: Row): boolean =>
    !q || matchingLabels([(describe(row) as { name?: string | null }).name ?? ''], q).length > 0;
  const found: Row[] = [];
  for (let before = cursor; found.length <= limit; ) {
    const rows = await (before === undefined ? query : query.where('id', '<', before))
      .where('id', 'not like', `${EXAMPLE_PREFIX}%`)
      .orderBy('id', 'desc')
      .limit(size)
      .execute();
    found.push(...rows.filter(fits));
    if (rows.length < size) break;
    before = rows[size - 1].id;
  }
  return { items: found.slice(0, limit).map(describe), next: found.length > limit ? found[limit - 1].id : null };
}
