/** Geometry in binary (ISO 13249-3, and PostGIS's extension of it). An arc is read as the points that define it. */
import { ensure } from '../binary/damaged.js';
import type { Point } from './crs.js';
import { lineShape, mergedShape, OTHER_SHAPE, type PositionCounter, pointShape, type Shape } from './layers.js';

const [POINT, LINE, ARCS, COMPOUND_CURVE] = [1, 2, 8, 9];
/** Of points, lines, anything, one curve's parts, and curves. */
const COLLECTIONS = [4, 5, 7, COMPOUND_CURVE, 11];
const [HAS_Z, HAS_M, HAS_SRID] = [0x80000000, 0x40000000, 0x20000000];
const LAST_TYPE = 17;
const DEEPEST = 8;

/** Throws a RangeError where the bytes end too soon. */
export function parseWkb(bytes: Buffer, countPositions: PositionCounter): Shape & { srid?: number } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  let srid: number | undefined;
  const take = (length: number): number => {
    at += length;
    return at - length;
  };

  function geometry(depth: number): Shape {
    const order = view.getUint8(take(1));
    const integer = (): number => view.getUint32(take(4), order === 1);
    const code = integer();
    if (code & HAS_SRID) srid = integer();
    const [type, thousands] = [(code & 0xffff) % 1000, Math.floor((code & 0xffff) / 1000)];
    ensure(order <= 1 && type >= POINT && type <= LAST_TYPE && depth <= DEEPEST);
    const hasZ = (code & HAS_Z) !== 0 || thousands % 2 === 1;
    const width = 8 * (2 + Number(hasZ) + Number((code & HAS_M) !== 0 || thousands > 1));
    function point(): Point {
      const start = take(width);
      const value = (i: number): number => view.getFloat64(start + 8 * i, order === 1);
      return hasZ ? [value(0), value(1), value(2)] : [value(0), value(1)];
    }
    function several<T>(one: () => T): T[] {
      const length = integer();
      ensure(length <= bytes.length);
      countPositions(length);
      return Array.from({ length }, one);
    }
    if (type === POINT) return pointShape(point());
    if (type === LINE || type === ARCS) {
      const line = several(point);
      ensure(line.every(([x, y]) => Number.isFinite(x + y)));
      return lineShape([line]);
    }
    // The rest of an area is not read, so nothing after it can be.
    if (!COLLECTIONS.includes(type)) at = Infinity;
    if (at === Infinity) return OTHER_SHAPE;
    const members = several(() => (at === Infinity ? OTHER_SHAPE : geometry(depth + 1)));
    if (at === Infinity) return OTHER_SHAPE;
    const shape = mergedShape(members);
    return type === COMPOUND_CURVE ? lineShape([shape.lines.flat()]) : shape;
  }
  return { ...geometry(0), srid };
}
