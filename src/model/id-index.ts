/**
 * Numbers ids in the order in which they are added. A Map would do, but it cannot be given its size in advance, and
 * growing one was a sixth of a large solve.
 */

/** Keeps a sender from choosing ids that collide. No result depends on it. */
const SEED = crypto.getRandomValues(new Int32Array(1))[0];

export interface ReadonlyIdIndex {
  readonly ids: readonly string[];
  get(id: string): number | undefined;
  has(id: string): boolean;
}

export class IdIndex implements ReadonlyIdIndex {
  readonly ids: string[] = [];
  /** Open addressing. Each slot is a hash and a number plus 1, which is 0 where the slot is free. */
  private slots: Int32Array;

  constructor(expected: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(3 * expected + 8)));
  }

  /** The number of an id, which is the next one if the id is new. */
  add(id: string): number {
    const hash = hashOf(id);
    const slot = this.slotOf(id, hash);
    if (this.slots[slot + 1] > 0) return this.slots[slot + 1] - 1;
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.ids.push(id);
    if (3 * this.ids.length > this.slots.length) this.grow();
    return this.ids.length - 1;
  }

  get(id: string): number | undefined {
    const found = this.slots[this.slotOf(id, hashOf(id)) + 1];
    return found > 0 ? found - 1 : undefined;
  }

  has(id: string): boolean {
    return this.get(id) !== undefined;
  }

  /** Where an id is, or else the free slot where it belongs. */
  private slotOf(id: string, hash: number): number {
    const { slots, ids } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] > 0 && (slots[slot] !== hash || ids[slots[slot + 1] - 1] !== id)) slot = (slot + 2) & mask;
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      const slot = this.slotOf(this.ids[old[from + 1] - 1], old[from]);
      this.slots[slot] = old[from];
      this.slots[slot + 1] = old[from + 1];
    }
  }
}

function hashOf(id: string): number {
  let hash = SEED;
  for (let i = 0; i < id.length; i++) {
    hash = Math.imul(hash ^ id.charCodeAt(i), 0x85ebca6b);
    hash ^= hash >>> 15;
  }
  return hash;
}
