/** Finds the column of each field of an edge or a node, and reads its cells as that field's type. */
import { quote, quoteAll } from '../../model/wording.js';
import { readNumbers } from './numbers.js';
import { describeRows, NO_COLUMN, namedColumn, placeOfCell, type Reading, type Table, usualColumn } from './table.js';
import { unreadable } from './unreadable.js';

export const TRUE_WORDS = 'true yes y 1 wahr ja vrai oui verdadero sí si sim waar'.split(' ');
export const FALSE_WORDS = 'false no n 0 falsch nein faux non falso não onwaar nee'.split(' ');
const SPREADSHEET_ERROR = /^#(?:N\/A|(?:REF|VALUE|DIV\/0|NUM|NULL|SPILL)!|NAME\?)$/;
/** The engine does not hash longer strings by their contents, so a map of them is slow. */
const LONGEST_ID = 16_000;
const NUMBER_FIELDS = ['capacity', 'cost', 'inspectionCost', 'x', 'y'];

export class Fields<F extends string> {
  /** Field → the name of its column, or its constant. */
  readonly mapping: Partial<Record<F, string | number>> = {};
  private readonly columnOf = new Map<F, number>();
  private readonly usedElsewhere: number[] = [];

  /** `chosen` overrides the usual names: a column, a constant for a number, or empty for none. */
  constructor(
    readonly table: Table,
    usual: Record<F, readonly string[]>,
    chosen: Partial<Record<string, unknown>>,
    private readonly reading: Reading,
    /** The fields that hold numbers: they may be constants, and share a decimal mark. */
    private readonly numberFields: readonly string[] = NUMBER_FIELDS,
  ) {
    const fields = Object.keys(usual) as F[];
    for (const field of fields) {
      const choice = chosen[field];
      if (typeof choice !== 'string' || choice === '') continue;
      if (
        numberFields.includes(field) &&
        !table.columns.includes(choice) &&
        choice.trim() &&
        !Number.isNaN(Number(choice))
      ) {
        this.mapping[field] = constant(field, choice);
      } else this.assign(field, namedColumn(table, choice, field));
    }
    for (const field of fields) {
      if (typeof chosen[field] === 'string') continue;
      const column = usualColumn(table, usual[field], field);
      // A column that the user gave one meaning is not given a second by guesswork, unless it has the field's own name.
      const taken =
        [...this.columnOf.values()].includes(column) && table.columns[column].toLowerCase() !== field.toLowerCase();
      if (column !== NO_COLUMN && !taken) this.assign(field, column);
    }
  }

  private assign(field: F, column: number): void {
    this.columnOf.set(field, column);
    this.mapping[field] = this.table.columns[column];
  }

  has(field: F): boolean {
    return this.mapping[field] !== undefined;
  }

  forget(field: F): void {
    this.columnOf.delete(field);
    delete this.mapping[field];
  }

  text(field: F, row: number): string | undefined {
    const column = this.columnOf.get(field);
    const text = column === undefined ? undefined : this.table.rows[row][column];
    if (text === undefined || text.length <= LONGEST_ID || field === 'label') return text;
    throw unreadable(`At ${this.place(field, row)}, the text is longer than ${LONGEST_ID} characters.`);
  }

  required(field: F, row: number, noun = 'node'): string {
    const text = this.text(field, row);
    if (text !== undefined && !(text[0] === '#' && SPREADSHEET_ERROR.test(text))) return text;
    const shown = text ? `: the cell shows ${quote(text)}` : '';
    throw unreadable(`At ${this.place(field, row)}, the ${noun} is missing${shown}. Fill it in, or remove the row.`);
  }

  flag(field: F, row: number): boolean | undefined {
    const text = this.text(field, row);
    if (text === undefined) return undefined;
    const word = text.toLowerCase().replace(/\.0$/, '');
    if (TRUE_WORDS.includes(word) || FALSE_WORDS.includes(word)) return TRUE_WORDS.includes(word);
    throw unreadable(`At ${this.place(field, row)}, ${quote(text)} is neither true nor false.`);
  }

  /** NaN where there is no value; `ifEmpty` tells the user what that means. */
  numbers(field: F, ifEmpty?: string): Float64Array {
    const column = this.columnOf.get(field);
    if (column === undefined) return new Float64Array(this.table.rows.length).fill(Number(this.mapping[field]));
    const related = [...this.columnOf].filter(([other]) => this.numberFields.includes(other)).map(([, index]) => index);
    const numbers = readNumbers(this.table, column, related, this.reading);
    const empty: number[] = [];
    for (let row = 0; row < numbers.length; row++) if (Number.isNaN(numbers[row])) empty.push(row);
    if (empty.length > 0 && ifEmpty) {
      const detail = `The column ${quote(this.table.columns[column])} is empty in ${describeRows(this.table, empty)}, which is read as ${ifEmpty}.`;
      this.reading.warnings.push({ code: 'empty-cells', detail });
    }
    return numbers;
  }

  amounts(field: F, ifEmpty?: string): Float64Array {
    const numbers = this.numbers(field, ifEmpty);
    const row = numbers.findIndex((value) => value < 0);
    if (row >= 0)
      throw unreadable(`At ${this.place(field, row)}, ${numbers[row]} is negative; "${field}" must be at least 0.`);
    return numbers;
  }

  place(field: F, row: number): string {
    return placeOfCell(this.table, row, this.columnOf.get(field) as number);
  }

  markUsed(columns: readonly number[]): void {
    this.usedElsewhere.push(...columns);
  }

  warnOfUnusedColumns(noun: string): void {
    const used = new Set([...this.columnOf.values(), ...this.usedElsewhere]);
    const unused = this.table.columns.filter(
      (_, column) => !used.has(column) && this.table.rows.some((row) => row[column]),
    );
    if (unused.length === 0) return;
    this.reading.warnings.push({
      code: 'unused-columns',
      detail: `These ${noun} columns were not used: ${quoteAll(unused)}.`,
    });
  }
}

function constant(field: string, text: string): number {
  const value = Number(text);
  if (value >= 0 && value < Infinity) return value;
  throw unreadable(`"${field}" must be a column or a number of at least 0, not ${quote(text)}.`, field);
}
