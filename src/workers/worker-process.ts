/** The server's end of one worker. It is a process, since V8 aborts all threads when one outgrows its heap at a leap. */
import { type ChildProcess, spawn } from 'node:child_process';
import type { Duplex } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { refusal } from '../model/errors.js';
import type { Progress } from '../model/result.js';
import { receive, send } from './wire.js';
import type { Call, Reply, Report } from './worker.js';

/** Workers load built code, also when this file runs from its source in a test. */
const WORKER_FILE = fileURLToPath(new URL('../../dist/workers/worker.js', import.meta.url));

/** Workers load what the server preloads. Other flags are left out: with `--eval`, each would start the server again. */
export function preloadFlags(flags: readonly string[]): string[] {
  return flags.flatMap((flag, i) => {
    const [, name, value] = /^(-r|--require|--import)(=.*)?$/s.exec(flag) ?? [];
    return name ? flags.slice(i, value ? i + 1 : i + 2) : [];
  });
}

export class WorkerProcess {
  /** Resolves when it can take a task, or has ended. */
  readonly loaded: Promise<void>;
  /** Resolves with the error for the task that it had, if any. */
  readonly ended: Promise<Error>;
  /** As of its latest message. */
  residentBytes = 0;
  /** Likewise, the digests of the networks that it holds. */
  held: readonly string[] = [];
  isReusable = true;
  private readonly child: ChildProcess;
  private onReport: (report: Report) => void = () => {};

  constructor(heapMegabytes: number) {
    this.child = spawn(
      process.execPath,
      [...preloadFlags(process.execArgv), `--max-old-space-size=${heapMegabytes}`, '--expose-gc', WORKER_FILE],
      {
        stdio: ['pipe', 'ignore', 'pipe', 'pipe'],
        windowsHide: true,
      },
    );
    let isOutOfMemory = false;
    // What it prints may quote a game, so none of it is passed on.
    this.child.stderr?.on('data', (text: Buffer) => {
      isOutOfMemory ||= /out of memory|invalid (?:array|table) (?:length|size)|invalid size error/i.test(String(text));
    });
    this.ended = new Promise<Error>((resolve) => {
      this.child.on('error', resolve).on('close', (status, signal) => {
        if (!isOutOfMemory) resolve(Object.assign(new Error('A worker ended.'), { code: signal ?? `exit ${status}` }));
        else resolve(refusal(413, 'out-of-memory', 'This needs more memory than a worker may use (WORKER_HEAP_MB).'));
      });
    }).finally(() => {
      this.isReusable = false;
    });
    this.loaded = new Promise((resolve) => {
      this.onReport = () => resolve();
      this.ended.then(() => resolve());
    });
    // There is no socket if the system could not make one, and then the process has failed too.
    if (!this.socket) return;
    receive<Report>(
      this.socket.on('error', () => {}),
      (report) => {
        this.residentBytes = report.residentBytes;
        this.held = report.held;
        this.onReport(report);
      },
    );
    this.ended.then((error) => this.onReport({ crash: error, residentBytes: 0, held: [] }));
  }

  private get socket(): Duplex | undefined {
    return this.child.stdio?.[3] as Duplex | undefined;
  }

  async perform(call: Call, onProgress?: (progress: Progress) => void): Promise<Reply> {
    if (!this.isReusable) return { crash: await this.ended };
    try {
      return await new Promise((resolve) => {
        this.onReport = (report) => ('progress' in report ? onProgress?.(report.progress) : resolve(report as Reply));
        send(this.socket as Duplex, call);
      });
    } finally {
      this.onReport = () => {};
    }
  }

  end(): Promise<unknown> {
    this.isReusable = false;
    this.child.kill('SIGKILL');
    return this.ended;
  }
}
