/** The attribute table of a shapefile (dBASE III). */
import { isUtf8 } from 'node:buffer';
import { checkNodeCount } from '../../model/limits.js';
import { decodeFile } from '../text/encodings.js';
import { type Cell, checkCellCount, type Reading } from '../text/table.js';
import { ensure } from './damaged.js';

export interface DbaseTable {
  readonly columns: string[];
  /** Nothing for a record that was deleted. */
  readonly rows: (Cell[] | undefined)[];
}

const [DESCRIPTOR, END_OF_HEADER, DELETED, SPACE] = [32, 0x0d, 0x2a, 0x20];
/** By the header's language byte. Programs write 0x57, "the system's own", whatever they used. */
const CODE_PAGES: Record<number, number> = {
  1: 437,
  2: 850,
  3: 1252,
  19: 932,
  77: 936,
  78: 949,
  79: 950,
  80: 874,
  100: 852,
  101: 866,
  125: 1255,
  126: 1256,
  200: 1250,
  201: 1251,
  202: 1254,
  203: 1253,
  204: 1257,
};
/** The start of a UTF-8 character, as Latin-1, that the width of its field cut off. */
const CUT_CHARACTER = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;

/** `codePage` is what the .cpg file says. */
export function readDbase(file: Buffer, codePage: string | undefined, reading: Reading): DbaseTable {
  const [recordCount, headerSize, recordSize] = [file.readUInt32LE(4), file.readUInt16LE(8), file.readUInt16LE(10)];
  ensure(recordSize > 0 && headerSize + recordCount * recordSize <= file.length);
  const fields: { type: string; start: number; width: number }[] = [];
  const columns: string[] = [];
  for (let at = DESCRIPTOR, start = 1; at + DESCRIPTOR <= headerSize && file[at] !== END_OF_HEADER; at += DESCRIPTOR) {
    columns.push(
      file
        .toString('latin1', at, at + 11)
        .split('\0')[0]
        .trim(),
    );
    fields.push({ type: String.fromCharCode(file[at + 11]), start, width: file[at + 16] });
    start += file[at + 16];
    ensure(start <= recordSize);
  }
  checkNodeCount(recordCount, reading.limits);
  checkCellCount(recordCount * fields.length, reading.limits);
  const rows = Array.from({ length: recordCount }, (_, record) => {
    const at = headerSize + record * recordSize;
    if (file[at] === DELETED) return undefined;
    return fields.map(({ type, start, width }) => cellOf(file, at + start, width, type));
  });
  const stated = codePage || CODE_PAGES[file[29]]?.toString();
  decodeAll([columns, ...rows], reading.options.encoding ?? (stated && encodingName(stated)), reading);
  return { columns, rows };
}

/** Text is Latin-1 for now, which keeps its bytes. */
function cellOf(file: Buffer, at: number, width: number, type: string): Cell {
  let [start, end] = [at, at + width];
  while (start < end && file[start] <= SPACE) start++;
  while (start < end && file[end - 1] <= SPACE) end--;
  if (start === end) return undefined;
  const text = file.toString('latin1', start, end);
  if (type === 'L') return text === '?' ? undefined : String(/^[ty]/i.test(text));
  if (type !== 'N' && type !== 'F') return text;
  // An id of 12 may be stored as 12.000.
  return text.startsWith('*') ? undefined : text.replace(/\.0*$/, '');
}

function encodingName(codePage: string): string {
  const number = /^(?:ANSI|OEM)? ?(\d+)$/i.exec(codePage)?.[1];
  if (number === undefined) return codePage.replace(/^8859/, 'iso-8859');
  return number === '65001' ? 'utf-8' : number.startsWith('8859') ? `iso-8859-${number.slice(4)}` : `cp${number}`;
}

/** Decodes the texts together, since one alone is too short to tell its code page. */
function decodeAll(rows: readonly (Cell[] | undefined)[], encoding: string | undefined, { warnings }: Reading): void {
  const foreign = new Set<string>();
  for (const cells of rows) for (const cell of cells ?? []) if (cell && /[\x80-\xff]/.test(cell)) foreign.add(cell);
  if (foreign.size === 0) return;
  const texts = [...foreign];
  const joined = (lines: string[]): Buffer =>
    Buffer.from(['Attributes', ...lines.map((line) => line.replace(/[\0\r\n]/g, ' ')), ''].join('\n'), 'latin1');
  const mended = joined(texts.map((text) => text.replace(CUT_CHARACTER, '')));
  const isUnicode = encoding ? /^utf-?8$/i.test(encoding) : mended.some((byte) => byte > 127);
  const decoded = decodeFile(isUnicode && isUtf8(mended) ? mended : joined(texts), encoding, warnings).split('\n');
  ensure(decoded.length === texts.length + 2);
  const meanings = new Map(texts.map((text, i) => [text, decoded[i + 1].normalize()]));
  for (const cells of rows)
    for (let i = 0; cells && i < cells.length; i++) cells[i] = meanings.get(cells[i] ?? '') ?? cells[i];
}
