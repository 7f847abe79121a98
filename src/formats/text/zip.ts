/**
 * The files of a ZIP archive, found through its central directory (PKWARE's APPNOTE, section 4.3). They are inflated
 * by zlib, which unlike the synchronous ZIP packages stops at a given size, whatever the archive claims.
 */
import { isUtf8 } from 'node:buffer';
import { crc32, inflateRawSync } from 'node:zlib';
import iconv from 'iconv-lite';
import type { CordonError } from '../../model/errors.js';
import { type InputLimits, pastLimit } from '../../model/limits.js';
import { quote } from '../../model/wording.js';
import { asBuffer } from './encodings.js';
import { unreadable } from './unreadable.js';

const DIRECTORY_END = Buffer.from('PK\x05\x06');
const DIRECTORY_ENTRY = 0x02014b50;
const [STORED, DEFLATED] = [0, 8];
/** A field with this value is given in eight bytes elsewhere (ZIP64). */
const WIDENED = 0xffffffff;
/** Folders, and what macOS adds to an archive. */
const CLUTTER = /\/$|^__MACOSX\/|(?:^|\/)(?:\._|\.DS_Store$)/;

interface Entry {
  readonly isEncrypted: boolean;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
}

export function isZip(bytes: Uint8Array): boolean {
  return ['PK\x03\x04', 'PK\x05\x06'].includes(asBuffer(bytes).toString('latin1', 0, 4));
}

export class Zip {
  /** The paths of the files, with "/" between folders. */
  readonly names: string[];
  private readonly buffer: Buffer;
  private readonly entries: Map<string, Entry>;
  private unpackedBytes = 0;

  constructor(
    bytes: Uint8Array,
    private readonly limits: InputLimits,
  ) {
    this.buffer = asBuffer(bytes);
    this.entries = orDamaged(() => readDirectory(this.buffer));
    this.names = [...this.entries.keys()];
  }

  /** All reads of one archive together may unpack to `limits.bodyBytes`. */
  read(name: string): Buffer {
    const entry = this.entries.get(name);
    if (!entry) throw unreadable(`The archive lacks the file ${quote(name)}.`);
    if (entry.isEncrypted) throw unreadable('The archive is protected by a password. Save it without one.');
    if (entry.method !== STORED && entry.method !== DEFLATED)
      throw unreadable(`${quote(name)} is packed by an unusual method. Pack the archive again, with Deflate.`);
    this.unpackedBytes += Math.max(entry.size, entry.packedSize);
    if (this.unpackedBytes > this.limits.bodyBytes)
      throw pastLimit('The unpacked size in bytes', this.limits.bodyBytes, 'MAX_BODY_BYTES');
    const contents = orDamaged(() => inflate(this.buffer, entry));
    if (contents.length !== entry.size || crc32(contents) !== entry.checksum) throw damaged();
    return contents;
  }
}

function damaged(): CordonError {
  return unreadable('The ZIP archive or workbook is damaged or cut off.');
}

/** Offsets that lead out of the file and broken streams both throw. */
function orDamaged<T>(read: () => T): T {
  try {
    return read();
  } catch {
    throw damaged();
  }
}

function inflate(buffer: Buffer, { method, offset, packedSize, size }: Entry): Buffer {
  const start = offset + 30 + buffer.readUInt16LE(offset + 26) + buffer.readUInt16LE(offset + 28);
  const packed = buffer.subarray(start, start + packedSize);
  if (method === STORED || size === 0) return size === 0 ? Buffer.alloc(0) : packed;
  return inflateRawSync(packed, { maxOutputLength: size, chunkSize: Math.max(64, size + 1) });
}

function readDirectory(buffer: Buffer): Map<string, Entry> {
  const end = buffer.lastIndexOf(DIRECTORY_END);
  const wide = (at: number): number => Number(buffer.readBigUInt64LE(at));
  if (end < 0) throw damaged();
  let at = buffer.readUInt32LE(end + 16);
  if (at === WIDENED) at = wide(wide(end - 12) + 48);
  const entries = new Map<string, Entry>();
  for (let left = buffer.readUInt16LE(end + 10); left > 0 && buffer.readUInt32LE(at) === DIRECTORY_ENTRY; left--) {
    const extras = at + 46 + buffer.readUInt16LE(at + 28);
    const comment = extras + buffer.readUInt16LE(at + 30);
    let extra = extras;
    while (extra < comment && buffer.readUInt16LE(extra) !== 1) extra += 4 + buffer.readUInt16LE(extra + 2);
    let widened = 0;
    const [size, packedSize, offset] = [24, 20, 42]
      .map((field) => buffer.readUInt32LE(at + field))
      .map((value) => (value === WIDENED ? wide(extra + 4 + 8 * widened++) : value));
    const spelt = buffer.subarray(at + 46, extras);
    const name = (isUtf8(spelt) ? spelt.toString() : iconv.decode(spelt, 'cp437')).replaceAll('\\', '/');
    const [flags, method] = [buffer.readUInt16LE(at + 8), buffer.readUInt16LE(at + 10)];
    const checksum = buffer.readUInt32LE(at + 16);
    if (!CLUTTER.test(name))
      entries.set(name, { isEncrypted: flags % 2 === 1, method, checksum, size, packedSize, offset });
    at = comment + buffer.readUInt16LE(at + 32);
  }
  if (buffer.toString('latin1', at, at + 2) !== 'PK') throw damaged();
  return entries;
}
