/** Solves a fare-inspection game, and has the answer certified. */
import { loadGlpk } from '../../core/lp/glpk.js';
import { EXACT_GAP } from '../../core/tolerances.js';
import type { Leg } from '../../core/tours/fares.js';
import { NO_MOVE } from '../../core/tours/tour-graph.js';
import { amount, percent } from '../../model/figures.js';
import { count } from '../../model/wording.js';
import { type Run, seal } from '../kind.js';
import { roundAmount } from '../strategy.js';
import { describeTours, search, shortOf, spareTeams } from '../tours/solve.js';
import { certifyFares } from './certify.js';
import { stationFinder } from './postings.js';
import { type FareRules, readFares } from './read.js';
import { reduce } from './reduce.js';
import type { Compliance, FareInspectionGame, FareInspectionResult } from './schema.js';

export async function solveFares(game: FareInspectionGame, run: Run): Promise<FareInspectionResult> {
  const rules = readFares(game);
  const { tourGame, items } = reduce(rules);
  const outcome = await search(tourGame, run, rules.fullFares);
  const { trips } = rules.timetable;
  const stationOf = stationFinder(rules.timetable);
  const defender = describeTours(outcome.draws, game.teams, ({ group, arcs }) => {
    const moves = arcs.map((arc) => tourGame.groups[group].graph.move[arc]).filter((move) => move !== NO_MOVE);
    const legs = joined(moves.map(tourGame.legOf));
    const [first, last] = [legs[0], legs[legs.length - 1]];
    const [start, end] = [trips[first.trip].stops[first.from], trips[last.trip].stops[last.to]];
    return {
      way: { legs: legs.map(({ trip, from, to }) => ({ trip: String(trips[trip].id), from, to })) },
      label: `${count(legs.length, 'trip')} from ${stationOf(start.station).name} to ${stationOf(end.station).name}`,
    };
  });
  const [evading, checked] = [outcome.shares, outcome.cover].map((byItem) => {
    const byRide = new Float64Array(rules.rides.length);
    for (const [item, ride] of items.entries()) byRide[ride] = byItem[item];
    return byRide;
  });
  const [lower, upper] = [outcome.upper, Math.min(outcome.lower, outcome.upper)].map((loss) => roundAmount(0 - loss));
  const result: FareInspectionResult = {
    kind: 'fare-inspection',
    payoffs: { attacker: Math.max(0, roundAmount(roundAmount(rules.fullFares) - lower)), defender: lower },
    defender,
    attacker: { evading: Array.from(evading) },
    compliance: complianceOf(rules, checked),
    certificate: { gap: upper - lower, exact: false, lower, upper },
    solver: { engine: outcome.engine, seconds: 0 },
    warnings: [...rules.warnings, ...spareTeams(outcome.draws, game.teams)],
  };
  const solve = await loadGlpk();
  seal(result, run, () => certifyFares(rules, result, solve));
  const standing = `This plan earns ${amount(lower)}, which is ${percent(lower / upper)} of the ${amount(upper)} that no plan can beat.`;
  result.warnings.push(...shortOf(result.certificate, outcome.stopped, standing));
  return result;
}

/** Nobody leaves a trip only to board it again at the same stop. */
function joined(legs: readonly Leg[]): Leg[] {
  const whole: Leg[] = [];
  for (const leg of legs) {
    const last = whole.at(-1);
    if (last?.trip === leg.trip && last.to === leg.from) whole[whole.length - 1] = { ...last, to: leg.to };
    else whole.push(leg);
  }
  return whole;
}

function complianceOf({ rides, trips, timetable, fine }: FareRules, checked: Float64Array): Compliance[] {
  const lines = new Map<string | null, Compliance[]>();
  rides.forEach(({ trip, from, count, fare }, ride) => {
    if (count === 0) return;
    const line = timetable.trips[trip].line?.toString() ?? null;
    const hour = Math.floor(trips[trip].leave[from] / 3600);
    const hours = lines.get(line) ?? [];
    lines.set(line, hours);
    hours[hour] ??= { line, hour, riders: 0, paying: 0, revenue: 0 };
    hours[hour].riders += count;
    hours[hour].revenue += count * Math.min(fare, fine * checked[ride]);
    if (fine * checked[ride] >= fare * (1 - EXACT_GAP)) hours[hour].paying += count;
  });
  return [...lines.values()].flat().map((row) => ({
    ...row,
    riders: roundAmount(row.riders),
    paying: roundAmount(row.paying / row.riders),
    revenue: roundAmount(row.revenue),
  }));
}
