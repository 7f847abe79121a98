/** Draws the ground once into an image, which is only moved while the map is dragged. That needs no GPU. */
import Feature from 'ol/Feature.js';
import LineString from 'ol/geom/LineString.js';
import MultiLineString from 'ol/geom/MultiLineString.js';
import PointGeometry from 'ol/geom/Point.js';
import VectorImageLayer from 'ol/layer/VectorImage.js';
import VectorSource from 'ol/source/Vector.js';
import { Circle, Fill, Stroke, Style, Text } from 'ol/style.js';
import type { Ground, Point } from './ground.js';

export const FONT = '"Segoe UI", Roboto, Helvetica, Arial, sans-serif';
/** Lines are drawn in bundles of neighbours, so that those out of sight cost nothing. */
const BUNDLES_ACROSS = 16;
/** The image reaches this far past the window. */
export const IMAGE_RATIO = 1.5;

type Line = Ground['lines'][number];

function withoutRepeats(lines: readonly Line[]): Line[] {
  const key = ({ points }: Line): string => `${[points[0], points.at(-1)].map(String).sort()} ${points.length}`;
  return [...new Map(lines.map((line) => [key(line), line])).values()];
}

/** Joins the stretches of each street end to end, since a name seldom fits along one. */
function wholeStreets(lines: readonly Line[]): Line[] {
  const unused = new Set(lines.filter(({ name }) => name));
  const meeting = new Map<string, Line[]>();
  for (const line of unused) {
    for (const end of [line.points[0], line.points.at(-1)])
      meeting.get(`${line.name} ${end}`)?.push(line) ?? meeting.set(`${line.name} ${end}`, [line]);
  }
  function extend(name: string | undefined, points: Point[]): Point[] {
    for (;;) {
      const end = String(points.at(-1));
      const next = meeting.get(`${name} ${end}`)?.find((line) => unused.has(line));
      if (!next) return points;
      unused.delete(next);
      points.push(...(String(next.points[0]) === end ? next.points : next.points.toReversed()).slice(1));
    }
  }
  const streets: Line[] = [];
  for (const line of unused) {
    unused.delete(line);
    streets.push({ name: line.name, points: extend(line.name, extend(line.name, [...line.points]).reverse()) });
  }
  return streets;
}

function bundles(lines: readonly Line[], [left, bottom, right, top]: number[]): Point[][][] {
  const side = Math.max(right - left, top - bottom) / BUNDLES_ACROSS;
  const cells = new Map<string, Point[][]>();
  for (const { points } of lines) {
    const cell = String(points[0].map((value) => Math.floor(value / side)));
    cells.get(cell)?.push(points) ?? cells.set(cell, [points]);
  }
  return [...cells.values()];
}

export function groundLayers({ lines: all, places }: Ground, extent: number[]): VectorImageLayer[] {
  const lines = withoutRepeats(all);
  const lengths = lines.map(({ points: [a, b] }) => Math.hypot(a[0] - b[0], a[1] - b[1])).sort((a, b) => a - b);
  const usualLength = lengths[Math.floor(0.75 * lengths.length)] ?? 1;
  const halo = new Stroke({ color: '#f6f5f1', width: 3 });
  const dot = new Circle({
    radius: 3.5,
    fill: new Fill({ color: '#fff' }),
    stroke: new Stroke({ color: '#687480', width: 1.5 }),
    declutterMode: 'none',
  });

  const roads = bundles(lines, extent).map((bundle) => new Feature(new MultiLineString(bundle)));
  const names = [
    ...places.flatMap(({ at, name }) => (name ? new Feature({ geometry: new PointGeometry(at), name }) : [])),
    ...wholeStreets(lines).map(({ points, name }) => {
      const geometry = new LineString(points);
      return new Feature({ geometry, name, length: geometry.getLength() });
    }),
  ];
  const style = (feature: { get(name: string): unknown }, resolution: number): Style | undefined => {
    const [text, length] = [feature.get('name') as string | undefined, feature.get('length') as number | undefined];
    if (text === undefined) {
      const width = Math.min(4, Math.max(1, Math.sqrt(usualLength / resolution) / 1.6));
      return new Style({ stroke: new Stroke({ color: width > 1 ? '#cbcfd3' : '#b4bac1', width }) });
    }
    const common = {
      text,
      font: `12px ${FONT}`,
      fill: new Fill({ color: '#48535e' }),
      stroke: halo,
      padding: [2, 2, 2, 2],
    };
    if (length === undefined)
      return new Style({ zIndex: 1, image: dot, text: new Text({ ...common, offsetX: 14, textAlign: 'left' }) });
    if (length / resolution < 6 * text.length) return undefined;
    return new Style({ zIndex: 1, text: new Text({ ...common, placement: 'line', maxAngle: 0.6, repeat: 520 }) });
  };
  const layer = (features: Feature[], zIndex: number): VectorImageLayer =>
    new VectorImageLayer({
      source: new VectorSource({ features, wrapX: false }),
      style,
      zIndex,
      imageRatio: IMAGE_RATIO,
      declutter: zIndex > 1,
    });
  // The names lie above the lines that a plan marks.
  return [layer(roads, 1), ...(names.length > 0 ? [layer(names, 3)] : [])];
}
