/**
 * Problem: the attacker's best route against a mixture of inspection sets.
 * Invariant: a label is a place and the draws that have been met on the way there. Labels leave the queue by the most
 *   they could still earn, and one is dropped when an earlier one at its place met only draws that it has met too. So
 *   the top of the queue always bounds what is not yet found. Places are the strong components of the arcs that no
 *   draw inspects, which shrinks a road network to a few dozen.
 * Cost: O(m) to shrink the graph; then exponential at worst, as the problem is NP-hard.
 * Source: Jain, Korzhyk, Vaněk, Conitzer, Pěchouček and Tambe (AAMAS 2011) for the problem; label setting for ours.
 */
import FlatQueue from 'flatqueue';
import { type Arc, type Digraph, incoming, NONE, outgoing, type Vertex } from '../graph/digraph.js';
import { pathTo, shortestPaths } from '../graph/shortest-paths.js';
import { strongComponents } from '../graph/strong-components.js';
import { SOURCE } from '../interdiction/marginal-lp.js';
import type { Draw } from '../strategy/stack.js';
import { type CheckpointProblem, gainAt, type Target } from './problem.js';

/** Labels may take this much memory before the search gives up with its bound. */
const MOST_LABEL_BYTES = 300e6;
const STEPS_BETWEEN_POLLS = 64;
const SMALL_MISS = 2 ** -10;

export interface Opening {
  readonly target: Target;
  readonly gain: number;
  /** A bit for each draw that is met. */
  readonly met: Uint32Array;
}

export interface SearchLimits {
  /** Only gains above this are of interest. */
  readonly above: number;
  /** The most labels kept at a place; a finite number makes the search a heuristic. */
  readonly beam?: number;
  /** Whether to find the best opening for every target, and not only the best of all. */
  readonly everyTarget?: boolean;
  readonly shouldStop?: () => boolean;
}

export interface Search {
  /** The best first. */
  readonly openings: Opening[];
  /** No route gains more. */
  readonly bound: number;
  readonly outOfMemory: boolean;
}

interface Label {
  readonly place: number;
  readonly met: Uint32Array;
  /** The probability of the draws not yet met. */
  readonly miss: number;
}

function hasBit(bits: Uint32Array, position: number): boolean {
  return (bits[position >> 5] & (1 << position)) !== 0;
}

function isSubset(part: Uint32Array, whole: Uint32Array): boolean {
  for (let word = 0; word < part.length; word++) if (part[word] & ~whole[word]) return false;
  return true;
}

export class AttackSearch {
  /** For each inspected element, the draws that hold it. */
  private readonly drawsOf = new Map<number, number[]>();
  private readonly placeOf: Int32Array;
  private readonly places: Digraph;
  /** For each arc between places, its element. */
  private readonly crossed: number[] = [];
  /** For each place, the position of the most valuable target that it reaches, or NONE. */
  private readonly prospect: Int32Array;

  constructor(
    private readonly problem: CheckpointProblem,
    private readonly draws: readonly Draw[],
  ) {
    const { graph, elementOf, costs, targets } = problem;
    const inspected = new Uint8Array(costs.length);
    draws.forEach(({ elements }, draw) => {
      for (const element of elements) {
        if (!inspected[element]) this.drawsOf.set(element, []);
        inspected[element] = 1;
        this.drawsOf.get(element)?.push(draw);
      }
    });
    // An inspected arc becomes a loop, which joins nothing.
    const placeOf = strongComponents({
      ...graph,
      head: graph.head.map((head, arc) => (inspected[elementOf[arc]] ? graph.tail[arc] : head)),
    });
    const tail: number[] = [];
    const head: number[] = [];
    for (let arc = 0; arc < graph.tail.length; arc++) {
      if (placeOf[graph.tail[arc]] === placeOf[graph.head[arc]]) continue;
      tail.push(placeOf[graph.tail[arc]]);
      head.push(placeOf[graph.head[arc]]);
      this.crossed.push(elementOf[arc]);
    }
    this.placeOf = placeOf;
    this.places = { vertexCount: graph.vertexCount, tail: new Int32Array(tail), head: new Int32Array(head) };

    this.prospect = new Int32Array(graph.vertexCount).fill(NONE);
    const { first, arcs } = incoming(this.places);
    for (const [position, { vertex }] of targets.entries()) {
      const pending = [placeOf[vertex]];
      for (let place = pending.pop(); place !== undefined; place = pending.pop()) {
        if (this.prospect[place] !== NONE) continue;
        this.prospect[place] = position;
        for (let i = first[place]; i < first[place + 1]; i++) pending.push(tail[arcs[i]]);
      }
    }
  }

  search({ above, beam = Infinity, everyTarget = false, shouldStop }: SearchLimits): Search {
    const { places, prospect, placeOf } = this;
    const { first, arcs } = outgoing(places);
    const unreached = new Map(this.problem.targets.toReversed().map((target) => [placeOf[target.vertex], target]));
    const words = Math.ceil(this.draws.length / 32);
    const settled = new Map<number, Uint32Array[]>();
    const isDominated = ({ place, met }: Label): boolean =>
      settled.get(place)?.some((earlier) => isSubset(earlier, met)) ?? false;
    const queue = new FlatQueue<Label>();
    const openings: Opening[] = [];
    let [best, bound, labelBytes] = [above, above, 0];
    const hopeOf = ({ place, miss }: Label): number =>
      prospect[place] === NONE ? -Infinity : gainAt(this.problem.targets[prospect[place]], miss);
    const start = placeOf[SOURCE];
    queue.push({ place: start, met: new Uint32Array(words), miss: 1 }, 0);

    for (let steps = 1, label = queue.pop(); label; steps++, label = queue.pop()) {
      const { place, met, miss } = label;
      const hope = hopeOf(label);
      const givingUp = labelBytes > MOST_LABEL_BYTES || (steps % STEPS_BETWEEN_POLLS === 0 && shouldStop?.());
      if (givingUp) bound = Math.max(bound, hope);
      if (givingUp || unreached.size === 0 || hope <= (everyTarget ? above : best)) break;
      if (isDominated(label)) continue;
      const here = settled.get(place) ?? [];
      if (here.length >= beam) {
        bound = Math.max(bound, hope);
        continue;
      }
      here.push(met);
      settled.set(place, here);
      const target = unreached.get(place);
      if (target && unreached.delete(place) && gainAt(target, miss) > above) {
        openings.push({ target, gain: gainAt(target, miss), met });
        best = Math.max(best, gainAt(target, miss));
      }
      for (let i = first[place]; i < first[place + 1]; i++) {
        const next = this.extend(label, arcs[i]);
        const nextHope = hopeOf(next);
        if (nextHope <= above || isDominated(next)) continue;
        queue.push(next, -nextHope);
        labelBytes += 300 + 4 * words;
      }
    }
    return {
      openings: openings.sort((a, b) => b.gain - a.gain),
      bound: Math.max(bound, best),
      outOfMemory: labelBytes > MOST_LABEL_BYTES,
    };
  }

  /** By vertex of a target: the greatest chance of meeting no draw. Nothing if that takes more than `mostSteps`. */
  static bestMisses(
    problem: CheckpointProblem,
    draws: readonly Draw[],
    mostSteps: number,
  ): Map<Vertex, number> | undefined {
    const targets = problem.targets.map(({ vertex }) => ({ vertex, value: 1, assured: 0, atStake: 1 }));
    const search = new AttackSearch({ ...problem, targets }, draws);
    let steps = 0;
    const shouldStop = (): boolean => {
      steps += STEPS_BETWEEN_POLLS;
      return steps > mostSteps;
    };
    const { openings, outOfMemory } = search.search({ above: 0, everyTarget: true, shouldStop });
    if (outOfMemory || steps > mostSteps) return undefined;
    const atPlace = new Map(openings.map(({ target, gain }) => [search.placeOf[target.vertex], gain]));
    return new Map(targets.map(({ vertex }) => [vertex, atPlace.get(search.placeOf[vertex]) ?? 0]));
  }

  /** A shortest route, under `length`, that meets no draws but those of the opening. */
  route({ target, met }: Opening, length?: Float64Array): Arc[] {
    const { graph, elementOf, costs } = this.problem;
    const closed = new Uint8Array(costs.length);
    for (const [element, draws] of this.drawsOf) closed[element] = Number(draws.some((draw) => !hasBit(met, draw)));
    const open = new Float64Array(graph.tail.length);
    for (let arc = 0; arc < open.length; arc++) open[arc] = closed[elementOf[arc]] ? Infinity : (length?.[arc] ?? 1);
    return pathTo(graph, shortestPaths(graph, open, SOURCE), target.vertex);
  }

  private extend(label: Label, arc: Arc): Label {
    let { met, miss } = label;
    for (const draw of this.drawsOf.get(this.crossed[arc]) ?? []) {
      if (hasBit(met, draw)) continue;
      if (met === label.met) met = met.slice();
      met[draw >> 5] |= 1 << draw;
      miss -= this.draws[draw].probability;
    }
    // Beside a very valuable target, the digits that subtracting loses would matter.
    if (miss < SMALL_MISS && met !== label.met)
      miss = this.draws.reduce((sum, { probability }, draw) => (hasBit(met, draw) ? sum : sum + probability), 0);
    return { place: this.places.head[arc], met, miss };
  }
}
