/**
 * Problem: a patrol as a game with tours, and a good tour for given weights.
 * Invariant: an attack is credited to a team that is at its place at its first tick, and to each that arrives during
 *   it. So it is caught exactly if it has a credit, but a team that leaves and comes back earns two. The routing pass
 *   avoids that: with each vertex it keeps when the best tour so far was last at each place.
 * Cost: places² · ticks for a graph, and for a pass over it.
 * Source: a time-expanded network (Ford and Fulkerson, 1958); the pass is a labelling heuristic.
 */
import type { Arc } from '../graph/digraph.js';
import type { Group, Item, TourGame } from './game.js';
import { bestAttack } from './objective.js';
import { buildTourGraph, type Move, NO_MOVE, START, type TourGraph, traceTour } from './tour-graph.js';

/** Ticks count from the start of the first shift. */
export interface PatrolMap {
  readonly tickCount: number;
  /** By place and place. Infinity where no way leads. */
  readonly steps: readonly Float64Array[];
  readonly minutes: readonly Float64Array[];
  readonly shifts: readonly { count: number; first: number; last: number; base?: number }[];
}

/** It is caught by a team at `place` at any tick from `first` to `last`, which may lie outside the shifts. */
export interface Attack {
  readonly place: number;
  readonly first: number;
  readonly last: number;
  readonly value: number;
}

export interface Stop {
  readonly place: number;
  readonly arrive: number;
  leave: number;
}

// A cell is a place at a tick: tick · places + place. Each has two moves.
const arrival = (cell: number): Move => 1 + 2 * cell;
const stay = (cell: number): Move => 2 + 2 * cell;
const cellOf = (move: Move): number => (move - 1) >> 1;

export function patrolGroups({ steps, minutes, shifts }: PatrolMap): Group[] {
  const places = [...steps.keys()];
  // A place that lies on the way is worth a stop, if that takes no longer.
  const isDirect = (from: number, to: number): boolean =>
    !places.some(
      (via) =>
        via !== from &&
        via !== to &&
        steps[from][via] + steps[via][to] <= steps[from][to] &&
        minutes[from][via] + minutes[via][to] <= minutes[from][to],
    );
  const origins = places.map((to) => places.filter((from) => from !== to && isDirect(from, to)));
  return shifts.map(({ count, first, last, base }) => {
    const vertexOf = (tick: number, place: number): number => 1 + (tick - first) * places.length + place;
    const end = vertexOf(last + 1, 0);
    const graph = buildTourGraph(end + 1, (add) => {
      for (const place of base === undefined ? places : [base]) {
        add(START, vertexOf(first, place), arrival(first * places.length + place));
        add(vertexOf(last, place), end, NO_MOVE);
      }
      for (let tick = first + 1; tick <= last; tick++) {
        for (const place of places) {
          const [vertex, cell] = [vertexOf(tick, place), tick * places.length + place];
          add(vertexOf(tick - 1, place), vertex, stay(cell));
          for (const from of origins[place]) {
            const left = tick - steps[from][place];
            if (left >= first) add(vertexOf(left, from), vertex, arrival(cell), minutes[from][place]);
          }
        }
      }
    });
    return { count, graph };
  });
}

/** Tells whether some tour catches an attack. */
export function catchable({ steps, tickCount }: PatrolMap, groups: readonly Group[]): (attack: Attack) => boolean {
  const visited = new Uint8Array(tickCount * steps.length);
  for (const { count, graph } of groups)
    for (const move of count > 0 ? graph.move : []) if (move !== NO_MOVE) visited[cellOf(move)] = 1;
  return ({ place, first, last }) => {
    for (let tick = Math.max(0, first); tick <= Math.min(last, tickCount - 1); tick++)
      if (visited[tick * steps.length + place]) return true;
    return false;
  };
}

export function stopsOf({ steps }: PatrolMap, graph: TourGraph, arcs: readonly Arc[]): Stop[] {
  const stops: Stop[] = [];
  for (const move of arcs.slice(0, -1).map((arc) => graph.move[arc])) {
    const [tick, place] = [Math.floor(cellOf(move) / steps.length), cellOf(move) % steps.length];
    if (move === arrival(cellOf(move))) stops.push({ place, arrive: tick, leave: tick });
    else stops[stops.length - 1].leave = tick;
  }
  return stops;
}

export function patrolGame(map: PatrolMap, groups: readonly Group[], attacks: readonly Attack[]): TourGame {
  const placeCount = map.steps.length;
  const credited: Item[][] = Array.from({ length: arrival(map.tickCount * placeCount) }, () => []);
  const firstTick = Int32Array.from(attacks, ({ first }) => Math.max(0, first));
  // The latest attacks come first in each list.
  for (const item of [...attacks.keys()].sort((a, b) => firstTick[b] - firstTick[a])) {
    const { place, last } = attacks[item];
    for (let tick = firstTick[item]; tick <= Math.min(last, map.tickCount - 1); tick++)
      credited[arrival(tick * placeCount + place)].push(item);
    credited[stay(firstTick[item] * placeCount + place)].push(item);
  }
  return {
    groups,
    itemCount: attacks.length,
    moveCount: credited.length,
    objective: bestAttack(Float64Array.from(attacks, ({ value }) => value)),
    credit(move, give) {
      for (const item of credited[move]) give(item, 1);
    },
    weigh(weights, worth) {
      for (let move = 0; move < credited.length; move++) {
        worth[move] = 0;
        for (const item of credited[move]) worth[move] += weights[item];
      }
    },
    route: rememberingPass(map, groups, credited, firstTick),
  };
}

function rememberingPass(
  { steps, shifts, tickCount }: PatrolMap,
  groups: readonly Group[],
  credited: readonly Item[][],
  firstTick: Int32Array,
): NonNullable<TourGame['route']> {
  const placeCount = steps.length;
  const room = tickCount * placeCount + 2;
  const gain = new Float64Array(room);
  const arrivingArc = new Int32Array(room);
  /** By vertex and place: the first tick after the tour to that vertex was last at that place. */
  const unseenFrom = new Int16Array(placeCount * room);
  /** By tick: the weight of the attacks on the current cell that start then or later. The last vertex is a tick past the end. */
  const weightFrom = new Float64Array(tickCount + 2);
  return (group, weights, effortPrice) => {
    const { graph } = groups[group];
    const { vertexCount, firstInto, tail, effort } = graph;
    for (let vertex = 1; vertex < vertexCount; vertex++) {
      if (firstInto[vertex] === firstInto[vertex + 1]) continue;
      const cell = shifts[group].first * placeCount + vertex - 1;
      const place = cell % placeCount;
      const tick = (cell - place) / placeCount;
      let earliest = tick + 1;
      weightFrom[earliest] = 0;
      for (const item of vertex < vertexCount - 1 ? credited[arrival(cell)] : credited[NO_MOVE]) {
        for (; earliest > firstTick[item]; earliest--) weightFrom[earliest - 1] = weightFrom[earliest];
        weightFrom[earliest] += weights[item];
      }
      let best = -Infinity;
      for (let arc = firstInto[vertex], end = firstInto[vertex + 1]; arc < end; arc++) {
        const fresh = weightFrom[Math.max(earliest, unseenFrom[tail[arc] * placeCount + place])];
        const reach = gain[tail[arc]] + fresh - effortPrice * effort[arc];
        if (reach <= best) continue;
        best = reach;
        arrivingArc[vertex] = arc;
      }
      gain[vertex] = best;
      const before = tail[arrivingArc[vertex]] * placeCount;
      unseenFrom.copyWithin(vertex * placeCount, before, before + placeCount);
      unseenFrom[vertex * placeCount + place] = tick + 1;
    }
    return traceTour(graph, arrivingArc);
  };
}
