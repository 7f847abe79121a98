/** Chooses the sheet of a workbook that holds a table, and finds the table on it. */
import { quote, quoteAll, suggestion } from '../../model/wording.js';
import { collectRows, namesColumns, passesAsHeader, ROWS_SEARCHED, type TableShape } from './layout.js';
import { plainName, type Reading, type Table } from './table.js';
import { unreadable } from './unreadable.js';
import type { Sheet, SheetEntry, Workbook } from './workbook.js';

/** The table on the sheet that has one of these plain names, if there is such a sheet and it has a header. */
export function readNamedSheet(
  workbook: Workbook,
  names: readonly string[],
  shape: TableShape,
  reading: Reading,
): Table | undefined {
  const entry = workbook.sheets.find(({ name }) => names.includes(plainName(name)));
  if (!entry || entry.name.toLowerCase() === reading.options.layer?.toLowerCase()) return undefined;
  const sheet = rowsOn(workbook, entry, shape);
  if (headerRow(sheet, shape) < 0) {
    const detail = `The sheet ${quote(entry.name)} was not read, as its columns were not recognised.`;
    reading.warnings.push({ code: 'sheets-skipped', detail });
    return undefined;
  }
  const table = tableOn(sheet, shape, reading);
  return { ...table, placeOf: (row) => `${table.placeOf(row)} of ${quote(entry.name)}` };
}

function rowsOn(workbook: Workbook, entry: SheetEntry, shape: TableShape): Sheet {
  return workbook.read(entry, (rows) => shape.checkRowCount(rows - ROWS_SEARCHED));
}

export function readSheet(workbook: Workbook, shape: TableShape, reading: Reading): Table {
  const { layer } = reading.options;
  const names = workbook.sheets.map(({ name }) => name);
  const wanted = workbook.sheets.filter(({ name, isHidden }) =>
    layer === undefined
      ? !isHidden && !shape.otherSheets?.includes(plainName(name))
      : name.toLowerCase() === layer.toLowerCase(),
  );
  if (layer !== undefined && wanted.length === 0) {
    const advice = suggestion(layer, names) || ` Its sheets are ${quoteAll(names)}.`;
    throw unreadable(`The workbook has no sheet ${quote(layer)}.${advice}`, 'layer');
  }
  const sheets = wanted.map((entry) => rowsOn(workbook, entry, shape)).filter(({ rows }) => rows.length > 0);
  if (sheets.length === 0) throw unreadable(`The ${layer === undefined ? 'workbook' : 'sheet'} is empty.`);
  const fitting = sheets.filter((sheet) => headerRow(sheet, shape) >= 0);
  const [chosen, ...rivals] = fitting.length > 0 ? fitting : sheets;
  if (rivals.length > 0) {
    const listed = quoteAll([chosen, ...rivals].map(({ name }) => name));
    throw unreadable(`The sheets ${listed} could each be the one that is meant; name one with "layer".`, 'layer');
  }
  if (sheets.length > 1) {
    const others = sheets.filter((sheet) => sheet !== chosen).map(({ name }) => name);
    const detail = `The sheet ${quote(chosen.name)} was read, and not ${quoteAll(others)}.`;
    reading.warnings.push({ code: 'sheets-skipped', detail });
  }
  return tableOn(chosen, shape, reading);
}

function headerRow({ rows }: Sheet, shape: TableShape): number {
  if (shape.hasHeader === false) return -1;
  return rows.slice(0, ROWS_SEARCHED).findIndex(({ cells }) => namesColumns(cells, shape));
}

function tableOn(sheet: Sheet, shape: TableShape, reading: Reading): Table {
  const { rows, storedNumbers, warnings } = sheet;
  const header = headerRow(sheet, shape);
  const top = rows.slice(0, ROWS_SEARCHED);
  const width = Math.max(...top.map(({ cells }) => cells.length));
  const start = header >= 0 ? header : top.findIndex(({ cells }) => cells.length === width);
  // A table need not start in column A.
  let margin = width;
  for (const { cells } of rows.slice(start)) margin = Math.min(margin, cells.findIndex(Boolean));
  if (margin > 0) for (const { cells } of rows.slice(start)) cells.splice(0, margin);

  const first = rows[start].cells;
  const isHeader =
    header >= 0 ||
    passesAsHeader(
      top.slice(start).map(({ cells }) => cells),
      shape,
    );
  const titles = rows.slice(0, start).map(({ cells }) => cells.filter(Boolean).join(' '));
  reading.warnings.push(...warnings);
  const body = rows.slice(start + Number(isHeader));
  return { ...collectRows({ titles, first, isHeader, unit: 'row' }, body, shape, reading), storedNumbers };
}
