import type { Page } from '../store/pages.js';

/** A page ends early once it holds this many ids. */
const MOST_IDS_IN_A_PAGE = 200_000;

export interface Stretch {
  first: number;
  limit: number;
}

/** `remaining` starts at item `first`. The cursor is the position of the next item. */
export function takePage<T>(remaining: Iterator<T>, { first, limit }: Stretch, sizeOf: (item: T) => number): Page<T> {
  const items: T[] = [];
  let ids = 0;
  for (let step = remaining.next(); !step.done; step = remaining.next()) {
    if (items.length === limit || ids >= MOST_IDS_IN_A_PAGE) return { items, next: String(first + items.length) };
    items.push(step.value);
    ids += sizeOf(step.value);
  }
  return { items, next: null };
}
