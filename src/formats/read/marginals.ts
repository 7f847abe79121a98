/** Marginals from a table: an id and a chance in each row, as a decimal, a fraction or a percentage. */
import { fractionValue } from '../../games/decomposition/marginals.js';
import type { Warning } from '../../model/schema.js';
import { quote } from '../../model/wording.js';
import { Fields } from '../text/fields.js';
import { readTableFile } from '../text/input-file.js';
import { looksNumeric, readNumbers } from '../text/numbers.js';
import type { Reading } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';

const COLUMNS = {
  id: ['id', 'element', 'candidate', 'edge', 'site', 'name'],
  marginal: ['marginal', 'marginals', 'probability', 'chance', 'share'],
};
const PERCENT = /\s*%$/;

export interface ImportedMarginals {
  marginals: Record<string, number>;
  warnings: Warning[];
}

export function readMarginalsFile(bytes: Uint8Array, reading: Reading): ImportedMarginals {
  const shape = { needed: Object.values(COLUMNS), unnamed: ['id', 'marginal'], checkRowCount() {} };
  const isChance = (text = ''): boolean => looksNumeric(text.replace(PERCENT, '')) || fractionValue(text) >= 0;
  // A first row such as "Ann,1/3" would pass for a header.
  const hasHeader = !isChance(
    readTableFile(bytes, { ...shape, hasHeader: true }, { ...reading, warnings: [] }).columns[1],
  );
  const table = readTableFile(bytes, { ...shape, hasHeader }, reading);
  const fields = new Fields(table, COLUMNS, {}, reading, []);
  for (const [field, names] of Object.entries(COLUMNS) as [keyof typeof COLUMNS, string[]][])
    if (!fields.has(field)) throw unreadable(`No column holds the ${field}s. Name it one of: ${names.join(', ')}.`);
  fields.warnOfUnusedColumns('marginal');

  const column = table.columns.indexOf(fields.mapping.marginal as string);
  const written = table.rows.map((_, row) => fields.required('marginal', row, 'marginal'));
  const decimals = table.rows.map((cells, row) =>
    Object.assign([...cells], {
      [column]: fractionValue(written[row]) >= 0 ? undefined : written[row].replace(PERCENT, ''),
    }),
  );
  const numbers = readNumbers({ ...table, rows: decimals }, column, [], reading);
  const marginals = new Map<string, number>();
  written.forEach((text, row) => {
    const id = fields.required('id', row, 'id');
    const value = fractionValue(text) >= 0 ? fractionValue(text) : numbers[row] / (PERCENT.test(text) ? 100 : 1);
    if (!(value >= 0 && value <= 1)) {
      throw unreadable(
        `At ${fields.place('marginal', row)}, ${quote(text)} is not a chance from 0 to 1. Write it like 0.25, 1/4 or 25%.`,
      );
    }
    if (marginals.has(id))
      throw unreadable(`At ${fields.place('id', row)}, ${quote(id)} is listed again; keep one row.`);
    marginals.set(id, value);
  });
  if (marginals.size === 0) throw unreadable('The table has no rows below its header.');
  return { marginals: Object.fromEntries(marginals), warnings: reading.warnings };
}
