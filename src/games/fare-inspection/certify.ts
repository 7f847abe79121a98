/**
 * Problem: confirm that inspectors can ride their tours, what the plan earns, and that no plan earns more than `upper`.
 * Invariant: the revenue is found hop by hop, for every draw. For any shares of riders who evade, a plan earns at most
 *   the fares of the others, plus the fines that the best single draw collects from the evaders.
 * Cost: the rides of every trip that each draw boards, and stops³ for each trip and group of teams.
 * Source: weak duality.
 */
import type { ProgramSolver, Term } from '../../core/lp/program.js';
import { EXACT_GAP } from '../../core/tolerances.js';
import type { Leg, Shift } from '../../core/tours/fares.js';
import type { Verdict } from '../../model/result.js';
import { quote } from '../../model/wording.js';
import { confirmMostCovered, type Ways } from '../proof/best-tours.js';
import { Findings } from '../proof/findings.js';
import { type Day, readDays, SHARE, verdictOnBounds } from '../proof/tour-plan.js';
import type { FareRules } from './read.js';
import type { FareInspectionResult } from './schema.js';

export function certifyFares(rules: FareRules, result: FareInspectionResult, solve: ProgramSolver): Verdict {
  const findings = new Findings();
  const days = readDays(result.defender, rules.game.teams, findings);
  const legs = readLegs(rules, result, findings);
  if (result.attacker.evading.length !== rules.rides.length)
    findings.fault('There is not one share of evaders for each ride.');
  if (!findings.clean) return findings.verdict(Infinity);
  const ridesOn = rules.trips.map((): number[] => []);
  for (const [ride, { trip }] of rules.rides.entries()) ridesOn[trip].push(ride);
  const revenue = checkCompliance(rules, checkChances(rules, ridesOn, days, legs), result, findings);
  findings.equal(result.certificate.lower, revenue, SHARE * revenue, "The plan's revenue");
  findings.equal(result.payoffs.defender, revenue, SHARE * revenue, "The defender's payoff");
  findings.equal(result.payoffs.attacker, rules.fullFares - revenue, SHARE * rules.fullFares, "The riders' saving");

  const { evading } = result.attacker;
  const fines = Float64Array.from(rules.rides, ({ count }, ride) => evading[ride] * count * rules.fine);
  const fares = rules.rides.reduce(
    (sum, { count, fare }, ride) => sum + (1 - evading[ride]) * count * Math.min(fare, rules.fine),
    0,
  );
  const groups = rules.shifts.map((shift) => waysOf(rules, shift, ridesOn, fines));
  confirmMostCovered(groups, fines, result.certificate.upper * (1 + SHARE * EXACT_GAP) - fares, solve, findings);
  return verdictOnBounds(result.certificate, findings);
}

function readLegs(rules: FareRules, { defender }: FareInspectionResult, findings: Findings): Leg[][] {
  const shiftOf = new Map(rules.game.teams.map(({ name }, i) => [name, rules.shifts[i]]));
  return defender.tours.map(({ id, team, legs: given }) => {
    const { start = Number.NaN, end = Number.NaN, base } = shiftOf.get(team) ?? {};
    const legs = given.map((leg) => ({ ...leg, trip: rules.findTrip(leg.trip) }));
    let [station, ready] = [base, start];
    const connects = legs.every(({ trip, from, to }) => {
      if (trip < 0) return false;
      const { stations, arrive, leave } = rules.trips[trip];
      const canBoard = (station ?? stations[from]) === stations[from] && leave[from] >= ready;
      [station, ready] = [stations[to], arrive[to] + rules.changeSeconds];
      return canBoard && from < to && arrive[to] <= end;
    });
    if (!connects) findings.fault(`Tour ${quote(id)} cannot be ridden within its shift.`);
    else if ((base ?? station) !== station) findings.fault(`Tour ${quote(id)} does not end at its base.`);
    return legs;
  });
}

/** By stop: the checks of a rider who is on board from the first stop, with this many teams on each hop. */
function checksUpTo({ trips, checksPerSecond }: FareRules, trip: number, teamsOn: (hop: number) => number): number[] {
  const { arrive, leave } = trips[trip];
  const seconds = [0];
  for (let hop = 0; hop + 1 < arrive.length; hop++)
    seconds.push(seconds[hop] + teamsOn(hop) * (arrive[hop + 1] - leave[hop]));
  return seconds.map((total) => total * checksPerSecond);
}

function checkChances(rules: FareRules, ridesOn: number[][], days: readonly Day[], legs: Leg[][]): Float64Array {
  const chances = new Float64Array(rules.rides.length);
  for (const { probability, tours } of days) {
    const legsOn = new Map<number, Leg[]>();
    for (const leg of tours.flatMap((tour) => legs[tour])) legsOn.set(leg.trip, [...(legsOn.get(leg.trip) ?? []), leg]);
    for (const [trip, aboard] of legsOn) {
      const checks = checksUpTo(rules, trip, (hop) => aboard.filter(({ from, to }) => from <= hop && hop < to).length);
      for (const ride of ridesOn[trip])
        chances[ride] += probability * Math.min(1, checks[rules.rides[ride].to] - checks[rules.rides[ride].from]);
    }
  }
  return chances;
}

/** Returns the whole revenue. A rider to whom both cost the same may be counted either way. */
function checkCompliance(
  rules: FareRules,
  chances: Float64Array,
  { compliance }: FareInspectionResult,
  findings: Findings,
): number {
  const rows = new Map<string, { riders: number; revenue: number; surely: number; perhaps: number }>();
  const lines = rules.timetable.trips.map(({ line }) => JSON.stringify(line?.toString() ?? null));
  rules.rides.forEach(({ trip, from, count, fare }, ride) => {
    if (count === 0) return;
    const key = `line ${lines[trip]} in hour ${Math.floor(rules.trips[trip].leave[from] / 3600)}`;
    const row = rows.get(key) ?? { riders: 0, revenue: 0, surely: 0, perhaps: 0 };
    const risk = rules.fine * chances[ride];
    row.riders += count;
    row.revenue += count * Math.min(fare, risk);
    row.surely += risk >= fare ? count : 0;
    row.perhaps += risk >= fare * (1 - 2 * EXACT_GAP) ? count : 0;
    rows.set(key, row);
  });
  const total = [...rows.values()].reduce((sum, { revenue }) => sum + revenue, 0);
  for (const { line, hour, riders, paying, revenue } of compliance) {
    const key = `line ${JSON.stringify(line)} in hour ${hour}`;
    const row = rows.get(key) ?? { riders: Number.NaN, revenue: 0, surely: 0, perhaps: 0 };
    rows.delete(key);
    findings.equal(riders, row.riders, riders, `The number of riders on ${key}`);
    findings.equal(revenue, row.revenue, total, `The revenue on ${key}`);
    const found = Math.min(Math.max(paying * row.riders, row.surely), row.perhaps) / row.riders;
    findings.equal(paying, found, 1, `The share who pay on ${key}`);
  }
  for (const key of rows.keys()) findings.fault(`The compliance on ${key} is missing.`);
  return total;
}

/** A point is a moment at which a team is ready to board at a station. */
function waysOf(rules: FareRules, { count, start, end, base }: Shift, ridesOn: number[][], fines: Float64Array): Ways {
  const events: { time: number; station: number; trip: number; stop: number; boards: boolean }[] = [];
  rules.trips.forEach(({ stations, arrive, leave }, trip) => {
    for (let stop = 0; stop + 1 < stations.length; stop++) {
      if (leave[stop] < start || arrive[stop + 1] > end) continue;
      events.push({ time: leave[stop], station: stations[stop], trip, stop, boards: true });
      events.push({
        time: arrive[stop + 1] + rules.changeSeconds,
        station: stations[stop + 1],
        trip,
        stop: stop + 1,
        boards: false,
      });
    }
  });
  events.sort((a, b) => a.time - b.time || Number(a.boards) - Number(b.boards));
  const steps: Ways['steps'] = (visit) => {
    const latest = new Map<number, number>();
    const boardings = rules.trips.map((): { point: number; stop: number; worth: Float64Array }[] => []);
    const checks = rules.trips.map((_, trip) => checksUpTo(rules, trip, () => 1));
    visit(0, 1, 0);
    events.forEach(({ station, trip, stop, boards }, i) => {
      const before = latest.get(station) ?? ((base ?? station) === station ? 0 : undefined);
      if (before !== undefined) visit(before, 2 + i, 0);
      latest.set(station, 2 + i);
      if (boards)
        boardings[trip].push({ point: 2 + i, stop, worth: legWorths(rules, ridesOn[trip], fines, checks[trip], stop) });
      for (const { point, stop: from, worth } of boards ? [] : boardings[trip]) {
        const credit = (ride: number): Term => {
          const [first, last] = [Math.max(from, rules.rides[ride].from), Math.min(stop, rules.rides[ride].to)];
          return [ride, Math.min(1, checks[trip][last] - checks[trip][first])];
        };
        if (from < stop)
          visit(point, 2 + i, worth[stop], () => ridesOn[trip].map(credit).filter(([, amount]) => amount > 0));
      }
    });
    for (const [station, point] of latest) if ((base ?? station) === station) visit(point, 1, 0);
  };
  return { count, pointCount: 2 + events.length, steps };
}

/** By the stop where it leaves: the fines that a team collects that boards at `board`. */
function legWorths(
  { rides }: FareRules,
  onTrip: number[],
  fines: Float64Array,
  checks: number[],
  board: number,
): Float64Array {
  const stops = checks.length;
  // By the stop where team and riders meet, and that where the riders leave.
  const meeting = new Float64Array(stops * stops);
  for (const ride of onTrip) meeting[Math.max(board, rides[ride].from) * stops + rides[ride].to] += fines[ride];
  const worth = new Float64Array(stops);
  for (let met = board; met < stops; met++) {
    for (let stop = stops - 1, aboard = 0; stop > met; stop--) {
      worth[stop] += aboard * Math.min(1, checks[stop] - checks[met]);
      aboard += meeting[met * stops + stop];
    }
    for (let stop = met + 1, gone = 0; stop < stops; stop++) {
      gone += meeting[met * stops + stop] * Math.min(1, checks[stop] - checks[met]);
      worth[stop] += gone;
    }
  }
  return worth;
}
