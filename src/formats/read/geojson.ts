/** GeoJSON lines. They join by the properties that name their ends, or else wherever they share a vertex. */
import { checkEdgeCount, checkNodeCount } from '../../model/limits.js';
import { count } from '../../model/wording.js';
import { type Cell, type FileContents, plainName, type Reading, type Table, TableBuilder } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import { EDGE_COLUMNS, NODE_COLUMNS } from './columns.js';

type Position = readonly number[];

interface Feature {
  readonly number: number;
  readonly cells: Map<string, Cell>;
  readonly type: unknown;
  /** A point is one line of one position. */
  readonly lines: Position[][];
}

type Json = Record<string, unknown>;

export function looksLikeGeojson(value: unknown): boolean {
  return ['FeatureCollection', 'Feature'].includes((value as Json | null)?.type as string);
}

function readFeatures(value: unknown): Feature[] {
  const given = (value as Json | null)?.type === 'Feature' ? [value] : (value as Json | null)?.features;
  if (!Array.isArray(given)) throw unreadable('GeoJSON needs a FeatureCollection with a list of "features".');
  return given.map((feature: Json | null, i): Feature => {
    const { type, coordinates } = (feature?.geometry ?? {}) as Json;
    const lines =
      type === 'Point'
        ? [[coordinates]]
        : type === 'LineString'
          ? [coordinates]
          : type === 'MultiLineString'
            ? coordinates
            : [];
    const isPosition = (position: unknown): boolean =>
      Array.isArray(position) && Number.isFinite(position[0]) && Number.isFinite(position[1]);
    const isLine = (line: unknown): boolean =>
      Array.isArray(line) && line.length >= (type === 'Point' ? 1 : 2) && line.every(isPosition);
    if (!Array.isArray(lines) || !lines.every(isLine))
      throw unreadable(`The coordinates of feature ${i + 1} are not those of a ${type}.`);
    const properties = Object.entries({ id: feature?.id, ...(feature?.properties as Json) }).filter(
      ([, cell]) => cell !== undefined && cell !== null,
    );
    const cells = new Map(properties.map(([name, cell]) => [name, textOf(cell, name, i + 1)]));
    return { number: i + 1, cells, type, lines };
  });
}

function textOf(value: unknown, name: string, feature: number): Cell {
  if (
    Number.isInteger(value) &&
    !Number.isSafeInteger(value) &&
    /id$|node|^(?:from|to|source|target|u|v)$/i.test(name)
  ) {
    throw unreadable(`At feature ${feature}, "${name}" is too large to be read exactly as a number; put it in quotes.`);
  }
  return (typeof value === 'object' ? JSON.stringify(value) : String(value).trim()) || undefined;
}

const placeKey = ([x, y]: Position): string => `${x},${y}`;
const atPosition = ([x, y]: Position): [string, Cell][] => [
  ['x', String(x)],
  ['y', String(y)],
];

function usualName(features: readonly Feature[], usual: readonly string[]): string | undefined {
  const names = new Set<string>();
  for (const { cells } of features) for (const name of cells.keys()) names.add(name);
  return usual.map((plain) => [...names].find((name) => plainName(name) === plain)).find(Boolean);
}

export function readGeojson(value: unknown, reading: Reading): FileContents {
  const { options, warnings, limits } = reading;
  const features = readFeatures(value);
  const points = features.filter(({ type }) => type === 'Point');
  const others = features.filter(({ type }) => type !== 'Point');
  const hasEnds = (['from', 'to'] as const).every((end) => options[end] ?? usualName(others, EDGE_COLUMNS[end]));
  const edges = others.filter(({ type, lines }) => lines.length > 0 || (hasEnds && type === undefined));
  checkEdgeCount(edges.length, limits);
  if (edges.length < others.length) {
    warnings.push({
      code: 'features-skipped',
      detail: `Left out for being neither line nor point: ${count(others.length - edges.length, 'feature')}.`,
    });
  }
  if (edges.some(({ lines }) => lines.length > 1 || lines[0]?.length > 2)) {
    warnings.push({
      code: 'bends-dropped',
      detail: 'Edges keep the coordinates of their ends, and not the bends between.',
    });
  }
  const contents = hasEnds ? byProperties(edges) : byVertices(edges, points, reading);
  return contents.nodes || points.length === 0 ? contents : { ...contents, nodes: pointTable(points, reading) };
}

export function readGeojsonPoints(value: unknown, reading: Reading): Table {
  return pointTable(
    readFeatures(value).filter(({ type }) => type === 'Point'),
    reading,
  );
}

function pointTable(points: readonly Feature[], { limits, warnings }: Reading): Table {
  const table = new TableBuilder(['id', 'x', 'y']);
  const idName = usualName(points, NODE_COLUMNS.id) ?? 'id';
  const named = points.filter(({ cells }) => cells.get(idName) !== undefined);
  for (const { cells, lines, number } of named) {
    checkNodeCount(table.add([...cells, ['id', cells.get(idName)], ...atPosition(lines[0][0])], number), limits);
  }
  if (named.length < points.length)
    warnings.push({
      code: 'features-skipped',
      detail: `Left out for having no id: ${count(points.length - named.length, 'point')}.`,
    });
  return table.table('feature');
}

function byProperties(features: readonly Feature[]): FileContents {
  const table = new TableBuilder([]);
  for (const { cells, number } of features) table.add(cells, number);
  return {
    edges: table.table('feature'),
    endsOf: (row) => [features[row].lines[0]?.[0], features[row].lines.at(-1)?.at(-1)],
  };
}

function byVertices(
  features: readonly Feature[],
  points: readonly Feature[],
  { options, limits, warnings }: Reading,
): FileContents {
  const idName = usualName(points, NODE_COLUMNS.id) ?? 'id';
  const pointAt = new Map(points.map((point) => [placeKey(point.lines[0][0]), point]));
  const visits = new Map<string, number>();
  for (const line of features.flatMap(({ lines }) => lines)) {
    const keys = line.map(placeKey);
    for (const [i, key] of keys.entries()) if (key !== keys[i - 1]) visits.set(key, (visits.get(key) ?? 0) + 1);
  }

  const nodes = new TableBuilder(['id', 'x', 'y']);
  const nodeIds = new Map<string, string>();
  function nodeAt(position: Position, feature: number): string {
    const key = placeKey(position);
    const point = pointAt.get(key);
    const id = point?.cells.get(idName) ?? key;
    if (!nodeIds.has(key))
      nodes.add([...(point?.cells ?? []), ['id', id], ...atPosition(position)], point?.number ?? feature);
    nodeIds.set(key, id);
    return id;
  }
  const isJunction = (position: Position): boolean =>
    (visits.get(placeKey(position)) as number) > 1 || pointAt.has(placeKey(position));
  const edgeIdName = options.id ?? usualName(features, EDGE_COLUMNS.id) ?? '';
  const edges = new TableBuilder(['line start', 'line end']);
  const costShares: number[] = [];
  for (const { cells, lines, number } of features) {
    const pieces = lines.flatMap((line) => splitAtJunctions(line, isJunction));
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    pieces.forEach((piece, i) => {
      const row = new Map([
        ...cells,
        ['line start', nodeAt(piece.start, number)],
        ['line end', nodeAt(piece.end, number)],
      ]);
      if (pieces.length > 1 && cells.get(edgeIdName)) row.set(edgeIdName, `${cells.get(edgeIdName)}/${i + 1}`);
      checkEdgeCount(edges.add(row, number), limits);
      costShares.push(length > 0 ? piece.length / length : 1 / pieces.length);
    });
  }

  const stray = points.length - [...pointAt.keys()].filter((key) => nodeIds.has(key)).length;
  if (stray > 0)
    warnings.push({
      code: 'features-skipped',
      detail: `Left out for lying on no vertex of a line, or on a taken one: ${count(stray, 'point')}.`,
    });
  const oneway = usualName(features, ['directed', 'oneway']);
  const direction =
    options.directed === undefined
      ? ` They are two-way${oneway ? ` unless "${oneway}" says otherwise` : ''}; "directed" changes that.`
      : '';
  const detail = `No properties name the ends of the lines, so they are joined where they share a vertex. A line that is split there shares its cost by length.${direction}`;
  warnings.push({ code: 'joined-by-vertices', detail });
  return {
    edges: edges.table('feature'),
    nodes: nodes.table('feature'),
    directed: false,
    costShares,
    fixed: { from: 'line start', to: 'line end', directed: oneway },
  };
}

function splitAtJunctions(
  line: Position[],
  isJunction: (position: Position) => boolean,
): { start: Position; end: Position; length: number }[] {
  const pieces: { start: Position; end: Position; length: number }[] = [];
  let [start, length] = [line[0], 0];
  for (let i = 1; i < line.length; i++) {
    length += Math.hypot(line[i][0] - line[i - 1][0], line[i][1] - line[i - 1][1]);
    const isLast = i === line.length - 1;
    if (length > 0 ? !(isLast || isJunction(line[i])) : !isLast || pieces.length > 0) continue;
    pieces.push({ start, end: line[i], length });
    [start, length] = [line[i], 0];
  }
  return pieces;
}
