/** Documents pass between workers and the store as UTF-8 JSON, so that the event loop never parses a large one. */
import { asBuffer } from '../formats/text/encodings.js';

export function toBytes(value: unknown): Uint8Array {
  return Buffer.from(JSON.stringify(value));
}

/** For JSON that Cordon wrote itself. */
export function fromBytes<T>(bytes: Uint8Array): T {
  return JSON.parse(asBuffer(bytes).toString());
}
