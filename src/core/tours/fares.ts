/**
 * Problem: fare inspection as a game with tours.
 * Invariant: a vertex is a departure time at a station, and a move is a whole leg, from boarding to leaving. A leg
 *   credits each ride with the chance of a check while both are on board, already capped at 1, so longest paths
 *   overrate only tours that meet on a trip or board it twice.
 * Cost: stops² for each trip, both in arcs and to weigh all its legs, by running sums.
 * Source: TRUSTS (Yin et al., IAAI 2012), with legs in place of single hops.
 */

import type { Item, TourGame } from './game.js';
import { lostRevenue } from './objective.js';
import { buildTourGraph, type Move, NO_MOVE, START, type TourGraph } from './tour-graph.js';

/** Times are seconds. */
export interface Trip {
  readonly stations: Int32Array;
  readonly arrive: Float64Array;
  readonly leave: Float64Array;
}

export interface Leg {
  readonly trip: number;
  readonly from: number;
  readonly to: number;
}

export interface Ride extends Leg {
  readonly count: number;
  readonly fare: number;
}

export interface Shift {
  readonly count: number;
  readonly start: number;
  readonly end: number;
  readonly base?: number;
}

export interface FareProblem {
  readonly stationCount: number;
  /** No hop takes no time, unless a change does take some. */
  readonly trips: readonly Trip[];
  /** In order of their trips, each with riders and a fare. */
  readonly rides: readonly Ride[];
  readonly shifts: readonly Shift[];
  readonly fine: number;
  readonly checksPerSecond: number;
  readonly changeSeconds: number;
}

export interface FareGame extends TourGame {
  legOf(move: Move): Leg;
}

/** The position of a leg among those of its trip. */
const pairOf = (from: number, to: number): number => (to * (to - 1)) / 2 + from;

export function fareGame(problem: FareProblem): FareGame {
  const { trips, rides, fine } = problem;
  const firstMove = new Int32Array(trips.length + 1).fill(NO_MOVE + 1);
  const firstRide = new Int32Array(trips.length + 1);
  for (const { trip } of rides) firstRide[trip + 1]++;
  trips.forEach(({ stations }, trip) => {
    firstMove[trip + 1] = firstMove[trip] + pairOf(0, stations.length);
    firstRide[trip + 1] += firstRide[trip];
  });
  const moveCount = firstMove[trips.length];
  const [tripOf, fromOf, toOf] = [0, 1, 2].map(() => new Int32Array(moveCount));
  /** By move: the chance that a team on that leg checks a rider who is on it too. */
  const chance = new Float64Array(moveCount);
  trips.forEach(({ arrive, leave }, trip) => {
    for (let from = 0; from < arrive.length; from++) {
      for (let to = from + 1, seconds = 0; to < arrive.length; to++) {
        const move = firstMove[trip] + pairOf(from, to);
        seconds += arrive[to] - leave[to - 1];
        chance[move] = Math.min(1, problem.checksPerSecond * seconds);
        [tripOf[move], fromOf[move], toOf[move]] = [trip, from, to];
      }
    }
  });
  const rideMove = Int32Array.from(rides, ({ trip, from, to }) => firstMove[trip] + pairOf(from, to));
  const aboard = new Float64Array(trips.reduce((most, { stations }) => Math.max(most, stations.length), 0));

  function weighTrip(trip: number, weights: Float64Array, worth: Float64Array): void {
    const [first, stopCount] = [firstMove[trip], trips[trip].stations.length];
    worth.fill(0, first, firstMove[trip + 1]);
    for (let item = firstRide[trip]; item < firstRide[trip + 1]; item++) worth[rideMove[item]] += weights[item];
    // First what the last hop of each leg adds to it. A rider's chance counts from whoever boarded later.
    aboard.fill(0, 0, stopCount);
    for (let to = stopCount - 1; to > 0; to--) {
      const row = first + pairOf(0, to);
      let earlier = 0;
      for (let from = 0; from < to; from++) {
        aboard[from] += worth[row + from];
        earlier += aboard[from];
        worth[row + from] = earlier;
      }
      for (let from = to - 1, later = 0; from >= 0; from--) {
        const added = chance[row + from] - (from < to - 1 ? chance[row - to + 1 + from] : 0);
        worth[row + from] = worth[row + from] * added + later;
        later += aboard[from] * added;
      }
    }
    for (let to = 2; to < stopCount; to++) {
      const row = first + pairOf(0, to);
      for (let from = 0; from < to - 1; from++) worth[row + from] += worth[row - to + 1 + from];
    }
  }

  return {
    groups: problem.shifts.map((shift) => ({ count: shift.count, graph: shiftGraph(problem, shift, firstMove) })),
    itemCount: rides.length,
    moveCount,
    objective: lostRevenue(
      Float64Array.from(rides, ({ count }) => count * fine),
      Float64Array.from(rides, ({ fare }) => Math.min(1, fare / fine)),
    ),
    legOf: (move) => ({ trip: tripOf[move], from: fromOf[move], to: toOf[move] }),
    credit(move, give) {
      if (move === NO_MOVE) return;
      const trip = tripOf[move];
      for (let item: Item = firstRide[trip]; item < firstRide[trip + 1]; item++) {
        const from = Math.max(fromOf[move], fromOf[rideMove[item]]);
        const to = Math.min(toOf[move], toOf[rideMove[item]]);
        if (from < to) give(item, chance[firstMove[trip] + pairOf(from, to)]);
      }
    },
    weigh(weights, worth, changed) {
      const stale = changed ? new Set(changed.map((item) => tripOf[rideMove[item]])) : trips.keys();
      for (const trip of stale) weighTrip(trip, weights, worth);
    },
  };
}

function shiftGraph(problem: FareProblem, { start, end, base }: Shift, firstMove: Int32Array): TourGraph {
  const { trips, stationCount, changeSeconds } = problem;
  const times = Array.from({ length: stationCount }, () => new Set<number>());
  for (const { stations, arrive, leave } of trips)
    for (let stop = 0; stop + 1 < stations.length; stop++)
      if (leave[stop] >= start && arrive[stop + 1] <= end) times[stations[stop]].add(leave[stop]);
  const departures = times
    .flatMap((set, station) => Array.from(set, (time) => ({ station, time })))
    .sort((a, b) => a.time - b.time);
  const verticesAt = times.map((): number[] => []);
  for (const [i, { station }] of departures.entries()) verticesAt[station].push(1 + i);
  const last = departures.length + 1;

  /** Where a team is that can board at `station` from `time` on. Nothing if it is stranded. */
  function vertexFor(station: number, time: number): number | undefined {
    const vertices = verticesAt[station];
    let low = 0;
    for (let high = vertices.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (departures[vertices[middle] - 1].time < time) low = middle + 1;
      else high = middle;
    }
    return vertices[low] ?? ((base ?? station) === station ? last : undefined);
  }

  return buildTourGraph(last + 1, (add) => {
    add(START, last, NO_MOVE);
    verticesAt.forEach((vertices, station) => {
      const chain = (base ?? station) === station ? [START, ...vertices, last] : vertices;
      for (let i = 1; i < chain.length && vertices.length > 0; i++) add(chain[i - 1], chain[i], NO_MOVE);
    });
    trips.forEach(({ stations, arrive, leave }, trip) => {
      const boardings: (number | undefined)[] = [];
      for (let to = 1; to < stations.length && arrive[to] <= end; to++) {
        boardings.push(leave[to - 1] >= start ? vertexFor(stations[to - 1], leave[to - 1]) : undefined);
        const head = vertexFor(stations[to], arrive[to] + changeSeconds);
        boardings.forEach((tail, from) => {
          if (tail !== undefined && head !== undefined) add(tail, head, firstMove[trip] + pairOf(from, to), 1);
        });
      }
    });
  });
}
