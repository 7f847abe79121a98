/** Small games with tours, and their values from listing every draw. */
import fc from 'fast-check';
import { loadGlpk } from '../../src/core/lp/glpk.js';
import { clockTime, secondsOf } from '../../src/model/clock-time.js';
import { list, maybe, plain, rarely, whole } from './property.js';

const at = (minutes) => clockTime(60 * minutes);
const minutesOf = (time) => secondsOf(time) / 60;
const place = fc.constantFrom(...'abcd');

function teams(shift) {
  const group = fc.record({ count: whole(1, 2), shift, base: maybe(place) });
  return list(group, 1, 2).map((groups) =>
    groups.map((one, i) => ({ ...one, name: `g${i}`, count: groups.length > 1 ? 1 : one.count })),
  );
}

const ticks = fc
  .tuple(whole(141, 143), whole(1, 4))
  .map(([start, length]) => [at(10 * start), at(10 * (start + length))]);

export const patrols = (value = whole(0, 9)) =>
  fc
    .record({
      costs: list(fc.record({ cost: whole(0, 16), directed: rarely(true) }), 4),
      through: rarely(false),
      targets: list(
        fc.record({ node: place, value, minutes: fc.constantFrom(0, 10, 15, 20, 30), open: maybe(ticks) }),
        3,
        5,
      ),
      teams: teams(ticks),
    })
    .map(({ costs, through, ...rest }) => {
      const edges = ['ab', 'bc', 'cd', 'db'].map(([from, to], i) => ({ from, to, ...costs[i] }));
      return plain({
        kind: 'patrol',
        stepMinutes: 10,
        network: { directed: false, nodes: [{ id: 'b', through }], edges },
        ...rest,
      });
    });

const trip = fc.tuple(whole(0, 30), list(fc.tuple(place, whole(0, 9), whole(0, 2)), 2, 4)).map(([start, calls]) => {
  let time = 420 + start;
  return calls.map(([station, run, dwell]) => {
    time += run + dwell;
    return { station, arrive: at(time - dwell), leave: at(time) };
  });
});

export const fareGames = fc
  .record({
    trips: list(trip, 2, 5),
    counts: list(fc.record({ count: whole(0, 40), fare: maybe(whole(0, 30)) }), 30),
    fine: fc.constantFrom(5, 20),
    checkRate: fc.constantFrom(0.01, 0.1, 0.3),
    changeMinutes: whole(1, 3),
    teams: teams(fc.tuple(whole(420, 435), whole(445, 490)).map((hours) => hours.map(at))),
  })
  .map(({ trips, counts, teams, ...rest }) => {
    const legs = trips.flatMap((stops, trip) =>
      stops.flatMap((_, to) => stops.slice(0, to).map((_, from) => ({ trip, from, to }))),
    );
    const isServed = (base) => trips.flat().some(({ station }) => station === base);
    return plain({
      kind: 'fare-inspection',
      fare: 3,
      timetable: { trips: trips.map((stops, id) => ({ id, line: id % 2, stops })) },
      rides: legs.map((leg, i) => ({ ...leg, ...counts[i] })),
      teams: teams.map((team) => ({ ...team, base: isServed(team.base) ? team.base : undefined })),
      ...rest,
    });
  });

/** `coversOf` gives each tour of a group as its credit for each item. */
function allDraws(game, itemCount, coversOf) {
  let draws = [new Array(itemCount).fill(0)];
  for (const team of game.teams) {
    const covers = [...new Map(coversOf(team).map((cover) => [String(cover), cover])).values()];
    for (let i = 0; i < team.count; i++) {
      const joined = draws.flatMap((draw) =>
        covers.map((cover) => cover.map((x, item) => Math.min(1, x + draw[item]))),
      );
      draws = [...new Map(joined.map((draw) => [String(draw), draw])).values()];
    }
  }
  return draws;
}

/** The draws' probabilities are the first variables. */
async function optimum(goal, draws, further, rows) {
  const total = { terms: draws.map((_, d) => [d, 1]), min: 1, max: 1 };
  return (await loadGlpk())({ goal, variables: [...draws.map(() => ({})), ...further], rows: [total, ...rows] })
    .objective;
}

export async function patrolValue(game) {
  const { edges, nodes } = game.network;
  const ways = edges.flatMap((edge) => (edge.directed ? [edge] : [edge, { ...edge, from: edge.to, to: edge.from }]));
  const cost = (from, to, seen) => {
    if (from === to) return 0;
    if (seen.includes(from) || (seen && from === 'b' && nodes[0].through === false)) return Infinity;
    return Math.min(...ways.filter((way) => way.from === from).map((way) => way.cost + cost(way.to, to, seen + from)));
  };
  const places = [
    ...new Set([...game.targets.map(({ node }) => node), ...game.teams.flatMap(({ base }) => base ?? [])]),
  ];
  const hours = game.teams.flatMap(({ shift }) => shift.map(minutesOf));
  const attacks = game.targets.flatMap((target) => {
    const [opens, closes] = target.open?.map(minutesOf) ?? [Math.min(...hours), Math.max(...hours)];
    return Array.from({ length: Math.floor((closes - opens - target.minutes) / 10) + 1 }, (_, i) => ({
      ...target,
      start: opens + 10 * i,
    }));
  });
  const draws = allDraws(game, attacks.length, ({ shift, base }) => {
    const [first, last] = shift.map(minutesOf);
    const walks = (node, time) => {
      if (time >= last) return time === last && (base ?? node) === node ? [[[node, time]]] : [];
      const onward = places.flatMap((next) =>
        walks(next, time + 10 * Math.max(1, Math.ceil(cost(node, next, '') / 10))),
      );
      return onward.map((walk) => [[node, time], ...walk]);
    };
    return (base ? [base] : places)
      .flatMap((node) => walks(node, first))
      .map((walk) =>
        attacks.map(({ node, start, minutes }) =>
          Number(walk.some(([at, time]) => at === node && time >= start && time <= start + minutes)),
        ),
      );
  });
  const rows = attacks.flatMap(({ value }, item) =>
    draws.some((draw) => draw[item])
      ? { terms: [[draws.length, 1], ...draws.map((draw, d) => [d, value * draw[item]])], min: value }
      : [],
  );
  return { value: await optimum('minimise', draws, [{ objective: 1 }], rows), unguarded: attacks.length - rows.length };
}

export function fareValue(game) {
  const { rides, timetable, fine, checkRate, changeMinutes } = game;
  const stop = (trip, position) => timetable.trips[trip].stops[position];
  const shared = (ride, leg) => {
    let minutes = 0;
    for (let hop = Math.max(ride.from, leg.from); ride.trip === leg.trip && hop < Math.min(ride.to, leg.to); hop++)
      minutes += minutesOf(stop(leg.trip, hop + 1).arrive) - minutesOf(stop(leg.trip, hop).leave);
    return minutes;
  };
  const draws = allDraws(game, rides.length, ({ shift, base }) => {
    const tours = (station, ready) => [
      ...((base ?? station) === station ? [[]] : []),
      ...rides.flatMap((leg) => {
        const [board, leave] = [stop(leg.trip, leg.from), stop(leg.trip, leg.to)];
        const fits =
          (station ?? board.station) === board.station && minutesOf(board.leave) >= ready && leave.arrive <= shift[1];
        return fits ? tours(leave.station, minutesOf(leave.arrive) + changeMinutes).map((rest) => [leg, ...rest]) : [];
      }),
    ];
    return tours(base, minutesOf(shift[0])).map((legs) =>
      rides.map((ride) => checkRate * legs.reduce((sum, leg) => sum + shared(ride, leg), 0)),
    );
  });
  const paid = rides.map(({ count, fare = game.fare }) => ({ objective: count, max: fare }));
  const rows = rides.map((_, item) => ({
    terms: [[draws.length + item, -1], ...draws.map((draw, d) => [d, fine * draw[item]])],
    min: 0,
  }));
  return optimum('maximise', draws, paid, rows);
}
