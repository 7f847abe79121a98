/** GraphML, as OSMnx, NetworkX, igraph, Gephi, yEd and the Topology Zoo write it. */
import { checkEdgeCount, checkNodeCount } from '../../model/limits.js';
import { quote } from '../../model/wording.js';
import { type Cell, checkColumnCount, type FileContents, type Reading, TableBuilder } from '../text/table.js';
import { XmlReader } from '../text/xml.js';
import { arrowDirection, graphContents } from './graph.js';

type Attributes = Record<string, string | undefined>;

interface Key {
  readonly name: string;
  readonly scope: string;
  fallback?: string;
}

interface Item {
  readonly tag: 'node' | 'edge';
  readonly cells: Map<string, Cell>;
  /** What yEd's drawing shows. Data of the same name goes first. */
  drawn?: Record<string, Cell>;
  readonly line: number;
}

/** Attributes of the tags themselves. Data that has one of these names gets the prefix "data.". */
const OWN_ATTRIBUTES = { node: ['id'], edge: ['source', 'target', 'id', 'directed'] };
const DRAWN_LABELS = ['NodeLabel', 'EdgeLabel', 'Label.Text'];

/** yEd measures from a shape's top left corner downwards, and calls every graph directed whatever its arrows show. */
function drawnFields(
  tag: string,
  { x, y, width = '0', height = '0', source, target, Text }: Attributes,
): Record<string, Cell> {
  if (tag === 'Geometry')
    return { x: String(Number(x) + Number(width) / 2), y: String(-Number(y) - Number(height) / 2) };
  if (tag === 'Label' && Text) return { label: Text };
  if (tag !== 'Arrows') return {};
  return { direction: arrowDirection(source !== 'none', target !== 'none') };
}

export function readGraphml(text: string, { limits }: Reading): FileContents {
  const xml = new XmlReader(limits);
  const tables = { node: new TableBuilder(['id'], limits), edge: new TableBuilder(['source', 'target'], limits) };
  const keys = new Map<string | undefined, Key>();
  const withDefaults: Key[] = [];
  const items: Item[] = [];
  const directions: (string | undefined)[] = [];
  let crs: string | undefined;
  let latestKey: Key | undefined;
  /** The <data> or <default> being read. Drawing programs put whole trees in them. */
  let value: { depth: number; text: string; isTree?: boolean; store: (text: string) => void } | undefined;
  const columnOf = ({ name }: Key, { tag }: Item): string =>
    OWN_ATTRIBUTES[tag].includes(name) ? `data.${name}` : name;

  function open(tag: string, attributes: Attributes, depth: number): void {
    if (tag === 'key') {
      latestKey = { name: attributes['attr.name'] ?? attributes.id ?? '', scope: attributes.for ?? 'all' };
      checkColumnCount(keys.set(attributes.id, latestKey).size / 3);
    } else if (tag === 'default' && latestKey) {
      const key = latestKey;
      value = { depth, text: '', store: (fallback) => checkColumnCount(withDefaults.push({ ...key, fallback })) };
    } else if (tag === 'graph') {
      if (items.length === 0 && directions.length > 0) throw xml.fault('the file holds a second graph; keep one.');
      directions.push(attributes.edgedefault?.toLowerCase());
      if (directions.at(-1) !== directions[0])
        throw xml.fault('a nested graph has another "edgedefault"; give all the same.');
    } else if (tag === 'node' || tag === 'edge') {
      const cells = new Map<string, Cell>(
        OWN_ATTRIBUTES[tag].filter((name) => name in attributes).map((name) => [name, attributes[name]]),
      );
      items.push({ tag, cells, line: xml.line });
    } else if (tag === 'data') {
      const item = items.at(-1);
      const key = keys.get(attributes.key) ?? { name: attributes.key ?? '', scope: 'all' };
      if (item?.cells.has(columnOf(key, item))) throw xml.fault(`${quote(key.name)} is given twice; keep one.`);
      checkColumnCount(item?.cells.size ?? 0);
      const store = (cell: string): void => {
        if (item) item.cells.set(columnOf(key, item), cell || undefined);
        else if (key.name === 'crs') crs = cell || undefined;
      };
      value = { depth, text: '', store };
    } else if (tag === 'hyperedge') throw xml.fault('hyperedges are not supported; replace each by a node with edges.');
  }

  function draw(fields: Record<string, Cell>): void {
    const item = items.at(-1);
    if (item) item.drawn = { ...fields, ...item.drawn };
  }

  function close(item: Item): void {
    for (const key of withDefaults) {
      const applies = key.fallback && [item.tag, 'all'].includes(key.scope) && !item.cells.has(columnOf(key, item));
      if (applies) item.cells.set(columnOf(key, item), key.fallback);
    }
    for (const name in item.drawn) if (!item.cells.get(name)) item.cells.set(name, item.drawn[name]);
    (item.tag === 'edge' ? checkEdgeCount : checkNodeCount)(tables[item.tag].add(item.cells, item.line), limits);
  }

  xml.read(text, {
    open(tag, attributes, depth): void {
      if (depth === 1 && tag !== 'graphml') throw xml.fault(`the document is ${quote(tag)}, not GraphML.`);
      if (!value) open(tag, attributes, depth);
      else {
        value.isTree = true;
        if (DRAWN_LABELS.includes(tag)) value.text = '';
        draw(drawnFields(tag, attributes));
      }
    },
    text(piece): void {
      if (value) value.text += piece;
    },
    close(tag, depth): void {
      if (value?.depth === depth) {
        if (!value.isTree) value.store(value.text.trim());
        value = undefined;
      } else if (value) {
        const label = DRAWN_LABELS.includes(tag) ? value.text.trim().replace(/\s+/g, ' ') : '';
        if (label) draw({ label });
      } else if (tag === items.at(-1)?.tag) close(items.pop() as Item);
    },
  });

  const directed = directions[0] === undefined ? undefined : directions[0] !== 'undirected';
  return { ...graphContents(tables.edge.table('line'), tables.node.table('line'), directed), crs };
}
