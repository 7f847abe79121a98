/** Turns the rows of an edge table into edges that lead the way the file says. */
import type { NetworkEdge } from '../../model/network.js';
import { count } from '../../model/wording.js';
import type { Fields } from '../text/fields.js';
import { describeRows, type FileContents, plainName, type Reading, type Table } from '../text/table.js';
import { type EDGE_COLUMNS, LENGTH_COLUMNS } from './columns.js';
import { type CostsEachWay, costsEachWay, statedDirections, type Way } from './directions.js';
import { listItems, readableName } from './python.js';
import { mergePairs, oppositePairs, type Pair, type Street, wantsMerging } from './two-way.js';

export type EdgeFields = Fields<keyof typeof EDGE_COLUMNS>;

const WHEN_ABSENT = { capacity: 'no limit', cost: '0', inspectionCost: '1' } as const;

export interface Edges {
  readonly edges: NetworkEdge[];
  /** What holds for an edge that does not say. */
  readonly directed: boolean;
  /** The rows that were left out. */
  readonly impassable: number[];
}

export function readEdges(fields: EdgeFields, contents: FileContents, reading: Reading): Edges {
  const { options, warnings } = reading;
  const { table } = fields;
  const eachWay = costsEachWay(table, fields.mapping.cost, reading);
  const isCostEachWay = eachWay !== undefined && table.columns[eachWay.columns[0]] === fields.mapping.cost;
  const capacity = fields.amounts('capacity', WHEN_ABSENT.capacity);
  const cost = isCostEachWay
    ? fields
        .numbers('cost', WHEN_ABSENT.cost)
        .map((given, row) => (eachWay.forward[row] === Infinity ? Infinity : given))
    : fields.amounts('cost', WHEN_ABSENT.cost);
  const backCost = isCostEachWay ? eachWay.backward : cost;
  const inspectionCost = fields.amounts('inspectionCost', WHEN_ABSENT.inspectionCost);
  warnOfDefaults(fields, reading);
  const ways = waysOf(fields, contents, eachWay, reading);
  const directed = options.directed ?? contents.directed ?? true;

  function edgeAt(row: number, way: Way | undefined): NetworkEdge {
    const isBackward = way === 'backward';
    const [from, to] = [fields.required('from', row), fields.required('to', row)];
    const id = fields.text('id', row);
    const label = readableName(fields.text('label', row));
    const ownCost = (isBackward ? backCost : cost)[row] * (contents.costShares?.[row] ?? 1);
    const inspectable = inspectionCost[row] === Infinity ? false : fields.flag('inspectable', row);
    const differs = way !== undefined && options.directed === undefined && (way !== 'both') !== directed;
    const isDirected = fields.flag('directed', row) ?? (differs ? !directed : undefined);
    const path = contents.pathOf?.(row);
    // An empty object has room for four fields, and any other for only those that it starts with.
    const edge = {} as NetworkEdge;
    edge.from = isBackward ? to : from;
    edge.to = isBackward ? from : to;
    if (id !== undefined) edge.id = id;
    if (label !== undefined) edge.label = label;
    if (Number.isFinite(capacity[row])) edge.capacity = capacity[row];
    if (Number.isFinite(ownCost)) edge.cost = ownCost;
    if (Number.isFinite(inspectionCost[row])) edge.inspectionCost = inspectionCost[row];
    if (inspectable !== undefined) edge.inspectable = inspectable;
    if (isDirected !== undefined) edge.directed = isDirected;
    if (path) edge.path = isBackward ? path.toReversed() : path;
    return edge;
  }

  const edges: NetworkEdge[] = [];
  const rows: number[] = [];
  const impassable: number[] = [];
  const split: Pair[] = [];
  for (let row = 0; row < cost.length; row++) {
    const way = fields.text('directed', row) === undefined ? ways[row] : undefined;
    if (way === 'closed' || (way === 'backward' ? backCost : cost)[row] === Infinity) {
      impassable.push(row);
      continue;
    }
    const isUneven = way === 'both' && Math.abs(cost[row] - backCost[row]) > 0 && !options.directed;
    const edge = edgeAt(row, isUneven ? 'forward' : way);
    edges.push(edge);
    rows.push(row);
    if (!isUneven) continue;
    const back = edgeAt(row, 'backward');
    if (back.id !== undefined) back.id = `${back.id}:reverse`;
    split.push([edge, back]);
  }
  if (impassable.length > 0) {
    const detail = `Left out as impassable, being closed or of infinite cost: ${describeRows(table, impassable, 'edge')}. Their nodes are kept.`;
    warnings.push({ code: 'impassable-edges', detail });
  }

  const streetOf = streetsOf(table);
  if (wantsMerging(reading) && !contents.isUnordered) {
    const pairs = oppositePairs(edges, (index) => streetOf(rows[index]), reading);
    return { edges: mergePairs(edges, [...split, ...pairs], reading), directed, impassable };
  }
  const twoWay =
    eachWay || fields.has('directed') ? [] : [...rows.keys()].filter((index) => ways[rows[index]] === 'both');
  const listedTwice = oppositePairs(
    twoWay.map((index) => edges[index]),
    (i) => streetOf(rows[twoWay[i]]),
    reading,
  );
  for (const edge of listedTwice.flat()) {
    if (directed) delete edge.directed;
    else edge.directed = true;
  }
  if (listedTwice.length + split.length > 0) {
    const detail = `Kept as two one-way edges each: ${count(listedTwice.length + split.length, 'two-way street')} that the file gives for each direction. Set "twoWay" to "merge" if one team closes both directions.`;
    warnings.push({ code: 'two-way-apart', detail });
  }
  return { edges: edges.concat(split.map(([, back]) => back)), directed, impassable };
}

function waysOf(
  fields: EdgeFields,
  contents: FileContents,
  eachWay: CostsEachWay | undefined,
  reading: Reading,
): (Way | undefined)[] {
  const { options, warnings } = reading;
  const { table } = fields;
  let ways: (Way | undefined)[] = [];
  if (options.directed === undefined && contents.isUnordered) {
    const detail = 'The graph is undirected, so the order of ends means nothing and "oneway" was not used.';
    if (table.columns.includes('oneway')) warnings.push({ code: 'direction-unread', detail });
  } else if (options.directed === undefined) {
    const stated = statedDirections(table, Object.values(fields.mapping), reading);
    fields.markUsed(stated.columns);
    ways = stated.marksOneWay && !contents.directed ? stated.ways.map((way) => way ?? 'both') : stated.ways;
    if (contents.directed === undefined && !fields.has('directed') && !eachWay && ways.includes(undefined)) {
      const detail =
        'The file does not say whether edges are one-way; they are read as one-way. Set "directed" to false for two-way.';
      warnings.push({ code: 'direction-assumed', detail });
    }
  }
  if (!eachWay) return ways;
  fields.markUsed(eachWay.columns);
  return Array.from(eachWay.forward, (forward, row): Way | undefined => {
    const backward = eachWay.backward[row];
    if (forward === Infinity) return backward < Infinity ? 'backward' : 'closed';
    if (backward === Infinity) return 'forward';
    // Some exports fill in both costs whatever the direction, and state that beside them.
    return ways[row] ?? (Number.isNaN(backward) ? 'forward' : 'both');
  });
}

function streetsOf({ columns, rows }: Table): (row: number) => Street {
  const [length, wayIds] = [LENGTH_COLUMNS, ['osmid', 'osmwayid', 'wayid']].map((names: readonly string[]) =>
    columns.findIndex((name) => names.includes(plainName(name))),
  );
  return (row) => ({
    length: length < 0 ? undefined : Number(rows[row][length]?.replace(',', '.')),
    wayIds: wayIds < 0 ? undefined : String(listItems(rows[row][wayIds] ?? '').sort()),
  });
}

function warnOfDefaults(fields: EdgeFields, { options, warnings }: Reading): void {
  const amounts = Object.keys(WHEN_ABSENT) as (keyof typeof WHEN_ABSENT)[];
  const absent = amounts.filter((field) => !fields.has(field) && options[field] === undefined);
  if (absent.length === 0) return;
  const defaults = absent.map((field) => `"${field}" (${WHEN_ABSENT[field]})`).join(', ');
  const detail = `No column was found for ${defaults}, so every edge has the default. Each can be set to a column or a number.`;
  warnings.push({ code: 'defaults-used', detail });
}
