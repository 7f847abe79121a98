/**
 * The queue for several machines: pg-boss hands out the ids, and LISTEN carries the news.
 *
 * An id leaves pg-boss as soon as it is taken. pg-boss could notice a dead worker only by a time limit on the whole
 * job, so leases do that instead.
 */
import { EventEmitter } from 'node:events';
import pg from 'pg';
import PgBoss from 'pg-boss';
import type { Logger } from 'pino';
import { connectionSettings } from '../store/postgres.js';
import type { Lane } from '../store/tables.js';
import type { Offer, Queue, QueueNews } from './queue.js';

const CHANNEL = 'cordon';
const QUEUED = '';
const RECONNECT_MILLISECONDS = 1000;
/** Any number that is ours alone among the database's advisory locks. */
const SETUP_LOCK = 0x636f7264;

export class PostgresQueue implements Queue {
  readonly news = new EventEmitter<QueueNews>().setMaxListeners(0);
  readonly shared = true;
  private readonly boss: PgBoss;
  private listener?: pg.Client;
  private reconnection?: NodeJS.Timeout;

  constructor(
    private readonly url: string,
    private readonly pool: pg.Pool,
    log: Logger,
  ) {
    this.boss = new PgBoss({
      db: { executeSql: (text, values) => pool.query(text, values) },
      schema: 'cordon_queue',
      schedule: false,
    });
    this.boss.on('error', (error) => log.warn({ err: error }, 'queue upkeep failed'));
  }

  async start(): Promise<void> {
    // Processes that start together would otherwise all create the queues.
    const holder = await this.pool.connect();
    try {
      await holder.query('select pg_advisory_lock($1)', [SETUP_LOCK]);
      await this.boss.start();
      // The "short" policy keeps one waiting entry for each key, whichever lane it is used for.
      for (const name of ['short', 'long']) await this.boss.createQueue(name, { name, policy: 'short', retryLimit: 0 });
    } finally {
      holder.release(true);
    }
    await this.listen();
  }

  async offer(offers: readonly Offer[]): Promise<void> {
    if (offers.length === 0) return;
    await this.boss.insert(offers.map(({ id, lane }) => ({ name: lane, data: { id }, singletonKey: id })));
    await this.notify(QUEUED);
  }

  async take(lane: Lane): Promise<string | undefined> {
    const [entry] = await this.boss.fetch<{ id: string }>(lane);
    if (entry) await this.boss.deleteJob(lane, entry.id);
    return entry?.data.id;
  }

  async announceChange(id: string): Promise<void> {
    this.news.emit('changed', id);
    // The change is stored, and those who miss the news find it when they next look.
    await this.notify(id).catch(() => {});
  }

  async close(): Promise<void> {
    const { listener } = this;
    this.listener = undefined;
    clearTimeout(this.reconnection);
    await listener?.end();
    await this.boss.stop({ graceful: false, close: false });
  }

  private async notify(payload: string): Promise<void> {
    await this.pool.query('select pg_notify($1, $2)', [CHANNEL, payload]);
  }

  private async listen(): Promise<void> {
    const listener = new pg.Client(connectionSettings(this.url));
    const retry = (): void => {
      if (this.listener !== listener) return;
      this.listener = undefined;
      listener.end().catch(() => {});
      this.reconnection = setTimeout(() => this.listen(), RECONNECT_MILLISECONDS);
    };
    this.listener = listener;
    listener.on('error', retry).on('end', retry);
    listener.on('notification', ({ payload = QUEUED }) =>
      payload === QUEUED ? this.news.emit('queued') : this.news.emit('changed', payload),
    );
    await listener
      .connect()
      .then(() => listener.query(`listen ${CHANNEL}`))
      .catch(retry);
  }
}
