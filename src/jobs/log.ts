import { type DestinationStream, type Logger, pino } from 'pino';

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

export function createLog(level: string, destination?: DestinationStream): Logger {
  return pino({ level, serializers: { err: describeError } }, destination);
}
