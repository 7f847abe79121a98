/** A table with its geometry in a column: WKT, as GDAL and GeoPandas write it, or WKB in hexadecimal, as PostGIS does. */
import { quote } from '../../model/wording.js';
import { type Point, systemOf } from '../geometry/crs.js';
import {
  distinctNames,
  LayersBuilder,
  NO_SHAPE,
  type PositionCounter,
  positionCounter,
  type Shape,
} from '../geometry/layers.js';
import { compareEnds } from '../geometry/named-ends.js';
import { Ruler } from '../geometry/ruler.js';
import { parseWkb } from '../geometry/wkb.js';
import { looksLikeWkt, parseWkt } from '../geometry/wkt.js';
import { isMissing } from '../text/numbers.js';
import {
  type Cell,
  describeRows,
  type FileContents,
  NO_COLUMN,
  placeOfCell,
  type Reading,
  type Table,
} from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import { NODE_COLUMNS } from './columns.js';
import { along, endColumns, readLines } from './lines.js';
import { columnsCalled } from './points.js';

/** Plain names by which a header is known as one. The column itself is found by its cells. */
export const GEOMETRY_COLUMNS = ['wkt', 'geometry', 'geom', 'thegeom', 'wktgeom', 'wkbgeometry', 'geomwkt'];

const HEX_WKB = /^0[01][\da-f]{16,}$/i;
/** A line or several, little-endian. Nothing less tells WKB from a long id. */
const HEX_LINE = /^01(?:0[25]00|e[ad]03|d[25]07|b[ad]0b)00[02468ace]0[\da-f]{72}/i;
const ROWS_SAMPLED = 100;

type PlacedShape = Shape & { srid?: number };

/** The first column with a line in it. */
function geometryColumn(table: Table): number {
  const { columns, rows } = table;
  const isLine = (cell = ''): boolean =>
    (looksLikeWkt(cell) && !/^[^(]*(?:POINT|POLYGON)/i.test(cell)) || HEX_LINE.test(cell);
  const named = columnsCalled(table, GEOMETRY_COLUMNS);
  const sample = rows.slice(0, ROWS_SAMPLED);
  return columns.findIndex((_, column) => (named.includes(column) ? rows : sample).some((row) => isLine(row[column])));
}

/** Nothing for a cell that cannot be read. */
function shapeOf(cell: Cell, countPositions: PositionCounter): PlacedShape | undefined {
  if (cell === undefined || isMissing(cell)) return NO_SHAPE;
  try {
    if (HEX_WKB.test(cell)) return parseWkb(Buffer.from(cell, 'hex'), countPositions);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
  return parseWkt(cell, countPositions);
}

/** The same contents, unless their edges have such a column. Their table is used up in reading it. */
export function withGeometryColumn(contents: FileContents, reading: Reading): FileContents {
  const { edges: table, fixed } = contents;
  const column = contents.pathOf ? NO_COLUMN : geometryColumn(table);
  if (column === NO_COLUMN) return contents;
  const ends = fixed?.from
    ? [fixed.from, fixed.to].map((name) => table.columns.indexOf(name ?? ''))
    : endColumns(contents, reading);
  const countPositions = positionCounter(reading.limits);
  const broken: number[] = [];
  function shapeAt(cells: Cell[], row: number): PlacedShape {
    const shape = shapeOf(cells[column], countPositions);
    // A row that names its ends is an edge, whatever its geometry.
    const isEdge = ends?.every((end) => cells[end] !== undefined);
    if (!shape && !isEdge) {
      const cause = `${quote(cells[column] ?? '')} is not a whole geometry. A spreadsheet cuts off long cells`;
      throw unreadable(`At ${placeOfCell(table, row, column)}, ${cause}; export the layer as GeoPackage.`);
    }
    if (!shape) broken.push(row);
    cells[column] = undefined;
    return !shape || (isEdge && shape.kind !== 'line') ? NO_SHAPE : shape;
  }
  function warnOfBroken(): void {
    if (broken.length === 0) return;
    const detail = `The geometry in ${quote(table.columns[column])} could not be read for ${describeRows(table, broken, 'edge')}.`;
    reading.warnings.push({ code: 'missing-coordinates', detail });
  }
  if (fixed?.from && ends) {
    const shapes = table.rows.map(shapeAt);
    warnOfBroken();
    return { ...contents, ...bendsOf(contents, ends, shapes) };
  }

  const builder = new LayersBuilder(reading, table.placeOf);
  const names = distinctNames(table.columns);
  let srid: number | undefined;
  table.rows.forEach((cells, row) => {
    const shape = shapeAt(cells, row);
    srid ||= shape.srid;
    builder.add(shape, names, cells, row);
  });
  warnOfBroken();
  table.rows.length = 0;
  return { ...contents, ...readLines(builder.layers(srid ? `EPSG:${srid}` : undefined, table), reading) };
}

/** A graph already says what its edges join, as in the files of OSMnx, so their geometry only shapes them. */
function bendsOf({ edges: table, nodes, crs }: FileContents, ends: number[], shapes: Shape[]): Partial<FileContents> {
  const known = new Map<Cell, Point>();
  if (nodes) {
    const [id, x, y] = [NODE_COLUMNS.id, NODE_COLUMNS.x, NODE_COLUMNS.y].map((usual) => columnsCalled(nodes, usual)[0]);
    for (const cells of nodes.rows)
      if (Number.isFinite(Number(cells[x]) + Number(cells[y])))
        known.set(cells[id], [Number(cells[x]), Number(cells[y])]);
  }
  const ruler = new Ruler(systemOf(crs, known.values()));
  return along(compareEnds({ table, shapes: shapes.map(({ lines }) => lines) }, ends, ruler, known));
}
