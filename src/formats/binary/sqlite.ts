/**
 * The tables of an SQLite file, read from its pages (sqlite.org/fileformat2.html). SQLite itself is kept away from
 * uploads: it needs them on disk, runs the views that they define, and libsql ends the process on text that is not UTF-8.
 * A scan reads no page twice and no more bytes than the file has.
 */
import { quote } from '../../model/wording.js';
import { MOST_COLUMNS } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import { ensure } from './damaged.js';

/** Integers are given as text, which keeps all their digits. */
export type Value = string | number | Buffer | undefined;

export interface SqliteTable {
  readonly columns: string[];
  rows(): Generator<Value[]>;
}

interface Column {
  readonly name: string;
  readonly isRowId: boolean;
  /** For rows that are older than the column. */
  readonly fallback?: string;
}

const [INTERIOR, LEAF] = [5, 13];
const FILE_HEADER = 100;
const INTEGER_WIDTHS = [0, 1, 2, 3, 4, 6, 8];
const MOST_TABLES = 10_000;
const LONGEST_DEFINITION = 2 ** 18;
const TOKEN = /--.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"]|"")*"?|'(?:[^']|'')*'?|`[^`]*`?|\[[^\]]*\]?|[(),]|[^\s(),"'`[]+/g;

export function isSqlite(buffer: Buffer): boolean {
  return buffer.toString('latin1', 0, 16) === 'SQLite format 3\0';
}

export class SqliteFile {
  private readonly pageSize: number;
  private readonly usable: number;
  private readonly decoder: InstanceType<typeof TextDecoder>;
  private readonly isUtf8: boolean;
  private readonly definitions = new Map<string, { root: number; sql: string }>();

  constructor(private readonly file: Buffer) {
    this.pageSize = file.readUInt16BE(16) === 1 ? 2 ** 16 : file.readUInt16BE(16);
    this.usable = this.pageSize - file[20];
    ensure(this.usable >= 480 && file.length % this.pageSize === 0);
    this.decoder = new TextDecoder(['utf-8', 'utf-8', 'utf-16le', 'utf-16be'][file.readUInt32BE(56)]);
    this.isUtf8 = this.decoder.encoding === 'utf-8';
    for (const [, [type, name, , root, sql]] of this.records(1)) {
      if (type === 'table' && Number(root) > 0)
        this.definitions.set(String(name).toLowerCase(), { root: Number(root), sql: String(sql) });
      ensure(this.definitions.size <= MOST_TABLES);
    }
  }

  /** False for a view, too. */
  has(name: string): boolean {
    return this.definitions.has(name.toLowerCase());
  }

  table(name: string): SqliteTable {
    const definition = this.definitions.get(name.toLowerCase());
    if (!definition) throw unreadable(`The file has no table ${quote(name)}. If it is a view, export it as a layer.`);
    const columns = storedColumns(definition.sql);
    const records = (): Iterable<[number, Value[]]> => this.records(definition.root);
    return {
      columns: columns.map((column) => column.name),
      *rows(): Generator<Value[]> {
        for (const [rowId, values] of records())
          yield columns.map(({ isRowId, fallback }, i) =>
            isRowId ? `${rowId}` : i < values.length ? values[i] : fallback,
          );
      },
    };
  }

  private *records(root: number): Generator<[rowId: number, values: Value[]]> {
    const seen = new Set<number>();
    const open = (number: number): Buffer => {
      ensure(number > 0 && number * this.pageSize <= this.file.length && seen.size < seen.add(number).size);
      return this.file.subarray((number - 1) * this.pageSize).subarray(0, this.usable);
    };
    let bytesLeft = this.file.length;
    for (const waiting = [root]; waiting.length > 0; ) {
      const number = waiting.pop() as number;
      const page = open(number);
      const header = number === 1 ? FILE_HEADER : 0;
      const isLeaf = page[header] === LEAF;
      ensure(isLeaf || page[header] === INTERIOR);
      const cells = Array.from({ length: page.readUInt16BE(header + 3) }, (_, i) =>
        page.readUInt16BE(header + (isLeaf ? 8 : 12) + 2 * i),
      );
      if (!isLeaf) {
        waiting.push(page.readUInt32BE(header + 8), ...cells.map((cell) => page.readUInt32BE(cell)).reverse());
        ensure(waiting.length * this.pageSize <= this.file.length);
        continue;
      }
      for (const cell of cells) {
        const cursor = new Cursor(page, cell);
        const [size, rowId] = [cursor.varint(), cursor.varint()];
        bytesLeft -= size + 4;
        ensure(size > 0 && bytesLeft >= 0);
        yield [rowId, this.values(this.payload(page, cursor.at, size, open))];
      }
    }
  }

  /** What does not fit in its page goes on in a chain of others. */
  private payload(page: Buffer, at: number, size: number, open: (page: number) => Buffer): Buffer {
    const { usable } = this;
    if (size <= usable - 35) return page.subarray(at, at + size);
    const least = Math.floor(((usable - 12) * 32) / 255) - 23;
    const filling = least + ((size - least) % (usable - 4));
    const local = filling <= usable - 35 ? filling : least;
    const pieces = [page.subarray(at, at + local)];
    for (let [left, next] = [size - local, page.readUInt32BE(at + local)]; left > 0; left -= usable - 4) {
      const overflow = open(next);
      pieces.push(overflow.subarray(4));
      next = overflow.readUInt32BE(0);
    }
    return Buffer.concat(pieces, size);
  }

  private values(record: Buffer): Value[] {
    const header = new Cursor(record, 0);
    const headerEnd = header.varint();
    const values: Value[] = [];
    for (let at = headerEnd; header.at < headerEnd; ) {
      const type = header.varint();
      const width = type >= 12 ? Math.floor((type - 12) / 2) : type === 7 ? 8 : (INTEGER_WIDTHS[type] ?? 0);
      ensure(type >= 0 && at + width <= record.length && values.length < 2 * MOST_COLUMNS);
      values.push(this.value(type, record, at, width));
      at += width;
    }
    return values;
  }

  private value(type: number, record: Buffer, at: number, width: number): Value {
    if (type === 0) return undefined;
    if (type <= 6) return String(type === 6 ? record.readBigInt64BE(at) : record.readIntBE(at, width));
    if (type === 7) return record.readDoubleBE(at);
    if (type < 12) return String(type - 8);
    if (type % 2 === 1 && this.isUtf8) return record.toString('utf8', at, at + width);
    const bytes = record.subarray(at, at + width);
    return type % 2 === 0 ? bytes : this.decoder.decode(bytes);
  }
}

class Cursor {
  constructor(
    private readonly bytes: Buffer,
    public at: number,
  ) {}

  /** Seven bits a byte, the highest first. A ninth byte gives eight, and the number a sign. */
  varint(): number {
    let value = 0;
    for (let i = 0; i < 8; i++) {
      const byte = this.bytes.readUInt8(this.at++);
      value = value * 128 + (byte & 127);
      if (byte < 128) return value;
    }
    const exact = this.bytes.subarray(this.at - 8, this.at).reduce((sum, byte) => (sum << 7n) | BigInt(byte & 127), 0n);
    return Number(BigInt.asIntN(64, (exact << 8n) | BigInt(this.bytes.readUInt8(this.at++))));
  }
}

/** The columns of a CREATE TABLE statement that its rows hold. */
function storedColumns(sql: string): Column[] {
  ensure(sql.length <= LONGEST_DEFINITION);
  const clauses: string[][] = [[]];
  const inBrackets: string[] = [];
  let depth = 0;
  for (const [token] of sql.matchAll(TOKEN)) {
    const clause = clauses[clauses.length - 1];
    if (token === '(' || token === ')') depth += token === '(' ? 1 : -1;
    else if (depth === 1 && token === ',') clauses.push([]);
    else if (depth === 1 && !/^--|^\/\*/.test(token)) clause.push(token);
    else if (depth === 2 && clause.at(-1)?.toUpperCase() === 'KEY' && clause.at(-2)?.toUpperCase() === 'PRIMARY')
      inBrackets.push(unquoted(token));
  }
  ensure(clauses.length <= 2 * MOST_COLUMNS);
  return clauses.flatMap(([first = '', ...rest]): Column[] => {
    const words = rest.map((word) => word.toUpperCase());
    if (/^(?:CONSTRAINT|PRIMARY|UNIQUE|CHECK|FOREIGN)$/i.test(first)) return [];
    if (words.includes('AS') && !words.includes('STORED')) return [];
    const name = unquoted(first);
    const isKey = words.includes('PRIMARY') || (!inBrackets.includes(',') && inBrackets[0] === name);
    const given = words.includes('DEFAULT') ? rest[words.indexOf('DEFAULT') + 1] : undefined;
    const fallback = given === undefined || /^NULL$/i.test(given) ? undefined : unquoted(given);
    return [{ name, isRowId: isKey && words[0] === 'INTEGER', fallback }];
  });
}

function unquoted(token: string): string {
  return /^["'`[]/.test(token) ? token.slice(1, -1).replaceAll(token[0].repeat(2), token[0]) : token;
}
