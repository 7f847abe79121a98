/**
 * Cuts lines into the pieces between their junctions. A junction is a vertex that lines share, a line end that lies
 * within reach of another line, or a marked point. What an end joins is decided on the lines as they were drawn, so the
 * order of the features does not matter. One search of an R-tree for each end: O(n log n).
 */
import { NONE } from '../../core/graph/digraph.js';
import { DisjointSets } from '../../core/graph/disjoint-sets.js';
import { limitExceeded } from '../../model/errors.js';
import type { Point } from './crs.js';
import type { Ruler } from './ruler.js';
import { type Hit, type Segment, SegmentIndex } from './segment-index.js';
import { areApart, type Vertices } from './vertices.js';

/** Metres. No drawing means a gap this small, so it is also closed at ends that are not loose. */
export const DEFAULT_SNAP = 0.1;
/** A line that an end already leads to within this many times its reach is no new neighbour. */
const DETOUR = 3;
const PARALLEL_SINE = 0.01;
const MOST_ARMS = 8;

export interface Piece {
  readonly from: number;
  readonly to: number;
  readonly bends: Point[];
}

/** A site is the first vertex at a place, or a marked point; those are numbered after the vertices. */
export class Junctions {
  /** The line ends that were joined across a gap or to the middle of a segment. */
  readonly snapped: { position: Point; metres: number }[] = [];
  private readonly sets: DisjointSets;
  private readonly isJunction: Uint8Array;
  /** By the vertex at which a segment starts. */
  private readonly cuts = new Map<number, { share: number; site: number }[]>();
  private readonly positions: Point[];
  private readonly tiny: number;
  private searched?: SegmentIndex;

  constructor(
    private readonly vertices: Vertices,
    private readonly marks: readonly Point[],
    private readonly ruler: Ruler,
    private readonly snap: number,
  ) {
    const { site, points } = vertices;
    this.positions = points.concat(marks);
    this.sets = new DisjointSets(this.positions.length);
    this.isJunction = new Uint8Array(this.positions.length);
    this.tiny = Math.min(snap, DEFAULT_SNAP);
    for (let vertex = 0; vertex < points.length; vertex++) {
      const isFirstEnd = vertices.isEnd(vertex) && site[vertex] === vertex;
      if (isFirstEnd || site[vertex] !== vertex) this.isJunction[site[vertex]] = 1;
      if (isFirstEnd && snap > 0) this.snapEnd(vertex);
    }
  }

  /** Makes a junction of a marked point and returns its site, or NONE if no line is within reach. */
  place(mark: number, reach: number): number {
    const { height, layer, points } = this.vertices;
    const hits = this.near(this.marks[mark], reach);
    const lowness = (hit: Hit): number => Math.abs(layer[hit.line]) + Math.abs(height[this.startOf(hit)] || 0);
    const nearest = hits.filter(({ metres }) => metres <= hits[0].metres).sort((a, b) => lowness(a) - lowness(b));
    if (nearest.length === 0) return NONE;
    const site = points.length + mark;
    // A street may be drawn once each way.
    for (const hit of nearest) if (hit === nearest[0] || this.areTwins(hit, nearest[0])) this.attach(site, hit, reach);
    return site;
  }

  /** Ends the placing. Cuts that all but coincide become one, and a junction stays where its lines were not loose. */
  settle(): void {
    this.searched = undefined;
    const { points, isLoose, site } = this.vertices;
    for (const [start, cuts] of this.cuts) {
      const metres = this.ruler.metres(points[start], points[start + 1]);
      cuts.sort((a, b) => a.share - b.share);
      for (let i = 1; i < cuts.length; i++)
        if ((cuts[i].share - cuts[i - 1].share) * metres <= this.tiny) this.sets.join(cuts[i].site, cuts[i - 1].site);
    }
    for (let vertex = points.length - 1; vertex >= 0; vertex--)
      if (site[vertex] === vertex && !isLoose[vertex]) this.positions[this.nodeOf(vertex)] = points[vertex];
  }

  get siteCount(): number {
    return this.positions.length;
  }

  nodeOf(site: number): number {
    return this.sets.find(site);
  }

  positionOf(node: number): Point {
    return this.positions[node];
  }

  piecesOf(line: number): Piece[] {
    const { first, lines, points, site } = this.vertices;
    const pieces: Piece[] = [];
    let from = this.nodeOf(site[first[line]]);
    let firstBend = first[line] + 1;
    const endAt = (end: number, vertex: number): void => {
      const piece = { from, to: this.nodeOf(end), bends: points.slice(firstBend, vertex) };
      if (from !== piece.to || this.metresOf(piece) > DETOUR * this.tiny) pieces.push(piece);
      from = piece.to;
      firstBend = vertex;
    };
    for (let vertex = firstBend; vertex < first[line] + lines[line].length; vertex++) {
      const cuts = this.cuts.get(vertex - 1);
      if (cuts) for (const cut of cuts) endAt(cut.site, vertex);
      if (!this.isJunction[site[vertex]]) continue;
      endAt(site[vertex], vertex);
      firstBend++;
    }
    return pieces.length > 0 ? pieces : [{ from, to: from, bends: [] }];
  }

  metresOf({ from, to, bends }: Piece): number {
    return this.ruler.length([this.positions[from], ...bends, this.positions[to]]);
  }

  private get index(): SegmentIndex {
    this.searched ??= new SegmentIndex(this.vertices.lines, this.ruler);
    return this.searched;
  }

  private near(point: Point, reach: number): Hit[] {
    const hits = this.index.near(point, reach);
    if (!this.index.isOverworked) return hits;
    throw limitExceeded('Too many lines lie on top of each other to join them. Lower "snap", or set it to 0.', '/snap');
  }

  private startOf({ line, at }: Segment): number {
    return this.vertices.first[line] + at;
  }

  private sitesOf(hit: Hit): [number, number] {
    return [this.vertices.site[this.startOf(hit)], this.vertices.site[this.startOf(hit) + 1]];
  }

  private angleOf(hit: Hit): number {
    const [start, end] = this.sitesOf(hit).map((site) => this.vertices.points[site]);
    return Math.atan2(end[1] - start[1], end[0] - start[0]);
  }

  private areTwins(hit: Hit, other: Hit): boolean {
    return this.sitesOf(hit).every((site) => this.sitesOf(other).includes(site));
  }

  private snapEnd(end: number): void {
    const { points, isLoose, site } = this.vertices;
    const reach = isLoose[end] ? this.snap : this.tiny;
    const isOwn = (segment: Segment): boolean =>
      site[this.startOf(segment)] === end || site[this.startOf(segment) + 1] === end;
    if (!this.index.mayHave(points[end], reach, (segment) => !isOwn(segment))) return;
    const around = this.near(points[end], DETOUR * reach);
    const own = around.filter(isOwn);
    if (own.length === around.length) return;
    // A line that overlaps others, such as an express route, passes their junctions without stopping.
    const passes = (hit: Hit): boolean =>
      !isLoose[end] &&
      this.siteNear(points[end], hit, reach) === NONE &&
      own.slice(0, MOST_ARMS).some((arm) => Math.abs(Math.sin(this.angleOf(arm) - this.angleOf(hit))) < PARALLEL_SINE);
    const hits = this.strangers(end, around, DETOUR * reach).filter(
      (hit) => hit.metres <= reach && this.meets(end, hit, reach) && !passes(hit),
    );
    if (hits.length === 0) return;
    const isLooseEnd = (hit: Hit): boolean => isLoose[this.siteNear(points[end], hit, reach)] === 1;
    // Ends that gather at one crossing all join, though each has a nearest.
    const gathers = isLooseEnd(hits[0]);
    const joined = new Set<number>();
    for (const hit of hits) {
      if (joined.has(hit.line) || (hit.metres > hits[0].metres + this.tiny && !(gathers && isLooseEnd(hit)))) continue;
      joined.add(hit.line);
      this.attach(end, hit, reach);
    }
    this.snapped.push({ position: points[end], metres: hits[0].metres });
  }

  /** Of the segments within a radius of an end, those that cannot be reached from it inside that radius. */
  private strangers(end: number, hits: readonly Hit[], radius: number): Hit[] {
    const { points } = this.vertices;
    const onward = new Map<number, number[]>();
    for (const [a, b] of hits.map((hit) => this.sitesOf(hit))) {
      for (const site of [a, b]) if (!onward.has(site)) onward.set(site, []);
      onward.get(a)?.push(b);
      onward.get(b)?.push(a);
    }
    const reached = new Set([end]);
    for (const site of reached)
      for (const next of onward.get(site) ?? [])
        if (this.ruler.metres(points[end], points[next]) <= radius) reached.add(next);
    return hits.filter((hit) => !this.sitesOf(hit).some((site) => reached.has(site)));
  }

  /** Across layers, a loose end joins another end or comes down to the ground, but does not climb onto a bridge. */
  private meets(end: number, hit: Hit, reach: number): boolean {
    const { height, layer, lineOf, isLoose, points } = this.vertices;
    const start = this.startOf(hit);
    if (areApart(height[end], height[start] + hit.share * (height[start + 1] - height[start]))) return false;
    if (layer[lineOf[end]] === layer[hit.line]) return true;
    const site = this.siteNear(points[end], hit, reach);
    return isLoose[end] === 1 && (layer[hit.line] === 0 || isLoose[site] === 1);
  }

  /** The nearer end of a segment, if it is within reach. */
  private siteNear(point: Point, hit: Hit, reach: number): number {
    const site = this.sitesOf(hit)[Math.round(hit.share)];
    return this.ruler.metres(point, this.vertices.points[site]) <= reach ? site : NONE;
  }

  private attach(site: number, hit: Hit, reach: number): void {
    const vertex = this.siteNear(this.positions[site], hit, reach);
    if (vertex === NONE) {
      const cuts = this.cuts.get(this.startOf(hit)) ?? [];
      cuts.push({ share: hit.share, site });
      this.cuts.set(this.startOf(hit), cuts);
    } else {
      this.sets.join(site, vertex);
      this.isJunction[vertex] = 1;
    }
  }
}
