/** The life of a process that serves or solves. */
import { openBackend } from './backend.js';
import { createLog, type Logger } from './log.js';
import { readSettings } from './settings.js';

/** Under npm, Ctrl-C arrives twice: from the terminal, and passed on. */
const ECHO_MILLISECONDS = 1000;

/** The first signal drains. A second one ends the process at once, which loses nothing that was acknowledged. */
export function closeOnSignal(close: () => Promise<unknown>, log: Logger): void {
  const signals = ['SIGINT', 'SIGTERM'];
  let isDraining = false;
  function onSignal(): void {
    if (isDraining) return;
    isDraining = true;
    setTimeout(() => signals.map((signal) => process.off(signal, onSignal)), ECHO_MILLISECONDS).unref();
    log.info('draining');
    close().then(
      () => log.info('stopped'),
      (error) => {
        log.error({ err: error }, 'could not stop cleanly');
        process.exit(1);
      },
    );
  }
  for (const signal of signals) process.on(signal, onSignal);
}

export async function work(environment: NodeJS.ProcessEnv): Promise<void> {
  const settings = readSettings(environment);
  if (settings.DATABASE_URL === undefined)
    throw new Error('A worker needs the setting DATABASE_URL: it shares its jobs through PostgreSQL.');
  if (settings.SOLVERS === 0) throw new Error('The setting "SOLVERS" must be at least 1 for a worker.');
  const log = createLog(settings.LOG_LEVEL);
  closeOnSignal((await openBackend(settings, log)).close, log);
  log.info('worker ready');
}
