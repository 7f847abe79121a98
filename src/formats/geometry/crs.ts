/** Coordinate systems. proj4 and its table of codes are loaded only for a system other than WGS 84. */
import { createRequire } from 'node:module';

/** x and y, and in a file perhaps a height. */
export type Point = readonly number[];

export const WGS84 = 'EPSG:4326';
const WGS84_WITH_HEIGHTS = 'EPSG:4979';
/** Of WGS 84 and GRS 80, whose datums agree to a metre or two. */
export const EQUATOR_RADIUS = 6_378_137;

export interface CoordinateSystem {
  readonly degrees: boolean;
  readonly metresPerUnit: number;
  /** Its lengths grow with the latitude. */
  readonly mercator: boolean;
  /** Absent where the shift to WGS 84 is not known, since a guess can be off by hundreds of metres. */
  readonly lonLat?: { to(point: Point): Point; from(point: Point): Point };
}

interface Projection {
  names: string[];
  a: number;
  to_meter?: number;
  datum_params?: unknown[];
}

interface Proj4 {
  (from: Projection, to: Projection): Record<'forward' | 'inverse', (point: number[]) => number[]>;
  Proj(definition: string): Projection;
}

const load = createRequire(import.meta.url);
const LON_LAT: CoordinateSystem = {
  degrees: true,
  metresPerUnit: 1,
  mercator: false,
  lonLat: { to: (point) => point, from: (point) => point },
};

/** `EPSG:n` for the ways in which files spell a code, and any other definition as it is. */
export function crsName(given: string): string {
  const text = given.trim();
  if (/^\S*CRS:?84h?$|^WGS ?84$|^GEOGCS\["(?:GCS_)?WGS[_ ](?:19)?84"/i.test(text)) return WGS84;
  const code = /^(?:(?:\S*|\{'init': ')EPSG(?:[:/][\d.]*)?[:/#])?(\d{4,6})(?:'.*| .*)?$/i.exec(text)?.[1];
  return code ? `EPSG:${code === '900913' ? 3857 : code}` : text;
}

/** Nothing for a system that is not known. */
export function coordinateSystem(crs: string): CoordinateSystem | undefined {
  const name = crsName(crs);
  if (name === WGS84 || name === WGS84_WITH_HEIGHTS) return LON_LAT;
  const proj4: Proj4 = load('proj4');
  const codes: [code: string, definition: string][] = name.startsWith('EPSG:') ? load('proj4js-definitions') : [];
  try {
    const projection = proj4.Proj(codes.find(([code]) => code === name)?.[1] ?? name);
    const { forward, inverse } = proj4(projection, proj4.Proj(WGS84));
    const hasDatum = projection.a === EQUATOR_RADIUS || projection.datum_params !== undefined;
    return {
      degrees: projection.names.includes('longlat'),
      metresPerUnit: projection.to_meter ?? 1,
      mercator: projection.names.includes('merc'),
      lonLat: hasDatum ? { to: ([x, y]) => forward([x, y]), from: ([x, y]) => inverse([x, y]) } : undefined,
    };
  } catch {
    return undefined;
  }
}

export function canBeDegrees(point: Point): boolean {
  return Math.abs(point[0]) <= 180 && Math.abs(point[1]) <= 90;
}

/** The stated system if it is known. Otherwise degrees if all the points can be, and metres if not. */
export function systemOf(crs: string | undefined, points: Iterable<Point>): CoordinateSystem {
  const stated = crs === undefined ? undefined : coordinateSystem(crs);
  if (stated) return stated;
  for (const point of points) if (!canBeDegrees(point)) return { degrees: false, metresPerUnit: 1, mercator: false };
  return crs === undefined ? LON_LAT : { ...LON_LAT, lonLat: undefined };
}
