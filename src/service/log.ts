import { type DestinationStream, type LogFn, type Logger, pino } from 'pino';

export type { Logger };

/** An error's message may quote a game or a connection string, so only its kind and its call stack are logged. */
function describeError(error: unknown): object {
  const { name, code, stack } = (error ?? {}) as { name?: string; code?: string; stack?: string };
  return {
    type: name,
    code,
    stack: stack
      ?.split('\n')
      .filter((line) => /^ {4}at .*:\d+:\d+\)?$/.test(line))
      .join('\n'),
  };
}

/** Lines are written in the background, and flushed when the process ends. */
export function createLog(level: string, destination: DestinationStream = pino.destination({ sync: false })): Logger {
  /** pino and Fastify use an error's message as that of the line, unless they are given another. */
  function logMethod(this: Logger, parameters: Parameters<LogFn>, method: LogFn): void {
    const [first, message] = parameters as unknown[];
    const error = first instanceof Error ? first : (first as { err?: Error } | undefined)?.err;
    if (error && (message ?? error.message) === error.message) method.call(this, { err: error }, 'error');
    else method.apply(this, parameters);
  }
  return pino({ level, serializers: { err: describeError }, hooks: { logMethod } }, destination);
}
