/** Makes a network of the tables that a reader found, and says what it left out or assumed. */
import type { ImportOptions, ImportReport } from '../../model/import.js';
import type { Network, NetworkEdge, NetworkNode } from '../../model/network.js';
import { count, quote, quoteAll } from '../../model/wording.js';
import { Fields } from '../text/fields.js';
import { describeRows, type FileContents, type Reading, type Table } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import { EDGE_COLUMNS, NODE_COLUMNS } from './columns.js';

type EdgeFields = Fields<keyof typeof EDGE_COLUMNS>;

const WHEN_ABSENT = { capacity: 'no limit', cost: '0', inspectionCost: '1' } as const;

export type BuiltNetwork = { network: Network } & Pick<ImportReport, 'mapping' | 'columns' | 'terminals'>;

export function buildNetwork(contents: FileContents, reading: Reading): BuiltNetwork {
  const { options, warnings } = reading;
  const { edges: table, isThrough, terminals } = contents;
  if (table.rows.length === 0) throw unreadable('The file has no edges.');
  const fields: EdgeFields = new Fields(
    table,
    EDGE_COLUMNS,
    { ...contents.fixed, ...chosenColumns(options, contents) },
    reading,
  );
  if (options.directed !== undefined) fields.forget('directed');
  checkEnds(fields);
  checkIds(fields, reading);

  const nodes = contents.nodes ? readNodes(contents.nodes, reading) : new Map<string, NetworkNode>();
  const edges = readEdges(fields, nodes, contents, reading);
  if (isThrough) {
    for (const id of new Set(edges.flatMap(({ from, to }) => [String(from), String(to)]))) {
      if (!isThrough(id)) nodes.set(id, { id, ...nodes.get(id), through: false });
    }
  }
  const directed = options.directed ?? contents.directed;
  if (directed === undefined && !fields.has('directed')) {
    const detail =
      'The file does not say whether edges are one-way; they are read as one-way. Set "directed" to false for two-way.';
    warnings.push({ code: 'direction-assumed', detail });
  }
  fields.warnOfUnusedColumns('edge');
  const network = { directed: directed ?? true, nodes: [...nodes.values()], edges };
  return {
    network,
    mapping: fields.mapping as ImportReport['mapping'],
    columns: table.columns,
    ...(terminals && { terminals }),
  };
}

/** Empty ends ask a format for its own way of joining edges. */
function chosenColumns(options: ImportOptions, { fixed }: FileContents): Record<string, unknown> {
  const isChoice = ([field, value]: [string, unknown]): boolean =>
    typeof value === 'string' && !(value === '' && fixed?.[field] && (field === 'from' || field === 'to'));
  return Object.fromEntries(Object.entries(options).filter(isChoice));
}

function checkEnds(fields: EdgeFields): void {
  for (const end of ['from', 'to'] as const) {
    if (fields.has(end)) continue;
    const detail = `No column is recognised as "${end}". Name the columns with the options "from" and "to"; the file has ${quoteAll(fields.table.columns)}.`;
    throw unreadable(detail, end);
  }
  if (fields.mapping.from === fields.mapping.to) throw unreadable('"from" and "to" name the same column.', 'to');
}

/** A column of ids that repeat is refused if the user chose it, and otherwise set aside. */
function checkIds(fields: EdgeFields, { options, warnings }: Reading): void {
  const seen = new Set<string>();
  for (let row = 0; fields.has('id') && row < fields.table.rows.length; row++) {
    const id = fields.text('id', row);
    if (id === undefined || seen.size < seen.add(id).size) continue;
    const repeat = `At ${fields.place('id', row)}, the id ${quote(id)} appears a second time`;
    if (options.id) throw unreadable(`${repeat}. Make the ids unique, or set "id" to nothing.`, 'id');
    warnings.push({ code: 'ids-repeat', detail: `${repeat}, so edges are named "from->to" instead.` });
    fields.forget('id');
  }
}

function readEdges(
  fields: EdgeFields,
  nodes: Map<string, NetworkNode>,
  { endsOf, pathOf, costShares }: FileContents,
  { options, warnings }: Reading,
): NetworkEdge[] {
  const amountFields = ['capacity', 'cost', 'inspectionCost'] as const;
  const [capacity, cost, inspectionCost] = amountFields.map((field) => fields.amounts(field, WHEN_ABSENT[field]));
  const absent = amountFields.filter((field) => !fields.has(field) && options[field] === undefined);
  if (absent.length > 0) {
    const defaults = absent.map((field) => `"${field}" (${WHEN_ABSENT[field]})`).join(', ');
    const detail = `No column was found for ${defaults}, so every edge has the default. Each can be set to a column or a number.`;
    warnings.push({ code: 'defaults-used', detail });
  }

  const edges: NetworkEdge[] = [];
  const impassable: number[] = [];
  for (let row = 0; row < cost.length; row++) {
    const [from, to] = [fields.required('from', row), fields.required('to', row)];
    endsOf?.(row).forEach((position, end) => {
      const id = end === 0 ? from : to;
      if (position && !nodes.has(id)) nodes.set(id, { id, x: position[0], y: position[1] });
    });
    if (cost[row] === Infinity) {
      impassable.push(row);
      for (const id of [from, to]) if (!nodes.has(id)) nodes.set(id, { id });
      continue;
    }
    const edge: NetworkEdge = { from, to };
    setIfGiven(edge, 'id', fields.text('id', row));
    setIfGiven(edge, 'label', fields.text('label', row));
    setIfFinite(edge, 'capacity', capacity[row]);
    setIfFinite(edge, 'cost', cost[row] * (costShares?.[row] ?? 1));
    setIfFinite(edge, 'inspectionCost', inspectionCost[row]);
    setIfGiven(edge, 'inspectable', inspectionCost[row] === Infinity ? false : fields.flag('inspectable', row));
    setIfGiven(edge, 'directed', fields.flag('directed', row));
    setIfGiven(edge, 'path', pathOf?.(row));
    edges.push(edge);
  }
  if (impassable.length > 0) {
    const detail = `Left out as impassable, with an infinite cost: ${describeRows(fields.table, impassable, 'edge')}. Their nodes are kept.`;
    warnings.push({ code: 'impassable-edges', detail });
  }
  return edges;
}

export function readNodes(table: Table, reading: Reading): Map<string, NetworkNode> {
  const fields = new Fields(table, NODE_COLUMNS, {}, reading);
  if (!fields.has('id')) throw unreadable(`The nodes have no "id" column, only ${quoteAll(table.columns)}.`);
  const [x, y] = [fields.numbers('x'), fields.numbers('y')];
  const [capacity, inspectionCost] = [fields.amounts('capacity'), fields.amounts('inspectionCost')];
  const nodes = new Map<string, NetworkNode>();
  let unplaced = 0;
  for (let row = 0; row < table.rows.length; row++) {
    const id = fields.required('id', row);
    if (nodes.has(id)) throw unreadable(`At ${fields.place('id', row)}, the node ${quote(id)} appears a second time.`);
    const node: NetworkNode = { id };
    setIfGiven(node, 'label', fields.text('label', row));
    if (Number.isFinite(x[row] + y[row])) Object.assign(node, { x: x[row], y: y[row] });
    else unplaced++;
    setIfFinite(node, 'capacity', capacity[row]);
    setIfFinite(node, 'inspectionCost', inspectionCost[row]);
    setIfGiven(node, 'through', fields.flag('through', row));
    nodes.set(id, node);
  }
  if (unplaced > 0 && (fields.has('x') || fields.has('y'))) {
    reading.warnings.push({
      code: 'missing-coordinates',
      detail: `Coordinates are missing for ${count(unplaced, 'node')}.`,
    });
  }
  fields.warnOfUnusedColumns('node');
  return nodes;
}

function setIfGiven<T, K extends keyof T>(target: T, key: K, value: T[K] | undefined): void {
  if (value !== undefined) target[key] = value;
}

function setIfFinite<K extends string>(target: Partial<Record<K, number>>, key: K, value: number): void {
  if (Number.isFinite(value)) target[key] = value;
}
