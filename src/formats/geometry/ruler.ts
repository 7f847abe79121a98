/** Distances in metres, whatever the coordinates are. The earth is a sphere here, which is right to 0.6%. */
import { type CoordinateSystem, EQUATOR_RADIUS, type Point } from './crs.js';

const MEAN_RADIUS = 6_371_009;
const RADIANS = Math.PI / 180;

export interface Foot {
  /** 0 at the segment's start, 1 at its end. */
  readonly share: number;
  readonly metres: number;
}

export class Ruler {
  constructor(readonly system: CoordinateSystem) {}

  /** The metres in one unit of x and of y, near a point. */
  scaleAt([, y]: Point): [x: number, y: number] {
    const { degrees, mercator, metresPerUnit } = this.system;
    if (degrees) return [MEAN_RADIUS * RADIANS * Math.abs(Math.cos(y * RADIANS)), MEAN_RADIUS * RADIANS];
    const scale = mercator ? metresPerUnit / Math.cosh((y * metresPerUnit) / EQUATOR_RADIUS) : metresPerUnit;
    return [scale, scale];
  }

  metres(a: Point, b: Point): number {
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    if (!this.system.degrees) return Math.hypot(dx, dy) * this.scaleAt([a[0], a[1] + dy / 2])[0];
    const across = Math.cos(a[1] * RADIANS) * Math.cos(b[1] * RADIANS) * Math.sin((dx * RADIANS) / 2) ** 2;
    const haversine = Math.sin((dy * RADIANS) / 2) ** 2 + across;
    return 2 * MEAN_RADIUS * Math.asin(Math.sqrt(Math.max(0, Math.min(1, haversine))));
  }

  length(line: readonly Point[]): number {
    let metres = 0;
    for (let i = 1; i < line.length; i++) metres += this.metres(line[i - 1], line[i]);
    return metres;
  }

  /** The point of a segment that is nearest to `point`. */
  foot(point: Point, start: Point, end: Point): Foot {
    const [sx, sy] = this.scaleAt(point);
    const [x, y] = [(point[0] - start[0]) * sx, (point[1] - start[1]) * sy];
    const [dx, dy] = [(end[0] - start[0]) * sx, (end[1] - start[1]) * sy];
    const share = Math.max(0, Math.min(1, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
    return { share, metres: Math.hypot(x - share * dx, y - share * dy) };
  }

  /** The point halfway along a line. */
  middle(line: readonly Point[]): Point {
    let left = this.length(line) / 2;
    for (let i = 1; i < line.length; i++) {
      const step = this.metres(line[i - 1], line[i]);
      if (step > left) return between(line[i - 1], line[i], left / step);
      left -= step;
    }
    return line[0];
  }
}

export function between(start: Point, end: Point, share: number): Point {
  return [start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])];
}
