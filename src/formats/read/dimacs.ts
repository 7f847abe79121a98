/** The DIMACS formats for maximum flow (max), minimum-cost flow (min), shortest paths (sp) and coordinates. */
import { checkEdgeCount, checkNodeCount } from '../../model/limits.js';
import { count, quote } from '../../model/wording.js';
import { type Cell, type FileContents, type Reading, type Table, tableOfLines } from '../text/table.js';
import { numberedLines, unreadable } from '../text/unreadable.js';

const ARC_COLUMNS = new Map([
  ['max', ['from', 'to', 'capacity']],
  ['min', ['from', 'to', 'lower', 'capacity', 'cost']],
  ['sp', ['from', 'to', 'cost']],
]);

/** More than any statement has. */
const MOST_FIELDS = 10;

export function looksLikeDimacs(text: string): boolean {
  return /^[ \t]*p[ \t]+[a-z]+(?:[ \t]+[a-z]+)*[ \t]+\d+/im.test(text.slice(0, 65_536));
}

function* statements(text: string): Generator<[letter: string, fields: string[], line: number]> {
  for (const [content, line] of numberedLines(text)) {
    if (/^\s*c/i.test(content)) continue;
    const [word, ...fields] = content.trim().split(/\s+/, MOST_FIELDS);
    yield [word.toLowerCase(), fields, line];
  }
}

export function readDimacs(text: string, { limits, warnings }: Reading): FileContents {
  const rows: Cell[][] = [];
  const lines: number[] = [];
  const terminals = { sources: [] as string[], sinks: [] as string[] };
  let problem: { columns: string[]; nodes: number; arcs: number } | undefined;
  function node(field: string | undefined, line: number): string {
    if (/^\d+$/.test(field ?? '') && Number(field) <= (problem?.nodes ?? 0)) return String(Number(field));
    throw unreadable(`At line ${line}, ${quote(field ?? '')} is not a node number up to ${problem?.nodes}.`);
  }

  for (const [letter, fields, line] of statements(text)) {
    if (letter === 'p' && !problem) {
      const columns = ARC_COLUMNS.get(fields[0]?.toLowerCase());
      if (!columns || !/^\d+ \d+$/.test(fields.slice(1).join(' '))) {
        throw unreadable(`Line ${line} should read "p max", "p min" or "p sp", then the numbers of nodes and arcs.`);
      }
      problem = { columns, nodes: Number(fields[1]), arcs: Number(fields[2]) };
      checkEdgeCount(problem.arcs, limits);
    } else if (letter === 'n' && problem && fields.length === 2) {
      const role = fields[1].toLowerCase();
      if (role === 's' || Number(role) > 0) terminals.sources.push(node(fields[0], line));
      else if (role === 't' || Number(role) < 0) terminals.sinks.push(node(fields[0], line));
      checkNodeCount(terminals.sources.length + terminals.sinks.length, limits);
    } else if (letter === 'a' && fields.length === problem?.columns.length) {
      checkEdgeCount(rows.push([node(fields[0], line), node(fields[1], line), ...fields.slice(2)]), limits);
      lines.push(line);
    } else {
      const expected = problem
        ? `"a ${problem.columns.join(' ')}", a node ("n") or a comment ("c")`
        : 'a comment ("c") or the problem line ("p")';
      throw unreadable(`Line ${line} should be ${expected}. The file may have been cut off.`);
    }
  }
  if (!problem) throw unreadable('The file has no problem line, such as "p max 9 14".');
  const mismatch = `The problem line states ${count(problem.arcs, 'arc')}, but the file has ${rows.length}`;
  if (rows.length < problem.arcs)
    throw unreadable(`${mismatch}. It may have been cut off; if not, correct the number.`);
  if (rows.length > problem.arcs) warnings.push({ code: 'count-differs', detail: `${mismatch}. All were read.` });
  if (problem.columns.includes('lower') && terminals.sources.length > 0) {
    warnings.push({
      code: 'supplies-unused',
      detail: 'Nodes with a supply or a demand are reported as sources and sinks; the amounts are not used.',
    });
  }
  return {
    edges: tableOfLines(problem.columns, rows, lines),
    directed: true,
    terminals: terminals.sources.length > 0 ? terminals : undefined,
  };
}

export function readDimacsCoordinates(text: string, { limits }: Reading): Table {
  const rows: Cell[][] = [];
  const lines: number[] = [];
  for (const [letter, fields, line] of statements(text)) {
    if (letter === 'p') continue;
    if (letter !== 'v' || fields.length !== 3) throw unreadable(`Line ${line} should be "v id x y".`);
    checkNodeCount(rows.push(fields), limits);
    lines.push(line);
  }
  return tableOfLines(['id', 'x', 'y'], rows, lines);
}
