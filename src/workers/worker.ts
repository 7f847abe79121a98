/** The entry point of a worker process. It does one task at a time. */
import { Socket } from 'node:net';
import { Worker } from 'node:worker_threads';
import { CordonError, type Problem } from '../model/errors.js';
import type { Progress } from '../model/result.js';
import type { TaskName } from './tasks.js';
import { receive, send } from './wire.js';

export interface Call {
  name: TaskName;
  input: unknown;
  /** One that the task names, and that this worker does not hold. */
  network?: { digest: string; bytes: Uint8Array };
}

/** A refusal travels as data, because an error loses its class between processes. */
export type Reply = { output: unknown } | { problem: Problem } | { crash: unknown };
export type Report = (Reply | { progress: Progress } | { ready: true }) & { residentBytes: number; held: string[] };

// A terminal or a service manager signals all processes, and it is for the server to say when the drain is over.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
// A solve never yields, so it takes a thread to notice that the server has gone: that closes standard input.
const WATCH = `try { require('node:fs').readSync(0, Buffer.alloc(1)); } finally { process.kill(process.pid, 'SIGKILL'); }`;
new Worker(WATCH, { eval: true, execArgv: [] });

const [{ tasks }, { warmUp }, { heldDigests, hold }, { fromBytes }] = await Promise.all([
  import('./tasks.js'),
  import('./warm-up.js'),
  import('./held-networks.js'),
  import('./bytes.js'),
]);
const server = new Socket({ fd: 3 }).on('error', () => {});

/** V8 would keep the garbage of a large step beside all of the next one, and for as long as the worker is idle. */
const GROWTH_TO_COLLECT = 192 * 2 ** 20;
let settledBytes = process.memoryUsage.rss();

function report(news: Reply | { progress: Progress } | { ready: true }): void {
  const residentBytes = process.memoryUsage.rss();
  send(server, { ...news, residentBytes, held: heldDigests() });
  settledBytes = Math.min(settledBytes, residentBytes);
  if (residentBytes - settledBytes < GROWTH_TO_COLLECT) return;
  settledBytes = residentBytes;
  if ('progress' in news) globalThis.gc?.();
  // By then the task has let go of its input.
  else setImmediate(() => globalThis.gc?.());
}

receive<Call>(server, async ({ name, input, network }) => {
  try {
    if (network) hold(network.digest, fromBytes(network.bytes));
    const task = tasks[name] as (input: unknown, onProgress: (progress: Progress) => void) => unknown;
    report({ output: await task(input, (progress) => report({ progress })) });
  } catch (error) {
    report(error instanceof CordonError ? { problem: error.toJSON() } : { crash: error });
  }
});
report({ ready: true });
warmUp();
