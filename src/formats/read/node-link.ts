/** Node-link JSON, as NetworkX, D3, Cytoscape and graphology write it. */
import { checkEdgeCount, checkNodeCount } from '../../model/limits.js';
import { type Cell, type FileContents, type Reading, TableBuilder } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import { graphContents } from './graph.js';

type Json = Record<string, unknown>;

const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function listsOf(document: unknown): { nodes?: unknown; links?: unknown } {
  const holder = isObject(document) && isObject(document.elements) ? document.elements : document;
  return isObject(holder) ? { nodes: holder.nodes ?? [], links: holder.links ?? holder.edges } : {};
}

/** Cytoscape and graphology keep an item's fields one level down. */
function fieldsOf(item: unknown): Json {
  if (!isObject(item)) return {};
  const { data, attributes } = item;
  if (isObject(attributes)) return { ...attributes, ...item, attributes: undefined };
  return isObject(data) ? { ...data, ...item, data: undefined } : item;
}

export function looksLikeNodeLink(document: unknown): boolean {
  const { links } = listsOf(document);
  if (!isObject(document) || !Array.isArray(links)) return false;
  // Cordon's own JSON has "edges" too, but with "from" and "to".
  const first = fieldsOf(links[0]);
  return !('edges' in document) || 'multigraph' in document || ('source' in first && !('from' in first));
}

function textOf(value: unknown): Cell {
  if (value === undefined || value === null) return undefined;
  return (typeof value === 'object' ? JSON.stringify(value) : String(value).trim()) || undefined;
}

function idOf(value: unknown, place: string): Cell {
  if (Number.isInteger(value) && !Number.isSafeInteger(value))
    throw unreadable(`At ${place}, an id is too large to be read exactly as a number; put it in quotes.`);
  // D3 replaces the ends of a link by the nodes themselves.
  return isObject(value) ? textOf(value.id ?? value.name) : textOf(value);
}

function cellsOf(fields: Json): [string, Cell][] {
  return Object.keys(fields).flatMap((name) => (fields[name] === undefined ? [] : [[name, textOf(fields[name])]]));
}

export function readNodeLink(document: unknown, { limits, warnings }: Reading): FileContents {
  const lists = listsOf(document);
  if (!Array.isArray(lists.links) || !Array.isArray(lists.nodes))
    throw unreadable('Node-link JSON needs a list of "nodes", and one of "links" or "edges".');
  checkEdgeCount(lists.links.length, limits);
  checkNodeCount(lists.nodes.length, limits);
  const [nodes, links] = [lists.nodes.map(fieldsOf), lists.links.map(fieldsOf)];

  const ids = nodes.map((node, i) => idOf(node.id ?? node.key ?? node.name ?? i, `node ${i + 1}`));
  const listed = new Set(ids);
  const ends = links.flatMap(({ source, target }) => [source, target]);
  const byPosition =
    ends.every((end) => typeof end === 'number' && end in nodes) && ends.some((end) => !listed.has(String(end)));
  if (byPosition) {
    const detail = 'The ends of the links are not ids, so they are read as positions in the list of nodes, from 0.';
    warnings.push({ code: 'ends-by-position', detail });
  }
  // Names may repeat where links do not rely on them.
  const keepsIds = !byPosition || listed.size === ids.length;

  const nodeTable = new TableBuilder(['id'], limits);
  nodes.forEach((node, i) => {
    const { pos } = node;
    const [x, y] = Array.isArray(pos) ? pos : [];
    const fields = { x, y, ...node, pos: undefined };
    nodeTable.add([...cellsOf(fields), ['id', keepsIds ? ids[i] : String(i)]], i + 1);
  });
  const edgeTable = new TableBuilder(['source', 'target'], limits);
  links.forEach((link, i) => {
    const [source, target] = [link.source, link.target].map((end) =>
      byPosition && keepsIds ? ids[end as number] : idOf(end, `link ${i + 1}`),
    );
    const directed = typeof link.undirected === 'boolean' ? { directed: !link.undirected, undirected: undefined } : {};
    edgeTable.add(cellsOf({ ...link, ...directed, source, target }), i + 1);
  });
  const { directed, options, graph } = document as Json;
  const type = isObject(options) ? options.type : undefined;
  const stated = typeof directed === 'boolean' ? directed : type === undefined ? undefined : type !== 'undirected';
  const crs = isObject(graph) && typeof graph.crs === 'string' ? graph.crs : undefined;
  return { ...graphContents(edgeTable.table('link'), nodeTable.table('node'), stated), crs };
}
