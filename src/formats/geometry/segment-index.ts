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
        const a = points[at - 1];
        const b = points[at];
        const segment = tree.add(
          Math.min(a[0], b[0]),
          Math.min(a[1], b[1]),
          Math.max(a[0], b[0]),
          Math.max(a[1], b[1]),
        );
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
  inBox(a: Point, b: Point): Segment[] {
    return this.search(Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[0], b[0]), Math.max(a[1], b[1])).map(
      (found) => this.segmentAt(found),
    );
  }

  /** Whether a segment that passes the test may lie within some metres of a point. Far cheaper than `near`. */
  mayHave(point: Point, reach: number, admits: (segment: Segment) => boolean): boolean {
    const found = this.around(point, reach);
    return this.isOverworked || found.some((segment) => admits(this.segmentAt(segment)));
  }

  /** The segments within some metres of a point, the nearest first. */
  near(point: Point, reach: number, admits: (segment: Segment) => boolean = () => true): Hit[] {
    const hits: Hit[] = [];
    for (const found of this.around(point, reach)) {
      const segment = this.segmentAt(found);
      if (!admits(segment)) continue;
      const { line, at } = segment;
      const { share, metres } = this.ruler.foot(point, this.lines[line][at], this.lines[line][at + 1]);
      if (metres <= reach) hits.push({ line, at, share, metres });
    }
    this.visitsLeft -= hits.length > MOST_HITS ? Infinity : VISITS_PER_HIT * hits.length;
    return hits.sort((a, b) => a.metres - b.metres || a.line - b.line || a.at - b.at);
  }

  private around(point: Point, reach: number): number[] {
    const [sx, sy] = this.ruler.scaleAt(point);
    return this.search(point[0] - reach / sx, point[1] - reach / sy, point[0] + reach / sx, point[1] + reach / sy);
  }

  private search(west: number, south: number, east: number, north: number): number[] {
    const found = this.tree?.search(west, south, east, north) ?? [];
    this.visitsLeft -= found.length;
    return found;
  }

  private segmentAt(position: number): Segment {
    const line = this.lineOf[position];
    return { line, at: position - this.firstOf[line] };
  }
}
