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
export function parseWkb(bytes: Buffer, countPositions: PositionCounter, start = 0): Shape & { srid?: number } {
  const reader = new WkbReader(bytes, start, countPositions);
  const { kind, lines } = reader.geometry(0);
  return { kind, lines, srid: reader.srid };
}

class WkbReader {
  srid?: number;
  private isLittleEndian = true;

  constructor(
    private readonly bytes: Buffer,
    private at: number,
    private readonly countPositions: PositionCounter,
  ) {}

  geometry(depth: number): Shape {
    const order = this.bytes.readUInt8(this.at++);
    this.isLittleEndian = order === 1;
    const code = this.integer();
    if (code & HAS_SRID) this.srid = this.integer();
    const [type, thousands] = [(code & 0xffff) % 1000, Math.floor((code & 0xffff) / 1000)];
    ensure(order <= 1 && type >= POINT && type <= LAST_TYPE && depth <= DEEPEST);
    const hasZ = (code & HAS_Z) !== 0 || thousands % 2 === 1;
    const hasM = (code & HAS_M) !== 0 || thousands > 1;
    if (type === POINT) return pointShape(this.point(hasZ, hasM));
    if (type === LINE || type === ARCS) {
      const line = this.several(() => this.point(hasZ, hasM));
      ensure(line.every((point) => Number.isFinite(point[0] + point[1])));
      return lineShape([line]);
    }
    // The rest of an area is not read, so nothing after it can be.
    if (!COLLECTIONS.includes(type)) this.at = Infinity;
    if (this.at === Infinity) return OTHER_SHAPE;
    const members = this.several(() => (this.at === Infinity ? OTHER_SHAPE : this.geometry(depth + 1)));
    if (this.at === Infinity) return OTHER_SHAPE;
    const shape = mergedShape(members);
    return type === COMPOUND_CURVE ? lineShape([shape.lines.flat()]) : shape;
  }

  private several<T>(one: () => T): T[] {
    const length = this.integer();
    ensure(length <= this.bytes.length);
    this.countPositions(length);
    const items = new Array<T>(length);
    for (let i = 0; i < length; i++) items[i] = one();
    return items;
  }

  private point(hasZ: boolean, hasM: boolean): Point {
    const point = hasZ ? [this.double(), this.double(), this.double()] : [this.double(), this.double()];
    if (hasM) this.at += 8;
    return point;
  }

  private integer(): number {
    this.at += 4;
    return this.isLittleEndian ? this.bytes.readUInt32LE(this.at - 4) : this.bytes.readUInt32BE(this.at - 4);
  }

  private double(): number {
    this.at += 8;
    return this.isLittleEndian ? this.bytes.readDoubleLE(this.at - 8) : this.bytes.readDoubleBE(this.at - 8);
  }
}
