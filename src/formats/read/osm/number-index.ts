/** Numbers OpenStreetMap's ids in the order in which they are added. A Map boxes each id above 2³¹, and grows slowly. */
import { NONE } from '../../../core/graph/digraph.js';

/** Keeps a sender from choosing ids that collide. No result depends on it. */
const SEED = crypto.getRandomValues(new Int32Array(1))[0];
/** Ids that differ only in their last bits tend to come together, so they share a cache line. */
const RUN = 8;

export class NumberIndex {
  readonly ids: number[] = [];
  private slots = new Int32Array(1024).fill(NONE);

  has(id: number): boolean {
    return this.slots[this.slotOf(id)] !== NONE;
  }

  /** The number of an id, which is the next one if the id is new. */
  add(id: number): number {
    const slot = this.slotOf(id);
    if (this.slots[slot] !== NONE) return this.slots[slot];
    this.slots[slot] = this.ids.push(id) - 1;
    if (2 * this.ids.length > this.slots.length) {
      this.slots = new Int32Array(4 * this.slots.length).fill(NONE);
      for (let i = 0; i < this.ids.length; i++) this.slots[this.slotOf(this.ids[i])] = i;
    }
    return this.ids.length - 1;
  }

  private slotOf(id: number): number {
    const { slots, ids } = this;
    let hash = Math.imul(SEED ^ (id / 2 ** 32), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15) ^ (id & -RUN), 0xc2b2ae35);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    const mask = slots.length - 1;
    let slot = ((hash ^ (hash >>> 15)) + (id & (RUN - 1))) & mask;
    while (slots[slot] !== NONE && ids[slots[slot]] !== id) slot = (slot + 1) & mask;
    return slot;
  }
}
