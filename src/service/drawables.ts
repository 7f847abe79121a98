/** Keeps strategies ready in memory, so that a draw costs time in its own size and not in the game's. */

import { LRUCache } from 'lru-cache';
import type { SizedDrawable } from '../games/draws.js';
import { inputOf, type JobKey } from '../store/jobs.js';
import { plainId } from '../store/workspaces.js';
import type { Backend } from './backend.js';
import type { CallerBackend } from './callers.js';
import { requireDocument, requireJob, requireResult, requireSolved } from './lifecycle.js';

const CACHE_BYTES = 256 * 2 ** 20;
const MOST_CACHED = 500;
/** In case the news of a deletion on another machine is lost. */
const TRUSTED_MILLISECONDS = 1000;

interface Cached {
  drawable: SizedDrawable;
  trustedUntil: number;
}

interface Wanted {
  backend: Backend;
  key: JobKey;
}

export class Drawables {
  private readonly cache: LRUCache<string, Cached, Wanted>;

  constructor({ queue }: Backend) {
    this.cache = new LRUCache<string, Cached, Wanted>({
      max: MOST_CACHED,
      maxSize: CACHE_BYTES,
      sizeCalculation: ({ drawable }) =>
        1 +
        2 * (drawable.ids.text.length + drawable.labels.text.length + drawable.places.text.length) +
        64 * drawable.intervals.start.length,
      ignoreFetchAbort: true,
      fetchMethod: async (_name, _stale, { context: { backend, key } }) => {
        const result = await requireResult(backend, key);
        const input = await requireDocument(backend, inputOf({ ...(await requireJob(backend, key)), ...key }));
        const drawable = await backend.workers.run('prepareDraws', { input, result });
        // It may have been deleted meanwhile.
        return { drawable, trustedUntil: 0 };
      },
    });
    queue.news.on('changed', (id) => {
      const ending = `/${plainId(id)}`;
      for (const name of [...this.cache.keys()]) if (name.endsWith(ending)) this.cache.delete(name);
    });
  }

  async of(backend: CallerBackend, key: JobKey): Promise<SizedDrawable> {
    const name = `${backend.caller.workspace}/${key.collection}/${key.id}`;
    const cached = this.cache.get(name) ?? (await this.cache.forceFetch(name, { context: { backend, key } }));
    if (cached.trustedUntil < performance.now()) {
      await requireSolved(backend, key);
      cached.trustedUntil = performance.now() + TRUSTED_MILLISECONDS;
    }
    return cached.drawable;
  }
}
