/** One start of one job: solves it in a worker, keeps its lease, and stores what came of it. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { timeIsUp } from '../games/kind.js';
import { CordonError, refusal } from '../model/errors.js';
import type { Progress } from '../model/result.js';
import { inputOf } from '../store/jobs.js';
import { finishJob, type JobOutcome, type Lease, renewLease, returnToQueue } from '../store/leases.js';
import { asOutage } from '../store/outages.js';
import { readInParts } from '../store/shared-networks.js';
import type { Database } from '../store/tables.js';
import type { Workers } from '../workers/pool.js';
import type { Queue } from './queue.js';

const HEARTBEAT_MILLISECONDS = 500;
const TRIES_IN_A_LEASE = 5;
/** Solvers watch the clock themselves; a worker that is this much later is ended. */
const OVERRUN_SECONDS = 10;
/** A job that was running each of this many times that a process died is taken for the cause. */
const MOST_LOSSES = 5;

export interface AttemptContext {
  readonly db: Database;
  readonly queue: Queue;
  readonly workers: Workers;
  readonly log: Logger;
  readonly leaseSeconds: number;
  /** Also the time limit of a job that gives none. */
  readonly maxTimeLimit: number;
}

/** Why an attempt was stopped: the job is no longer ours, goes back to the queue, or overran. */
type Interruption = 'lost' | 'requeued' | 'overran';

export class Attempt {
  private readonly stopper = new AbortController();
  private readonly timeLimit: number;
  private progress: Progress = { phase: 'preparing' };
  private renewingSince = -Infinity;

  constructor(
    readonly lease: Lease,
    private readonly context: AttemptContext,
  ) {
    this.timeLimit = Math.min(lease.options.timeLimit ?? Infinity, context.maxTimeLimit);
  }

  interrupt(why: Interruption): void {
    this.stopper.abort(why);
  }

  /** Renews the lease now, and stops if the job was cancelled, deleted or taken over. */
  async checkIn(): Promise<void> {
    const { db, leaseSeconds } = this.context;
    // A renewal that hangs must not use up the lease: the next one gets another connection.
    if (performance.now() - this.renewingSince < (1000 * leaseSeconds) / TRIES_IN_A_LEASE) return;
    this.renewingSince = performance.now();
    // While the database is out of reach, solving goes on: the lease may well still hold when it is back.
    if (!(await renewLease(db, this.lease, leaseSeconds, this.progress).catch(() => true))) this.interrupt('lost');
    this.renewingSince = -Infinity;
  }

  /** `onStart` is called when a worker has the input. */
  async run(onStart: () => void): Promise<void> {
    const { db, queue, log } = this.context;
    const { id, collection } = this.lease;
    const startedAt = performance.now();
    const heartbeat = setInterval(() => this.checkIn(), HEARTBEAT_MILLISECONDS);
    try {
      const outcome = await this.solve(onStart);
      if (outcome && (await this.despiteOutages(() => finishJob(db, this.lease, outcome)))) {
        const status = 'error' in outcome ? outcome.error.code : 'solved';
        log.info({ id, collection, status, seconds: (performance.now() - startedAt) / 1000 }, 'job finished');
        await queue.announceChange(id);
      } else if (this.stopper.signal.reason === 'requeued' && (await returnToQueue(db, this.lease, 'long'))) {
        await queue.announceQueued();
      }
    } finally {
      clearInterval(heartbeat);
    }
  }

  /** Nothing if the attempt was interrupted. */
  private async solve(onStart: () => void): Promise<JobOutcome | undefined> {
    const { db, workers, log } = this.context;
    const { collection, id, options, losses } = this.lease;
    if (losses >= MOST_LOSSES)
      return crash(`The process ended ${losses} times while solving this, so it is not tried again.`);
    const { signal } = this.stopper;
    const onProgress = (report: Progress): void => {
      this.progress = report;
    };
    const overrun = setTimeout(() => this.interrupt('overran'), 1000 * (this.timeLimit + OVERRUN_SECONDS));
    try {
      const input = await this.despiteOutages(() => readInParts(db, inputOf(this.lease)));
      if (!input) return undefined;
      const { document, network: source } = input;
      const network = source && {
        digest: source.digest,
        read: async (): Promise<Uint8Array> => {
          const bytes = await this.despiteOutages(() => source.read(db));
          // The game has been deleted, or the attempt is already over.
          if (!bytes) this.interrupt('lost');
          return bytes ?? new Uint8Array();
        },
      };
      const task = {
        collection,
        input: document,
        network: source?.digest,
        options: { ...options, timeLimit: this.timeLimit },
      };
      return { result: await workers.start('solve', task, { signal, onStart, onProgress, network }) };
    } catch (error) {
      if (signal.aborted) return signal.reason === 'overran' ? { error: timeIsUp(this.timeLimit).toJSON() } : undefined;
      if (error instanceof CordonError) return { error: error.toJSON() };
      log.error({ id, err: error }, 'solver crashed');
      return crash('The solver crashed on this input. Other jobs are not affected, and the log has the details.');
    } finally {
      clearTimeout(overrun);
    }
  }

  /** Keeps trying, so that a full disk or a lost connection costs time but not the work. */
  private async despiteOutages<T>(action: () => Promise<T>): Promise<T | undefined> {
    for (;;) {
      try {
        return await action();
      } catch (error) {
        if (!asOutage(error)) throw error;
        if (['lost', 'requeued'].includes(this.stopper.signal.reason)) return undefined;
        this.context.log.warn({ id: this.lease.id, err: error }, 'database unavailable');
        await sleep(1000);
      }
    }
  }
}

function crash(detail: string): JobOutcome {
  return { error: refusal(500, 'solver-crashed', detail).toJSON() };
}
