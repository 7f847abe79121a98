/** Collects OpenStreetMap's nodes and ways, and cuts the ways at the nodes that they share. */
import { checkEdgeCount } from '../../../model/limits.js';
import { count } from '../../../model/wording.js';
import { canBeDegrees, type Point, systemOf, WGS84 } from '../../geometry/crs.js';
import { type PositionCounter, positionCounter, textCounter } from '../../geometry/layers.js';
import { Ruler } from '../../geometry/ruler.js';
import type { Cell, FileContents, Reading } from '../../text/table.js';
import { unreadable } from '../../text/unreadable.js';
import { pathThrough } from '../points.js';
import { COLUMN_TAGS, obstacle, onewayOf, speedOf, type Tags, type Travel } from './travel.js';

interface Way {
  /** Positions in `Streets.nodes`. */
  readonly nodes: number[];
  readonly label: Cell;
  readonly speed: number;
  readonly cells: Cell[];
}

const COLUMNS = ['from', 'to', 'id', 'way_id', 'name', 'minutes', 'metres', 'oneway', ...COLUMN_TAGS];
const MOST_OBSTACLES = 1000;

export class Streets {
  private readonly countPositions: PositionCounter;
  private readonly travel: Travel;
  private readonly ways = new Map<number, Way>();
  private readonly nodes = new Map<number, number>();
  private readonly positions: (Point | undefined)[] = [];
  private readonly obstacles = new Map<string, number>();

  constructor(private readonly reading: Reading) {
    this.travel = reading.options.travel ?? 'drive';
    this.countPositions = positionCounter(reading.limits);
  }

  /** Whether a way that was added has the node. */
  needs(id: number): boolean {
    return this.nodes.has(id);
  }

  addNode(id: number, position: Point): void {
    if (!Number.isSafeInteger(id) || !canBeDegrees(position))
      throw unreadable(`Node ${id} needs a whole number as its id, a longitude and a latitude.`);
    this.positions[this.indexOf(id)] = position;
  }

  /** `nodeIds` is called only for a way that can be travelled. */
  addWay(id: number, tags: Tags, nodeIds: () => readonly number[]): void {
    if (!tags.has('highway') && tags.get('route') !== 'ferry') return;
    const { obstacles, travel } = this;
    const reason = obstacle(tags, travel)?.slice(0, 60);
    if (reason) {
      const key = obstacles.has(reason) || obstacles.size < MOST_OBSTACLES ? reason : 'other tags';
      obstacles.set(key, (obstacles.get(key) ?? 0) + 1);
      return;
    }
    const ids = nodeIds();
    if (![id, ...ids].every(Number.isSafeInteger)) throw unreadable(`Way ${id} has an id that is no whole number.`);
    this.countPositions(ids.length);
    const nodes = ids.filter((node, i) => node !== ids[i - 1]).map((node) => this.indexOf(node));
    const cells = [onewayOf(tags, travel), ...COLUMN_TAGS.map((tag) => tags.get(tag))];
    const label = (tags.get('name') || tags.get('ref'))?.normalize();
    this.ways.set(id, { nodes, label, speed: speedOf(tags, travel), cells });
    checkEdgeCount(this.ways.size, this.reading.limits);
  }

  contents(): FileContents {
    const { positions, ways } = this;
    const ruler = new Ruler(systemOf(WGS84, []));
    const ids = [...this.nodes.keys()];
    const visits = new Uint8Array(ids.length);
    for (const { nodes } of ways.values()) for (const node of nodes) if (visits[node] < 2) visits[node]++;
    const rows: Cell[][] = [];
    const lines: Point[][] = [];
    const countText = textCounter(this.reading.limits);
    let cut = 0;
    for (const [id, { nodes, label, speed, cells }] of ways) {
      const stretches = this.stretches(nodes, visits);
      if (nodes.some((node) => !positions[node])) cut++;
      checkEdgeCount(rows.length + stretches.length, this.reading.limits);
      for (const [i, stretch] of stretches.entries()) {
        const line = stretch.map((node) => positions[node] as Point);
        const metres = ruler.length(line);
        const [from, to] = [stretch[0], stretch[stretch.length - 1]].map((node) => String(ids[node]));
        // The prefix keeps an edge apart from a node with the same number.
        const name = stretches.length > 1 ? `w${id}/${i + 1}` : `w${id}`;
        const own: Cell[] = [
          from,
          to,
          name,
          String(id),
          label,
          ((0.06 * metres) / speed).toPrecision(6),
          metres.toFixed(2),
        ];
        countText(rows[rows.push(own.concat(cells)) - 1]);
        lines.push(line);
      }
    }
    this.report(rows.length, cut);
    return {
      edges: { columns: COLUMNS, rows, placeOf: (row) => `way ${rows[row][3]}` },
      directed: false,
      fixed: { from: 'from', to: 'to', cost: 'minutes' },
      endsOf: (row) => [lines[row][0], lines[row].at(-1)],
      pathOf: (row) => pathThrough(lines[row].slice(1, -1)),
      crs: WGS84,
    };
  }

  private indexOf(id: number): number {
    const known = this.nodes.get(id);
    if (known !== undefined) return known;
    this.nodes.set(id, this.positions.length);
    return this.positions.push(undefined) - 1;
  }

  /** A way between its junctions. Where an extract lacks a node, the way stops, and goes on after it. */
  private stretches(nodes: readonly number[], visits: Uint8Array): number[][] {
    const found: number[][] = [];
    for (let start = 0, i = 0; i < nodes.length; i++) {
      if (!this.positions[nodes[i]]) start = i + 1;
      else if (i > start && (visits[nodes[i]] > 1 || !this.positions[nodes[i + 1]])) {
        found.push(nodes.slice(start, i + 1));
        start = i;
      }
    }
    return found;
  }

  private report(edgeCount: number, cut: number): void {
    const { travel, obstacles, reading } = this;
    if (edgeCount === 0) {
      const cause = cut > 0 ? 'ways but not their nodes. Export both' : `no way to ${travel} on. Check "travel"`;
      throw unreadable(`The file has ${cause}.`, 'travel');
    }
    if (obstacles.size > 0) {
      const listed = [...obstacles].sort((a, b) => b[1] - a[1]).map(([tag, ways]) => `${tag} (${ways})`);
      const detail = `Left out as no way to ${travel} on: ${listed.slice(0, 20).join(', ')}${listed.length > 20 ? ' and others' : ''}. "travel" is drive or walk.`;
      reading.warnings.push({ code: 'ways-skipped', detail });
    }
    if (cut > 0) {
      const detail = `Cut short where the file lacks their nodes, as at the edge of an extract: ${count(cut, 'way')}.`;
      reading.warnings.push({ code: 'ways-cut', detail });
    }
  }
}
