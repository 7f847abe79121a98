/** GeoJSON that a GIS puts in the right place. */
import { crsName, type Point } from '../geometry/crs.js';
import type { NetworkMap } from '../geometry/network-map.js';

export interface MapFeature {
  /** In the network's coordinates: one point, a line of more, or nothing. */
  readonly points?: readonly Point[];
  readonly properties: object;
}

/** About a millimetre. */
const DECIMALS = 8;

/** In longitude and latitude, as RFC 7946 asks. What cannot be converted stays as it is, and names its system. */
export function toGeojson({ network, ruler }: NetworkMap, features: Iterable<MapFeature>): string {
  const { lonLat } = ruler.system;
  function placed(point: Point): Point {
    const converted = lonLat?.to(point) ?? point;
    return converted === point ? point : converted.map((degrees) => Number(degrees.toFixed(DECIMALS)));
  }
  function geometryOf(points: readonly Point[]): object {
    if (points.length === 1) return { type: 'Point', coordinates: placed(points[0]) };
    return { type: 'LineString', coordinates: points.map(placed) };
  }
  const name = lonLat || !network.crs ? undefined : crsName(network.crs).replace(/^EPSG:/, 'urn:ogc:def:crs:EPSG::');
  return JSON.stringify({
    type: 'FeatureCollection',
    crs: name && { type: 'name', properties: { name } },
    features: Array.from(features, ({ points, properties }) => ({
      type: 'Feature',
      geometry: points ? geometryOf(points) : null,
      properties,
    })),
  });
}
