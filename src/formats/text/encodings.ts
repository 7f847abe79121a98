/** The one place where bytes become text. */
import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { type InputLimits, NO_LIMITS } from '../../model/limits.js';
import type { Warning } from '../../model/schema.js';
import { quote } from '../../model/wording.js';
import { likeliestCodePage } from './code-pages.js';
import { refuseKnownBinary } from './foreign.js';
import { mostItems, pastItemLimit } from './item-limit.js';
import { lineAt, unreadable } from './unreadable.js';

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
];
const SAMPLE_BYTES = 2 ** 20;

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Decodes text that must be Unicode, as JSON must. */
export function decodeUnicode(bytes: Uint8Array): string {
  const buffer = asBuffer(bytes);
  refuseKnownBinary(buffer);
  return decodeAs(buffer, markedEncoding(buffer) ?? 'utf-8');
}

/** Decodes a file however it was saved, and gives it "\n" for every line end. */
export function decodeFile(
  bytes: Uint8Array,
  encoding: string | undefined,
  warnings: Warning[],
  limits: InputLimits = NO_LIMITS,
): string {
  const buffer = asBuffer(bytes);
  refuseKnownBinary(buffer);
  const stated = markedEncoding(buffer) ?? encoding ?? declaredEncoding(buffer);
  const isValid = isUtf8(buffer);
  if (!/^(?:utf-?(?:16|32)|ucs)/i.test(stated ?? '') && looksBinary(buffer, isValid)) throw notText();
  const guessed = stated === undefined && !isValid ? guessCodePage(buffer) : undefined;
  let text = withPlainLineEnds(decodeAs(buffer, stated ?? guessed ?? 'utf-8'), limits);
  // Old DOS programs end a file with this mark.
  if (text.endsWith('\x1a')) text = text.slice(0, -1);
  if (text.includes('\0')) throw notText();
  if (guessed) {
    const at = text.search(/[\u0080-\uffff]/);
    const around = quote(text.slice(Math.max(0, at - 12), at + 12));
    const detail = `The file is not Unicode and was read as ${guessed}. Line ${lineAt(text, at)} then has ${around}; if that looks wrong, set "encoding".`;
    warnings.push({ code: 'encoding-guessed', detail });
  }
  return text;
}

function notText(): Error {
  return unreadable(
    'This is not a text file, nor a binary format that is read. Export the data as CSV, xlsx or GeoJSON.',
  );
}

function looksBinary(buffer: Buffer, isValidUtf8: boolean): boolean {
  const start = buffer.subarray(0, 4096);
  // Searching bytes for 0 is slow, and valid text is searched once it is decoded.
  const hasZero = (isValidUtf8 ? start : buffer).includes(0);
  return hasZero || start.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length > start.length / 50;
}

/** UTF-8 with a stray byte stays UTF-8, to be refused at that byte. */
function guessCodePage(buffer: Buffer): string {
  let start = 0;
  while (buffer[start] < 128) start++;
  start = Math.max(0, start - 64);
  const sample = buffer.subarray(start, start + SAMPLE_BYTES);
  const foreign = sample.toString().replace(/\p{ASCII}+/gu, '');
  if (foreign.replaceAll('\uFFFD', '').length > 0.7 * foreign.length) return 'utf-8';
  return likeliestCodePage(sample.subarray(0, sample.lastIndexOf(10) + 1 || undefined));
}

function withPlainLineEnds(text: string, limits: InputLimits): string {
  const most = mostItems(limits);
  for (const end of '\n\r') {
    let lines = 0;
    for (let at = text.indexOf(end); at >= 0; at = text.indexOf(end, at + 1))
      if (++lines > most) throw pastItemLimit('lines', limits);
  }
  if (!text.includes('\r')) return text;
  // One replacement of millions of matches would hold them all at once.
  const pieces: string[] = [];
  for (let start = 0, end = 0; start < text.length; start = end) {
    end = start + SAMPLE_BYTES;
    end += /^\r?\r?\n/.exec(text.slice(end, end + 3))?.[0].length ?? 0;
    pieces.push(
      text
        .slice(start, end)
        .split(/\r\r?\n|\r/)
        .join('\n'),
    );
  }
  return pieces.join('');
}

/** Some systems save "ü" as two characters. */
export function composed(text: string): string {
  if (!/[^\0-\u02ff]/.test(text)) return text;
  // Composing sorts each run of accents in quadratic time.
  if (/\p{M}{32}/u.test(text)) throw unreadable('The text has a letter with more than 31 accents; it is damaged.');
  return text.normalize();
}

function decodeAs(buffer: Buffer, encoding: string): string {
  const name = quote(encoding);
  if (!iconv.encodingExists(encoding)) throw unreadable(`The encoding ${name} is not known.`, 'encoding');
  // Latin-1 is a plain copy, and so several times as fast.
  if (/^utf-?8$/i.test(encoding) && isAscii(buffer)) return buffer.toString('latin1');
  const text = iconv.decode(buffer, encoding).replace(/^\uFEFF+/, '');
  const broken = /^utf-?8$/i.test(encoding) && isUtf8(buffer) ? -1 : text.indexOf('\uFFFD');
  if (broken >= 0) {
    throw unreadable(
      `Line ${lineAt(text, broken)} is not valid in the encoding ${name}. Save the file as UTF-8, or set "encoding".`,
    );
  }
  return text;
}

function markedEncoding(buffer: Buffer): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => buffer[i] === byte));
  if (marked) return marked[0];
  // Without a mark, UTF-16 shows as a zero in every other byte.
  const start = buffer.subarray(0, 512);
  const zeros = [0, 0];
  for (let i = 0; i < start.length; i++) if (start[i] === 0) zeros[i % 2]++;
  if (zeros[1] > start.length / 4 && zeros[0] < start.length / 16) return 'utf-16le';
  return zeros[0] > start.length / 4 && zeros[1] < start.length / 16 ? 'utf-16be' : undefined;
}

function declaredEncoding(buffer: Buffer): string | undefined {
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(buffer.toString('latin1', 0, 200))?.[1];
  // Text that could be read this far byte by byte is not UTF-16, whatever it declares.
  return declared === undefined || /^utf-?(16|32)/i.test(declared) ? undefined : declared;
}
