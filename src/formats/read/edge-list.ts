/** A table of edges, from a CSV file or a workbook. */
import { checkEdgeCount } from '../../model/limits.js';
import type { InputFile } from '../text/input-file.js';
import { type FileContents, plainName, type Reading } from '../text/table.js';
import { EDGE_COLUMNS } from './columns.js';

export function readEdgeList(file: InputFile, reading: Reading): FileContents {
  const { options, limits } = reading;
  const needed = (['from', 'to'] as const).map((end) => (options[end] ? [plainName(options[end])] : EDGE_COLUMNS[end]));
  const table = file.table({
    needed,
    unnamed: ['from', 'to'],
    hasHeader: options.header,
    checkRowCount: (rows) => checkEdgeCount(rows, limits),
  });
  return { edges: table };
}
