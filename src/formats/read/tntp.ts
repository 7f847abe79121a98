/** The TNTP format of the Transportation Networks collection: <METADATA> lines, "~" comments, one link a line. */
import { checkEdgeCount } from '../../model/limits.js';
import { count, quote } from '../../model/wording.js';
import { ROWS_SEARCHED } from '../text/layout.js';
import { looksNumeric } from '../text/numbers.js';
import {
  type Cell,
  checkCellCount,
  checkColumnCount,
  type FileContents,
  type Reading,
  tableOfLines,
} from '../text/table.js';
import { numberedLines, unreadable } from '../text/unreadable.js';

/** The format fixes the meaning of the first five columns, whatever the header calls them. */
const STANDARD_COLUMNS = [
  'init_node',
  'term_node',
  'capacity',
  'length',
  'free_flow_time',
  'b',
  'power',
  'speed',
  'toll',
  'link_type',
];
const FIXED_COLUMNS = 5;

export function looksLikeTntp(text: string): boolean {
  return /^[\s"]*<(?:NUMBER OF|FIRST THRU|END OF METADATA)/im.test(text.slice(0, 4096));
}

export function readTntp(text: string, { limits, warnings }: Reading): FileContents {
  const metadata = new Map<string, string>();
  const rows: Cell[][] = [];
  const lines: number[] = [];
  let header: Cell[] = [];
  for (const [line, number] of numberedLines(text)) {
    const content = line.trim();
    const tag = /^<([^<>]+)>(.*)/.exec(content);
    if (tag) checkColumnCount(metadata.set(tag[1].trim().toUpperCase(), tag[2].trim()).size);
    else if (content.startsWith('~')) {
      const names = rows.length === 0 && /cap/i.test(content) ? splitRow(content.slice(1).trim(), 0) : [];
      if (names.length >= FIXED_COLUMNS) header = names;
    } else if (/[^\s;]/.test(content)) {
      const cells = splitRow(line, rows[0]?.length ?? header.length);
      if (metadata.size === 0 && rows.length === 0 && !looksNumeric(cells[0] ?? '')) {
        if (number > ROWS_SEARCHED) throw unreadable('The file does not start with the metadata of TNTP.');
        warnings.push({ code: 'lines-skipped', detail: `Line ${number}, above the metadata, was skipped.` });
        continue;
      }
      checkRow(cells, number, rows[0]?.length);
      checkEdgeCount(rows.push(cells), limits);
      checkColumnCount(cells.length);
      checkCellCount(rows.length * cells.length, limits);
      lines.push(number);
    }
  }

  const stated = wholeNumber(metadata, 'NUMBER OF LINKS') ?? rows.length;
  const mismatch = `<NUMBER OF LINKS> is ${stated}, but the file has ${count(rows.length, 'link')}`;
  if (rows.length < stated) throw unreadable(`${mismatch}. It may have been cut off; if not, correct the number.`);
  if (rows.length > stated) warnings.push({ code: 'count-differs', detail: `${mismatch}. All were read.` });

  const width = rows[0]?.length ?? 0;
  const names = header.length === width ? header : STANDARD_COLUMNS;
  const columns = Array.from({ length: width }, (_, column) => names[column] ?? `column ${column + 1}`);
  const firstThrough = wholeNumber(metadata, 'FIRST THRU NODE') ?? 1;
  return {
    edges: tableOfLines(columns, rows, lines),
    directed: true,
    fixed: { from: columns[0], to: columns[1], capacity: columns[2], cost: columns[4] },
    isThrough: firstThrough > 1 ? (node) => Number(node) >= firstThrough : undefined,
  };
}

function checkRow(cells: Cell[], line: number, width: number | undefined): void {
  const badEnd = cells.slice(0, 2).find((cell) => !/^\d+$/.test(cell ?? ''));
  if (badEnd !== undefined)
    throw unreadable(`Line ${line} should start with two node numbers, but has ${quote(badEnd)}.`);
  if (cells.length >= FIXED_COLUMNS && cells.length === (width ?? cells.length)) return;
  const expected = width === undefined ? `at least ${FIXED_COLUMNS} are needed` : `the first link has ${width}`;
  throw unreadable(
    `Line ${line} has ${count(cells.length, 'field')}, but ${expected}. The file may have been cut off.`,
  );
}

/** Splits at tabs where that gives the expected width, since only tabs show an empty cell; otherwise at any space. */
function splitRow(line: string, width: number): Cell[] {
  const content = line.trim();
  const body = content.endsWith(';') ? content.slice(0, -1) : content;
  const words = body.trim().split(/\s+/);
  if (words.length === width || !body.includes('\t')) return words;
  const cells = body.split('\t').map((cell) => cell.trim() || undefined);
  while (cells.length > width && cells.at(-1) === undefined) cells.pop();
  if (cells.length === width) return cells;
  // Names in a header may hold spaces.
  return words.every(looksNumeric) ? words : cells.filter(Boolean);
}

function wholeNumber(metadata: Map<string, string>, tag: string): number | undefined {
  const text = metadata.get(tag);
  if (text === undefined) return undefined;
  if (/^-?\d+$/.test(text)) return Number(text);
  throw unreadable(`<${tag}> should be a whole number, but is ${quote(text)}.`);
}
