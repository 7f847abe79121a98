/** The tables of a GTFS archive (gtfs.org/documentation/schedule/reference), read row by row. */
import type { CordonError } from '../../model/errors.js';
import { quote, quoteAll } from '../../model/wording.js';
import { csvRows } from '../text/csv-rows.js';
import { decodeFile } from '../text/encodings.js';
import { type Cell, plainName, type Reading } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import { isZip, Zip } from '../text/zip.js';

const HEART = /(?:^|\/)stop_times\.txt$/i;

export class FeedRow {
  constructor(
    private readonly file: string,
    private readonly columns: ReadonlyMap<string, number>,
    private readonly cells: readonly Cell[],
    private readonly line: number,
  ) {}

  text(column: string): string | undefined {
    return this.cells[this.columns.get(column) ?? this.cells.length];
  }

  required(column: string): string {
    const text = this.text(column);
    if (text !== undefined) return text;
    if (!this.columns.has(column)) throw unreadable(`${this.file} lacks the column ${quote(column)}.`);
    throw unreadable(`In ${this.file}, line ${this.line}, ${quote(column)} is empty.`);
  }

  /** `read` gives NaN for what is not `expected`. */
  parsed(column: string, read: (text: string) => number, expected: string): number {
    const value = read(this.required(column));
    if (Number.isFinite(value)) return value;
    throw this.fault(column, `is not ${expected}`);
  }

  number(column: string): number | undefined {
    return this.text(column) === undefined ? undefined : this.parsed(column, Number, 'a number');
  }

  fault(column: string, complaint: string): CordonError {
    return unreadable(
      `In ${this.file}, line ${this.line}, the ${column} ${quote(this.text(column) ?? '')} ${complaint}.`,
    );
  }
}

export class Feed {
  private readonly zip: Zip;
  private readonly folder: string;

  constructor(
    bytes: Uint8Array,
    readonly reading: Reading,
  ) {
    if (!isZip(bytes))
      throw unreadable('A GTFS feed is a zip archive, and this file is none. Send the archive as it is.');
    this.zip = new Zip(bytes, reading.limits);
    const hearts = this.zip.names.filter((name) => HEART.test(name));
    if (hearts.length === 0)
      throw unreadable(
        `The archive has no stop_times.txt, so it is no GTFS feed. It holds ${quoteAll(this.zip.names) || 'nothing'}.`,
      );
    if (hearts.length > 1) throw unreadable(`The archive holds several feeds, ${quoteAll(hearts)}. Send one of them.`);
    this.folder = hearts[0].slice(0, -'stop_times.txt'.length);
  }

  has(file: string): boolean {
    return this.pathOf(file) !== undefined;
  }

  /** Nothing for a file that the feed lacks, unless it is needed. */
  *rows(file: string, isNeeded = true): Generator<FeedRow> {
    const path = this.pathOf(file);
    if (path === undefined && isNeeded) throw unreadable(`The feed lacks the file ${file}.`);
    if (path === undefined) return;
    const text = decodeFile(this.zip.read(path), this.reading.options.encoding, this.reading.warnings).normalize();
    // A spreadsheet may have saved the file with another delimiter. No column's name holds one.
    const [delimiter] = /[,;\t]/.exec(text) ?? ',';
    let [columns, width] = [new Map<string, number>(), 0];
    for (const row of csvRows(text, delimiter)) {
      if (width === 0) {
        columns = new Map(row.cells.map((name = '', i) => [name.split(/[_ ]/).map(plainName).join('_'), i]));
        width = row.width;
      } else if (row.cells.length <= width) yield new FeedRow(file, columns, row.cells, row.number);
      else
        throw unreadable(
          `In ${file}, line ${row.number} has more cells than the first line. Put quotes around a cell with a comma.`,
        );
    }
  }

  private pathOf(file: string): string | undefined {
    return this.zip.names.find((name) => name.toLowerCase() === `${this.folder}${file}`.toLowerCase());
  }
}
