/** A file that a user sent, seen as bytes, an archive, text, JSON or a table. Each view is made once, when asked for. */
import { readTable } from './csv.js';
import { composed, decodeFile } from './encodings.js';
import { refuseArchive, refuseKnownText } from './foreign.js';
import { parseJson, withoutPythonNumbers } from './json.js';
import type { TableShape } from './layout.js';
import { readSheet } from './sheets.js';
import type { Reading, Table } from './table.js';
import { unpack } from './unpack.js';
import { unreadable } from './unreadable.js';
import { isWorkbook, Workbook } from './workbook.js';
import { isZip, Zip } from './zip.js';

/** The table in a CSV file or an xlsx workbook. */
export function readTableFile(bytes: Uint8Array, shape: TableShape, reading: Reading): Table {
  return new InputFile(bytes, reading).table(shape);
}

export class InputFile {
  /** Without gzip, and without an archive that holds only this file. */
  readonly bytes: Uint8Array;
  readonly zip?: Zip;
  private decoded?: string;
  private opened?: Workbook;
  private parsed?: unknown;

  constructor(
    sent: Uint8Array,
    private readonly reading: Reading,
  ) {
    const opened = (bytes: Uint8Array): Zip | undefined => (isZip(bytes) ? new Zip(bytes, reading.limits) : undefined);
    this.bytes = unpack(sent, reading.limits);
    this.zip = opened(this.bytes);
    if (this.zip?.names.length !== 1) return;
    this.bytes = this.zip.read(this.zip.names[0]);
    this.zip = opened(this.bytes);
  }

  /** Refuses a file that is not text, by what it is. */
  get text(): string {
    if (this.decoded !== undefined) return this.decoded;
    if (this.zip) refuseArchive(this.zip.names);
    const text = decodeFile(this.bytes, this.reading.options.encoding, this.reading.warnings, this.reading.limits);
    if (!/\S/.test(text)) throw unreadable('The file is empty.');
    // JSON is left alone, as its ids are exact.
    this.decoded = startsAsJson(text) ? text : composed(text);
    return this.decoded;
  }

  get isJson(): boolean {
    return !this.zip && startsAsJson(this.text);
  }

  get json(): unknown {
    this.parsed ??= parseJson(withoutPythonNumbers(this.text, this.reading.limits), this.reading.limits);
    return this.parsed;
  }

  get workbook(): Workbook | undefined {
    if (isWorkbook(this.zip)) this.opened ??= new Workbook(this.zip, this.reading.limits);
    return this.opened;
  }

  table(shape: TableShape): Table {
    if (this.workbook) return readSheet(this.workbook, shape, this.reading);
    refuseKnownText(this.text);
    return readTable(this.text, shape, this.reading);
  }
}

function startsAsJson(text: string): boolean {
  return /^(?:(?:\/\/|```).*\n\s*)?(?:\{\s*(?:["}]|$)|\[\s*(?:[[\]{"]|-?[\d.]+\s*,))/.test(
    text.trimStart().slice(0, 4096),
  );
}
