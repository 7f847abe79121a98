import { gunzipSync } from 'node:zlib';
import { type InputLimits, pastLimit } from '../../model/limits.js';
import { unreadable } from './unreadable.js';

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** The contents of a gzip file, and any other file as it is. Unpacking stops at the limit, so a bomb costs little. */
export function unpack(bytes: Uint8Array, limits: InputLimits): Uint8Array {
  if (!isGzip(bytes)) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: limits.bodyBytes, chunkSize: 2 ** 18 });
  } catch (error) {
    const tooLarge = (error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE';
    if (tooLarge) throw pastLimit('The unpacked size in bytes', limits.bodyBytes, 'MAX_BODY_BYTES');
    throw unreadable(`The gzip file is damaged or cut off: ${(error as Error).message}.`);
  }
}
