/** The sheets of an xlsx workbook (ECMA-376) as rows of text. The xlsx packages are asynchronous or unbounded. */
import { posix } from 'node:path';
import type { InputLimits } from '../../model/limits.js';
import type { Warning } from '../../model/schema.js';
import { count, quote } from '../../model/wording.js';
import { builtInFormat, type NumberWriter, writerFor } from './cell-formats.js';
import { composed, decodeUnicode } from './encodings.js';
import type { Row } from './layout.js';
import { type Cell, checkCellCount, MOST_COLUMNS } from './table.js';
import { unreadable } from './unreadable.js';
import { XmlReader, type XmlVisitor } from './xml.js';
import type { Zip } from './zip.js';

const MAIN_PART = 'xl/workbook.xml';

export interface SheetEntry {
  readonly name: string;
  readonly isHidden: boolean;
  readonly path: string;
}

export interface Sheet {
  readonly name: string;
  readonly rows: Row[];
  readonly storedNumbers: Set<string>;
  readonly warnings: Warning[];
}

export function isWorkbook(zip: Zip | undefined): zip is Zip {
  return zip?.names.includes(MAIN_PART) ?? false;
}

export class Workbook {
  readonly sheets: SheetEntry[] = [];
  private readonly strings: Cell[] = [];
  private readonly writers: (NumberWriter | undefined)[] = [];
  private firstYear: 1900 | 1904 = 1900;
  private cellCount = 0;

  constructor(
    private readonly zip: Zip,
    private readonly limits: InputLimits,
  ) {
    const parts = new Map<string | undefined, { kind: string; path: string }>();
    this.visit('xl/_rels/workbook.xml.rels', {
      open(_tag, { Id, Type = '', Target = '' }): void {
        parts.set(Id, { kind: posix.basename(Type), path: posix.resolve('/xl', Target).slice(1) });
      },
    });
    this.visit(MAIN_PART, {
      open: (tag, attributes) => {
        if (tag === 'workbookPr' && /^(?:1|true)$/.test(attributes.date1904 ?? '')) this.firstYear = 1904;
        if (tag !== 'sheet') return;
        const part = parts.get(Object.entries(attributes).find(([name]) => name.endsWith(':id'))?.[1]);
        const { name = '', state = 'visible' } = attributes;
        if (part?.kind === 'worksheet') this.sheets.push({ name, isHidden: state !== 'visible', path: part.path });
        if (this.sheets.length > MOST_COLUMNS) throw unreadable(`The workbook has more than ${MOST_COLUMNS} sheets.`);
      },
    });
    const [strings, styles] = ['sharedStrings', 'styles'].map((kind) =>
      [...parts.values()].find((part) => part.kind === kind),
    );
    if (strings) this.readStrings(strings.path);
    if (styles) this.readStyles(styles.path);
  }

  private visit(path: string, visitor: XmlVisitor): void {
    new XmlReader(this.limits).read(decodeUnicode(this.zip.read(path)), visitor);
  }

  private readStrings(path: string): void {
    const value = new CellText();
    this.visit(path, {
      open: (tag) => value.open(tag),
      text: (piece) => value.add(piece),
      close: (tag) => {
        value.close(tag);
        if (tag === 'si') this.strings.push(value.take());
      },
    });
  }

  private readStyles(path: string): void {
    const formats = new Map<string | undefined, NumberWriter | undefined>();
    let section = '';
    this.visit(path, {
      open: (tag, { numFmtId, formatCode = '' }, depth) => {
        if (depth === 2) section = tag;
        else if (section === 'numFmts') formats.set(numFmtId, writerFor(formatCode, this.firstYear));
        else if (section === 'cellXfs' && tag === 'xf') {
          if (!formats.has(numFmtId)) formats.set(numFmtId, writerFor(builtInFormat(Number(numFmtId)), this.firstYear));
          this.writers.push(formats.get(numFmtId));
        }
      },
    });
  }

  read({ name, path }: SheetEntry, checkRowCount: (rows: number) => void): Sheet {
    const sheet: Sheet = { name, rows: [], storedNumbers: new Set(), warnings: [] };
    const value = new CellText();
    const [hidden, uncomputed]: number[][] = [[], []];
    let cells: Cell[] = [];
    let cell: Record<string, string | undefined> = {};
    let [number, column, isHidden, awaitsValue] = [0, 0, false, false];
    this.visit(path, {
      open: (tag, attributes) => {
        if (tag === 'c') {
          cell = attributes;
          column = cell.r ? columnNumber(cell.r) : column + 1;
          awaitsValue = false;
        } else if (tag === 'row') {
          [cells, column, number] = [[], 0, Number(attributes.r) || number + 1];
          isHidden = /^(?:1|true)$/.test(attributes.hidden ?? '');
        } else if (tag === 'f') awaitsValue = cell.t !== 'str';
        else if (tag === 'mergeCell') this.fillDown(sheet.rows, attributes.ref ?? '');
        else value.open(tag);
      },
      text: (piece) => value.add(piece),
      close: (tag) => {
        if (tag === 'c') {
          let text = this.textOf(value.take(), cell, sheet);
          if (text === undefined && awaitsValue) {
            text = '#VALUE!';
            uncomputed.push(number);
          }
          if (text === undefined) return;
          if (column < 1 || column > MOST_COLUMNS)
            throw unreadable(`Row ${number} of the sheet ${quote(name)} has more than ${MOST_COLUMNS} columns.`);
          this.spend(Math.max(0, column - cells.length));
          while (cells.length < column) cells.push(undefined);
          cells[column - 1] = text;
        } else if (tag === 'row' && cells.length > 0) {
          checkRowCount(sheet.rows.push({ cells: cells.slice(), number }));
          if (isHidden) hidden.push(number);
        } else value.close(tag);
      },
    });
    if (hidden.length > 0) {
      const detail = `Read although hidden or filtered out: ${count(hidden.length, 'row')}, from row ${hidden[0]} on.`;
      sheet.warnings.push({ code: 'hidden-rows', detail });
    }
    if (uncomputed.length > 0) {
      const detail = `No result is stored for ${count(uncomputed.length, 'formula')}, from row ${uncomputed[0]} on. Open the workbook in a spreadsheet program and save it.`;
      sheet.warnings.push({ code: 'formulas-uncomputed', detail });
    }
    return sheet;
  }

  private spend(cells: number): void {
    this.cellCount += cells;
    checkCellCount(this.cellCount, this.limits);
  }

  private textOf(stored: Cell, { t: type = 'n', s: style }: Record<string, string | undefined>, sheet: Sheet): Cell {
    if (stored === undefined) return undefined;
    if (type === 's') {
      if (Number(stored) in this.strings) return this.strings[Number(stored)];
      throw unreadable(`The workbook is damaged: the sheet ${quote(sheet.name)} refers to a text that it lacks.`);
    }
    if (type === 'b') return String(stored === '1' || stored === 'true');
    if (type === 'd') return stored.replace(/T00:00:00(?:\.0+)?Z?$/, '');
    const value = Number(stored);
    // Long ids that a program wrote keep all their digits.
    if (type !== 'n' || !Number.isFinite(value) || /^\d{16,}$/.test(stored)) return stored;
    const text = this.writers[Number(style ?? 0)]?.(value) ?? String(value);
    if (text.includes('.')) sheet.storedNumbers.add(text);
    return text;
  }

  /** Cells that are merged down one column all show the value of the first. */
  private fillDown(rows: Row[], range: string): void {
    const [, letters, top, bottom] = /^([A-Z]{1,3})(\d+):\1(\d+)$/.exec(range) ?? [];
    if (!letters) return;
    let [first, beyond] = [0, rows.length];
    while (first < beyond) {
      const middle = (first + beyond) >> 1;
      if (rows[middle].number < Number(top)) first = middle + 1;
      else beyond = middle;
    }
    const column = columnNumber(letters) - 1;
    const shown = rows[first]?.number === Number(top) ? rows[first].cells[column] : undefined;
    for (let row = first + 1; shown && rows[row]?.number <= Number(bottom); row++) {
      const { cells } = rows[row];
      this.spend(Math.max(1, column + 1 - cells.length));
      while (cells.length < column) cells.push(undefined);
      cells[column] = shown;
    }
  }
}

/** Gathers the text of a cell or a shared string, without its phonetic guide. */
class CellText {
  private text = '';
  private isOpen = false;
  private isPhonetic = false;

  open(tag: string): void {
    if (tag === 'rPh') this.isPhonetic = true;
    this.isOpen = tag === 'v' || (tag === 't' && !this.isPhonetic);
  }

  add(piece: string): void {
    if (this.isOpen) this.text += piece;
  }

  close(tag: string): void {
    if (tag === 'rPh') this.isPhonetic = false;
    this.isOpen = false;
  }

  take(): Cell {
    const text = this.text.includes('_x')
      ? this.text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
      : this.text;
    this.text = '';
    return composed(text.trim()) || undefined;
  }
}

/** "A7" is in column 1. */
function columnNumber(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = 26 * column + reference.charCodeAt(at) - 64;
  return column;
}
