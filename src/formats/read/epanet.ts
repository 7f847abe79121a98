/** EPANET's input files (.inp). Water flows both ways, except through pumps, check valves and pressure valves. */
import { checkEdgeCount, checkNodeCount } from '../../model/limits.js';
import { quote } from '../../model/wording.js';
import {
  type Cell,
  checkCellCount,
  describeRows,
  type FileContents,
  type Reading,
  tableOfLines,
} from '../text/table.js';
import { numberedLines, unreadable } from '../text/unreadable.js';
import { checkEndsAreListed, graphContents } from './graph.js';

const NODE_SECTIONS = ['JUNCTIONS', 'RESERVOIRS', 'TANKS'];
const LINK_SECTIONS = ['PIPES', 'PUMPS', 'VALVES'];
const READ_SECTIONS = new Set([...NODE_SECTIONS, ...LINK_SECTIONS, 'COORDINATES', 'VERTICES', 'STATUS']);
const LINK_COLUMNS = ['node1', 'node2', 'id', 'length', 'diameter', 'directed'];

export function looksLikeEpanet(text: string): boolean {
  return /^[ \t]{0,99}\[(?:TITLE|JUNCTIONS|RESERVOIRS|TANKS|PIPES)\][ \t]*(?:;|$)/im.test(text.slice(0, 65_536));
}

function linkCells(section: string, words: string[], line: number): Cell[] {
  const [id, from, to, ...rest] = words;
  if (rest.length < (section === 'PUMPS' ? 0 : 2) || to === undefined)
    throw unreadable(`Line ${line} has too few fields for [${section}]. The file may have been cut off.`);
  if (section === 'PIPES') return [from, to, id, rest[0], rest[1], /^CV$/i.test(rest.at(-1) ?? '') ? 'yes' : undefined];
  if (section === 'PUMPS') return [from, to, id, '0', undefined, 'yes'];
  return [from, to, id, '0', rest[0], /^P[RS]V$/i.test(rest[1]) ? 'yes' : undefined];
}

export function readEpanet(text: string, { limits, warnings }: Reading): FileContents {
  const [nodes, links]: Cell[][][] = [[], []];
  const [nodeLines, linkLines]: number[][] = [[], []];
  const positions = new Map<Cell, string[]>();
  const bends = new Map<Cell, [number, number][]>();
  const closed = new Set<Cell>();
  let [section, wordCount] = ['', 0];
  for (const [line, number] of numberedLines(text)) {
    const content = line.split(';', 1)[0].trim();
    const heading = /^\[(\w+)\]/.exec(content)?.[1];
    if (heading) section = heading.toUpperCase();
    if (section === 'END') break;
    if (section === 'CONDUITS')
      throw unreadable('This is a SWMM model, which is not read. Export its conduits as a table.');
    if (heading || content === '' || !READ_SECTIONS.has(section)) continue;
    const words = (content.match(/"[^"]*"|\S+/g) as string[]).map((word) =>
      word[0] === '"' ? word.slice(1, -1) : word,
    );
    wordCount += words.length;
    checkCellCount(wordCount, limits);
    const [id, x, y] = words;
    if (NODE_SECTIONS.includes(section)) {
      checkNodeCount(nodes.push([id]), limits);
      nodeLines.push(number);
    } else if (LINK_SECTIONS.includes(section)) {
      checkEdgeCount(links.push(linkCells(section, words, number)), limits);
      linkLines.push(number);
    } else if (section !== 'STATUS' && !Number.isFinite(Number(x) + Number(y))) {
      throw unreadable(`Line ${number} should give ${quote(id)} two coordinates. The file may have been cut off.`);
    } else if (section === 'COORDINATES') checkNodeCount(positions.set(id, [x, y]).size, limits);
    else if (section === 'VERTICES' && !bends.get(id)?.push([Number(x), Number(y)]))
      checkEdgeCount(bends.set(id, [[Number(x), Number(y)]]).size, limits);
    if (/^(?:PIPES|STATUS)$/.test(section) && /^closed$/i.test(words.at(-1) ?? ''))
      checkEdgeCount(closed.add(id).size, limits);
  }
  if (section !== 'END')
    warnings.push({ code: 'end-missing', detail: 'The file has no [END] line, so it may have been cut off.' });

  const edges = tableOfLines(LINK_COLUMNS, links, linkLines);
  const shut = [...links.keys()].filter((row) => closed.has(links[row][2]));
  if (shut.length > 0) {
    const detail = `Kept, as they can be opened: ${describeRows(edges, shut, 'closed link')}.`;
    warnings.push({ code: 'closed-links', detail });
  }
  const placed = nodes.map(([id]) => [id, ...(positions.get(id) ?? [])]);
  const nodeTable = tableOfLines(positions.size > 0 ? ['id', 'x', 'y'] : ['id'], placed, nodeLines);
  return { ...checkEndsAreListed(graphContents(edges, nodeTable, false)), pathOf: (row) => bends.get(links[row][2]) };
}
