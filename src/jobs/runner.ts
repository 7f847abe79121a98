/** Takes jobs from the queue while it has solvers free, and brings back the jobs of processes that died. */
import { setTimeout as sleep } from 'node:timers/promises';
import { backlogs, claimJob, recoverLostJobs } from '../store/leases.js';
import { Attempt, type AttemptContext } from './attempt.js';
import { type Seat, SHORT_MILLISECONDS, Turns } from './turns.js';

const SWEEP_MILLISECONDS = 2000;

export class Runner {
  private readonly turns: Turns;
  private readonly active = new Map<Attempt, Promise<void>>();
  private filling: Promise<void> = Promise.resolve();
  private fillIsDue = false;
  private sweeper?: NodeJS.Timeout;
  private stopping = false;

  constructor(
    private readonly context: AttemptContext,
    longSolvers: number,
  ) {
    this.turns = new Turns(longSolvers);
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
    const allDone = Promise.all(this.active.values());
    await Promise.race([allDone, sleep(1000 * seconds, undefined, { ref: false })]);
    for (const attempt of this.active.keys()) attempt.interrupt('requeued');
    await allDone;
  }

  private async sweep(graceSeconds = 0): Promise<void> {
    const own = Array.from(this.active.keys(), ({ lease }) => lease.id);
    await recoverLostJobs(this.context.db, graceSeconds, own).catch((error) => this.warn(error));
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
    const { db, leaseSeconds } = this.context;
    this.fillIsDue = false;
    while (!this.stopping) {
      const seat = this.turns.seatNext(await backlogs(db));
      if (!seat) return;
      const lease = await claimJob(db, seat.id, leaseSeconds).catch((error) => {
        this.turns.leave(seat);
        throw error;
      });
      if (lease) this.launch(new Attempt(lease, this.context), seat);
      else this.turns.leave(seat);
    }
  }

  private launch(attempt: Attempt, seat: Seat): void {
    let slice: NodeJS.Timeout | undefined;
    const endShortTurn = (): void => {
      // It runs on if a long solver is free, and otherwise starts again when one is.
      if (!this.turns.stayLong(seat)) attempt.interrupt('requeued');
      this.fillSoon();
    };
    const done = attempt
      .run(() => {
        slice = setTimeout(endShortTurn, SHORT_MILLISECONDS);
      })
      .catch((error) => this.warn(error))
      .finally(() => {
        clearTimeout(slice);
        this.active.delete(attempt);
        this.turns.leave(seat);
        this.fillSoon();
      });
    this.active.set(attempt, done);
  }

  private warn(error: unknown): void {
    if (!this.stopping) this.context.log.warn({ err: error }, 'job queue interrupted');
  }
}
