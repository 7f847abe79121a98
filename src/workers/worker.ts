/** The entry point of a worker thread. */
import { Piscina, transferableSymbol, valueSymbol } from 'piscina';
import { CordonError, type Problem } from '../model/errors.js';
import { movableBuffers } from './bytes.js';
import { type TaskName, tasks } from './tasks.js';
import { warmUp } from './warm-up.js';

/**
 * Smaller outputs are copied. Once a thread has given a buffer away, V8 recompiles its code with a check on every
 * access to a typed array, which slows the simplex by about a sixth.
 */
const LEAST_MOVED_BYTES = 32 * 2 ** 20;

export interface Call {
  name: TaskName;
  input: unknown;
}

/** A refusal travels as data, because an error loses its class between threads. */
export type Reply = { output: unknown } | { problem: Problem };

export default async function perform({ name, input }: Call): Promise<unknown> {
  try {
    const output = await (tasks[name] as (input: unknown) => unknown)(input);
    const reply: Reply = { output };
    const moved = movableBuffers(output).filter(({ byteLength }) => byteLength >= LEAST_MOVED_BYTES);
    const movable = { [transferableSymbol]: moved, [valueSymbol]: reply };
    return Piscina.move(movable as Parameters<typeof Piscina.move>[0]);
  } catch (error) {
    if (error instanceof CordonError) return { problem: error.toJSON() } satisfies Reply;
    throw error;
  }
}

warmUp();
