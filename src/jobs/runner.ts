/** Takes jobs from the queue while it has solvers free, and brings back the jobs of processes that died. */
import { setTimeout as sleep } from 'node:timers/promises';
import { claimJob, queuedJobs, recoverLostJobs } from '../store/leases.js';
import type { Lane } from '../store/tables.js';
import { Attempt, type AttemptContext } from './attempt.js';

export const SHORT_SOLVERS = 2;
/** A job that takes longer than this leaves the short lane. */
const SHORT_MILLISECONDS = 3000;
const SWEEP_MILLISECONDS = 2000;

export class Runner {
  private readonly solvers: Record<Lane, number>;
  private readonly active = new Map<Attempt, { lane: Lane; done: Promise<void> }>();
  private filling: Promise<void> = Promise.resolve();
  private fillIsDue = false;
  private sweeper?: NodeJS.Timeout;
  private stopping = false;

  constructor(
    private readonly context: AttemptContext,
    longSolvers: number,
  ) {
    this.solvers = { short: SHORT_SOLVERS, long: longSolvers };
  }

  async start(): Promise<void> {
    const { queue, leaseSeconds } = this.context;
    queue.news.on('queued', () => this.fillSoon());
    queue.news.on('changed', (id) => {
      for (const attempt of this.active.keys()) if (attempt.lease.id === id) attempt.checkIn();
    });
    // Alone on its database, a process need not wait for the leases of its predecessor.
    await this.sweep(queue.shared ? 0 : 100 * leaseSeconds);
  }

  /** Lets running jobs finish for up to `seconds`, then returns the rest to the queue. */
  async stop(seconds: number): Promise<void> {
    this.stopping = true;
    clearTimeout(this.sweeper);
    await this.filling;
    const allDone = Promise.all(Array.from(this.active.values(), ({ done }) => done));
    await Promise.race([allDone, sleep(1000 * seconds, undefined, { ref: false })]);
    for (const attempt of this.active.keys()) attempt.interrupt('requeued');
    await allDone;
  }

  private async sweep(graceSeconds = 0): Promise<void> {
    const { db, queue } = this.context;
    try {
      await recoverLostJobs(db, graceSeconds);
      await queue.offer(await queuedJobs(db));
    } catch (error) {
      this.warn(error);
    }
    this.fillSoon();
    if (!this.stopping) this.sweeper = setTimeout(() => this.sweep(), SWEEP_MILLISECONDS);
  }

  /** One fill runs at a time, and at most one more waits. */
  private fillSoon(): void {
    if (this.fillIsDue) return;
    this.fillIsDue = true;
    this.filling = this.filling.then(() => this.fill()).catch((error) => this.warn(error));
  }

  private async fill(): Promise<void> {
    const { db, queue, leaseSeconds } = this.context;
    this.fillIsDue = false;
    for (const lane of ['short', 'long'] as const) {
      while (!this.stopping && this.hasRoom(lane)) {
        const id = await queue.take(lane);
        if (id === undefined) break;
        const lease = await claimJob(db, id, leaseSeconds);
        if (lease) this.launch(new Attempt(lease, this.context), lane);
      }
    }
  }

  private hasRoom(lane: Lane): boolean {
    return [...this.active.values()].filter((entry) => entry.lane === lane).length < this.solvers[lane];
  }

  private launch(attempt: Attempt, lane: Lane): void {
    const slice = lane === 'short' ? setTimeout(() => this.moveToLongLane(attempt), SHORT_MILLISECONDS) : undefined;
    const done = attempt
      .run()
      .catch((error) => this.warn(error))
      .finally(() => {
        clearTimeout(slice);
        this.active.delete(attempt);
        this.fillSoon();
      });
    this.active.set(attempt, { lane, done });
  }

  /** It runs on if a long solver is free, and otherwise starts again when one is. */
  private moveToLongLane(attempt: Attempt): void {
    const entry = this.active.get(attempt);
    if (entry && this.hasRoom('long')) entry.lane = 'long';
    else attempt.interrupt('requeued');
    this.fillSoon();
  }

  private warn(error: unknown): void {
    if (!this.stopping) this.context.log.warn({ err: error }, 'job queue interrupted');
  }
}
