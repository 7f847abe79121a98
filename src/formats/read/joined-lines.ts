/** The edges and nodes of lines that join by their geometry. A node is named by its point, or else by its position. */
import { NONE } from '../../core/graph/digraph.js';
import { checkEdgeCount } from '../../model/limits.js';
import { count, quote } from '../../model/wording.js';
import { DEFAULT_SNAP, Junctions, type Piece } from '../geometry/junctions.js';
import { type Layer, renumbered, textCounter } from '../geometry/layers.js';
import { readLevels } from '../geometry/levels.js';
import type { Ruler } from '../geometry/ruler.js';
import { Vertices } from '../geometry/vertices.js';
import { type Cell, checkCellCount, type FileContents, namedColumn, type Reading, type Table } from '../text/table.js';
import { EDGE_COLUMNS } from './columns.js';
import { columnsCalled, type NodeRow, nodeTable, pathThrough, pointNames } from './points.js';

const [START, END] = ['line start', 'line end'];

export function joinByGeometry({ table, shapes }: Layer, points: Layer, ruler: Ruler, reading: Reading): FileContents {
  const { options, limits } = reading;
  const snap = options.snap ?? DEFAULT_SNAP;
  const metresPerHeight = ruler.system.degrees ? 1 : ruler.system.metresPerUnit;
  const vertices = new Vertices(shapes, readLevels({ table, shapes }, metresPerHeight), ruler);
  checkEdgeCount(vertices.sharedCount, limits);
  const marks = points.shapes.map((shape) => shape[0][0]);
  const junctions = new Junctions(vertices, marks, ruler, snap);
  const nodes = new NodeNames(junctions, vertices.overpasses.length + marks.length > 0, points, snap, reading);
  const idColumns = idColumnsOf(table, options.id);

  const rows: Cell[][] = [];
  const sources: number[] = [];
  const paths: (number[][] | undefined)[] = [];
  const costShares: number[] = [];
  const countText = textCounter(limits);
  let [line, cellCount] = [0, 0];
  table.rows.forEach((cells, row) => {
    const pieces: Piece[] = [];
    while (line < vertices.rowOf.length && vertices.rowOf[line] === row)
      for (const piece of junctions.piecesOf(line++)) pieces.push(piece);
    cellCount += pieces.length * cells.length;
    checkCellCount(cellCount, limits);
    checkEdgeCount(rows.length + pieces.length, limits);
    pieces.forEach((piece, i) => {
      const own = new Array<Cell>(2 + cells.length);
      own[0] = nodes.idOf(piece.from);
      own[1] = nodes.idOf(piece.to);
      for (let column = 0; column < cells.length; column++) own[2 + column] = cells[column];
      for (const column of idColumns) if (pieces.length > 1 && cells[column]) own[2 + column] += `/${i + 1}`;
      countText(own);
      rows.push(own);
      sources.push(row);
      paths.push(pathThrough(piece.bends));
    });
    if (pieces.length === 1) costShares.push(1);
    else for (const share of sharesOf(pieces.map((piece) => junctions.metresOf(piece)))) costShares.push(share);
  });
  report(shapes.filter((parts) => parts.length === 0).length, vertices, junctions, reading);
  const placeOf = renumbered(table.placeOf, sources);
  return {
    edges: { ...table, columns: [START, END, ...table.columns], rows, placeOf },
    nodes: nodeTable(points, nodes.rows),
    directed: false,
    costShares,
    pathOf: paths.at.bind(paths),
    fixed: { from: START, to: END },
  };
}

function sharesOf(lengths: readonly number[]): number[] {
  const whole = lengths.reduce((sum, length) => sum + length, 0);
  // Rounding keeps a share such as a quarter exact.
  return lengths.map((length) => (whole > 0 ? Number((length / whole).toPrecision(12)) : 1 / lengths.length));
}

function idColumnsOf(table: Table, chosen: string | undefined): number[] {
  if (chosen === undefined) return columnsCalled(table, EDGE_COLUMNS.id);
  return chosen === '' ? [] : [namedColumn(table, chosen, 'id')];
}

class NodeNames {
  readonly rows: NodeRow[] = [];
  /** By node: its position in `rows`. */
  private readonly rowOf: Int32Array;
  private readonly pointAt = new Map<number, number>();
  private readonly names: Cell[];
  /** How often a name is given to a point, or a position to a node. */
  private readonly uses = new Map<string, number>();

  constructor(
    private readonly junctions: Junctions,
    /** Whether two nodes, or a node and a name, can have one position. */
    private readonly mayRepeat: boolean,
    points: Layer,
    snap: number,
    { warnings }: Reading,
  ) {
    this.rowOf = new Int32Array(junctions.siteCount).fill(NONE);
    this.names = pointNames(points);
    const sites = this.names.map((name, point) => junctions.place(point, name === undefined ? 0 : snap));
    junctions.settle();
    for (const [point, site] of sites.entries()) {
      const isTaken = site !== NONE && this.names[point] === undefined && this.pointAt.has(junctions.nodeOf(site));
      if (site !== NONE && !isTaken) this.pointAt.set(junctions.nodeOf(site), point);
    }
    const placed = new Set(this.pointAt.values());
    const repeated = new Set<string>();
    for (const point of placed) {
      const name = this.names[point];
      if (name !== undefined && this.use(name) > 1) repeated.add(name);
    }
    if (placed.size < sites.length) {
      const example = this.names.find((name, point) => name !== undefined && !placed.has(point));
      const detail = `Left out for lying more than ${snap} m ("snap") from any line, or on another point: ${count(sites.length - placed.size, 'point')}${example ? `, such as ${quote(example)}` : ''}.`;
      warnings.push({ code: 'features-skipped', detail });
    }
    if (repeated.size > 0) {
      const detail = `Several points are called ${quote([...repeated][0])}. Points that share a name keep it as their label, and have their position as their id.`;
      warnings.push({ code: 'ids-repeat', detail });
    }
  }

  idOf(node: number): string {
    if (this.rowOf[node] !== NONE) return this.rows[this.rowOf[node]].id;
    const position = this.junctions.positionOf(node);
    const point = this.pointAt.get(node);
    const name = point === undefined ? undefined : this.names[point];
    const isOwn = name !== undefined && this.uses.get(name) === 1;
    // Joining makes one flat string, where a template would keep its pieces.
    const place = [position[0], position[1]].join();
    const level = isOwn || !this.mayRepeat ? 1 : this.use(place);
    const id = isOwn ? name : level > 1 ? `${place}#${level}` : place;
    this.rowOf[node] = this.rows.length;
    this.rows.push({ id, position, point, label: isOwn ? undefined : name });
    return id;
  }

  private use(name: string): number {
    const uses = (this.uses.get(name) ?? 0) + 1;
    this.uses.set(name, uses);
    return uses;
  }
}

function report(empty: number, { overpasses }: Vertices, { snapped }: Junctions, { warnings }: Reading): void {
  if (empty > 0)
    warnings.push({ code: 'features-skipped', detail: `Left out for having no geometry: ${count(empty, 'feature')}.` });
  warnings.push({
    code: 'joined-by-vertices',
    detail:
      'No columns name the ends of the lines, so they are joined where they share a vertex or one ends on another. A line that is split there shares its cost by length. They are two-way unless a column or "directed" says otherwise.',
  });
  if (snapped.length > 0) {
    const { position, metres } = snapped.reduce((widest, end) => (end.metres > widest.metres ? end : widest));
    const detail = `Joined to a line with which they share no vertex: ${count(snapped.length, 'line end')}. The widest gap is ${Number(metres.toPrecision(2))} m, at ${position[0]},${position[1]}. "snap" sets the reach.`;
    warnings.push({ code: 'ends-snapped', detail });
  }
  if (overpasses.length > 0) {
    const detail = `Lines share a vertex but are on different levels, and so do not join, at ${count(overpasses.length, 'place')}, such as ${overpasses[0][0]},${overpasses[0][1]}.`;
    warnings.push({ code: 'levels-apart', detail });
  }
}
