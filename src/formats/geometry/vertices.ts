/** Finds which vertices of a layer's lines are one place: those with the same x and y, unless they pass over each other. */
import { NONE } from '../../core/graph/digraph.js';
import type { Point } from './crs.js';
import { CLEARANCE_METRES, type Levels } from './levels.js';
import type { Ruler } from './ruler.js';
import { nextAtPlace, samePlace } from './same-places.js';

/** Two line ends continue each other if their directions are more than 120° apart. */
const STRAIGHT_COSINE = -0.5;
/** With more shared vertices than this, a third coordinate that parts most of them is a measure, not a height. */
const FEW_PLACES = 10;

/** A vertex is a position in `points`, where the lines lie one after another. */
export class Vertices {
  readonly lines: Point[][] = [];
  /** By line. */
  readonly rowOf: Int32Array;
  readonly layer: Int32Array;
  readonly first: Int32Array;
  /** By vertex. */
  readonly points: Point[];
  readonly lineOf: Int32Array;
  readonly height: Float64Array;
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
    const lineCount = shapes.reduce((sum, lines) => sum + lines.length, 0);
    this.rowOf = new Int32Array(lineCount);
    this.layer = new Int32Array(lineCount);
    this.first = new Int32Array(lineCount);
    let most = 0;
    for (const lines of shapes) for (const line of lines) most += line.length;
    this.points = new Array(most);
    this.lineOf = new Int32Array(most);
    this.height = new Float64Array(most);
    let count = 0;
    shapes.forEach((lines, row) => {
      for (const line of lines) count = this.add(row, line, count);
    });
    this.points.length = count;
    this.site = new Int32Array(count);
    this.isLoose = new Uint8Array(count);
    const next = nextAtPlace(this.points);
    const shared = this.findSites(next);
    if (shared > FEW_PLACES && this.overpasses.length > 0.9 * shared) {
      this.height.fill(Number.NaN);
      this.findSites(next);
    }
  }

  isStart(vertex: number): boolean {
    return this.first[this.lineOf[vertex]] === vertex;
  }

  isEnd(vertex: number): boolean {
    return this.isStart(vertex) || vertex === this.points.length - 1 || this.isStart(vertex + 1);
  }

  /** Returns the vertex after the line's last. */
  private add(row: number, line: Point[], first: number): number {
    const heights = this.levels.heightsOf(row, line);
    let vertex = first;
    for (let i = 0; i < line.length; i++) {
      const height = heights ? heights[i] : Number.NaN;
      const repeats = i > 0 && samePlace(line[i], line[i - 1]) && !areApart(height, this.height[vertex - 1]);
      if (repeats && (i < line.length - 1 || vertex > first + 1)) continue;
      this.points[vertex] = line[i];
      this.lineOf[vertex] = this.lines.length;
      this.height[vertex++] = height;
    }
    const added = this.lines.push(vertex - first === line.length ? line : this.points.slice(first, vertex)) - 1;
    this.rowOf[added] = row;
    this.layer[added] = this.levels.layerOf(row);
    this.first[added] = first;
    return vertex;
  }

  /** Returns the number of places with more than one vertex. */
  private findSites(next: Int32Array): number {
    let shared = 0;
    this.overpasses = [];
    this.sharedCount = 0;
    this.site.fill(NONE);
    for (let first = 0; first < next.length; first++) {
      if (this.site[first] !== NONE) continue;
      if (next[first] === NONE) {
        this.site[first] = first;
        this.isLoose[first] = Number(this.isEnd(first));
        continue;
      }
      shared++;
      const here: number[] = [];
      for (let vertex = first; vertex !== NONE; vertex = next[vertex]) here.push(vertex);
      const groups = this.areLevel(here) ? [here] : this.byHeight(here).flatMap((group) => this.byLayer(group));
      if (groups.length > 1) this.overpasses.push(this.points[first]);
      for (const group of groups) this.makeSite(group);
    }
    this.overpasses.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
    return shared;
  }

  private makeSite(group: readonly number[]): void {
    const site = group.reduce((least, vertex) => Math.min(least, vertex));
    let isLoose = true;
    for (const vertex of group) {
      this.site[vertex] = site;
      if (group.length > 1 && !this.isStart(vertex)) this.sharedCount++;
      isLoose &&= this.isEnd(vertex) && samePlace(this.beside(vertex), this.beside(site));
    }
    this.isLoose[site] = Number(isLoose);
  }

  private areLevel(here: readonly number[]): boolean {
    const { height, layer, lineOf } = this;
    const one = here[0];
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

/** False if either height is not known. */
export function areApart(height: number, other: number): boolean {
  return Math.abs(height - other) > CLEARANCE_METRES;
}
