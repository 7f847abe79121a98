/**
 * A zipped shapefile (ESRI Shapefile Technical Description, 1998). It is read here and not by a package, so that it
 * stops at the limits, leaves out deleted records and keeps every digit of a long id.
 */
import { quote } from '../../model/wording.js';
import { ensure, unlessDamaged } from '../binary/damaged.js';
import { readDbase } from '../binary/dbase.js';
import type { Point } from '../geometry/crs.js';
import {
  chooseLayers,
  distinctNames,
  LayersBuilder,
  lineShape,
  NO_SHAPE,
  OTHER_SHAPE,
  type PositionCounter,
  pointShape,
  positionCounter,
  type Shape,
} from '../geometry/layers.js';
import type { InputFile } from '../text/input-file.js';
import type { FileContents, Reading } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import type { Zip } from '../text/zip.js';
import { readLines } from './lines.js';

const [FILE_CODE, HEADER] = [9994, 100];
/** Ten more for shapes with heights, twenty for shapes with measures. */
const [POINT, LINE] = [1, 3];
const MOST_LAYERS = 1000;

const isShapes = (name: string): boolean => /\.shp$/i.test(name);

export function isShapefile({ zip }: InputFile): boolean {
  return zip?.names.some(isShapes) ?? false;
}

export function readShapefile({ zip }: InputFile, reading: Reading): FileContents {
  const paths = zip?.names.filter(isShapes) ?? [];
  if (!zip || paths.length === 0 || paths.length > MOST_LAYERS)
    throw unreadable('A shapefile is sent as one ZIP archive with its .shp, .dbf and .prj files.');
  const stems = paths.map((path) => path.slice(0, -4));
  const names = stems.map((stem) => stem.slice(stem.lastIndexOf('/') + 1));
  const found = paths.map((path, i) => {
    const isUnique = names.indexOf(names[i]) === names.lastIndexOf(names[i]);
    const name = isUnique ? names[i] : stems[i];
    // Unpacking counts against the limit, so a layer that was not asked for stays packed.
    const isAsked = (reading.options.layer ?? name).toLowerCase() === name.toLowerCase();
    const shapes = isAsked || !names.includes(reading.options.layer ?? '') ? zip.read(path) : undefined;
    const kind = shapes ? unlessDamaged(quote(path), () => kindOf(shapes.readInt32LE(32))) : 'other';
    return { name, stem: stems[i], shapes: shapes as Buffer, kind };
  });

  const layers = chooseLayers(found, reading);
  const builder = new LayersBuilder(reading);
  const countPositions = positionCounter(reading.limits);
  for (const { stem, shapes } of layers) {
    const attributes = companion(zip, stem, 'dbf');
    if (!attributes)
      throw unreadable(`The archive lacks ${quote(`${stem}.dbf`)}, which has the names and directions. Add it.`);
    const codePage = companion(zip, stem, 'cpg')?.toString('utf8', 0, 100).trim();
    const { columns, rows } = unlessDamaged(quote(`${stem}.dbf`), () => readDbase(attributes, codePage, reading));
    const distinct = distinctNames(columns);
    const index = companion(zip, stem, 'shx');
    let record = 0;
    unlessDamaged(quote(`${stem}.shp`), () => {
      for (const bytes of records(shapes, index)) {
        const cells = rows[record++];
        if (cells) builder.add(shapeOf(bytes, countPositions), distinct, cells, record);
      }
    });
    if (record !== rows.length)
      throw unreadable(`${quote(stem)} has ${record} shapes but ${rows.length} rows of attributes. Export it again.`);
  }
  const crs = companion(zip, layers[0].stem, 'prj')?.toString('utf8', 0, 10_000).trim();
  return readLines(builder.layers(crs || undefined), reading);
}

function companion(zip: Zip, stem: string, extension: string): Buffer | undefined {
  const wanted = `${stem}.${extension}`.toLowerCase();
  const name = zip.names.find((other) => other.toLowerCase() === wanted);
  return name === undefined ? undefined : zip.read(name);
}

function kindOf(type: number): Shape['kind'] {
  return type < 30 && type % 10 === POINT ? 'point' : type < 30 && type % 10 === LINE ? 'line' : 'other';
}

/** By the index where there is one: a shape that was edited in place leaves its old bytes behind. */
function* records(file: Buffer, index: Buffer | undefined): Generator<Buffer> {
  const length = 2 * file.readUInt32BE(24);
  ensure(file.readInt32BE(0) === FILE_CODE && length <= file.length);
  const entries = index && 2 * index.readUInt32BE(24);
  for (let entry = HEADER, next = HEADER; entries === undefined ? next < length : entry < entries; entry += 8) {
    const at = index ? 2 * index.readUInt32BE(entry) : next;
    next = at + 8 + 2 * file.readUInt32BE(at + 4);
    ensure(next <= length && next >= at + 12);
    yield file.subarray(at + 8, next);
  }
}

function shapeOf(record: Buffer, countPositions: PositionCounter): Shape {
  const type = record.readInt32LE(0);
  const kind = kindOf(type);
  if (kind === 'other') return type === 0 ? NO_SHAPE : OTHER_SHAPE;
  if (kind === 'point') return pointShape([record.readDoubleLE(4), record.readDoubleLE(12)]);
  const [partCount, pointCount] = [record.readUInt32LE(36), record.readUInt32LE(40)];
  const points = 44 + 4 * partCount;
  const heights = points + 16 * pointCount + 16;
  ensure(heights - 16 <= record.length);
  countPositions(partCount + pointCount);
  function pointAt(i: number): Point {
    const [x, y] = [record.readDoubleLE(points + 16 * i), record.readDoubleLE(points + 16 * i + 8)];
    return type === 10 + LINE ? [x, y, record.readDoubleLE(heights + 8 * i)] : [x, y];
  }
  const startOf = (part: number): number => (part < partCount ? record.readUInt32LE(44 + 4 * part) : pointCount);
  const lines: Point[][] = [];
  for (let part = 0; part < partCount; part++) {
    const [start, end] = [startOf(part), startOf(part + 1)];
    ensure(start <= end && end <= pointCount);
    const line = new Array<Point>(end - start);
    for (let i = start; i < end; i++) line[i - start] = pointAt(i);
    lines.push(line);
  }
  return lineShape(lines);
}
