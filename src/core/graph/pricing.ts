/**
 * Problem: choose the entering arc of the network simplex, so that pivots are few and choosing is cheap.
 * Invariant: a scan of one block of arcs keeps those that save at least a share of the best saving. Pivots take the
 *   best of these until none still saves that much. No arc is returned only after a scan of all arcs finds none.
 * Cost: a block of about 8√m arcs a scan, and the kept arcs for each pivot.
 * Source: the candidate lists of Mulvey (1978), with a threshold in place of a fixed length.
 */
import { NOISE } from '../tolerances.js';
import { type Arc, NONE } from './digraph.js';

/** A cycle that saves less than this per unit counts as breaking even. */
export const LEAST_SAVING = 2 * NOISE;
const BLOCK_FACTOR = 8;
const KEPT_SHARE = 0.03;
/** Neighbouring arcs stay together in runs of this length, as they read the same potentials. */
const RUN = 8;

/** The simplex's own arrays. An arc saves direction · (potential[head] − potential[tail] − cost) per unit. */
export interface PricedArcs {
  readonly tail: Int32Array;
  readonly head: Int32Array;
  readonly cost: Float64Array;
  readonly direction: Int8Array;
  readonly potential: Float64Array;
}

/** An order of the arcs in which every block samples the whole graph. That halves the pivots on grids. */
export function scatteredOrder(arcCount: number): Int32Array {
  const order = new Int32Array(arcCount);
  const stride = RUN * Math.ceil(Math.sqrt(arcCount / RUN));
  for (let offset = 0, position = 0; offset < stride; offset += RUN) {
    for (let start = offset; start < arcCount; start += stride) {
      for (let arc = start; arc < start + RUN && arc < arcCount; arc++) order[position++] = arc;
    }
  }
  return order;
}

export class Pricing {
  private readonly blockSize: number;
  private readonly kept: Int32Array;
  private keptCount = 0;
  private threshold = LEAST_SAVING;
  private nextToScan: Arc = 0;

  constructor(private readonly arcs: PricedArcs) {
    this.blockSize = Math.ceil(BLOCK_FACTOR * Math.sqrt(arcs.cost.length));
    this.kept = new Int32Array(this.blockSize);
  }

  enteringArc(): Arc {
    let best = this.bestKept();
    for (let scanned = 0; best === NONE && scanned < this.arcs.cost.length; best = this.bestKept())
      scanned += this.scanBlock();
    return best;
  }

  private bestKept(): Arc {
    const { tail, head, cost, direction, potential } = this.arcs;
    const { kept, keptCount, threshold } = this;
    let best = NONE;
    let bestSaving = 0;
    let count = 0;
    for (let i = 0; i < keptCount; i++) {
      const arc = kept[i];
      const saving = direction[arc] * (potential[head[arc]] - potential[tail[arc]] - cost[arc]);
      if (saving <= threshold) continue;
      kept[count++] = arc;
      if (saving <= bestSaving) continue;
      bestSaving = saving;
      best = arc;
    }
    this.keptCount = count;
    return best;
  }

  /** Returns the number of arcs scanned. */
  private scanBlock(): number {
    const { tail, head, cost, direction, potential } = this.arcs;
    const { kept, nextToScan: start } = this;
    const end = Math.min(start + this.blockSize, cost.length);
    let threshold = LEAST_SAVING;
    let count = 0;
    for (let arc = start; arc < end; arc++) {
      const saving = direction[arc] * (potential[head[arc]] - potential[tail[arc]] - cost[arc]);
      if (saving <= threshold) continue;
      kept[count++] = arc;
      if (KEPT_SHARE * saving > threshold) threshold = KEPT_SHARE * saving;
    }
    this.keptCount = count;
    this.threshold = threshold;
    this.nextToScan = end < cost.length ? end : 0;
    return end - start;
  }
}
