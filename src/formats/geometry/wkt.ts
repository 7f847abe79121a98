/** Geometry as text (OGC Simple Features, with PostGIS's SRID prefix). An arc is read as the points that define it. */
import type { Point } from './crs.js';
import {
  lineShape,
  mergedShape,
  NO_SHAPE,
  OTHER_SHAPE,
  type PositionCounter,
  pointShape,
  type Shape,
} from './layers.js';

const HEAD =
  /^(?:SRID=(\d+);\s*)?((?:MULTI)?(?:POINT|LINESTRING|POLYGON)|MULTI(?:CURVE|SURFACE)|CIRCULARSTRING|COMPOUNDCURVE|CURVEPOLYGON|GEOMETRYCOLLECTION)\s*(ZM|Z|M)?\s*(?:\(|(EMPTY)$)/i;
const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$|^nan$/i;
const LONGEST_POSITION = 200;
const PLAIN_POSITION = / ?(-?\d{1,20}(?:\.\d{1,20})?) (-?\d{1,20}(?:\.\d{1,20})?)(?:,|\)$)/y;
/** Such a line is counted only once it is read. */
const LONGEST_PLAIN_LINE = 10_000;

export function looksLikeWkt(text: string): boolean {
  return HEAD.test(text);
}

/** The usual case, at a third of the cost: pairs of plain numbers up to one closing bracket. */
function plainLine(text: string, start: number, countPositions: PositionCounter): Point[] | undefined {
  const line: Point[] = [];
  PLAIN_POSITION.lastIndex = start;
  for (
    let found = PLAIN_POSITION.exec(text);
    found && line.length < LONGEST_PLAIN_LINE;
    found = PLAIN_POSITION.exec(text)
  ) {
    line.push([Number(found[1]), Number(found[2])]);
    if (PLAIN_POSITION.lastIndex < text.length) continue;
    if (line.length < 2 || !text.endsWith(')')) return undefined;
    countPositions(line.length);
    return line.slice();
  }
  return undefined;
}

/** Nothing for a text that is not whole WKT. */
export function parseWkt(text: string, countPositions: PositionCounter): (Shape & { srid?: number }) | undefined {
  const [head, srid, type, dimensions, empty] = HEAD.exec(text) ?? [];
  if (!head) return undefined;
  if (empty) return /POINT|POLYGON|SURFACE/i.test(type) ? OTHER_SHAPE : NO_SHAPE;
  const plain =
    dimensions || type.toUpperCase() !== 'LINESTRING' ? undefined : plainLine(text, head.length, countPositions);
  if (plain) return { kind: 'line', lines: [plain], srid: Number(srid) };
  const members: Shape[] = [];
  /** The type of each bracket that is open. */
  const open = [type.toUpperCase()];
  const piece = /([^(),]*)([(),])/y;
  let line: Point[] = [];
  for (piece.lastIndex = head.length; open.length > 0; ) {
    const [, written, mark] = piece.exec(text) ?? [];
    if (!mark || written.length > LONGEST_POSITION || open.length > 8) return undefined;
    countPositions(1);
    const inner = open[open.length - 1];
    const words = written.trim().split(/\s+/);
    if (mark === '(') open.push(words[0].toUpperCase() || inner);
    else if (words[0] && !/EMPTY/i.test(written)) {
      if (words.length < 2 || words.length > 4 || !words.every((word) => NUMBER.test(word))) return undefined;
      const point = words.slice(0, dimensions?.toUpperCase() === 'M' ? 2 : 3).map(Number);
      if (!Number.isFinite(point[0] + point[1])) return undefined;
      line.push(point);
    }
    if (mark !== ')') continue;
    open.pop();
    if (line.length === 0 || open.includes('COMPOUNDCURVE')) continue;
    if (/POLYGON|SURFACE/.test(inner + open.join())) members.push(OTHER_SHAPE);
    else members.push(inner.includes('POINT') ? mergedShape(line.map(pointShape)) : lineShape([line.slice()]));
    line = [];
  }
  return piece.lastIndex === text.length ? { ...mergedShape(members), srid: Number(srid) } : undefined;
}
