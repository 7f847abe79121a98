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

/** In words of bits that are compared or stored: some tens of seconds, and a few hundred megabytes. */
const MOST_COMPARED = 4e9;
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
  private readonly lengths: Float64Array;
  private readonly watched = new Map<Part, Pieces>();
  private readonly never: Pieces;
  /** Linked lists of the ways into each node: way 2e follows edge e, and way 2e + 1 runs against it. */
  private readonly firstWay: Int32Array;
  private readonly nextWay: Int32Array;
  private readonly inspected: Uint8Array;
  private readonly zoneOfNode = new Map<NodeIndex, Zone>();
  private readonly zoneByGates = new Map<string, Zone>();
  private compared = 0;

  constructor(
    private readonly net: IndexedNetwork,
    private readonly sources: ReadonlySet<NodeIndex>,
    plan: Plan,
    private readonly poll: () => void,
  ) {
    const ends = Float64Array.from(
      new Set([0, 1, ...[...plan.values()].flatMap((site) => site.intervals.flat())]),
    ).sort();
    const pieceAt = new Map(Array.from(ends, (end, piece) => [end, piece]));
    this.lengths = ends.subarray(1).map((end, piece) => end - ends[piece]);
    this.never = new Uint32Array(Math.ceil(this.lengths.length / 32));
    this.inspected = new Uint8Array(net.edgeCount + net.through.length);
    for (const [part, { intervals }] of plan) {
      const bits = this.never.slice();
      for (const [start, end] of intervals)
        for (let piece = pieceAt.get(start) as number; ends[piece] < end; piece++) bits[piece >> 5] |= 1 << piece;
      this.watched.set(part, bits);
      this.inspected[part] = 1;
    }
    this.firstWay = new Int32Array(net.through.length).fill(-1);
    this.nextWay = new Int32Array(2 * net.edgeCount);
    for (let way = 0; way < this.nextWay.length; way++) {
      if (way & 1 && !net.undirected[way >> 1]) continue;
      const end = (way & 1 ? net.from : net.to)[way >> 1];
      [this.nextWay[way], this.firstWay[end]] = [this.firstWay[end], way];
    }
  }

  /** The greatest chance if that is above `floor`, and else `floor`. Nothing if it takes too much work. */
  bestEscape(target: NodeIndex, floor: number): number | undefined {
    const kept = new Map<Zone, Pieces[]>();
    const ways: { zone: Zone; watched: Pieces; chance: number }[] = [];
    let best = floor;
    const arrive = (node: NodeIndex, watched: Pieces): void => {
      const chance = this.unwatchedLength(watched);
      if (chance <= best) return;
      const zone = this.zoneOf(node);
      const earlier = kept.get(zone) ?? [];
      this.compared += earlier.length + this.lengths.length;
      if (zone.isOpen) best = chance;
      else if (!earlier.some((other) => isWithin(other, watched))) {
        earlier.push(watched);
        kept.set(zone, earlier);
        ways.push({ zone, watched, chance });
      }
    };
    arrive(target, this.watchedAt(this.net.edgeCount + target));
    for (const { zone, watched, chance } of ways) {
      this.poll();
      if (this.compared > MOST_COMPARED || ways.length * (WORDS_AROUND_A_WAY + watched.length) > MOST_STORED)
        return undefined;
      for (const gate of chance > best ? zone.gates : []) arrive(gate.before, union(watched, gate.watched));
    }
    return best;
  }

  private watchedAt(part: Part): Pieces {
    return this.watched.get(part) ?? this.never;
  }

  private unwatchedLength(watched: Pieces): number {
    let length = 0;
    for (let piece = 0; piece < this.lengths.length; piece++)
      if (!(watched[piece >> 5] & (1 << piece))) length += this.lengths[piece];
    return length;
  }

  private zoneOf(start: NodeIndex): Zone {
    const known = this.zoneOfNode.get(start);
    if (known) return known;
    const { from, to, through, edgeCount } = this.net;
    const { firstWay, nextWay, inspected, sources } = this;
    const tailOf = (way: number): NodeIndex => (way & 1 ? to : from)[way >> 1];
    const seen = new Uint8Array(through.length);
    const found = [start];
    const gateWays: number[] = [];
    seen[start] = 1;
    for (let i = 0; i < found.length; i++) {
      for (let way = firstWay[found[i]]; way >= 0; way = nextWay[way]) {
        const before = tailOf(way);
        if (!through[before] && !sources.has(before)) continue;
        if (inspected[way >> 1] || inspected[edgeCount + before]) gateWays.push(way);
        else if (!seen[before]) seen[found[found.push(before) - 1]] = 1;
      }
    }
    const isOpen = [...sources].some((source) => seen[source]);
    // A site on a way that starts inside the zone can be walked around.
    const needed = isOpen ? [] : gateWays.filter((way) => !seen[tailOf(way)]).sort((a, b) => a - b);
    const key = `${isOpen} ${needed}`;
    const zone = this.zoneByGates.get(key) ?? {
      isOpen,
      gates: needed.map((way) => ({
        watched: union(this.watchedAt(way >> 1), this.watchedAt(edgeCount + tailOf(way))),
        before: tailOf(way),
      })),
    };
    this.zoneByGates.set(key, zone);
    this.zoneOfNode.set(start, zone);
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
