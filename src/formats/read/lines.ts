/** Makes edges of the lines of any map format. They join by the columns that name their ends, or else by geometry. */
import { checkNodeCount } from '../../model/limits.js';
import { count, quote, quoteAll } from '../../model/wording.js';
import { canBeDegrees, coordinateSystem, type Point, systemOf } from '../geometry/crs.js';
import type { Layer, MapLayers } from '../geometry/layers.js';
import { compareEnds, type NamedEnds } from '../geometry/named-ends.js';
import { Ruler } from '../geometry/ruler.js';
import {
  checkCellCount,
  describeRows,
  type FileContents,
  NO_COLUMN,
  namedColumn,
  plainName,
  type Reading,
  usualColumn,
} from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import { chooseEnds, chooseNodeId } from './choose-columns.js';
import { EDGE_COLUMNS, LENGTH_COLUMNS } from './columns.js';
import { PROHIBITIVE_COST } from './directions.js';
import { joinByGeometry } from './joined-lines.js';
import { columnsCalled, pathThrough, pointNames, pointTable, withoutMark } from './points.js';

export function readLines(map: MapLayers, reading: Reading): FileContents {
  const { crs, ruler } = settleSystem(map, reading);
  const lines = withMetres(map.lines, ruler, reading);
  const contents = joinByNames(lines, map.points, ruler, reading) ?? joinByGeometry(lines, map.points, ruler, reading);
  warnOfOtherLines(lines, reading);
  checkNodeCount(contents.nodes?.rows.length ?? 0, reading.limits);
  return { ...contents, crs };
}

function settleSystem({ lines, crs: stated }: MapLayers, reading: Reading): { crs?: string; ruler: Ruler } {
  const starts: Point[] = [];
  for (const parts of lines.shapes) for (const line of parts) starts.push(line[0]);
  let crs = reading.options.crs || stated;
  let doubt = crs && !coordinateSystem(crs) ? `The coordinate system ${quote(crs)} is not known` : undefined;
  // Longitudes may run on to 360.
  const stray = starts.find((start) => !canBeDegrees([start[0] / 2, start[1]]));
  if (stray && crs && coordinateSystem(crs)?.degrees) {
    doubt = `The coordinate system is in degrees, but ${stray[0]},${stray[1]} is no longitude and latitude`;
    if (reading.options.crs) throw unreadable(`${doubt}.`, 'crs');
    crs = undefined;
  }
  const system = systemOf(crs, starts);
  if (doubt || (!crs && !system.degrees)) {
    const detail = `${doubt ?? 'The file names no coordinate system'}, so coordinates are taken as ${system.degrees ? 'degrees' : 'metres'}. Set "crs" to a code such as EPSG:27700 to place them on a map.`;
    reading.warnings.push({ code: 'crs-assumed', detail });
  }
  return { crs, ruler: new Ruler(system) };
}

/** GDAL's layer of OpenStreetMap's lines has its fences, rivers and railways among the roads. */
function warnOfOtherLines({ table }: Layer, { warnings }: Reading): void {
  const [highway] = columnsCalled(table, ['highway']);
  if (highway === undefined || columnsCalled(table, ['osmid', 'othertags', 'barrier', 'waterway']).length === 0) return;
  const others = [...table.rows.keys()].filter((row) => table.rows[row][highway] === undefined);
  if (others.length === 0) return;
  const detail = `Read as edges, though with no "highway" they may be fences, rivers or railways: ${describeRows(table, others, 'line')}. Filter them out, or send the OpenStreetMap file itself.`;
  warnings.push({ code: 'not-roads', detail });
}

/** Adds the column "metres" if the cost asks for it, and puts metres in place of lengths that a GIS stored in degrees. */
function withMetres({ table, shapes }: Layer, ruler: Ruler, { options, warnings, limits }: Reading): Layer {
  const flat = new Ruler({ degrees: false, mercator: false, metresPerUnit: 1 });
  const lengthBy = (measure: Ruler, row: number): number =>
    shapes[row].reduce((sum, line) => sum + measure.length(line), 0);
  const numberAt = (row: number, column: number): number => Number(table.rows[row][column]?.replace(',', '.'));
  // pgRouting's costs are lengths too, except where they close a direction.
  const closes = (value: number): boolean => value < 0 || value === PROHIBITIVE_COST;
  const isInDegrees = (column: number): boolean =>
    shapes.every((_, row) => {
      const [degrees, value] = [lengthBy(flat, row), numberAt(row, column)];
      return degrees === 0 || closes(value) || (degrees < 1 && Math.abs(value / degrees - 1) < 0.01);
    }) && shapes.some((_, row) => lengthBy(flat, row) > 0 && !closes(numberAt(row, column)));
  const columns = [...table.columns];
  const lengths = [
    ...LENGTH_COLUMNS,
    ...(columnsCalled(table, ['reversecost']).length > 0 ? ['cost', 'reversecost'] : []),
  ];
  const replaced = [...columns.keys()].filter(
    (column) => ruler.system.degrees && lengths.includes(plainName(columns[column])) && isInDegrees(column),
  );
  if (replaced.length > 0) {
    const detail = `The lengths in ${quoteAll(replaced.map((column) => columns[column]))} are in degrees, which differ by direction; metres are used instead.`;
    warnings.push({ code: 'lengths-in-degrees', detail });
  }
  if (options.cost === 'metres' && !columns.includes('metres')) replaced.push(columns.push('metres') - 1);
  if (replaced.length > 0) checkCellCount(table.rows.length * columns.length, limits);
  for (const column of replaced)
    for (const [row, cells] of table.rows.entries())
      if (shapes[row].length > 0)
        cells[column] = closes(numberAt(row, column)) ? '-1' : withoutMark(Number(lengthBy(ruler, row).toFixed(3)));
  return { table: { ...table, columns }, shapes };
}

/** The two columns that name the ends of the lines, if there are any. */
export function endColumns(contents: FileContents, { options }: Reading): number[] | undefined {
  const { edges: table } = contents;
  const chosen = (options.from ?? options.to) === undefined ? chooseEnds(contents) : options;
  if (chosen.from === '' || chosen.to === '') return undefined;
  const columns = (['from', 'to'] as const).map((end) =>
    chosen[end] ? namedColumn(table, chosen[end], end) : usualColumn(table, EDGE_COLUMNS[end], end),
  );
  return columns.includes(NO_COLUMN) ? undefined : columns;
}

function joinByNames(layer: Layer, points: Layer, ruler: Ruler, reading: Reading): FileContents | undefined {
  const { options, warnings } = reading;
  const { table, shapes } = layer;
  const endsOf = (row: number): (Point | undefined)[] => [shapes[row][0]?.[0], shapes[row].at(-1)?.at(-1)];
  const columns = endColumns({ edges: table, endsOf }, reading);
  if (!columns) return undefined;
  const [from, to] = columns.map((column) => table.columns[column]);
  const { id } = chooseNodeId(points.table, () => table.rows.flatMap((cells) => columns.map((i) => cells[i])));
  const names = pointNames(points, id);
  const ends = compareEnds(layer, columns, ruler, new Map(names.map((name, row) => [name, points.shapes[row][0][0]])));

  const both = `The columns ${quote(from)} and ${quote(to)}`;
  const otherwise = 'Set "from" and "to" to nothing to join lines by their geometry.';
  if (ends.disagree && !options.from && !options.to) {
    const detail = `${both} do not agree with where the lines meet, so they are not taken as their ends. Set "from" and "to" to use them anyway.`;
    warnings.push({ code: 'ends-disagree', detail });
    return undefined;
  }
  if (ends.scattered.length > 0) {
    const [{ name, row }] = ends.scattered;
    const detail = `${both} join ${count(ends.scattered.length, 'line end')} to a node that lies elsewhere, such as ${quote(name)} at ${table.placeOf(row)}. ${otherwise}`;
    warnings.push({ code: 'ends-disagree', detail });
  }
  if (options.snap)
    warnings.push({ code: 'snap-unused', detail: `${both} say where lines join, so "snap" is not used. ${otherwise}` });
  const nodes = names.length > 0 ? pointTable(points, reading, names) : undefined;
  return { edges: table, nodes, fixed: { from, to }, ...along(ends) };
}

export function along({ lines }: NamedEnds): Pick<FileContents, 'endsOf' | 'pathOf'> {
  return {
    endsOf: (row): (Point | undefined)[] => [lines[row][0], lines[row].at(-1)],
    pathOf: (row) => pathThrough(lines[row].slice(1, -1)),
  };
}
