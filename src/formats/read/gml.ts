/** The Graph Modelling Language, as NetworkX, igraph, yEd, Gephi and the Topology Zoo write it. */
import { checkEdgeCount, checkNodeCount, pastLimit } from '../../model/limits.js';
import { quote } from '../../model/wording.js';
import {
  type Cell,
  checkCellCount,
  checkColumnCount,
  type FileContents,
  type Reading,
  TableBuilder,
} from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import { arrowDirection, checkEndsAreListed, graphContents } from './graph.js';

const ENTITIES: Record<string, string> = { amp: '&', quot: '"', lt: '<', gt: '>', apos: "'", szlig: 'ß' };
const ACCENTS: Record<string, string> = {
  grave: '\u0300',
  acute: '\u0301',
  circ: '\u0302',
  tilde: '\u0303',
  uml: '\u0308',
  ring: '\u030a',
  cedil: '\u0327',
};
/** What is kept of the blocks inside a node or an edge, unless the item has that field itself. */
const NESTED_FIELDS = new Map([
  ['graphics.x', 'x'],
  ['graphics.y', 'y'],
  ['LabelGraphics.text', 'label'],
  ['graphics.sourceArrow', 'sourceArrow'],
  ['graphics.targetArrow', 'targetArrow'],
]);
/** NetworkX's mark of a list with one item. */
const LIST_START = '_networkx_list_start';
const LONGEST_STRING = 2 ** 20;

export function looksLikeGml(text: string): boolean {
  return /(?:^|["\d] )[ \t]{0,99}graph\s{0,99}\[/m.test(text.slice(0, 4096));
}

function decodeEntities(text: string): string {
  return text.replace(/&(?:#(\d{1,7})|#x([\da-f]{1,6})|([a-z]{2,7}));/gi, (all, decimal, hex, name?: string) => {
    if (name) {
      if (Object.hasOwn(ACCENTS, name.slice(1))) return (name[0] + ACCENTS[name.slice(1)]).normalize();
      return Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : all;
    }
    const code = decimal ? Number(decimal) : Number.parseInt(hex, 16);
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : all;
  });
}

class Tokens {
  line = 1;
  private readonly pattern = /[^\S\n]*(?:(\n|#.*)|("[^"]*"?|[[\]]|[^\s[\]"]+))/y;

  constructor(private readonly text: string) {}

  next(): string | undefined {
    for (let match = this.pattern.exec(this.text); match; match = this.pattern.exec(this.text)) {
      const [, skipped, token] = match;
      if (skipped === '\n') this.line++;
      if (!token) continue;
      if (token[0] !== '"') return token;
      if (token.length < 2 || token.length > LONGEST_STRING || !token.endsWith('"'))
        throw unreadable(`A text that starts at line ${this.line} does not end. The file may have been cut off.`);
      for (let at = token.indexOf('\n'); at >= 0; at = token.indexOf('\n', at + 1)) this.line++;
      return token;
    }
    return undefined;
  }
}

export function readGml(text: string, reading: Reading): FileContents {
  const { limits } = reading;
  const tokens = new Tokens(text);
  const tables = { node: new TableBuilder(['id'], limits), edge: new TableBuilder(['source', 'target'], limits) };
  const here = (cause: string): Error => unreadable(`At line ${tokens.line}, ${cause}`);
  const blocks: string[] = [];
  let item: { tag: 'node' | 'edge'; cells: Map<string, Cell>; line: number; values: number } | undefined;
  let [graphs, values, directed, isDrawing] = [0, 0, false, false];
  let crs: Cell;

  function store(key: string, value: Cell): void {
    if (blocks.length === 1 && key === 'directed') directed = value === '1';
    if (blocks.length === 1 && key === 'crs') crs = value;
    if (blocks.length === 0 && key === 'Creator') isDrawing = value === 'yFiles';
    if (!item || value === LIST_START) return;
    const { cells } = item;
    const nested = blocks.length === 3 ? NESTED_FIELDS.get(`${blocks[2]}.${key}`) : undefined;
    if (nested && !cells.has(nested)) cells.set(nested, value);
    else if (blocks.length > 2) return;
    // NetworkX writes a list by repeating its key.
    else if (key === 'pos') cells.set(cells.has('x') ? 'y' : 'x', cells.get('y') ?? value);
    else if (!cells.has(key) || ['x', 'y', 'label'].includes(key)) cells.set(key, value);
    else if (['id', 'source', 'target'].includes(key)) throw here(`${quote(key)} is given twice; keep one.`);
    else if (key === 'oneway') cells.set(key, value === '1' ? value : cells.get(key));
    else cells.set(key, [cells.get(key), value].filter(Boolean).join(' / ') || undefined);
    checkColumnCount(++item.values);
  }

  for (let key = tokens.next(); key !== undefined; key = tokens.next()) {
    checkCellCount(++values, limits);
    if (key === ']' && blocks.length > 0) {
      blocks.pop();
      if (!item || blocks.length > 1) continue;
      if (isDrawing && directed && item.tag === 'edge') readArrows(item.cells);
      (item.tag === 'edge' ? checkEdgeCount : checkNodeCount)(tables[item.tag].add(item.cells, item.line), limits);
      item = undefined;
      continue;
    }
    if (!/^[\p{L}_]/u.test(key)) throw here(`${quote(key)} stands where GML needs the name of a field.`);
    const value = tokens.next();
    if (value === undefined || value === ']') throw here(`${quote(key)} has no value. The file may have been cut off.`);
    if (value !== '[') store(key, cellOf(value));
    else if (blocks.push(key) > limits.nesting) throw pastLimit('The depth of nesting', limits.nesting, 'MAX_NESTING');
    else if (key === 'graph' && blocks.length === 1 && ++graphs > 1) throw here('a second graph starts; keep one.');
    else if ((key === 'node' || key === 'edge') && blocks.length === 2 && blocks[0] === 'graph')
      item = { tag: key, cells: new Map(), line: tokens.line, values: 0 };
  }
  if (blocks.length > 0)
    throw unreadable(`The block ${quote(blocks[0])} does not end. The file may have been cut off.`);
  const contents = checkEndsAreListed(graphContents(tables.edge.table('line'), tables.node.table('line'), directed));
  restoreNumbers(contents, reading);
  return { ...contents, crs };
}

function cellOf(token: string): Cell {
  if (token === 'NAN') return undefined;
  return (token[0] === '"' ? decodeEntities(token.slice(1, -1)).trim() : token) || undefined;
}

/** yEd calls every graph directed, whatever its arrows show. */
function readArrows(cells: Map<string, Cell>): void {
  const [atSource, atTarget] = ['sourceArrow', 'targetArrow'].map((end) => {
    const arrow = cells.get(end);
    return cells.delete(end) && arrow !== 'none';
  });
  if (!cells.has('direction')) cells.set('direction', arrowDirection(atSource, atTarget));
}

/** NetworkX and igraph number the nodes anew, so that the user's node 1 has the id 0, and the id 1 is another node. */
function restoreNumbers({ edges, nodes }: FileContents, { warnings }: Reading): void {
  const column = nodes?.columns.findIndex((name) => name === 'label' || name === 'name') ?? -1;
  if (!nodes || column < 0 || !nodes.rows.every((cells) => /^-?\d+$/.test(cells[column] ?? ''))) return;
  const labels = new Map(nodes.rows.map((cells) => [cells[0], cells[column]]));
  const misleads = nodes.rows.some((cells) => cells[column] !== cells[0] && labels.has(cells[column]));
  if (!misleads || new Set(labels.values()).size < nodes.rows.length) return;
  for (const cells of nodes.rows) cells[0] = cells[column];
  for (const cells of edges.rows) [cells[0], cells[1]] = [labels.get(cells[0]), labels.get(cells[1])];
  const detail = `The numbers in ${quote(nodes.columns[column])} are taken as the nodes' ids, since "id" numbers the same nodes differently.`;
  warnings.push({ code: 'labels-as-ids', detail });
}
