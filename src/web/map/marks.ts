/** What a plan puts on the map. The colours are those of Okabe and Ito, and shapes tell the marks apart too. */
import Feature from 'ol/Feature.js';
import MultiLineString from 'ol/geom/MultiLineString.js';
import MultiPoint from 'ol/geom/MultiPoint.js';
import { Circle, Fill, RegularShape, Stroke, Style, Text } from 'ol/style.js';
import type { Point } from './ground.js';
import { FONT } from './ground-layer.js';

/** From the lowest on the map to the highest. */
export const MARKS = {
  route: { legend: 'Likely ways in', color: '#84c3e8' },
  ridden: { legend: 'Inspected, wider if more often', color: '#e69f00' },
  target: { legend: 'Target', color: '#8a4f9e' },
  never: { legend: 'No checks', color: '#39434d' },
  always: { legend: 'Always checked', color: '#d55e00' },
  tour: { legend: 'Chosen tour', color: '#14304f' },
  entry: { legend: 'Entry', color: '#009e73' },
  doubt: { legend: 'Doubt about the file', color: '#f0b400' },
  post: { legend: 'Team, larger if more often', color: '#d55e00' },
  duty: { legend: 'Team', color: '#d55e00' },
  found: { legend: 'Found', color: '#0072b2' },
} as const;

export interface Mark {
  kind: keyof typeof MARKS;
  points?: Point[];
  lines?: Point[][];
  /** From 0 to 1. */
  weight?: number;
  /** Written beside its point. */
  text?: string;
  /** Shown when its point is pointed at. */
  title?: string;
}

function symbolOf({ kind, weight = 0.3 }: Mark): Circle | RegularShape {
  const { color } = MARKS[kind];
  const paint = {
    fill: new Fill({ color }),
    stroke: new Stroke({ color: '#fff', width: 1.5 }),
    declutterMode: 'none',
  } as const;
  if (kind === 'entry') return new RegularShape({ ...paint, points: 4, radius: 6.5, angle: Math.PI / 4 });
  if (kind === 'target') return new RegularShape({ ...paint, points: 4, radius: 9 });
  if (kind === 'doubt')
    return new RegularShape({ ...paint, points: 3, radius: 10, stroke: new Stroke({ color: '#5c4400' }) });
  if (kind === 'found')
    return new Circle({ ...paint, radius: 17, fill: undefined, stroke: new Stroke({ color, width: 3 }) });
  return new Circle({ ...paint, radius: 4 + 9 * Math.sqrt(weight) });
}

export function featuresOf(marks: readonly Mark[], shape: 'lines' | 'points'): Feature[] {
  const order = Object.keys(MARKS);
  return marks.flatMap((mark) => {
    const { kind, lines = [], points = [], weight = 0.6, text } = mark;
    if (!mark[shape]?.length) return [];
    const feature = new Feature(shape === 'lines' ? new MultiLineString(lines) : new MultiPoint(points));
    const zIndex = order.indexOf(kind);
    const isDashed = kind === 'never';
    const color = MARKS[kind].color + (kind === 'target' || kind === 'found' ? 'a0' : '');
    const stroke = new Stroke({ color, width: isDashed ? 3 : 1.5 + 7 * weight, ...(isDashed && { lineDash: [2, 6] }) });
    const label = new Text({
      text,
      font: `600 12px ${FONT}`,
      offsetY: -20,
      fill: new Fill({ color: '#1b2733' }),
      stroke: new Stroke({ color: '#fff', width: 3.5 }),
    });
    feature.setStyle(
      new Style(
        shape === 'lines' ? { zIndex, stroke } : { zIndex, image: symbolOf(mark), text: text ? label : undefined },
      ),
    );
    return feature;
  });
}
