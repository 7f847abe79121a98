/** The vector layers of a GeoPackage (OGC 12-128). */
import { ensure, unlessDamaged } from '../binary/damaged.js';
import { isSqlite, SqliteFile, type Value } from '../binary/sqlite.js';
import { coordinateSystem } from '../geometry/crs.js';
import {
  chooseLayers,
  type LayerChoice,
  LayersBuilder,
  type MapLayers,
  NO_SHAPE,
  type PositionCounter,
  positionCounter,
  type Shape,
  textCounter,
} from '../geometry/layers.js';
import { parseWkb } from '../geometry/wkb.js';
import { asBuffer, composed } from '../text/encodings.js';
import type { InputFile } from '../text/input-file.js';
import { type Cell, checkCellCount, type FileContents, type Reading } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import { readLines } from './lines.js';

const LAYERS = 'gpkg_geometry_columns';
/** "GP". */
const MAGIC = 0x4750;
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const MOST_LAYERS = 1000;
/** All of EPSG fits. */
const MOST_SYSTEMS = 20_000;

export function isGeopackage({ bytes }: InputFile): boolean {
  return isSqlite(asBuffer(bytes));
}

export function readGeopackage(file: InputFile, reading: Reading): FileContents {
  if (!isGeopackage(file)) throw unreadable('This is not a GeoPackage. Leave out "format".', 'format');
  const map = unlessDamaged('The GeoPackage', () => readLayers(new SqliteFile(asBuffer(file.bytes)), reading));
  return readLines(map, reading);
}

function readLayers(database: SqliteFile, reading: Reading): MapLayers {
  if (!database.has(LAYERS))
    throw unreadable('This is an SQLite database with no GeoPackage layer. Export the lines as GeoPackage.');
  const found = describedIn(database, LAYERS, MOST_LAYERS).map((layer): LayerChoice & Record<string, string> => {
    const type = layer.geometry_type_name ?? '';
    const kind = /POINT/i.test(type) ? 'point' : /POLYGON|SURFACE/i.test(type) ? 'other' : 'line';
    return { ...layer, name: layer.table_name ?? '', kind };
  });
  const layers = chooseLayers(found, reading);
  const builder = new LayersBuilder(reading);
  const countPositions = positionCounter(reading.limits);
  const countText = textCounter(reading.limits);
  let cellCount = 0;
  for (const { name, column_name: geometryName } of layers) {
    const { columns, rows } = database.table(name);
    const geometry = columns.findIndex((column) => column.toLowerCase() === geometryName.toLowerCase());
    ensure(geometry >= 0);
    let number = 0;
    for (const values of rows()) {
      cellCount += values.length;
      checkCellCount(cellCount, reading.limits);
      const cells = values.map(cellOf);
      countText(cells);
      builder.add(shapeOf(values[geometry], countPositions), columns, cells, ++number);
    }
  }
  return builder.layers(crsOf(database, layers[0].srs_id));
}

/** The rows of one of the tables that describe the others. */
function describedIn(database: SqliteFile, table: string, most: number): Record<string, string>[] {
  const { columns, rows } = database.table(table);
  const found: Record<string, string>[] = [];
  ensure(columns.length < 20);
  for (const values of rows())
    ensure(
      found.push(Object.fromEntries(columns.map((name, i) => [name.toLowerCase(), `${values[i] ?? ''}`]))) <= most,
    );
  return found;
}

function crsOf(database: SqliteFile, id: string): string | undefined {
  const system = describedIn(database, 'gpkg_spatial_ref_sys', MOST_SYSTEMS).find(({ srs_id }) => srs_id === id);
  if (!system || Number(id) <= 0 || /Undefined SRS/.test(system.srs_name)) return undefined;
  const code = `${system.organization.toUpperCase()}:${system.organization_coordsys_id}`;
  const isDefined = system.definition.includes('[') && system.definition.length <= 10_000;
  return isDefined && !(code.startsWith('EPSG:') && coordinateSystem(code)) ? system.definition : code;
}

function shapeOf(value: Value, countPositions: PositionCounter): Shape {
  if (value === undefined) return NO_SHAPE;
  ensure(Buffer.isBuffer(value) && value.readUInt16BE(0) === MAGIC);
  const envelope = ENVELOPE_BYTES[(value[3] >> 1) & 7];
  ensure(envelope !== undefined);
  return parseWkb(value, countPositions, 8 + envelope);
}

function cellOf(value: Value): Cell {
  return typeof value === 'object' ? undefined : composed(`${value ?? ''}`.trim()) || undefined;
}
