/** Spreads news of jobs. The jobs table is the queue, so news may be lost: those who miss it find out when they look. */
import { EventEmitter } from 'node:events';

export interface QueueNews {
  queued: [];
  /** A job finished, or was cancelled or deleted. */
  changed: [id: string];
}

export interface Queue {
  readonly news: EventEmitter<QueueNews>;
  /** Whether other processes use the same jobs. */
  readonly shared: boolean;
  announceQueued(): Promise<void>;
  announceChange(id: string): Promise<void>;
  close(): Promise<void>;
}

export class LocalQueue implements Queue {
  readonly news = new EventEmitter<QueueNews>().setMaxListeners(0);
  readonly shared = false;

  async announceQueued(): Promise<void> {
    this.news.emit('queued');
  }

  async announceChange(id: string): Promise<void> {
    this.news.emit('changed', id);
  }

  async close(): Promise<void> {}
}
