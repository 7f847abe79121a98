/** The points of a map, as the nodes that they name. */
import { count } from '../../model/wording.js';
import type { Point } from '../geometry/crs.js';
import type { Layer } from '../geometry/layers.js';
import { type Cell, plainName, type Reading, type Table } from '../text/table.js';
import { NODE_COLUMNS } from './columns.js';

/** The columns with the first of some plain names that any column has. */
export function columnsCalled({ columns }: Table, usual: readonly string[]): number[] {
  const plain = columns.map(plainName);
  const name = usual.find((candidate) => plain.includes(candidate));
  return [...plain.keys()].filter((column) => plain[column] === name);
}

/** An edge's `path`: without heights, and left out where there is no bend. */
export function pathThrough(bends: readonly Point[]): number[][] | undefined {
  if (bends.length === 0) return undefined;
  return bends.every((bend) => bend.length === 2) ? (bends as number[][]) : bends.map((bend) => [bend[0], bend[1]]);
}

export function pointNames({ table }: Layer, chosen?: string): Cell[] {
  const column = chosen ? table.columns.indexOf(chosen) : columnsCalled(table, NODE_COLUMNS.id)[0];
  return table.rows.map((cells) => cells[column]);
}

export interface NodeRow {
  readonly id: string;
  readonly position: Point;
  /** The row of the point that gives the node its other fields. */
  readonly point?: number;
  readonly label?: string;
}

export function nodeTable({ table }: Layer, nodes: readonly NodeRow[]): Table {
  const kept = [...table.columns.keys()].filter((i) => !['id', 'x', 'y'].includes(plainName(table.columns[i])));
  const needsLabel = columnsCalled(table, NODE_COLUMNS.label).length === 0 && nodes.some(({ label }) => label);
  const rows = nodes.map(({ id, point, label }): Cell[] => {
    if (point === undefined) return [id];
    return [id, ...kept.map((column) => table.rows[point][column]), ...(needsLabel ? [label] : [])];
  });
  const columns = ['id', ...kept.map((column) => table.columns[column]), ...(needsLabel ? ['label'] : [])];
  function placeOf(row: number): string {
    const { point, position } = nodes[row];
    return point === undefined ? `the junction at ${position[0]},${position[1]}` : table.placeOf(point);
  }
  return { ...table, columns, rows, placeOf, positions: nodes.map(({ position }) => position) };
}

/** 12.5 as "125e-1", which reads the same under either decimal mark. */
export function withoutMark(value: number): string {
  const [digits, exponent] = value.toExponential().split('e');
  const [whole, fraction = ''] = digits.split('.');
  return `${whole}${fraction}e${Number(exponent) - fraction.length}`;
}

/** For lines that name their ends, and for a node file. */
export function pointTable(points: Layer, { warnings }: Reading, names = pointNames(points)): Table {
  const nodes = names.flatMap((id, point) =>
    id === undefined ? [] : { id, point, position: points.shapes[point][0][0] },
  );
  if (nodes.length < points.shapes.length) {
    const detail = `Left out for having no id: ${count(points.shapes.length - nodes.length, 'point')}.`;
    warnings.push({ code: 'features-skipped', detail });
  }
  return nodeTable(points, nodes);
}
