/** Compares the columns that name the ends of lines with where those ends lie. */
import type { Cell } from '../text/table.js';
import type { Point } from './crs.js';
import type { Layer } from './layers.js';
import type { Ruler } from './ruler.js';
import { samePlace } from './same-places.js';

/** Lines may stop short of their node by this many metres, or by this share of their length. */
const SLACK_METRES = 20;
const SLACK_SHARE = 0.25;

export interface NamedEnds {
  /** By row: the line from the node in the first column to the node in the second. */
  readonly lines: (readonly Point[])[];
  /** Ends whose name lies elsewhere too. */
  readonly scattered: { name: string; row: number }[];
  /** Whether the names are something else, such as cross streets or house numbers. */
  readonly disagree: boolean;
}

/** `known` has the positions that the file gives for nodes. */
export function compareEnds(
  { table, shapes }: Layer,
  [from, to]: readonly number[],
  ruler: Ruler,
  known: ReadonlyMap<Cell, Point>,
): NamedEnds {
  const names = table.rows.map((row) => [row[from], row[to]]);
  const drawn = shapes.map((parts) => (parts.length === 1 ? parts[0] : parts.flat()));
  const lines = turnedToFit(drawn, names, ruler, known);
  const positions = new Map<string, Point>();
  const scattered: NamedEnds['scattered'] = [];
  let repeats = 0;
  eachEnd(lines, names, (name, position, row) => {
    const earlier = positions.get(name);
    if (!earlier) return void positions.set(name, position);
    repeats++;
    const gap = samePlace(earlier, position) ? 0 : ruler.metres(earlier, position);
    if (gap > SLACK_METRES && gap > SLACK_SHARE * ruler.length(lines[row])) scattered.push({ name, row });
  });

  const places = new Set<string>();
  for (const [x, y] of positions.values()) places.add(`${x},${y}`);
  const stacked = positions.size - places.size;
  const isScattered = 3 * scattered.length > repeats && sharesVertices(lines);
  return { lines, scattered, disagree: isScattered || (stacked > 1 && stacked > repeats) };
}

function eachEnd(
  lines: readonly (readonly Point[])[],
  names: readonly Cell[][],
  visit: (name: string, position: Point, row: number, opposite: Point) => void,
): void {
  lines.forEach((line, row) => {
    if (line.length === 0) return;
    const [[from, to], start, end] = [names[row], line[0], line[line.length - 1]];
    if (from !== undefined) visit(from, start, row, end);
    if (to !== undefined) visit(to, end, row, start);
  });
}

/** Lines are often drawn against their columns. A node is at the end of its first line that its other lines come to. */
function turnedToFit(
  lines: readonly Point[][],
  names: readonly Cell[][],
  ruler: Ruler,
  known: ReadonlyMap<Cell, Point>,
): Point[][] {
  const votes = new Map<string, { drawn: Point; other: Point; lead: number }>();
  eachEnd(lines, names, (name, position, _row, opposite) => {
    const vote = votes.get(name);
    if (!vote) return void votes.set(name, { drawn: position, other: opposite, lead: 0 });
    const touches = (end: Point): number => Number(samePlace(end, position) || samePlace(end, opposite));
    vote.lead += touches(vote.drawn) - touches(vote.other);
  });
  function gap(name: Cell, end: Point): number {
    const vote = votes.get(name as string);
    const position =
      (name === undefined ? undefined : known.get(name)) ??
      (vote?.lead ? (vote.lead > 0 ? vote.drawn : vote.other) : undefined);
    return position && !samePlace(position, end) ? ruler.metres(position, end) : 0;
  }
  return lines.map((line, row) => {
    if (line.length === 0) return line;
    const [[from, to], start, end] = [names[row], line[0], line[line.length - 1]];
    const asDrawn = gap(from, start) + gap(to, end);
    return asDrawn > 0 && 2 * (gap(from, end) + gap(to, start)) < asDrawn ? line.toReversed() : line;
  });
}

/** Without a shared vertex, the geometry has nothing better to offer than the columns. */
function sharesVertices(lines: readonly (readonly Point[])[]): boolean {
  const seen = new Set<string>();
  return lines.some((line) => line.some(([x, y]) => seen.size === seen.add(`${x},${y}`).size));
}
