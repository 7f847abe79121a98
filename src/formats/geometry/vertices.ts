/**
 * Finds which vertices of a layer's lines are one place: those with the same x and y, unless they pass over each other.
 * One sort, so O(n log n).
 */
import type { Point } from './crs.js';
import { CLEARANCE_METRES, type Levels } from './levels.js';
import type { Ruler } from './ruler.js';

/** Two line ends continue each other if their directions are more than 120° apart. */
const STRAIGHT_COSINE = -0.5;
/** With more shared vertices than this, a third coordinate that parts most of them is a measure, not a height. */
const FEW_PLACES = 10;

/** A vertex is a position in `points`, where the lines lie one after another. */
export class Vertices {
  readonly lines: Point[][] = [];
  /** By line. */
  readonly rowOf: number[] = [];
  readonly layer: number[] = [];
  readonly first: number[] = [];
  /** By vertex. */
  readonly points: Point[] = [];
  readonly lineOf: number[] = [];
  readonly height: number[] = [];
  /** By vertex: the first vertex at its place. */
  readonly site: Int32Array;
  /** By site: 1 where one line ends and nothing goes on. A street drawn once each way counts as one line. */
  readonly isLoose: Uint8Array;
  /** The vertices past a line's start that it shares. Each ends an edge. */
  sharedCount = 0;
  /** Where lines share a vertex and do not join. */
  overpasses: Point[] = [];

  constructor(
    shapes: readonly Point[][][],
    private readonly levels: Levels,
    private readonly ruler: Ruler,
  ) {
    for (const [row, lines] of shapes.entries())
      for (const line of lines) this.add(row, line, levels.layerOf(row), levels.heightsOf(row, line));
    const { points } = this;
    this.site = new Int32Array(points.length);
    this.isLoose = new Uint8Array(points.length);
    const order = Array.from(points.keys());
    order.sort((a, b) => points[a][0] - points[b][0] || points[a][1] - points[b][1]);
    const shared = this.findSites(order);
    if (shared > FEW_PLACES && this.overpasses.length > 0.9 * shared) {
      this.height.fill(Number.NaN);
      this.findSites(order);
    }
  }

  isStart(vertex: number): boolean {
    return this.lineOf[vertex - 1] !== this.lineOf[vertex];
  }

  isEnd(vertex: number): boolean {
    return this.isStart(vertex) || this.lineOf[vertex + 1] !== this.lineOf[vertex];
  }

  private add(row: number, line: Point[], layer: number, heights: readonly number[] | undefined): void {
    const first = this.points.length;
    for (const [i, point] of line.entries()) {
      const height = heights?.[i] ?? Number.NaN;
      const repeats = i > 0 && samePlace(point, line[i - 1]) && !areApart(height, this.height.at(-1) as number);
      if (repeats && (i < line.length - 1 || this.points.length > first + 1)) continue;
      this.points.push(point);
      this.lineOf.push(this.lines.length);
      this.height.push(height);
    }
    this.lines.push(this.points.length - first === line.length ? line : this.points.slice(first));
    this.rowOf.push(row);
    this.layer.push(layer);
    this.first.push(first);
  }

  /** Returns the number of places with more than one vertex. */
  private findSites(order: readonly number[]): number {
    const { points } = this;
    let shared = 0;
    this.overpasses = [];
    this.sharedCount = 0;
    for (let start = 0, end = 1; start < order.length; start = end++) {
      while (end < order.length && samePlace(points[order[start]], points[order[end]])) end++;
      const here = order.slice(start, end);
      const groups = this.areLevel(here) ? [here] : this.byHeight(here).flatMap((group) => this.byLayer(group));
      if (here.length > 1) shared++;
      if (groups.length > 1) this.overpasses.push(points[here[0]]);
      for (const group of groups) {
        const site = group.reduce((least, vertex) => Math.min(least, vertex));
        for (const vertex of group) {
          this.site[vertex] = site;
          if (group.length > 1 && !this.isStart(vertex)) this.sharedCount++;
        }
        const leadsBack = (vertex: number): boolean =>
          this.isEnd(vertex) && samePlace(this.beside(vertex), this.beside(site));
        this.isLoose[site] = Number(group.every(leadsBack));
      }
    }
    return shared;
  }

  private areLevel(here: readonly number[]): boolean {
    const { height, layer, lineOf } = this;
    const [one] = here;
    return here.every((v) => Object.is(height[v], height[one]) && layer[lineOf[v]] === layer[lineOf[one]]);
  }

  /** A vertex of unknown height joins the lowest, or the ground if that is known. */
  private byHeight(here: readonly number[]): number[][] {
    const { height } = this;
    const unknown = here.filter((vertex) => Number.isNaN(height[vertex]));
    const known = here.filter((vertex) => !Number.isNaN(height[vertex])).sort((a, b) => height[a] - height[b]);
    const groups: number[][] = [];
    for (const [i, vertex] of known.entries()) {
      if (i === 0 || areApart(height[vertex], height[known[i - 1]])) groups.push([]);
      groups[groups.length - 1].push(vertex);
    }
    if (groups.length === 0) return [unknown];
    const { zeroIsGround } = this.levels;
    if (zeroIsGround) groups.sort((a, b) => Math.abs(height[a[0]]) - Math.abs(height[b[0]]));
    const [lowest, ...others] = groups;
    const passes =
      zeroIsGround &&
      unknown.length > 0 &&
      areApart(height[lowest[0]], 0) &&
      this.runsThrough(unknown) &&
      this.runsThrough(lowest);
    return passes ? [unknown, ...groups] : [unknown.concat(lowest), ...others];
  }

  /** Layers that run on through the place stay apart. One that stops there joins the nearest of them. */
  private byLayer(here: readonly number[]): number[][] {
    const layers = new Map<number, number[]>();
    for (const vertex of here) {
      const layer = this.layer[this.lineOf[vertex]];
      if (!layers.has(layer)) layers.set(layer, []);
      layers.get(layer)?.push(vertex);
    }
    const through = [...layers.keys()].filter((layer) => this.runsThrough(layers.get(layer) as number[]));
    if (through.length < 2) return [[...here]];
    const nearest = (layer: number): number =>
      through.reduce((best, other) => (Math.abs(other - layer) < Math.abs(best - layer) ? other : best));
    return through.map((layer) => [...layers].flatMap(([other, group]) => (nearest(other) === layer ? group : [])));
  }

  private runsThrough(group: readonly number[]): boolean {
    if (group.some((vertex) => !this.isEnd(vertex))) return true;
    const [x, y] = this.points[group[0]];
    const [sx, sy] = this.ruler.scaleAt([x, y]);
    const angles = group
      .map((vertex) => this.beside(vertex))
      .map((next) => Math.atan2((next[1] - y) * sy, (next[0] - x) * sx));
    return angles.some((angle) => Math.cos(angle - angles[0]) < STRAIGHT_COSINE);
  }

  private beside(end: number): Point {
    return this.points[this.isStart(end) ? end + 1 : end - 1];
  }
}

export function samePlace(a: Point, b: Point): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

/** False if either height is not known. */
export function areApart(height: number, other: number): boolean {
  return Math.abs(height - other) > CLEARANCE_METRES;
}
