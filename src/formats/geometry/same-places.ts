/** Finds the points with the same x and y, by a hash table of their bits. A Map would need a string for each. */
import { NONE } from '../../core/graph/digraph.js';
import type { Point } from './crs.js';

/** Keeps a sender from choosing positions that collide. No result depends on it. */
const SEED = crypto.getRandomValues(new Int32Array(1))[0];
const coordinates = new Float64Array(2);
const bits = new Int32Array(coordinates.buffer);

export function samePlace(a: Point, b: Point): boolean {
  return a[0] === b[0] && a[1] === b[1];
}

/** For each point, the next one at its place, or NONE. */
export function nextAtPlace(points: readonly Point[]): Int32Array {
  const next = new Int32Array(points.length);
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * points.length + 2))).fill(NONE);
  const mask = slots.length - 1;
  for (let i = points.length - 1; i >= 0; i--) {
    let slot = hashOf(points[i]) & mask;
    while (slots[slot] !== NONE && !samePlace(points[slots[slot]], points[i])) slot = (slot + 1) & mask;
    next[i] = slots[slot];
    slots[slot] = i;
  }
  return next;
}

function hashOf(point: Point): number {
  // Adding 0 turns -0 into 0.
  coordinates[0] = point[0] + 0;
  coordinates[1] = point[1] + 0;
  let hash = SEED;
  for (let i = 0; i < bits.length; i++) {
    hash = Math.imul(hash ^ (bits[i] & 0xffff), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15) ^ (bits[i] >>> 16), 0xc2b2ae35);
    hash ^= hash >>> 15;
  }
  return hash;
}
