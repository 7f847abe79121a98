/** Collects OpenStreetMap's nodes and ways, and cuts the ways at the nodes that they share. */
import { checkEdgeCount } from '../../../model/limits.js';
import { count } from '../../../model/wording.js';
import { canBeDegrees, type Point, systemOf, WGS84 } from '../../geometry/crs.js';
import { type PositionCounter, positionCounter, textCounter } from '../../geometry/layers.js';
import { Ruler } from '../../geometry/ruler.js';
import { composed } from '../../text/encodings.js';
import type { Cell, FileContents, Reading } from '../../text/table.js';
import { unreadable } from '../../text/unreadable.js';
import { NumberIndex } from './number-index.js';
import { Stretches } from './stretches.js';
import { COLUMN_TAGS, obstacle, onewayOf, speedOf, type Tags, type Travel } from './travel.js';

/** What follows from a way's tags other than its names. */
interface Kind {
  /** Why it cannot be travelled. */
  readonly reason?: string;
  readonly speed: number;
  readonly cells: Cell[];
}

interface Way {
  /** Its part of `Streets.visited`. */
  readonly start: number;
  readonly end: number;
  readonly label: Cell;
  readonly kind: Kind;
}

const COLUMNS = ['from', 'to', 'id', 'way_id', 'name', 'minutes', 'metres', 'oneway', ...COLUMN_TAGS];
const MOST_OBSTACLES = 1000;
const [MOST_KINDS, LONGEST_KIND] = [10_000, 500];

export class Streets {
  private readonly countPositions: PositionCounter;
  private readonly travel: Travel;
  private readonly wayIndex = new NumberIndex();
  private readonly ways: Way[] = [];
  private readonly nodes = new NumberIndex();
  /** Each node's longitude and latitude; NaN until the file gives them. */
  private readonly coordinates: number[] = [];
  /** The nodes of one way after another. */
  private readonly visited: number[] = [];
  private readonly kinds = new Map<string, Kind>();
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
    const node = this.indexOf(id);
    this.coordinates[2 * node] = position[0];
    this.coordinates[2 * node + 1] = position[1];
  }

  /** `nodeIds` is called only for a way that can be travelled. */
  addWay(id: number, tags: Tags, nodeIds: () => readonly number[]): void {
    if (!tags.has('highway') && tags.get('route') !== 'ferry') return;
    const { obstacles } = this;
    const kind = this.kindOf(tags);
    const { reason } = kind;
    if (reason) {
      const key = obstacles.has(reason) || obstacles.size < MOST_OBSTACLES ? reason : 'other tags';
      obstacles.set(key, (obstacles.get(key) ?? 0) + 1);
      return;
    }
    const ids = nodeIds();
    if (!Number.isSafeInteger(id) || !ids.every(Number.isSafeInteger))
      throw unreadable(`Way ${id} has an id that is no whole number.`);
    this.countPositions(ids.length);
    const start = this.visited.length;
    for (let i = 0; i < ids.length; i++) if (i === 0 || ids[i] !== ids[i - 1]) this.visited.push(this.indexOf(ids[i]));
    const label = composed(tags.get('name') || tags.get('ref') || '') || undefined;
    this.ways[this.wayIndex.add(id)] = { start, end: this.visited.length, label, kind };
    checkEdgeCount(this.ways.length, this.reading.limits);
  }

  contents(): FileContents {
    const { ways, visited, coordinates } = this;
    const { ids } = this.nodes;
    const ruler = new Ruler(systemOf(WGS84, []));
    const visits = new Uint8Array(ids.length);
    for (const { start, end } of ways)
      for (let at = start; at < end; at++) if (visits[visited[at]] < 2) visits[visited[at]]++;
    // One text for each junction, however many edges end there.
    const names = new Array<Cell>(ids.length);
    const nameOf = (node: number): string => {
      names[node] ??= String(ids[node]);
      return names[node];
    };
    const rows: Cell[][] = [];
    const lines = new Stretches(visited, coordinates);
    const countText = textCounter(this.reading.limits);
    let cut = 0;
    ways.forEach((way, number) => {
      const first = rows.length;
      if (!lines.addWay(way.start, way.end, visits)) cut++;
      checkEdgeCount(lines.count, this.reading.limits);
      const wayId = String(this.wayIndex.ids[number]);
      for (let row = first; row < lines.count; row++) {
        const metres = ruler.length(lines.pointsOf(row));
        const [from, to] = lines.nodesAtEnds(row);
        // The prefix keeps an edge apart from a node with the same number.
        const name = lines.count > first + 1 ? `w${wayId}/${row - first + 1}` : `w${wayId}`;
        const minutes = ((0.06 * metres) / way.kind.speed).toPrecision(6);
        const cells = [nameOf(from), nameOf(to), name, wayId, way.label, minutes, metres.toFixed(2)].concat(
          way.kind.cells,
        );
        countText(cells);
        rows.push(cells);
      }
    });
    this.report(rows.length, cut);
    return contentsOf(rows, lines);
  }

  /** Most ways are of a few kinds. */
  private kindOf(tags: Tags): Kind {
    const { kinds, travel } = this;
    let key = '';
    tags.forEach((value, tag) => {
      if (tag !== 'name' && tag !== 'ref') key += `${tag}=${value.length}:${value}`;
    });
    const known = kinds.get(key);
    if (known) return known;
    const cells = [onewayOf(tags, travel), ...COLUMN_TAGS.map((tag) => tags.get(tag))];
    const kind = { reason: obstacle(tags, travel)?.slice(0, 60), speed: speedOf(tags, travel), cells };
    if (kinds.size < MOST_KINDS && key.length < LONGEST_KIND) kinds.set(key, kind);
    return kind;
  }

  private indexOf(id: number): number {
    const node = this.nodes.add(id);
    if (2 * node === this.coordinates.length) this.coordinates.push(Number.NaN, Number.NaN);
    return node;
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

/** Made outside the class, so that its closures do not keep the ways in memory. */
function contentsOf(rows: Cell[][], lines: Stretches): FileContents {
  return {
    edges: { columns: COLUMNS, rows, placeOf: (row) => `way ${rows[row][3]}` },
    directed: false,
    fixed: { from: 'from', to: 'to', cost: 'minutes' },
    endsOf: (row) => lines.nodesAtEnds(row).map((node) => lines.positionOf(node)),
    pathOf: (row) => lines.bendsOf(row),
    crs: WGS84,
  };
}
