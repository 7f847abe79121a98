/** GeoJSON (RFC 7946, and the `crs` member of its forerunner). */
import type { Point } from '../geometry/crs.js';
import {
  LayersBuilder,
  lineShape,
  type MapLayers,
  mergedShape,
  NO_SHAPE,
  OTHER_SHAPE,
  type PositionCounter,
  pointShape,
  positionCounter,
  type Shape,
} from '../geometry/layers.js';
import { type Cell, type FileContents, plainName, type Reading, type Table } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import { readLines } from './lines.js';
import { pointTable } from './points.js';

type Json = Record<string, unknown>;

export function looksLikeGeojson(value: unknown): boolean {
  return ['FeatureCollection', 'Feature'].includes((value as Json | null)?.type as string);
}

export function readGeojson(value: unknown, reading: Reading): FileContents {
  return readLines(readFeatures(value, reading), reading);
}

export function readGeojsonPoints(value: unknown, reading: Reading): Table {
  return pointTable(readFeatures(value, reading).points, reading);
}

function readFeatures(value: unknown, reading: Reading): MapLayers {
  const document = (value ?? {}) as Json;
  const features = document.type === 'Feature' ? [document] : document.features;
  if (!Array.isArray(features)) throw unreadable('GeoJSON needs a FeatureCollection with a list of "features".');
  const builder = new LayersBuilder(reading);
  const countPositions = positionCounter(reading.limits);
  features.forEach((feature: Json | null, i) => {
    const given = typeof feature?.properties === 'object' ? (feature.properties as Json | null) : null;
    const hasOwnId = feature?.id === undefined || Object.keys(given ?? {}).some((name) => plainName(name) === 'id');
    const properties = hasOwnId ? (given ?? {}) : { id: feature.id, ...given };
    const names = Object.keys(properties);
    const cells = names.map((name) => textOf(properties[name], name, i + 1));
    builder.add(shapeOf(feature?.geometry, i + 1, countPositions), names, cells, i + 1);
    // The features take more memory than all that is made of them.
    features[i] = null;
  });
  const { name, code } = ((document.crs as Json | null)?.properties ?? {}) as Json;
  const crs = name ?? code;
  return builder.layers(typeof crs === 'string' || typeof crs === 'number' ? String(crs) : undefined);
}

function shapeOf(geometry: unknown, feature: number, countPositions: PositionCounter): Shape {
  const { type, coordinates, geometries } = (geometry ?? {}) as Json;
  const wrong = (): Error => unreadable(`The coordinates of feature ${feature} are not those of a ${type}.`);
  function listOf(value: unknown): unknown[] {
    if (Array.isArray(value)) return value;
    if (value === null) return [];
    throw wrong();
  }
  function position(value: unknown): Point {
    const point = listOf(value) as number[];
    if (!Number.isFinite(point[0]) || !Number.isFinite(point[1])) throw wrong();
    return point.length === 2 || Number.isFinite(point[2]) ? point : point.slice(0, 2);
  }
  function line(value: unknown): Point[] {
    countPositions(listOf(value).length);
    const points = listOf(value);
    for (let i = 0; i < points.length; i++) points[i] = position(points[i]);
    return points as Point[];
  }
  if (type === undefined) return NO_SHAPE;
  if (type === 'Point') return pointShape(listOf(coordinates).length > 0 ? position(coordinates) : undefined);
  if (type === 'MultiPoint') return listOf(coordinates).length === 1 ? pointShape(line(coordinates)[0]) : OTHER_SHAPE;
  if (type === 'LineString') return lineShape([line(coordinates)]);
  if (type === 'MultiLineString') return lineShape(listOf(coordinates).map(line));
  if (type !== 'GeometryCollection') return OTHER_SHAPE;
  return mergedShape(listOf(geometries).map((member) => shapeOf(member, feature, countPositions)));
}

function textOf(value: unknown, name: string, feature: number): Cell {
  if (value === null || value === undefined) return undefined;
  if (
    Number.isInteger(value) &&
    !Number.isSafeInteger(value) &&
    /id$|node|^(?:from|to|source|target|u|v)$/i.test(name)
  ) {
    throw unreadable(`At feature ${feature}, "${name}" is too large to be read exactly as a number; put it in quotes.`);
  }
  return (typeof value === 'object' ? JSON.stringify(value) : String(value).trim()) || undefined;
}
