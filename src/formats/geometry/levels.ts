/** How high the lines run, from their heights or their attributes, so that a bridge does not join the road below. */
import { FALSE_WORDS } from '../text/fields.js';
import { isMissing } from '../text/numbers.js';
import { tagReader, tagsColumn } from '../text/other-tags.js';
import { type Cell, plainName } from '../text/table.js';
import type { Point } from './crs.js';
import type { Layer } from './layers.js';

/** Less than any headroom, and more than two surveys of one junction differ by. */
export const CLEARANCE_METRES = 2.5;
/** Numbered levels become heights this far apart. */
const LEVEL_METRES = 100;
/** Whole heights up to this number are levels, and up to this many metres they may be heights above the ground. */
const [HIGHEST_LEVEL, HIGHEST_BRIDGE] = [4, 30];
const LONGEST_LEVEL = 40;

const LEVEL = '(?:z|zlev|zlevel|zlvl|level|lvl|elev|elevlevel|gradeseparation|gradesep)';
const AT_START = new RegExp(`^(?:(?:f|fr|from|start)${LEVEL}|${LEVEL}(?:f|from|start))$`);
const AT_END = new RegExp(`^(?:(?:t|to|end)${LEVEL}|${LEVEL}(?:t|to|end))$`);
const OF_LINE = /^(?:layer|level|zlev|zlevel|zlvl)$/;
const NOT_SO = new RegExp(`^(?:${FALSE_WORDS.join('|')}|f)$`, 'i');
const [layerTag, bridgeTag, tunnelTag] = ['layer', 'bridge', 'tunnel'].map(tagReader);

export interface Levels {
  /** 0 on the ground. A line's ends may come down to another layer, as in OpenStreetMap. */
  layerOf(row: number): number;
  /** In metres, for each point of a line; NaN where it is not known. */
  heightsOf(row: number, line: readonly Point[]): number[] | undefined;
  /** Lines without heights lie at 0, and can pass under others. */
  readonly zeroIsGround: boolean;
}

const cellAt = (cells: readonly Cell[], column: number): Cell => (column < 0 ? undefined : cells[column]);

/** A whole number of one digit, however it is written; otherwise NaN. */
function level(cell: Cell): number {
  const value =
    cell && cell.length <= LONGEST_LEVEL
      ? Number(cell.normalize('NFKC').replace(',', '.').replace('−', '-'))
      : Number.NaN;
  return Number.isInteger(value) && Math.abs(value) < 10 ? value : Number.NaN;
}

const hasHeights = (line: readonly Point[]): boolean => line.some((point) => point[2]);

/** Heights of 0 throughout are what a GIS writes for none. But where most lines have them and the rest are low, they are the ground. */
function surveyHeights(shapes: Layer['shapes'], metresPerUnit: number): { scale: number; zeroIsGround: boolean } {
  let [flat, raised, highest, areWhole] = [0, 0, 0, true];
  for (const lines of shapes) {
    for (const line of lines) {
      if (!hasHeights(line)) {
        flat++;
        continue;
      }
      raised++;
      for (const point of line) {
        highest = Math.max(highest, Math.abs(point[2] || 0));
        areWhole &&= Number.isInteger(point[2]);
      }
    }
  }
  const zeroIsGround = raised > 0 && highest * metresPerUnit <= HIGHEST_BRIDGE && flat >= raised;
  const areLevels = zeroIsGround && areWhole && highest <= HIGHEST_LEVEL;
  return { scale: areLevels ? 1.2 * CLEARANCE_METRES : metresPerUnit, zeroIsGround };
}

export function readLevels({ table, shapes }: Layer, metresPerUnit: number): Levels {
  const { columns, rows } = table;
  const plain = columns.map(plainName);
  const isLevel = (cell: Cell): boolean => cell === undefined || !Number.isNaN(level(cell)) || isMissing(cell);
  // A "layer" may also be the name of a drawing's layer, and an "elevation" may be in any unit.
  const levelColumn = (name: RegExp): number =>
    plain.findIndex(
      (column, i) => name.test(column) && 10 * rows.filter((row) => !isLevel(row[i])).length <= rows.length,
    );
  const [start, end, whole] = [AT_START, AT_END, OF_LINE].map(levelColumn);
  const [bridge, tunnel] = ['bridge', 'tunnel'].map((name) => plain.indexOf(name));
  const tags = tagsColumn(table);
  const { scale, zeroIsGround } = surveyHeights(shapes, metresPerUnit);
  const is = (cell: Cell): number =>
    cell === undefined || NOT_SO.test(cell) || isMissing(cell) || level(cell) === 0 ? 0 : 1;

  function layerOf(row: number): number {
    const cells = rows[row];
    const stated = level(cellAt(cells, whole) ?? layerTag(cellAt(cells, tags)));
    if (stated) return stated;
    return (
      is(cellAt(cells, bridge) ?? bridgeTag(cellAt(cells, tags))) -
      is(cellAt(cells, tunnel) ?? tunnelTag(cellAt(cells, tags)))
    );
  }

  function heightsOf(row: number, line: readonly Point[]): number[] | undefined {
    if (start < 0 || end < 0)
      return hasHeights(line) ? line.map((point) => (point[2] ?? Number.NaN) * scale) : undefined;
    const [first, last] = [start, end].map((column) => level(rows[row][column]) * LEVEL_METRES);
    return line.map((_, i) => (i === 0 ? first : i === line.length - 1 || first === last ? last : Number.NaN));
  }
  return { layerOf, heightsOf, zeroIsGround: zeroIsGround && (start < 0 || end < 0) };
}
