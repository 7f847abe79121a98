/** How high the lines run, from their heights or their attributes, so that a bridge does not join the road below. */
import { type Cell, plainName, type Table } from '../text/table.js';
import type { Point } from './crs.js';

/** Less than any headroom, and more than two surveys of one junction differ by. */
export const CLEARANCE_METRES = 2.5;
/** Numbered levels become heights this far apart. */
const LEVEL_METRES = 100;

const LEVEL = '(?:z|zlev|zlevel|zlvl|level|lvl|elev|elevlevel|gradeseparation|gradesep)';
const AT_START = new RegExp(`^(?:(?:f|fr|from|start)${LEVEL}|${LEVEL}(?:f|from|start))$`);
const AT_END = new RegExp(`^(?:(?:t|to|end)${LEVEL}|${LEVEL}(?:t|to|end))$`);
const OF_LINE = /^(?:layer|level|zlev|zlevel|zlvl)$/;
const NOT_SO = /^(?:no|n|f|false|0|none|nan|null)$/i;

export interface Levels {
  /** 0 on the ground. A line's ends may come down to another layer, as in OpenStreetMap. */
  layerOf(row: number): number;
  /** In metres, for each point of a line; NaN where it is not known. */
  heightsOf(row: number, line: readonly Point[]): number[] | undefined;
}

export function readLevels({ columns, rows }: Table, metresPerUnit: number): Levels {
  const plain = columns.map(plainName);
  const isLevel = (cell: Cell): boolean => cell === undefined || /^[-+]?\d(?:\.0*)?$/.test(cell);
  // A "layer" may also be the name of a drawing's layer, and an "elevation" may be in any unit.
  const levelColumn = (name: RegExp): number =>
    plain.findIndex(
      (column, i) => name.test(column) && 10 * rows.filter((row) => !isLevel(row[i])).length <= rows.length,
    );
  const [start, end, whole] = [AT_START, AT_END, OF_LINE].map(levelColumn);
  const [bridge, tunnel, tags] = ['bridge', 'tunnel', 'othertags'].map((name) => plain.indexOf(name));
  const level = (cell: Cell): number => (isLevel(cell) ? Number(cell) : Number.NaN);

  function layerOf(row: number): number {
    const cells = rows[row];
    const tag = (key: string): Cell => cells[tags]?.split(`"${key}"=>"`, 2)[1]?.split('"', 1)[0];
    const is = (cell: Cell): number => (cell === undefined || NOT_SO.test(cell) ? 0 : 1);
    const stated = level(cells[whole] ?? tag('layer'));
    return stated || is(cells[bridge] ?? tag('bridge')) - is(cells[tunnel] ?? tag('tunnel'));
  }

  function heightsOf(row: number, line: readonly Point[]): number[] | undefined {
    if (start < 0 || end < 0) {
      // Heights of 0 throughout are what a GIS writes for none.
      return line.some((point) => point[2]) ? line.map((point) => (point[2] ?? Number.NaN) * metresPerUnit) : undefined;
    }
    const [first, last] = [start, end].map((column) => level(rows[row][column]) * LEVEL_METRES);
    return line.map((_, i) => (i === 0 ? first : i === line.length - 1 || first === last ? last : Number.NaN));
  }
  return { layerOf, heightsOf };
}
