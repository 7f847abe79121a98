/** Writes streets in each map format, for the benchmark and the tests. */
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { zipSync } from 'fflate';
import Database from 'libsql';
import { PbfWriter } from 'pbf';

export interface Street {
  points: number[][];
  tags: Record<string, string>;
}

const columnsOf = (streets: Street[]): string[] => [...new Set(streets.flatMap(({ tags }) => Object.keys(tags)))];
const hasHeights = (streets: Street[]): boolean => streets[0].points[0].length > 2;
const integers = (...values: number[]): Buffer => Buffer.from(Int32Array.from(values).buffer);
const doubles = (values: number[]): Buffer => Buffer.from(Float64Array.from(values).buffer);

export function geojsonOf(streets: Street[]): string {
  const features = streets.map(({ points, tags }) => ({
    type: 'Feature',
    properties: tags,
    geometry:
      points.length > 1 ? { type: 'LineString', coordinates: points } : { type: 'Point', coordinates: points[0] },
  }));
  return JSON.stringify({ type: 'FeatureCollection', features });
}

export function wktOf(streets: Street[]): string {
  const columns = columnsOf(streets);
  const rows = streets.map(({ points, tags }) =>
    [`"LINESTRING (${points.map((point) => point.join(' '))})"`, ...columns.map((name) => tags[name])].join(),
  );
  return `WKT,${columns}\n${rows.join('\n')}\n`;
}

/** The .shp and .dbf files, by their names. */
export function shapefileParts(
  streets: Street[],
  name = 'roads',
  encoding: BufferEncoding = 'utf8',
): Record<string, Buffer> {
  const type = hasHeights(streets) ? 13 : 3;
  const records = streets.map(({ points }, i) => {
    const heights = type === 13 ? [0, 0, ...points.map((point) => point[2])] : [];
    const numbers = doubles([...points.flatMap((point) => point.slice(0, 2)), ...heights]);
    const head = [integers(i + 1, 24 + numbers.length / 2).swap32(), integers(type), Buffer.alloc(32)];
    return Buffer.concat([...head, integers(1, points.length, 0), numbers]);
  });
  const shapes = Buffer.concat([
    integers(9994, 0, 0, 0, 0, 0, 0).swap32(),
    integers(1000, type),
    Buffer.alloc(64),
    ...records,
  ]);
  shapes.writeInt32BE(shapes.length / 2, 24);

  const [columns, width] = [columnsOf(streets), 16];
  const [headerSize, recordSize] = [33 + 32 * columns.length, 1 + width * columns.length];
  const table = Buffer.alloc(headerSize + streets.length * recordSize, ' ').fill(0, 0, headerSize);
  integers(3, streets.length, headerSize + recordSize * 2 ** 16).copy(table);
  table[headerSize - 1] = 0x0d;
  columns.forEach((column, i) => {
    table.write(`${column.padEnd(11, '\0')}C\0\0\0\0${String.fromCharCode(width)}`, 32 + 32 * i);
    for (const [row, { tags }] of streets.entries())
      Buffer.from(tags[column] ?? '', encoding).copy(table, headerSize + row * recordSize + 1 + width * i, 0, width);
  });
  return { [`${name}.shp`]: shapes, [`${name}.dbf`]: table };
}

export function shapefileOf(streets: Street[]): Buffer {
  return Buffer.from(zipSync(shapefileParts(streets), { level: 1, mtime: '2026-01-01' }));
}

/** `sql` runs once the layers are written. */
export function geopackageOf(layers: Record<string, Street[]>, sql = ''): Buffer {
  const folder = mkdtempSync(join(tmpdir(), 'cordon-gpkg-'));
  const database = new Database(join(folder, 'map.gpkg'));
  database.exec(`PRAGMA page_size = 512; BEGIN;
    CREATE TABLE gpkg_spatial_ref_sys (srs_name, srs_id INTEGER PRIMARY KEY, organization, organization_coordsys_id, definition);
    INSERT INTO gpkg_spatial_ref_sys VALUES ('WGS 84', 4326, 'EPSG', 4326, 'undefined');
    CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id)`);
  for (const [name, streets] of Object.entries(layers)) {
    const columns = columnsOf(streets);
    database.exec(`INSERT INTO gpkg_geometry_columns VALUES ('${name}', 'geom', 'LINESTRING', 4326);
      CREATE TABLE ${name} ("fid" INTEGER PRIMARY KEY, geom BLOB, ${columns.map((column) => `"${column}" TEXT(20)`)})`);
    const insert = database.prepare(`INSERT INTO ${name} VALUES (NULL, ?, ${columns.map(() => '?')})`);
    for (const { points, tags } of streets) {
      const head = [Buffer.from('GP\0\x01\0\0\0\0\x01'), integers(hasHeights(streets) ? 1002 : 2, points.length)];
      insert.run([Buffer.concat([...head, doubles(points.flat())]), ...columns.map((column) => tags[column] ?? null)]);
    }
  }
  database.exec(`${sql}; COMMIT`);
  database.close();
  const bytes = readFileSync(join(folder, 'map.gpkg'));
  rmSync(folder, { recursive: true });
  return bytes;
}

/** Streets share a node wherever they share a position. Ids count from 1. */
function osmElements(streets: Street[]): { nodes: number[][]; ways: number[][] } {
  const ids = new Map<string, number>();
  const nodes: number[][] = [];
  function idOf(point: number[]): number {
    if (!ids.has(`${point}`)) ids.set(`${point}`, nodes.push(point));
    return ids.get(`${point}`) as number;
  }
  return { nodes, ways: streets.map(({ points }) => points.map(idOf)) };
}

export function osmXmlOf(streets: Street[]): string {
  const { nodes, ways } = osmElements(streets);
  const lines = nodes.map(([lon, lat], i) => `<node id="${i + 1}" lat="${lat}" lon="${lon}"/>`);
  for (const [i, refs] of ways.entries()) {
    const tags = Object.entries(streets[i].tags).map(([key, value]) => `<tag k="${key}" v="${value}"/>`);
    lines.push(`<way id="${i + 1}">${refs.map((ref) => `<nd ref="${ref}"/>`).join('')}${tags.join('')}</way>`);
  }
  return `<osm version="0.6">\n${lines.join('\n')}\n</osm>\n`;
}

function message(write: (writer: PbfWriter) => void): Uint8Array {
  const writer = new PbfWriter();
  write(writer);
  return writer.finish();
}

export function pbfBlock(type: string, data: Uint8Array, isPacked = true): Buffer {
  const blob = message((writer) => {
    if (isPacked) writer.writeVarintField(2, data.length);
    writer.writeBytesField(isPacked ? 3 : 1, isPacked ? deflateSync(data) : data);
  });
  const header = message((writer) => {
    writer.writeStringField(1, type);
    writer.writeVarintField(3, blob.length);
  });
  return Buffer.concat([integers(header.length).swap32(), header, blob]);
}

export function osmPbfOf(streets: Street[], isPacked = true): Buffer {
  const { nodes, ways } = osmElements(streets);
  const deltas = (values: number[]): number[] => values.map((value, i) => value - (values[i - 1] ?? 0));
  const repeated = (field: number, items: Uint8Array[]): Uint8Array =>
    message((writer) => {
      for (const item of items) writer.writeBytesField(field, item);
    });
  function dataBlock(strings: string[], group: Uint8Array): Buffer {
    const table = repeated(
      1,
      strings.map((text) => Buffer.from(text)),
    );
    return pbfBlock('OSMData', Buffer.concat([repeated(1, [table]), repeated(2, [group])]), isPacked);
  }
  const blocks = [pbfBlock('OSMHeader', repeated(4, [Buffer.from('OsmSchema-V0.6')]), isPacked)];
  for (let first = 0; first < nodes.length; first += 8000) {
    const some = nodes.slice(first, first + 8000);
    const dense = message((writer) => {
      writer.writePackedSVarint(1, deltas(some.map((_, i) => first + i + 1)));
      for (const axis of [1, 0])
        writer.writePackedSVarint(9 - axis, deltas(some.map((point) => Math.round(1e7 * point[axis]))));
    });
    blocks.push(dataBlock([''], repeated(2, [dense])));
  }
  for (let first = 0; first < ways.length; first += 8000) {
    const strings = [''];
    const some = ways.slice(first, first + 8000).map((refs, i) =>
      message((writer) => {
        const { tags } = streets[first + i];
        writer.writeVarintField(1, first + i + 1);
        writer.writePackedVarint(
          2,
          Object.keys(tags).map((key) => strings.push(key) - 1),
        );
        writer.writePackedVarint(
          3,
          Object.values(tags).map((value) => strings.push(value) - 1),
        );
        writer.writePackedSVarint(8, deltas(refs));
      }),
    );
    blocks.push(dataBlock(strings, repeated(3, some)));
  }
  return Buffer.concat(blocks);
}
