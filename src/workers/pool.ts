/** The pool of worker processes. */
import pLimit from 'p-limit';
import { isOsmPbf } from '../formats/read/osm/pbf.js';
import { asBuffer } from '../formats/text/encodings.js';
import { isGzip } from '../formats/text/unpack.js';
import { isZip } from '../formats/text/zip.js';
import { CordonError, refusal } from '../model/errors.js';
import type { Progress } from '../model/result.js';
import type { TaskInput, TaskName, TaskOutput } from './tasks.js';
import { WorkerProcess } from './worker-process.js';

/** Inputs above this are large: they wait for each other, and small ones pass them. */
const LARGE_BYTES = 512 * 1024;
const SMALL_TASKS_AT_ONCE = 2;
const LARGE_TASKS_AT_ONCE = 1;
/** An audit or a verification can be small and still take long. */
const AUDITS_AT_ONCE = 2;
const IDLE_MILLISECONDS = 60_000;
/** A worker takes a second to load, so a task that lasts this long has a spare one started for the next. */
const SPARE_AFTER_MILLISECONDS = 250;

export interface TaskControl {
  /** Aborting ends the worker. */
  signal?: AbortSignal;
  /** In place of `signal`: ends the worker this long after the task starts, with the error `time-limit`. */
  seconds?: number;
  /** Called when a worker has taken the task. */
  onStart?: () => void;
  onProgress?: (progress: Progress) => void;
  /** A network that the task names by its digest. It is read only if the worker does not hold it. */
  network?: { digest: string; read(): Promise<Uint8Array> };
}

function isPacked(bytes: Uint8Array): boolean {
  return isGzip(bytes) || isZip(bytes) || isOsmPbf(asBuffer(bytes));
}

export class Workers {
  private readonly all = new Set<WorkerProcess>();
  /** With the timer that ends each. The last was used last, and has the most code compiled. */
  private readonly idle = new Map<WorkerProcess, NodeJS.Timeout>();
  private readonly waiting: ((worker: WorkerProcess) => void)[] = [];
  private loading = 0;
  private isClosed = false;
  private readonly smallTurn = pLimit(SMALL_TASKS_AT_ONCE);
  private readonly largeTurn = pLimit(LARGE_TASKS_AT_ONCE);
  private readonly auditTurn = pLimit(AUDITS_AT_ONCE);

  constructor(private readonly heapMegabytes: number) {
    this.grow(1);
  }

  get residentBytes(): number {
    return [...this.all].reduce((sum, worker) => sum + worker.residentBytes, 0);
  }

  /** Starts at once. For solves, whose number the runner limits. */
  async start<N extends TaskName>(name: N, input: TaskInput<N>, control: TaskControl = {}): Promise<TaskOutput<N>> {
    const { seconds, onStart, onProgress, network } = control;
    const worker = await this.acquire(network?.digest);
    const signal = seconds === undefined ? control.signal : AbortSignal.timeout(1000 * seconds);
    const stop = (): unknown => worker.end();
    const spare = setTimeout(() => this.grow(1), SPARE_AFTER_MILLISECONDS);
    try {
      const lacking =
        network && !worker.held.includes(network.digest)
          ? { digest: network.digest, bytes: await network.read() }
          : undefined;
      signal?.throwIfAborted();
      signal?.addEventListener('abort', stop);
      onStart?.();
      const reply = await worker.perform({ name, input, network: lacking }, onProgress);
      if ('output' in reply) return reply.output as TaskOutput<N>;
      if ('problem' in reply) throw new CordonError(reply.problem);
      // An engine may be left in any state.
      stop();
      if (seconds === undefined || !signal?.aborted) throw reply.crash;
      throw refusal(
        422,
        'time-limit',
        `No answer was reached within ${seconds} seconds, the most that this server allows for it. The "cordon" command has no limit.`,
      );
    } finally {
      clearTimeout(spare);
      signal?.removeEventListener('abort', stop);
      if (worker.isReusable) this.offer(worker);
      else this.grow(1);
    }
  }

  /** Waits its turn among the tasks of its size. */
  run<N extends TaskName>(name: N, input: TaskInput<N>, control?: TaskControl): Promise<TaskOutput<N>> {
    // A packed file may be any size once it is unpacked.
    const isLarge = (value: unknown): boolean =>
      value instanceof Uint8Array && (value.length > LARGE_BYTES || isPacked(value));
    const bySize = Object.values(input).some(isLarge) ? this.largeTurn : this.smallTurn;
    return (name === 'audit' || name === 'verify' ? this.auditTurn : bySize)(() => this.start(name, input, control));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(Array.from(this.all, (worker) => worker.end()));
  }

  private async acquire(digest = ''): Promise<WorkerProcess> {
    if (this.isClosed) throw refusal(503, 'shutting-down', 'The server is shutting down.');
    const idle = [...this.idle.keys()];
    const worker = idle.findLast(({ held }) => held.includes(digest)) ?? idle.at(-1);
    if (worker) {
      this.wake(worker);
      return worker;
    }
    return new Promise((resolve) => {
      this.waiting.push(resolve);
      this.grow(0);
    });
  }

  /** Starts workers for the tasks that wait, and so many more. */
  private grow(spare: number): void {
    while (!this.isClosed && this.idle.size + this.loading < this.waiting.length + spare) {
      const worker = new WorkerProcess(this.heapMegabytes);
      this.all.add(worker);
      this.loading++;
      worker.loaded.then(() => {
        this.loading--;
        this.offer(worker);
      });
      worker.ended.then(() => {
        this.all.delete(worker);
        this.wake(worker);
      });
    }
  }

  /** One that could not load fails a task that waits, with the cause. */
  private offer(worker: WorkerProcess): void {
    const take = this.waiting.shift();
    if (take) take(worker);
    else if (worker.isReusable) {
      const retire = (): unknown => this.idle.size > 1 && this.wake(worker) && worker.end();
      this.idle.set(worker, setInterval(retire, IDLE_MILLISECONDS));
    }
  }

  private wake(worker: WorkerProcess): boolean {
    clearInterval(this.idle.get(worker));
    return this.idle.delete(worker);
  }
}
