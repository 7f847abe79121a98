/** A table of edges or an adjacency matrix, from a CSV file or a workbook. */
import { checkEdgeCount } from '../../model/limits.js';
import type { InputFile } from '../text/input-file.js';
import { namesColumns, type TableShape } from '../text/layout.js';
import { looksNumeric } from '../text/numbers.js';
import { readNamedSheet } from '../text/sheets.js';
import { type Cell, type FileContents, plainName, type Reading, type Table } from '../text/table.js';
import { EDGE_COLUMNS } from './columns.js';
import { GEOMETRY_COLUMNS } from './geometry-column.js';
import { looksLikeMatrix, readMatrix } from './matrix.js';
import { looksLikeNetworkxEdges, readNetworkxEdges } from './networkx-edges.js';
import { nodeShape } from './node-details.js';

const NODE_SHEETS = ['nodes', 'vertices', 'junctions'];

export function readEdgeList(file: InputFile, reading: Reading): FileContents {
  const { options, limits } = reading;
  if (!file.zip && looksLikeNetworkxEdges(file.text)) return readNetworkxEdges(file.text, reading);
  const shape: TableShape = {
    needed: (['from', 'to'] as const).map((end) =>
      options[end] ? [plainName(options[end])] : [...EDGE_COLUMNS[end], ...GEOMETRY_COLUMNS],
    ),
    unnamed: ['from', 'to'],
    otherSheets: NODE_SHEETS,
    hasHeader: options.header,
    isData: options.from || options.to ? undefined : isEdge,
    checkRowCount: (rows) => checkEdgeCount(rows, limits),
  };
  const table = file.table(shape);
  const isMatrix = options.format
    ? options.format === 'matrix'
    : !options.from && looksLikeMatrix(table, namesColumns(table.columns, shape));
  if (isMatrix) return readMatrix(table, reading);
  const nodes = file.workbook && readNamedSheet(file.workbook, NODE_SHEETS, nodeShape(reading), reading);
  return { edges: table, nodes, fixed: isWeightedList(table) ? { cost: table.columns[2] } : undefined };
}

/** A first row of two names is an edge, not a header, if they come again below or only a weight follows them. */
function isEdge([from, to, ...rest]: readonly Cell[], below: readonly (readonly Cell[])[]): boolean {
  if (from === undefined || to === undefined || looksNumeric(from) || looksNumeric(to)) return false;
  if (rest.length === 1 && looksNumeric(rest[0] ?? '')) return true;
  return below.some(
    ([u, v]) => v !== undefined && !looksNumeric(v) && [u, v].some((end) => end === from || end === to),
  );
}

/** As NetworkX writes them: two ends and a weight, parted by spaces. */
function isWeightedList({ isHeadless, delimiter, columns, rows }: Table): boolean {
  return !!isHeadless && !delimiter && columns.length === 3 && rows.every(([, , weight]) => Number(weight) >= 0);
}
