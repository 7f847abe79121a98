/** The pool of worker threads. */
import type { TransferListItem } from 'node:worker_threads';
import pLimit from 'p-limit';
import { Piscina } from 'piscina';
import { isOsmPbf } from '../formats/read/osm/pbf.js';
import { asBuffer } from '../formats/text/encodings.js';
import { isGzip } from '../formats/text/unpack.js';
import { isZip } from '../formats/text/zip.js';
import { CordonError, refusal } from '../model/errors.js';
import type { TaskInput, TaskName, TaskOutput } from './tasks.js';
import type { Call, Reply } from './worker.js';

/** Threads load built code, also when this file runs from its source in a test. */
const WORKER_FILE = new URL('../../dist/workers/worker.js', import.meta.url).href;
/** Inputs above this are large: they wait for each other, and small ones pass them. */
export const LARGE_BYTES = 512 * 1024;
const SMALL_TASKS_AT_ONCE = 2;
const LARGE_TASKS_AT_ONCE = 1;
/** An audit or a verification can be small and still take long. */
const AUDITS_AT_ONCE = 2;
const IDLE_MILLISECONDS = 60_000;

export interface WorkerSettings {
  solverThreads: number;
  heapMegabytes: number;
}

export interface TaskControl {
  /** Aborting ends the thread. */
  signal?: AbortSignal;
  /** In place of `signal`: ends the thread this long after the task starts, with the error `time-limit`. */
  seconds?: number;
  transferList?: TransferListItem[];
}

function isPacked(bytes: Uint8Array): boolean {
  return isGzip(bytes) || isZip(bytes) || isOsmPbf(asBuffer(bytes));
}

export class Workers {
  private readonly pool: Piscina<Call, Reply>;
  private readonly smallTurn = pLimit(SMALL_TASKS_AT_ONCE);
  private readonly largeTurn = pLimit(LARGE_TASKS_AT_ONCE);
  private readonly auditTurn = pLimit(AUDITS_AT_ONCE);

  constructor({ solverThreads, heapMegabytes }: WorkerSettings) {
    this.pool = new Piscina({
      filename: WORKER_FILE,
      minThreads: 1,
      maxThreads: solverThreads + SMALL_TASKS_AT_ONCE + LARGE_TASKS_AT_ONCE + AUDITS_AT_ONCE,
      idleTimeout: IDLE_MILLISECONDS,
      resourceLimits: { maxOldGenerationSizeMb: heapMegabytes },
      atomics: 'disabled',
      recordTiming: false,
    });
    // An idle thread that dies is replaced; a busy one fails its task.
    this.pool.on('error', () => {});
  }

  /** Starts at once. For solves, whose number the runner limits. */
  async start<N extends TaskName>(name: N, input: TaskInput<N>, control: TaskControl = {}): Promise<TaskOutput<N>> {
    const { seconds, transferList } = control;
    const deadline = seconds === undefined ? undefined : AbortSignal.timeout(1000 * seconds);
    const options = { signal: deadline ?? control.signal, transferList } as Parameters<Piscina['run']>[1];
    const reply = await this.pool.run({ name, input }, options).catch((error) => {
      if (deadline?.aborted)
        throw refusal(
          422,
          'time-limit',
          `No answer was reached within ${seconds} seconds, the most that this server allows for it. The "cordon" command has no limit.`,
        );
      if (error?.code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw refusal(413, 'out-of-memory', 'This needs more memory than a worker may use (WORKER_HEAP_MB).');
    });
    if ('problem' in reply) throw new CordonError(reply.problem);
    return reply.output as TaskOutput<N>;
  }

  /** Waits its turn among the tasks of its size. */
  run<N extends TaskName>(name: N, input: TaskInput<N>, control?: TaskControl): Promise<TaskOutput<N>> {
    // A packed file may be any size once it is unpacked.
    const isLarge = (value: unknown): boolean =>
      value instanceof Uint8Array && (value.length > LARGE_BYTES || isPacked(value));
    const bySize = Object.values(input).some(isLarge) ? this.largeTurn : this.smallTurn;
    return (name === 'audit' || name === 'verify' ? this.auditTurn : bySize)(() => this.start(name, input, control));
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
