/**
 * Hands out the ids of queued jobs and spreads news of them. The jobs table is the truth: a queue may lose or repeat
 * an id, since the runner offers all queued jobs again from time to time and only one claim on a job succeeds.
 */
import { EventEmitter } from 'node:events';
import type { Lane } from '../store/tables.js';

export interface QueueNews {
  queued: [];
  /** A job finished, or was cancelled or deleted. */
  changed: [id: string];
}

export interface Offer {
  readonly id: string;
  readonly lane: Lane;
}

export interface Queue {
  readonly news: EventEmitter<QueueNews>;
  /** Whether other processes use the same jobs. */
  readonly shared: boolean;
  offer(offers: readonly Offer[]): Promise<void>;
  take(lane: Lane): Promise<string | undefined>;
  announceChange(id: string): Promise<void>;
  close(): Promise<void>;
}

export class LocalQueue implements Queue {
  readonly news = new EventEmitter<QueueNews>().setMaxListeners(0);
  readonly shared = false;
  private readonly waiting = { short: new Set<string>(), long: new Set<string>() };

  async offer(offers: readonly Offer[]): Promise<void> {
    for (const { id, lane } of offers) this.waiting[lane].add(id);
    this.news.emit('queued');
  }

  async take(lane: Lane): Promise<string | undefined> {
    const [oldest] = this.waiting[lane];
    this.waiting[lane].delete(oldest);
    return oldest;
  }

  async announceChange(id: string): Promise<void> {
    this.news.emit('changed', id);
  }

  async close(): Promise<void> {}
}
