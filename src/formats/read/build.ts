/** Makes a network of the tables that a reader found, and says what it left out or assumed. */
import { IdIndex } from '../../model/id-index.js';
import type { ImportReport } from '../../model/import.js';
import type { Network, NetworkNode } from '../../model/network.js';
import { count, quote, quoteAll } from '../../model/wording.js';
import { Fields } from '../text/fields.js';
import type { FileContents, Reading, Table } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import { chooseCost, chooseEnds, chooseNodeId, withoutFacilityCapacities } from './choose-columns.js';
import { EDGE_COLUMNS, NODE_COLUMNS } from './columns.js';
import { type EdgeFields, readEdges } from './edges.js';
import { readableName } from './python.js';

export type BuiltNetwork = { network: Network } & Pick<ImportReport, 'mapping' | 'columns' | 'terminals'>;

export function buildNetwork(contents: FileContents, reading: Reading): BuiltNetwork {
  const { edges: table, isThrough, terminals } = contents;
  if (table.rows.length === 0) throw unreadable('The file has no edges.');
  const { options } = reading;
  const fields: EdgeFields = new Fields(table, EDGE_COLUMNS, chosenColumns(contents, reading), reading);
  if (options.directed !== undefined) fields.forget('directed');
  checkEnds(fields);
  checkIds(fields, reading);

  const { edges, directed, impassable } = readEdges(fields, contents, reading);
  const endIds = (): string[] => edges.flatMap(({ from, to }) => [String(from), String(to)]);
  const nodes = contents.nodes ? readNodes(contents.nodes, endIds, reading) : new Map<string, NetworkNode>();
  addEndNodes(nodes, fields, contents, impassable);
  if (isThrough) {
    for (const id of new Set(endIds())) {
      if (!isThrough(id)) nodes.set(id, { id, ...nodes.get(id), through: false });
    }
  }
  fields.warnOfUnusedColumns('edge');
  const network = { directed, nodes: [...nodes.values()], edges };
  return {
    network,
    mapping: fields.mapping as ImportReport['mapping'],
    columns: table.columns,
    ...(terminals && { terminals }),
  };
}

/** The user's choice goes first, then the format's, then what the values suggest. */
function chosenColumns(contents: FileContents, reading: Reading): Record<string, unknown> {
  const { fixed } = contents;
  // Empty ends ask a format for its own way of joining edges.
  const isChoice = ([field, value]: [string, unknown]): boolean =>
    typeof value === 'string' && !(value === '' && fixed?.[field] && (field === 'from' || field === 'to'));
  const chosen = { ...fixed, ...Object.fromEntries(Object.entries(reading.options).filter(isChoice)) };
  const ends = (chosen.from ?? chosen.to) === undefined ? chooseEnds(contents) : {};
  const cost = chosen.cost === undefined ? chooseCost(contents.edges, Object.values(chosen), reading) : {};
  return { ...chosen, ...ends, ...cost };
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
  if (!fields.has('id')) return;
  const seen = new IdIndex(fields.table.rows.length);
  for (let row = 0; fields.has('id') && row < fields.table.rows.length; row++) {
    const id = fields.text('id', row);
    if (id === undefined || seen.ids.length === seen.add(id)) continue;
    const repeat = `At ${fields.place('id', row)}, the id ${quote(id)} appears a second time`;
    if (options.id) throw unreadable(`${repeat}. Make the ids unique, or set "id" to nothing.`, 'id');
    warnings.push({ code: 'ids-repeat', detail: `${repeat}, so edges are named "from->to" instead.` });
    fields.forget('id');
  }
}

/** Nodes that only the edges place, and those whose edges were all left out. */
function addEndNodes(
  nodes: Map<string, NetworkNode>,
  fields: EdgeFields,
  { endsOf }: FileContents,
  impassable: readonly number[],
): void {
  const endIds = (row: number): string[] => [fields.required('from', row), fields.required('to', row)];
  for (let row = 0; endsOf && row < fields.table.rows.length; row++) {
    endIds(row).forEach((id, end) => {
      const position = nodes.has(id) ? undefined : endsOf(row)[end];
      if (position) nodes.set(id, { id, x: position[0], y: position[1] });
    });
  }
  for (const id of impassable.flatMap(endIds)) if (!nodes.has(id)) nodes.set(id, { id });
}

export function readNodes(given: Table, endIds: () => readonly string[], reading: Reading): Map<string, NetworkNode> {
  const table = withoutFacilityCapacities(given, reading);
  const { positions } = table;
  const chosen = { ...chooseNodeId(table, endIds), ...(positions && { x: '', y: '' }) };
  const fields = new Fields(table, NODE_COLUMNS, chosen, reading);
  if (!fields.has('id')) throw unreadable(`The nodes have no "id" column, only ${quoteAll(table.columns)}.`);
  const [x, y] = (['x', 'y'] as const).map(
    (axis, i) => positions?.map((position) => position[i]) ?? fields.numbers(axis),
  );
  const [capacity, inspectionCost] = [fields.amounts('capacity'), fields.amounts('inspectionCost')];
  const nodes = new Map<string, NetworkNode>();
  let unplaced = 0;
  for (let row = 0; row < table.rows.length; row++) {
    const id = fields.required('id', row);
    if (nodes.has(id)) throw unreadable(`At ${fields.place('id', row)}, the node ${quote(id)} appears a second time.`);
    const [label, through] = [readableName(fields.text('label', row)), fields.flag('through', row)];
    const node = {} as NetworkNode;
    node.id = id;
    if (label !== undefined) node.label = label;
    if (Number.isFinite(x[row] + y[row])) {
      node.x = x[row];
      node.y = y[row];
    } else unplaced++;
    if (Number.isFinite(capacity[row])) node.capacity = capacity[row];
    if (Number.isFinite(inspectionCost[row])) node.inspectionCost = inspectionCost[row];
    if (through !== undefined) node.through = through;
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
