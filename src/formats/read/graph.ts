/** What the formats that list nodes and edges have in common. */
import { quote } from '../../model/wording.js';
import type { FileContents, Table } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';

/** The edges start with the columns of their two ends, and the nodes with their id. */
export function graphContents(edges: Table, nodes: Table, directed: boolean | undefined): FileContents {
  const [from, to] = edges.columns;
  return { edges, nodes, directed, isUnordered: directed === false, fixed: { from, to } };
}

/** For the column `direction`, from the arrowheads of a drawing. */
export function arrowDirection(atSource: boolean, atTarget: boolean): string {
  return atSource === atTarget ? 'both' : atTarget ? 'forward' : 'backward';
}

export function checkEndsAreListed(contents: FileContents): FileContents {
  const { edges, nodes } = contents;
  const listed = new Set(nodes?.rows.map(([id]) => id));
  edges.rows.forEach(([from, to], row) => {
    const unknown = listed.has(from) ? (listed.has(to) ? undefined : to) : from;
    if (unknown !== undefined)
      throw unreadable(`At ${edges.placeOf(row)}, an edge ends at ${quote(unknown)}, which is not among the nodes.`);
  });
  return contents;
}
