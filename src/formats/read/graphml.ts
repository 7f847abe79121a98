/** GraphML, as OSMnx, NetworkX, Gephi and the Topology Zoo write it. */
import { SaxesParser } from 'saxes';
import { checkEdgeCount, checkNodeCount, pastLimit } from '../../model/limits.js';
import { quote } from '../../model/wording.js';
import { type Cell, type FileContents, type Reading, TableBuilder } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';

interface Key {
  readonly name: string;
  readonly scope: string;
  fallback?: string;
}

interface Item {
  readonly tag: 'node' | 'edge';
  readonly cells: Map<string, Cell>;
  readonly line: number;
}

/** Attributes of the tags themselves. Data that has one of these names gets the prefix "data.". */
const OWN_ATTRIBUTES = { node: ['id'], edge: ['source', 'target', 'id', 'directed'] };

export function readGraphml(text: string, { limits }: Reading): FileContents {
  const parser = new SaxesParser();
  const tables = { node: new TableBuilder(['id']), edge: new TableBuilder(['source', 'target']) };
  const keys = new Map<string, Key>();
  const items: Item[] = [];
  const directions: (string | undefined)[] = [];
  let depth = 0;
  let latestKey: Key | undefined;
  /** The <data> or <default> being read. Drawing programs put whole trees in them. */
  let value: { depth: number; text: string; store: (text: string) => void } | undefined;
  const here = (cause: string): Error => unreadable(`At line ${parser.line}, column ${parser.column}: ${cause}`);
  const columnOf = ({ name }: Key, { tag }: Item): string =>
    OWN_ATTRIBUTES[tag].includes(name) ? `data.${name}` : name;
  const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

  function open(tag: string, attributes: Record<string, string>): void {
    if (tag === 'key') {
      latestKey = { name: attributes['attr.name'] ?? attributes.id, scope: attributes.for ?? 'all' };
      keys.set(attributes.id, latestKey);
    } else if (tag === 'default') {
      value = { depth, text: '', store: (fallback) => Object.assign(latestKey ?? {}, { fallback }) };
    } else if (tag === 'graph') {
      if (items.length === 0 && directions.length > 0) throw here('the file holds a second graph; keep one.');
      directions.push(attributes.edgedefault?.toLowerCase());
      if (directions.at(-1) !== directions[0])
        throw here('a nested graph has another "edgedefault"; give all the same.');
    } else if (tag === 'node' || tag === 'edge') {
      const cells = new Map<string, Cell>(
        OWN_ATTRIBUTES[tag].filter((name) => name in attributes).map((name) => [name, attributes[name]]),
      );
      items.push({ tag, cells, line: parser.line });
    } else if (tag === 'data') {
      const item = items.at(-1);
      const key = keys.get(attributes.key) ?? { name: attributes.key ?? '', scope: 'all' };
      if (item?.cells.has(columnOf(key, item))) throw here(`${quote(key.name)} is given twice; keep one.`);
      value = { depth, text: '', store: (cell) => item?.cells.set(columnOf(key, item), cell || undefined) };
    } else if (tag === 'hyperedge') throw here('hyperedges are not supported; replace each by a node with edges.');
  }

  function close(item: Item): void {
    for (const key of keys.values()) {
      const applies = key.fallback && [item.tag, 'all'].includes(key.scope) && !item.cells.has(columnOf(key, item));
      if (applies) item.cells.set(columnOf(key, item), key.fallback);
    }
    (item.tag === 'edge' ? checkEdgeCount : checkNodeCount)(tables[item.tag].add(item.cells, item.line), limits);
  }

  parser.on('doctype', (doctype) => {
    if (doctype.includes('<!ENTITY'))
      throw here('entity declarations are not accepted. Save the file without its DOCTYPE.');
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > limits.nesting) throw pastLimit('The depth of nesting', limits.nesting, 'MAX_NESTING');
    if (depth === 1 && localName(name) !== 'graphml') throw here(`the document is ${quote(name)}, not GraphML.`);
    if (!value) open(localName(name), attributes as Record<string, string>);
  });
  function addText(piece: string): void {
    if (value) value.text += piece;
  }
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', ({ name }) => {
    if (value?.depth === depth) {
      value.store(value.text.trim());
      value = undefined;
    } else if (!value && localName(name) === items.at(-1)?.tag) close(items.pop() as Item);
    depth--;
  });
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: /, '');
    throw here(
      `this is not well-formed XML (${cause})${/unclosed|unexpected end/.test(cause) ? '; the file may have been cut off' : ''}.`,
    );
  });
  parser.write(text.trimStart()).close();

  const directed = directions[0] === undefined ? undefined : directions[0] !== 'undirected';
  return {
    edges: tables.edge.table('line'),
    nodes: tables.node.table('line'),
    directed,
    fixed: { from: 'source', to: 'target' },
  };
}
