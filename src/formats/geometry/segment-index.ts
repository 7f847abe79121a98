/** The straight pieces of many lines, in a packed R-tree. */
import Flatbush from 'flatbush';
import type { Point } from './crs.js';
import type { Foot, Ruler } from './ruler.js';

/** Searches of a real map meet a few segments each. Lines that are heaped up would make them quadratic. */
const VISITS_PER_SEGMENT = 50;
/** What is found is then sorted and examined, at the cost of this many visits. */
const VISITS_PER_HIT = 10;
const MOST_HITS = 20_000;
const FREE_VISITS = 5e6;

export interface Segment {
  readonly line: number;
  /** It runs from this point of the line to the next. */
  readonly at: number;
}

export type Hit = Segment & Foot;

export class SegmentIndex {
  private readonly tree?: Flatbush;
  private readonly lineOf: Int32Array;
  private readonly firstOf: Int32Array;
  private visitsLeft: number;

  constructor(
    readonly lines: readonly (readonly Point[])[],
    private readonly ruler: Ruler,
  ) {
    const total = lines.reduce((sum, line) => sum + Math.max(0, line.length - 1), 0);
    this.lineOf = new Int32Array(total);
    this.firstOf = new Int32Array(lines.length);
    this.visitsLeft = FREE_VISITS + VISITS_PER_SEGMENT * total;
    if (total === 0) return;
    const tree = new Flatbush(total);
    lines.forEach((points, line) => {
      for (let at = 1; at < points.length; at++) {
        const [a, b] = [points[at - 1], points[at]];
        const segment = tree.add(...boxOf(a, b));
        this.lineOf[segment] = line;
        if (at === 1) this.firstOf[line] = segment;
      }
    });
    tree.finish();
    this.tree = tree;
  }

  /** Whether the searches so far have cost far more than a real map's would. */
  get isOverworked(): boolean {
    return this.visitsLeft < 0;
  }

  /** The segments whose boxes meet the box with these corners. */
  inBox(corner: Point, opposite: Point): Segment[] {
    const found = this.tree?.search(...boxOf(corner, opposite)) ?? [];
    this.visitsLeft -= found.length;
    return found.map((segment) => ({ line: this.lineOf[segment], at: segment - this.firstOf[this.lineOf[segment]] }));
  }

  /** The segments within some metres of a point, the nearest first. */
  near(point: Point, reach: number, admits: (segment: Segment) => boolean = () => true): Hit[] {
    const [sx, sy] = this.ruler.scaleAt(point);
    const [x, y] = point;
    const hits: Hit[] = [];
    for (const segment of this.inBox([x - reach / sx, y - reach / sy], [x + reach / sx, y + reach / sy])) {
      if (!admits(segment)) continue;
      const { line, at } = segment;
      const { share, metres } = this.ruler.foot(point, this.lines[line][at], this.lines[line][at + 1]);
      if (metres <= reach) hits.push({ line, at, share, metres });
    }
    this.visitsLeft -= hits.length > MOST_HITS ? Infinity : VISITS_PER_HIT * hits.length;
    return hits.sort((a, b) => a.metres - b.metres || a.line - b.line || a.at - b.at);
  }
}

function boxOf(a: Point, b: Point): [number, number, number, number] {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1])];
}
