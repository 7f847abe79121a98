/** What every map format is read into: lines and points, each with a table of attributes. */
import { checkEdgeCount, checkNodeCount, type InputLimits, pastLimit } from '../../model/limits.js';
import { count, quote, quoteAll, suggestion } from '../../model/wording.js';
import { type Cell, type Reading, type Table, TableBuilder } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import type { Point } from './crs.js';

/** A point is one line of one position. A feature without geometry is a `line` with no lines. */
export interface Shape {
  readonly kind: 'point' | 'line' | 'other';
  readonly lines: Point[][];
}

export interface Layer {
  readonly table: Table;
  /** By row. */
  readonly shapes: Point[][][];
}

export interface MapLayers {
  readonly lines: Layer;
  readonly points: Layer;
  readonly crs?: string;
}

export const NO_SHAPE: Shape = { kind: 'line', lines: [] };
export const OTHER_SHAPE: Shape = { kind: 'other', lines: [] };

/** A position can cost 3 bytes to send, and takes about 70 to hold. */
const BYTES_PER_POSITION = 32;

/** Called before positions are made, with their number. */
export type PositionCounter = (positions: number) => void;

export function positionCounter({ bodyBytes }: InputLimits): PositionCounter {
  const most = Math.ceil(bodyBytes / BYTES_PER_POSITION);
  let total = 0;
  return (positions) => {
    total += positions;
    if (total > most) throw pastLimit('The number of positions', most, `MAX_BODY_BYTES / ${BYTES_PER_POSITION}`);
  };
}

/** A file can hold a long text once and give it to every edge. */
export function textCounter({ bodyBytes }: InputLimits): (cells: readonly Cell[]) => void {
  let total = 0;
  return (cells) => {
    for (const cell of cells) total += cell?.length ?? 0;
    if (total > 2 * bodyBytes) throw pastLimit('The text of all edges', 2 * bodyBytes, 'twice MAX_BODY_BYTES');
  };
}

const isLine = (line: readonly Point[]): boolean => line.length > 1;

export function lineShape(lines: Point[][]): Shape {
  return { kind: 'line', lines: lines.every(isLine) ? lines : lines.filter(isLine) };
}

/** Some formats write an empty point as NaN. */
export function pointShape(point: Point | undefined): Shape {
  return point && Number.isFinite(point[0] + point[1]) ? { kind: 'point', lines: [[point]] } : OTHER_SHAPE;
}

/** The lines of a collection, or else its only point. */
export function mergedShape(members: readonly Shape[]): Shape {
  if (members.length === 1) return members[0];
  const lines = members.filter(({ kind }) => kind === 'line');
  return lines.length > 0 || members.length === 0 ? lineShape(lines.flatMap((shape) => shape.lines)) : OTHER_SHAPE;
}

const featureAt = (place: number): string => `feature ${place}`;

/** Made here and not where it is used, so that it does not keep a reader's other data in memory. */
export function renumbered(placeOf: Table['placeOf'], places: readonly number[]): Table['placeOf'] {
  return (row) => placeOf(places[row]);
}

export class LayersBuilder {
  private readonly tables: Record<'point' | 'line', TableBuilder>;
  private readonly shapes: Record<'point' | 'line', Point[][][]> = { point: [], line: [] };
  private readonly places: Record<'point' | 'line', number[]> = { point: [], line: [] };
  private skipped = 0;

  constructor(
    private readonly reading: Reading,
    private readonly placeOf = featureAt,
  ) {
    this.tables = { point: new TableBuilder([], reading.limits), line: new TableBuilder([], reading.limits) };
  }

  /** Lines and points each get only the columns that they fill. */
  add({ kind, lines }: Shape, columns: readonly string[], cells: readonly Cell[], place: number): void {
    if (kind === 'other') {
      checkNodeCount(++this.skipped, this.reading.limits);
      return;
    }
    if (!lines.every((line) => line.every((point) => Number.isFinite(point[0] + point[1]))))
      throw unreadable(`At ${this.placeOf(place)}, a coordinate is not a number.`);
    (kind === 'line' ? checkEdgeCount : checkNodeCount)(
      this.tables[kind].addFilled(columns, cells, place),
      this.reading.limits,
    );
    this.shapes[kind].push(lines.length === 1 ? [lines[0]] : lines);
    this.places[kind].push(place);
  }

  /** `source` is the table that the cells came from, which knows how its numbers are written. */
  layers(crs?: string, source?: Table): MapLayers {
    if (this.skipped > 0) {
      const detail = `Left out for being neither line nor point: ${count(this.skipped, 'feature')}.`;
      this.reading.warnings.push({ code: 'features-skipped', detail });
    }
    const [lines, points] = (['line', 'point'] as const).map((kind): Layer => {
      const placeOf = renumbered(this.placeOf, this.places[kind]);
      return { table: { ...source, ...this.tables[kind].table('feature'), placeOf }, shapes: this.shapes[kind] };
    });
    return { lines, points, crs };
  }
}

/** A repeated name gets a number in brackets, so that it is refused as ambiguous if it is ever needed. */
export function distinctNames(names: readonly string[]): string[] {
  return names.map((name, i) => (names.indexOf(name) === i ? name : `${name} (${i + 1})`));
}

export interface LayerChoice {
  readonly name: string;
  readonly kind: Shape['kind'];
}

/** The layer of lines, and the layer of its nodes if one is called so. */
export function chooseLayers<L extends LayerChoice>(layers: readonly L[], { options, warnings }: Reading): L[] {
  const namesOf = (some: readonly L[]): string[] => some.map(({ name }) => name);
  const lines = layers.filter(({ kind }) => kind === 'line');
  const wanted = options.layer?.toLowerCase();
  if (lines.length === 0) throw unreadable(`The file has no layer of lines, only ${quoteAll(namesOf(layers))}.`);
  const fitting = lines.filter(({ name }) => wanted === undefined || name.toLowerCase() === wanted);
  if (fitting.length !== 1) {
    const cause =
      options.layer === undefined || fitting.length > 1
        ? 'Several layers could be the network.'
        : `No layer of lines is called ${quote(options.layer)}.${suggestion(options.layer, namesOf(lines))}`;
    throw unreadable(`${cause} Set "layer" to one of ${quoteAll(namesOf(lines))}.`, 'layer');
  }
  const nodes = layers.filter(({ name, kind }) => kind === 'point' && /node|junction|vertices/i.test(name));
  const chosen = lines.length === 1 && nodes.length === 1 ? [...fitting, ...nodes] : fitting;
  const others = namesOf(layers.filter((layer) => !chosen.includes(layer)));
  if (others.length > 0)
    warnings.push({ code: 'layers-skipped', detail: `These layers were not read: ${quoteAll(others)}.` });
  return chosen;
}
