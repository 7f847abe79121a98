/**
 * OpenStreetMap's PBF format (wiki.openstreetmap.org/wiki/PBF_Format). The ways are read first, so that only their
 * nodes are kept. Numbers in square brackets are those of the format's fields.
 */
import { inflateSync } from 'node:zlib';
import { PbfReader } from 'pbf';
import { type InputLimits, pastLimit } from '../../../model/limits.js';
import { quote } from '../../../model/wording.js';
import { ensure } from '../../binary/damaged.js';
import { canBeDegrees } from '../../geometry/crs.js';
import { unreadable } from '../../text/unreadable.js';
import type { Streets } from './streets.js';
import { USED_TAGS } from './travel.js';

const LARGEST_BLOCK = 2 ** 25;
/** Far above what a writer puts in a block, and the 2,000 nodes that a way may have. */
const MOST_STRINGS = 2 ** 20;
const MOST_IN_A_WAY = 2 ** 16;
/** A node or a way that is worth sending takes more. */
const BYTES_PER_ELEMENT = 8;
/** Twice the 255 characters that OpenStreetMap allows, since one may take two units. */
const LONGEST_TAG = 510;
const FEATURES = ['OsmSchema-V0.6', 'DenseNodes'];
const [NODE, DENSE_NODES, WAY] = [1, 2, 3];
const NANO = 1e9;
const NO_BYTES = new Uint8Array();

export function isOsmPbf(file: Buffer): boolean {
  return file.toString('latin1', 4, 15) === '\n\tOSMHeader';
}

function eachField(message: Uint8Array, read: (field: number, reader: PbfReader) => void): void {
  const reader = new PbfReader(message);
  reader.readFields((field) => read(field, reader), undefined);
  ensure(reader.pos === message.length);
}

export function readOsmPbf(file: Buffer, streets: Streets, limits: InputLimits): void {
  const most = Math.ceil(limits.bodyBytes / BYTES_PER_ELEMENT);
  let elements = 0;
  function countElement(): void {
    if (++elements > most) throw pastLimit('The number of nodes and ways', most, 'MAX_BODY_BYTES / 8');
  }
  const withNodes: Uint8Array[] = [];
  for (const bytes of dataBlocks(file, limits)) {
    const block = new Block(bytes);
    block.eachElement((kind, element) => {
      countElement();
      if (kind === WAY) readWay(element, block, streets);
      else if (kind <= DENSE_NODES && withNodes.at(-1) !== bytes) withNodes.push(bytes);
    });
  }
  for (const bytes of withNodes) {
    const block = new Block(bytes);
    block.eachElement((kind, element) => {
      if (kind > DENSE_NODES) return;
      eachNode(kind, element, (id, lon, lat) => {
        if (kind === DENSE_NODES) countElement();
        if (streets.needs(id)) streets.addNode(id, block.position(lon, lat));
      });
    });
  }
}

function* dataBlocks(file: Buffer, limits: InputLimits): Generator<Uint8Array> {
  let unpacked = 0;
  for (let at = 0; at < file.length; ) {
    const start = at + 4 + file.readUInt32BE(at);
    let [type, size] = ['', -1];
    eachField(file.subarray(at + 4, start), (field, reader) => {
      if (field === 1) type = reader.readString();
      else if (field === 3) size = reader.readVarint();
    });
    at = start + size;
    ensure(size > 0 && at <= file.length);
    const block = unpackBlob(file.subarray(start, at));
    // Each block counts for at least a kilobyte, so that there cannot be millions of them.
    unpacked += Math.max(block.length, 1024);
    if (unpacked > limits.bodyBytes) throw pastLimit('The unpacked size in bytes', limits.bodyBytes, 'MAX_BODY_BYTES');
    ensure(type === 'OSMData' || type === 'OSMHeader');
    if (type === 'OSMData') yield block;
    else checkFeatures(block);
  }
}

/** It is raw [1], or has its size [2] and is packed with zlib [3]. */
function unpackBlob(blob: Uint8Array): Uint8Array {
  let data: Uint8Array = new Uint8Array();
  let [packing, size] = [0, 0];
  eachField(blob, (field, reader) => {
    if (field === 2) size = reader.readVarint();
    else [packing, data] = [field, reader.readBytes()];
  });
  if (packing === 1) return data;
  if (packing > 3) throw unreadable('This PBF file is not packed with zlib. Convert it with "osmium cat".');
  ensure(size <= LARGEST_BLOCK);
  return size === 0 ? new Uint8Array() : inflateSync(data, { maxOutputLength: size, chunkSize: size + 64 });
}

function checkFeatures(header: Uint8Array): void {
  eachField(header, (field, reader) => {
    const required = field === 4 ? reader.readString() : FEATURES[0];
    if (FEATURES.includes(required)) return;
    throw unreadable(`This PBF file needs ${quote(required)}, which is not read. Use an extract of today's map.`);
  });
}

class Block {
  private readonly strings: string[] = [];
  private granularity = 100;
  private readonly offset = [0, 0];

  constructor(private readonly bytes: Uint8Array) {
    eachField(bytes, (field, reader) => {
      if (field === 1)
        eachField(reader.readBytes(), (_, table) => ensure(this.strings.push(table.readString()) <= MOST_STRINGS));
      else if (field === 17) this.granularity = reader.readVarint();
      else if (field === 19 || field === 20) this.offset[20 - field] = reader.readVarint(true);
    });
  }

  text(index: number): string {
    ensure(index < this.strings.length);
    return this.strings[index].slice(0, LONGEST_TAG);
  }

  position(lon: number, lat: number): number[] {
    return [(this.offset[0] + this.granularity * lon) / NANO, (this.offset[1] + this.granularity * lat) / NANO];
  }

  /** The members of its groups [2]. */
  eachElement(visit: (kind: number, element: Uint8Array) => void): void {
    let groups = 0;
    eachField(this.bytes, (field, reader) => {
      if (field !== 2) return;
      ensure(++groups <= MOST_IN_A_WAY);
      eachField(reader.readBytes(), (kind, group) => visit(kind, group.readBytes()));
    });
  }
}

/** Reads a list one number at a time, since it may be long. Deltas are summed. */
class Numbers {
  private readonly reader: PbfReader;
  private sum = 0;

  constructor(
    list: Uint8Array = NO_BYTES,
    private readonly areDeltas = true,
  ) {
    this.reader = new PbfReader(list);
  }

  get hasMore(): boolean {
    return this.reader.pos < this.reader.length;
  }

  /** NaN past the end. */
  next(): number {
    if (!this.hasMore) return Number.NaN;
    this.sum = this.areDeltas ? this.sum + this.reader.readSVarint() : this.reader.readVarint();
    return this.sum;
  }
}

function listOf(list: Uint8Array | undefined, areDeltas: boolean): number[] {
  const found: number[] = [];
  if (list) for (const numbers = new Numbers(list, areDeltas); numbers.hasMore; ) found.push(numbers.next());
  return found;
}

/** Ids [1], latitudes [8] and longitudes [9]: lists in a dense group, and single numbers in a node. */
function eachNode(kind: number, element: Uint8Array, visit: (id: number, lon: number, lat: number) => void): void {
  const numbers: number[] = [];
  const lists: Uint8Array[] = [];
  eachField(element, (field, reader) => {
    if (field !== 1 && field !== 8 && field !== 9) return;
    if (kind === NODE) numbers[field] = reader.readSVarint();
    else lists[field] = reader.readBytes();
  });
  if (kind === NODE) {
    visit(numbers[1], numbers[9], numbers[8]);
    return;
  }
  const [ids, lats, lons] = [1, 8, 9].map((field) => new Numbers(lists[field]));
  while (ids.hasMore) visit(ids.next(), lons.next(), lats.next());
}

/** An id [1], keys [2], values [3] and nodes [8], perhaps with their latitudes [9] and longitudes [10]. */
function readWay(element: Uint8Array, block: Block, streets: Streets): void {
  let id = Number.NaN;
  const lists: Uint8Array[] = [];
  eachField(element, (field, reader) => {
    if (field === 1) id = reader.readVarint(true);
    else if (field === 2 || field === 3 || (field >= 8 && field <= 10)) lists[field] = reader.readBytes();
  });
  if (!lists[2]) return;
  ensure(lists.every((list) => list.length <= MOST_IN_A_WAY));
  const tags = new Map<string, string>();
  const values = listOf(lists[3], false);
  listOf(lists[2], false).forEach((key, i) => {
    const value = block.text(values[i]);
    if (value && USED_TAGS.has(block.text(key))) tags.set(block.text(key), value);
  });
  streets.addWay(id, tags, () => {
    const [ids, lats, lons] = [listOf(lists[8], true), listOf(lists[9], true), listOf(lists[10], true)];
    for (let i = 0; i < lats.length; i++) {
      // Osmium gives a node that the extract lacks a position off the earth.
      const position = block.position(lons[i], lats[i]);
      if (canBeDegrees(position)) streets.addNode(ids[i], position);
    }
    return ids;
  });
}
