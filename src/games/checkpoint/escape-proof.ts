/**
 * Problem: the greatest chance that a route to a node meets no inspected site, from the network and the intervals
 *   alone. It checks the solver's route search, so it shares neither its code, its graph nor its direction.
 * Invariant: [0, 1) is cut into pieces at all interval ends. The search runs backwards from the node, one inspected
 *   site at a time, and keeps the pieces in which the way so far is unwatched. Nodes behind which lie the same sites
 *   are one zone, and a way into a zone is dropped if an earlier one left unwatched all that it does.
 * Cost: O(m) for each site that is reached; then exponential at worst, so the work is capped.
 * Source: breadth-first enumeration of Pareto sets (Hansen, 1980).
 */
import type { IndexedNetwork, NodeIndex, Part } from '../../model/indexed-network.js';
import type { Plan } from '../proof/plan.js';
import { type WaysIn, waysIn } from './ways-in.js';

/** In words of bits that are compared or stored: some tens of seconds, and a few hundred megabytes. */
const MOST_WORK = 4e9;
const WORK_OF_A_BLOCK = 20;
const MOST_STORED = 6e7;
const WORDS_AROUND_A_WAY = 60;

/** A bit for each piece. */
type Pieces = Uint32Array;

interface Zone {
  /** Whether a source leads here past no site. */
  readonly isOpen: boolean;
  /** The last sites on the ways here: when they are watched, and where a route is before them. */
  readonly gates: { readonly watched: Pieces; readonly before: NodeIndex }[];
}

export class EscapeProof {
  private readonly ends: Float64Array;
  private readonly watched = new Map<Part, Pieces>();
  private readonly zoneOfNode = new Map<NodeIndex, Zone>();
  private readonly zoneByGates = new Map<string, Zone>();
  private waysIn?: WaysIn;
  private work = 0;

  constructor(
    private readonly net: IndexedNetwork,
    private readonly sources: ReadonlySet<NodeIndex>,
    private readonly plan: Plan,
    private readonly poll: () => void,
  ) {
    const ends = [...plan.values()].flatMap((site) => site.intervals.flat());
    this.ends = Float64Array.from(new Set([0, 1, ...ends])).sort();
  }

  /**
   * The greatest chance if that is above `floor`, and else `floor`. It is known to be at most `ceiling`. Nothing if it
   * takes too much work.
   */
  bestEscape(target: NodeIndex, floor: number, ceiling = 1): number | undefined {
    const kept = new Map<Zone, Pieces[]>();
    const ways: { zone: Zone; watched: Pieces; chance: number }[] = [];
    let best = floor;
    const arrive = (node: NodeIndex, watched: Pieces): void => {
      const chance = this.unwatchedLength(watched);
      if (chance <= best) return;
      const zone = this.zoneOf(node);
      const earlier = kept.get(zone) ?? [];
      this.work += earlier.length;
      if (zone.isOpen) best = chance;
      else if (!earlier.some((other) => isWithin(other, watched))) {
        earlier.push(watched);
        kept.set(zone, earlier);
        ways.push({ zone, watched, chance });
      }
    };
    if (this.work > MOST_WORK || (this.plan.size * this.ends.length) / 32 > MOST_STORED) return undefined;
    arrive(target, this.watchedAt(this.net.edgeCount + target));
    for (const { zone, watched, chance } of ways) {
      if (best >= ceiling && best > floor) break;
      this.poll();
      if (this.work > MOST_WORK || ways.length * (WORDS_AROUND_A_WAY + watched.length) > MOST_STORED) return undefined;
      for (const gate of chance > best ? zone.gates : []) arrive(gate.before, union(watched, gate.watched));
    }
    return best;
  }

  private watchedAt(part: Part): Pieces {
    const { ends, plan } = this;
    const key = plan.has(part) ? part : -1;
    const known = this.watched.get(key);
    if (known) return known;
    const bits = new Uint32Array(Math.ceil(ends.length / 32));
    let piece = 0;
    for (const [start, end] of plan.get(part)?.intervals ?? [])
      for (; ends[piece] < end; piece++) if (ends[piece] >= start) bits[piece >> 5] |= 1 << piece;
    this.watched.set(key, bits);
    return bits;
  }

  private unwatchedLength(watched: Pieces): number {
    const { ends } = this;
    let length = 0;
    for (let piece = 0; piece < ends.length - 1; piece++)
      if (!(watched[piece >> 5] & (1 << piece))) length += ends[piece + 1] - ends[piece];
    this.work += ends.length;
    return length;
  }

  private zoneOf(node: NodeIndex): Zone {
    this.waysIn ??= waysIn(this.net, this.sources, this.plan);
    const { blockOf, tailOf, isGate, firstWay, nextWay, holdsSource } = this.waysIn;
    const known = this.zoneOfNode.get(blockOf[node]);
    if (known) return known;
    const inside = new Set([blockOf[node]]);
    const gateWays: number[] = [];
    let isOpen = false;
    for (const block of inside) {
      isOpen ||= holdsSource.has(block);
      for (let way = firstWay[block]; way >= 0 && !isOpen; way = nextWay[way]) {
        if (isGate(way)) gateWays.push(way);
        else inside.add(blockOf[tailOf(way)]);
      }
    }
    this.work += WORK_OF_A_BLOCK * inside.size;
    // A site on a way that starts inside the zone can be walked around.
    const needed = isOpen ? [] : gateWays.filter((way) => !inside.has(blockOf[tailOf(way)])).sort((a, b) => a - b);
    const key = `${isOpen} ${needed}`;
    const zone = this.zoneByGates.get(key) ?? {
      isOpen,
      gates: needed.map((way) => ({
        watched: union(this.watchedAt(way >> 1), this.watchedAt(this.net.edgeCount + tailOf(way))),
        before: tailOf(way),
      })),
    };
    this.zoneByGates.set(key, zone);
    this.zoneOfNode.set(blockOf[node], zone);
    return zone;
  }
}

function union(one: Pieces, other: Pieces): Pieces {
  const both = one.slice();
  for (let word = 0; word < both.length; word++) both[word] |= other[word];
  return both;
}

function isWithin(part: Pieces, whole: Pieces): boolean {
  let word = 0;
  while (word < part.length && (part[word] & ~whole[word]) === 0) word++;
  return word === part.length;
}
