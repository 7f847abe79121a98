/** JSON.parse behind one scan of the text, which enforces limits before memory is spent and finds repeated fields. */
import { malformed, pointerTo, refusal } from '../../model/errors.js';
import { checkEdgeCount, checkNodeCount, type InputLimits, pastLimit } from '../../model/limits.js';
import { quote } from '../../model/wording.js';
import { decodeUnicode } from './encodings.js';
import { mostItems, pastItemLimit } from './item-limit.js';
import { unpack } from './unpack.js';
import { lineAt } from './unreadable.js';

const [QUOTE, BACKSLASH, COMMA, COLON] = ['"', '\\', ',', ':'].map((character) => character.charCodeAt(0));
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [...'[]{}'].map((character) => character.charCodeAt(0));
/** An empty object costs 3 bytes to send and about 20 times that to hold. */
const BYTES_PER_CONTAINER = 16;

/** An object to look out for, by the quoted names that lead to it, and where it was found. */
interface Span {
  readonly names: readonly string[];
  start: number;
  end: number;
}

export function readJson(bytes: Uint8Array | undefined, limits: InputLimits): unknown {
  return parseJson(bytes ? decodeUnicode(unpack(bytes, limits)) : '', limits);
}

/**
 * Also gives one object as it was written, in UTF-8, which is much quicker than writing it again. `fields` lead to it
 * through objects alone. There is no `source` if it is missing, or if one of those names is written with an escape.
 */
export function readJsonKeeping(
  bytes: Uint8Array,
  limits: InputLimits,
  fields: readonly string[],
): { value: unknown; source?: Uint8Array } {
  const plain = unpack(bytes, limits);
  const text = decodeUnicode(plain);
  const span = { names: fields.map((field) => `"${field}"`), start: 0, end: 0 };
  const value = parseJson(text, limits, span);
  if (span.end === 0) return { value };
  const isAscii = text.length === plain.length;
  return {
    value,
    source: isAscii ? plain.subarray(span.start, span.end) : Buffer.from(text.slice(span.start, span.end)),
  };
}

export function parseJson(text: string, limits: InputLimits, span?: Span): unknown {
  const fieldCount = scan(text, limits, span);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const cause = text.trim() === '' ? 'it is empty' : syntaxCause(text, (error as Error).message);
    throw refusal(400, 'invalid-json', `The input is not JSON: ${cause}.`, '');
  }
  if (countFields(value) < fieldCount) refuseRepeatedField(text);
  return value;
}

/** Python writes NaN and Infinity, which JSON lacks. They become null and a string. */
export function withoutPythonNumbers(text: string, limits: InputLimits): string {
  if (!/NaN|Infinity/.test(text)) return text;
  scan(text, limits);
  const pieces: string[] = [];
  let copied = 0;
  const next = /"|NaN|-?Infinity/g;
  for (let found = next.exec(text); found; found = next.exec(text)) {
    if (found[0] === '"') next.lastIndex = endOfString(text, found.index) + 1;
    else {
      const gap = text.slice(copied, found.index);
      if (pieces.push(gap + (found[0] === 'NaN' ? 'null' : `"${found[0]}"`)) > mostItems(limits) / 4)
        throw pastItemLimit('values, with each NaN counted as four,', limits);
      copied = next.lastIndex;
    }
  }
  return pieces.join('') + text.slice(copied);
}

function syntaxCause(text: string, message: string): string {
  if (message.includes('end of JSON')) return 'it stops in the middle, so it may have been cut off';
  return message.replace(/(?: in JSON)? at position (\d+).*/, (_, digits: string) => {
    const position = Number(digits);
    const place = ` at line ${lineAt(text, position)}, column ${position - text.lastIndexOf('\n', position - 1)}`;
    return position < text.trimEnd().length ? place : `${place}, where it ends; it may have been cut off`;
  });
}

function endOfString(text: string, opening: number): number {
  let at = opening + 1;
  while (at < text.length && text.charCodeAt(at) !== QUOTE) at += text.charCodeAt(at) === BACKSLASH ? 2 : 1;
  return at;
}

/** Returns the number of fields in all objects. */
function scan(text: string, limits: InputLimits, span?: Span): number {
  const commas = new Uint32Array(limits.nesting + 1);
  const nameStart = new Uint32Array(limits.nesting + 1);
  const spanDepth = span ? span.names.length + 1 : 0;
  let opening = 0;
  const mostContainers = Math.ceil(limits.bodyBytes / BYTES_PER_CONTAINER);
  const mostValues = mostItems(limits);
  const longest = Math.max(mostValues / 4, 2 * limits.edges, limits.sets);
  let values = 0;
  let depth = 0;
  let containers = 0;
  let fields = 0;
  let latestString = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      latestString = at;
      at = endOfString(text, at);
    } else if (code === COLON) fields++;
    else if (code === COMMA) {
      if (++values > mostValues) throw pastItemLimit('values', limits);
      if (++commas[depth] > longest) {
        checkList(text, nameStart[depth], commas[depth], limits);
        throw pastLimit('The length of a list or an object', longest, 'MAX_BODY_BYTES / 32');
      }
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (++depth > limits.nesting) throw pastLimit('The depth of nesting', limits.nesting, 'MAX_NESTING');
      if (++containers > mostContainers) {
        throw pastLimit('The number of lists and objects', mostContainers, 'MAX_BODY_BYTES / 16');
      }
      commas[depth] = 0;
      nameStart[depth] = latestString;
      if (depth === spanDepth) opening = at;
    } else if ((code === CLOSE_LIST || code === CLOSE_OBJECT) && depth > 0) {
      if (code === CLOSE_LIST) checkList(text, nameStart[depth], commas[depth] + 1, limits);
      else if (depth === spanDepth && span?.names.every((name, i) => text.startsWith(name, nameStart[i + 2])))
        Object.assign(span, { start: opening, end: at + 1 });
      depth--;
    }
  }
  return fields;
}

function checkList(text: string, nameStart: number, length: number, limits: InputLimits): void {
  if (length <= Math.min(limits.sets, limits.edges)) return;
  const quoted = text.slice(nameStart, endOfString(text, nameStart) + 1);
  const name = quoted.replace(/\\u([\da-f]{4})/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
  const named = (candidate: string): boolean => name === candidate;
  if (length > limits.sets && named('"sets"')) throw pastLimit('The number of listed sets', limits.sets, 'MAX_SETS');
  if (length <= limits.edges) return;
  if (named('"edges"')) checkEdgeCount(length, limits);
  if (named('"nodes"')) checkNodeCount(length, limits);
  if (named('"targets"') || named('"elements"')) {
    throw pastLimit('The number of targets or elements', limits.edges, 'MAX_EDGES');
  }
}

function countFields(value: unknown): number {
  if (typeof value !== 'object' || value === null) return 0;
  let fields = 0;
  if (Array.isArray(value)) for (const item of value) fields += countFields(item);
  else for (const key in value) fields += 1 + countFields((value as Record<string, unknown>)[key]);
  return fields;
}

/** JSON.parse keeps the last of two fields with one name, silently. */
function refuseRepeatedField(text: string): void {
  const open: { names: Set<string>; key: string | number }[] = [];
  let latestString = '';
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const inner = open[open.length - 1];
    if (code === QUOTE) {
      latestString = text.slice(at, endOfString(text, at) + 1);
      at += latestString.length - 1;
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) open.push({ names: new Set(), key: 0 });
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) open.pop();
    else if (code === COMMA && typeof inner.key === 'number') inner.key++;
    else if (code === COLON) {
      const name: string = JSON.parse(latestString);
      inner.key = name;
      if (inner.names.has(name)) {
        const pointer = open.reduce((parent, { key }) => pointerTo(parent, key), '');
        throw malformed(pointer, `The field ${quote(name)} appears twice (line ${lineAt(text, at)}); keep one.`);
      }
      inner.names.add(name);
    }
  }
}
