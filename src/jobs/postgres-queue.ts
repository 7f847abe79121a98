/**
 * News for several machines, through LISTEN.
 *
 * The listening connection also tells a silent database from a slow query. It never waits for a lock, so when it
 * stops answering, as after a failover, the pool's connections are taken for dead too, well within a lease.
 */
import { EventEmitter } from 'node:events';
import { sql } from 'kysely';
import type pg from 'pg';
import { cut, type Postgres } from '../store/postgres.js';
import type { Queue, QueueNews } from './queue.js';

const CHANNEL = 'cordon';
const QUEUED = '';
const PING_MILLISECONDS = 1000;
const LEAST_PATIENCE_SECONDS = 2;
const PATIENCE_IN_LEASES = 1 / 5;

export class PostgresQueue implements Queue {
  readonly news = new EventEmitter<QueueNews>().setMaxListeners(0);
  readonly shared = true;
  private listener?: pg.Client;
  private nextStep?: NodeJS.Timeout;

  constructor(
    private readonly postgres: Postgres,
    private readonly leaseSeconds: number,
  ) {}

  async announceQueued(): Promise<void> {
    await this.notify(QUEUED);
  }

  async announceChange(id: string): Promise<void> {
    this.news.emit('changed', id);
    await this.notify(id);
  }

  async close(): Promise<void> {
    const { listener } = this;
    this.listener = undefined;
    clearTimeout(this.nextStep);
    // A silent connection would never answer the goodbye.
    listener?.end().catch(() => {});
    if (listener) cut(listener);
  }

  /** Keeps listening until it is closed. */
  async listen(): Promise<void> {
    const patience = Math.max(LEAST_PATIENCE_SECONDS, PATIENCE_IN_LEASES * this.leaseSeconds);
    const listener = this.postgres.newClient(1000 * patience);
    const later = (step: () => void): void => {
      if (this.listener === listener) this.nextStep = setTimeout(step, PING_MILLISECONDS);
    };
    const reconnect = (): void => {
      cut(listener);
      later(() => this.listen());
    };
    const giveUp = (): void => {
      if (this.listener === listener) this.postgres.cutConnections();
      reconnect();
    };
    const ping = (): void => later(() => listener.query('select 1').then(ping, giveUp));
    this.listener = listener;
    listener.on('error', () => {});
    listener.on('notification', ({ payload = QUEUED }) =>
      payload === QUEUED ? this.news.emit('queued') : this.news.emit('changed', payload),
    );
    await listener
      .connect()
      .then(() => listener.query(`listen ${CHANNEL}`))
      .then(ping, reconnect);
  }

  private async notify(payload: string): Promise<void> {
    await sql`select pg_notify(${CHANNEL}, ${payload})`.execute(this.postgres.db).catch(() => {});
  }
}
