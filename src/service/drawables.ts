/** Keeps strategies ready in memory, so that a draw costs time in its own size and not in the game's. */
import { LRUCache } from 'lru-cache';
import type { SizedDrawable } from '../games/draws.js';
import { inputOf, type JobKey } from '../store/jobs.js';
import { movableBuffers } from '../workers/bytes.js';
import type { Backend } from './backend.js';
import { requireDocument, requireJob, requireResult, requireSolved } from './lifecycle.js';

const CACHE_BYTES = 256 * 2 ** 20;
const MOST_CACHED = 500;
/** In case the news of a deletion on another machine is lost. */
const TRUSTED_MILLISECONDS = 1000;

interface Cached {
  drawable: SizedDrawable;
  trustedUntil: number;
}

export class Drawables {
  private readonly cache: LRUCache<string, Cached, JobKey>;

  constructor(private readonly backend: Backend) {
    this.cache = new LRUCache<string, Cached, JobKey>({
      max: MOST_CACHED,
      maxSize: CACHE_BYTES,
      sizeCalculation: ({ drawable }) =>
        1 +
        2 * (drawable.ids.text.length + drawable.labels.text.length + drawable.places.text.length) +
        64 * drawable.intervals.start.length,
      ignoreFetchAbort: true,
      fetchMethod: async (_name, _stale, { context }) => {
        const result = await requireResult(backend, context);
        const input = await requireDocument(backend, inputOf({ ...(await requireJob(backend, context)), ...context }));
        const drawable = await backend.workers.run(
          'prepareDraws',
          { input, result },
          { transferList: movableBuffers(result) },
        );
        // It may have been deleted meanwhile.
        return { drawable, trustedUntil: 0 };
      },
    });
    backend.queue.news.on('changed', (id) => {
      for (const collection of ['equilibria', 'decompositions']) this.cache.delete(`${collection}/${id}`);
    });
  }

  async of(key: JobKey): Promise<SizedDrawable> {
    const name = `${key.collection}/${key.id}`;
    const cached = this.cache.get(name) ?? (await this.cache.forceFetch(name, { context: key }));
    if (cached.trustedUntil < performance.now()) {
      await requireSolved(this.backend, key);
      cached.trustedUntil = performance.now() + TRUSTED_MILLISECONDS;
    }
    return cached.drawable;
  }
}
