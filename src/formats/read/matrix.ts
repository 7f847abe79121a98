/** Adjacency matrices: the cell in row u and column v is the weight of the edge from u to v. */
import { checkEdgeCount } from '../../model/limits.js';
import { quote, quoteAll } from '../../model/wording.js';
import { isInfinite, isMissing, looksNumeric } from '../text/numbers.js';
import type { Cell, FileContents, Reading, Table } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';

interface Matrix {
  readonly rowNames: readonly Cell[];
  readonly columnNames: readonly Cell[];
  /** The row and the column of the table at which the weights start. */
  readonly top: number;
  readonly left: number;
}

const isNoEdge = (cell: Cell): boolean =>
  cell === undefined || /^[-+]?0+(?:[.,]0*)?(?:e[-+]?\d+)?$|^false$/i.test(cell) || isMissing(cell) || isInfinite(cell);
const isMark = (cell: Cell): boolean => /^(?:x|true)$/i.test(cell ?? '');
const folded = (name: Cell): Cell => name?.toLowerCase();
const countsUp = (cells: readonly Cell[]): boolean => cells.every((cell, i) => Number(cell) === Number(cells[0]) + i);

/** The nodes are named down the side and along the top, only along the top, or not at all. */
function layoutOf({ columns, rows, isHeadless }: Table): Matrix | undefined {
  if (Math.abs(rows.length - columns.length) > 1) return undefined;
  const top = isHeadless && rows.length !== columns.length ? 1 : 0;
  const header = top === 1 ? rows[0] : columns;
  const side = rows.slice(top).map(([name]) => name);
  const above = new Set(header.slice(1).map(folded));
  if (isHeadless && top === 0) {
    const names = rows.map((_, i) => String(i + 1));
    return { rowNames: names, columnNames: names, top, left: 0 };
  }
  if (side.length === columns.length - 1 && side.every((name) => above.has(folded(name))))
    return { rowNames: side, columnNames: header.slice(1), top, left: 1 };
  if (side.length !== columns.length || (isHeadless && !countsUp(header))) return undefined;
  return { rowNames: header, columnNames: header, top, left: 0 };
}

/** The names that head a row and no column, or a column and no row. */
function strayNames({ columns, rows }: Table): string[] {
  const [side, above] = [rows.map(([name = '']) => name), columns.slice(1)];
  const lacking = (names: string[], others: ReadonlySet<string>): string[] => names.filter((name) => !others.has(name));
  return [...lacking(side, new Set(above)), ...lacking(above, new Set(side))];
}

/** A short edge list can be square too, so a matrix without row names must have an empty diagonal, or only 0 and 1. */
export function looksLikeMatrix(table: Table, hasEndColumns: boolean): boolean {
  const matrix = layoutOf(table);
  // One that is nearly a matrix is refused as such.
  if (!matrix)
    return (
      !hasEndColumns &&
      2 * table.rows.length <= 3 * table.columns.length &&
      strayNames(table).length < table.columns.length - 1
    );
  if (matrix.rowNames.length < (matrix.left === 1 ? 2 : 3)) return false;
  const body = table.rows.slice(matrix.top).map((cells) => cells.slice(matrix.left));
  if (!body.every((cells) => cells.every((cell) => isNoEdge(cell) || isMark(cell) || looksNumeric(cell ?? ''))))
    return false;
  if (matrix.left === 1) return true;
  if (hasEndColumns && !table.isHeadless) return false;
  return (
    body.every((cells, i) => isNoEdge(cells[i])) ||
    body.every((cells) => cells.every((cell) => isNoEdge(cell) || Number(cell) === 1))
  );
}

export function readMatrix(table: Table, reading: Reading): FileContents {
  const { options, limits, warnings } = reading;
  const matrix = layoutOf(table);
  if (!matrix) {
    const cause = table.isHeadless
      ? 'the table is not square'
      : `these are in one only: ${quoteAll(strayNames(table))}`;
    throw unreadable(`A matrix needs the same nodes in its rows and its columns, but ${cause}.`);
  }
  const { rowNames, columnNames, top, left } = matrix;
  const columnOf = rowNames.map((name) => {
    const exact = columnNames.indexOf(name);
    return left + (exact >= 0 ? exact : columnNames.findIndex((other) => folded(other) === folded(name)));
  });
  const weight = (from: number, to: number): Cell => {
    const cell = table.rows[from + top][columnOf[to]];
    return from === to || isNoEdge(cell) ? undefined : isMark(cell) ? '1' : cell;
  };
  const nodes = [...rowNames.keys()];
  const isSame = (a: Cell, b: Cell): boolean => a === b || Number(a) === Number(b);
  const isSymmetric = nodes.every((u) => nodes.every((v) => v >= u || isSame(weight(u, v), weight(v, u))));
  const directed = !isSymmetric || options.directed === true;

  const rows: Cell[][] = [];
  const origins: number[] = [];
  for (const from of nodes) {
    for (let to = directed ? 0 : from; to < nodes.length; to++) {
      const cell = weight(from, to);
      if (cell === undefined) continue;
      checkEdgeCount(rows.push([rowNames[from], rowNames[to], cell]), limits);
      origins.push(from + top);
    }
  }
  const unneeded = warnings.findIndex(({ code }) => code === 'no-header');
  if (unneeded >= 0) warnings.splice(unneeded, 1);
  const numbered = table.isHeadless && top === 0 ? ' Its nodes are numbered from 1.' : '';
  const ways = directed ? 'lead from the row to the column' : 'are two-way, as it is symmetric';
  const detail = `The table is read as an adjacency matrix, with no edge at 0 or on the diagonal. Its edges ${ways}.${numbered}`;
  warnings.push({ code: 'read-as-matrix', detail });
  const placeOf = (row: number): string => `${table.placeOf(origins[row])} under ${quote(rows[row][1] ?? '')}`;
  return {
    format: 'matrix',
    edges: { ...table, columns: ['from', 'to', 'weight'], rows, placeOf },
    nodes: { columns: ['id'], rows: rowNames.map((name) => [name]), placeOf: (row) => table.placeOf(row + top) },
    directed,
  };
}
