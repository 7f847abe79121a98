/**
 * A line, a cell or a JSON value can cost one byte to send and tens to hold, so the size of an input does not bound
 * the work. Their number is bounded too, at what a real file of the greatest size has.
 */
import type { CordonError } from '../../model/errors.js';
import { type InputLimits, pastLimit } from '../../model/limits.js';

const BYTES_PER_ITEM = 8;
/** So many do no harm, however small the limit on size. */
const ALWAYS_ALLOWED = 2 ** 17;

export function mostItems({ bodyBytes }: InputLimits): number {
  return Math.max(ALWAYS_ALLOWED, Math.ceil(bodyBytes / BYTES_PER_ITEM));
}

export function pastItemLimit(items: string, limits: InputLimits): CordonError {
  return pastLimit(`The number of ${items}`, mostItems(limits), `MAX_BODY_BYTES / ${BYTES_PER_ITEM}`);
}
