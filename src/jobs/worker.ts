/** The entry point of a worker thread. */
import { Piscina, transferableSymbol, valueSymbol } from 'piscina';
import { CordonError, type Problem } from '../model/errors.js';
import { movableBuffers } from './bytes.js';
import { type TaskName, tasks } from './tasks.js';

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
    const movable = { [transferableSymbol]: movableBuffers(output), [valueSymbol]: reply };
    return Piscina.move(movable as Parameters<typeof Piscina.move>[0]);
  } catch (error) {
    if (error instanceof CordonError) return { problem: error.toJSON() } satisfies Reply;
    throw error;
  }
}
