/** NetworkX's edge lists, whose lines read: port yard {'weight': 2}. */
import { checkEdgeCount } from '../../model/limits.js';
import { type Cell, type FileContents, type Reading, TableBuilder } from '../text/table.js';
import { numberedLines, unreadable } from '../text/unreadable.js';
import { literalText, splitOutside } from './python.js';

export function looksLikeNetworkxEdges(text: string): boolean {
  const first = text
    .slice(0, 65_536)
    .split('\n')
    .find((line) => /^\s*[^\s#]/.test(line));
  return /^[^{"]+[\s,;|]\{(?:\}|['"])/.test(first ?? '');
}

export function readNetworkxEdges(text: string, { limits }: Reading): FileContents {
  const table = new TableBuilder(['source', 'target'], limits);
  for (const [line, number] of numberedLines(text)) {
    const content = line.trim();
    if (content.startsWith('#')) continue;
    const brace = content.indexOf('{');
    if (brace < 1 || !content.endsWith('}'))
      throw unreadable(`Line ${number} should end with the edge's data in braces. The file may have been cut off.`);
    const ends = splitOutside(content.slice(0, brace), content[brace - 1]);
    if (ends.length !== 2) {
      throw unreadable(
        `Line ${number} should start with two nodes. If names hold spaces, write the list with delimiter=";".`,
      );
    }
    const data = splitOutside(content.slice(brace + 1, -1), ',').map((entry): [string, Cell] => {
      const [name, value, ...rest] = splitOutside(entry, ':');
      if (value === undefined || rest.length > 0) throw unreadable(`The data at line ${number} is not a dictionary.`);
      return [literalText(name), (value !== 'None' && literalText(value)) || undefined];
    });
    checkEdgeCount(table.add([...data, ['source', ends[0]], ['target', ends[1]]], number), limits);
  }
  return { edges: table.table('line'), fixed: { from: 'source', to: 'target' } };
}
