import { CordonError } from '../../model/errors.js';
import { unreadable } from '../text/unreadable.js';

/** Runs a reader of bytes, which throws where an offset leads out of its file or a stream is broken. */
export function unlessDamaged<T>(what: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof CordonError) throw error;
    throw unreadable(`${what} is damaged or cut off.`);
  }
}

export function ensure(condition: boolean): asserts condition {
  if (!condition) throw new RangeError('The bytes contradict each other.');
}
