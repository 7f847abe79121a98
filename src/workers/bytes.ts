/** Documents pass between threads and the store as UTF-8 JSON, so that the event loop never parses a large one. */
import { asBuffer } from '../formats/text/encodings.js';

export function toBytes(value: unknown): Uint8Array {
  return new TextEncoder().encode(JSON.stringify(value));
}

/** For JSON that Cordon wrote itself. */
export function fromBytes<T>(bytes: Uint8Array): T {
  return JSON.parse(asBuffer(bytes).toString());
}

/** The buffers in a message that can be handed over rather than copied. The sender loses them. */
export function movableBuffers(message: unknown, depth = 2): ArrayBuffer[] {
  if (ArrayBuffer.isView(message)) {
    return message.byteLength === message.buffer.byteLength && message.byteLength > 65_536
      ? [message.buffer as ArrayBuffer]
      : [];
  }
  if (depth === 0 || typeof message !== 'object' || message === null || Array.isArray(message)) return [];
  return Object.values(message).flatMap((value) => movableBuffers(value, depth - 1));
}
