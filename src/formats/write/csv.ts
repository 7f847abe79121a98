import { stringify } from 'csv-stringify/sync';

/** Spreadsheets need the byte-order mark to see UTF-8, and would run text that starts like a formula. */
export function toCsv(records: readonly unknown[][], isFirst = true): string {
  return stringify(records as unknown[][], {
    bom: isFirst,
    escape_formulas: true,
    quoted_match: /^'|[;\t]|^\s/,
    record_delimiter: 'windows',
    quote_record_delimiter: true,
  });
}
