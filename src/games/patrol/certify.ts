/**
 * Problem: confirm that a patrol's tours can be travelled, what the plan concedes, and that no plan concedes less than
 *   the lower bound.
 * Invariant: `upper` is found by playing every attack against every draw. `lower` holds if no draw catches more of the
 *   attacker's mixture than the bound leaves.
 * Cost: draws · attacks, and places² · ticks for each group of teams.
 * Source: weak duality.
 */
import type { ProgramSolver, Term } from '../../core/lp/program.js';
import { EXACT_GAP } from '../../core/tolerances.js';
import { clockTime, secondsOf } from '../../model/clock-time.js';
import type { Verdict } from '../../model/result.js';
import { quote } from '../../model/wording.js';
import { confirmMostCovered, type Ways } from '../proof/best-tours.js';
import { Findings } from '../proof/findings.js';
import { type Day, readDays, SHARE, verdictOnBounds } from '../proof/tour-plan.js';
import { journeyTicks, presence } from './journeys.js';
import type { PatrolRules } from './read.js';
import type { PatrolResult } from './schema.js';

interface Visit {
  readonly place: number;
  readonly arrive: number;
  readonly leave: number;
}

interface Geography {
  readonly ticks: number[][];
  /** By shift and place. */
  readonly windows: [number, number][][];
}

/** By target and start tick, for the attacks that some tour can catch. */
type MissChances = Map<number, number>[];

export function certifyPatrol(rules: PatrolRules, result: PatrolResult, solve: ProgramSolver): Verdict {
  const findings = new Findings();
  const ticks = journeyTicks(rules);
  const geography = { ticks, windows: rules.shifts.map((shift) => presence(ticks, shift)) };
  const days = readDays(result.defender, rules.game.teams, findings);
  const visits = readVisits(rules, result, ticks, findings);
  if (!findings.clean) return findings.verdict(Infinity);
  const missed = missChances(rules, geography, days, visits);
  checkUnguarded(rules, missed, result, findings);
  const worst = checkExposure(rules, missed, result, findings);
  findings.equal(result.certificate.upper, worst, SHARE * worst, "The best attack's gain");
  findings.equal(result.payoffs.attacker, worst, SHARE * worst, "The attacker's payoff");
  findings.equal(result.payoffs.defender, -worst, SHARE * worst, "The defender's payoff");
  checkLower(rules, geography, missed, result, solve, findings);
  return verdictOnBounds(result.certificate, findings);
}

function readVisits(rules: PatrolRules, { defender }: PatrolResult, ticks: number[][], findings: Findings): Visit[][] {
  const placeOf = new Map(rules.places.map((node, place) => [rules.net.nodeIds[node], place]));
  const shiftOf = new Map(rules.game.teams.map(({ name }, i) => [name, rules.shifts[i]]));
  return defender.tours.map(({ id, team, stops }) => {
    const visits = stops.map(({ node, arrive, leave }) => ({
      place: placeOf.get(node) ?? -1,
      arrive: secondsOf(arrive) / rules.stepSeconds,
      leave: secondsOf(leave) / rules.stepSeconds,
    }));
    const { first = Number.NaN, last = Number.NaN, base } = shiftOf.get(team) ?? {};
    const isTimely = visits.every(({ place, arrive, leave }, i) => {
      const before = visits[i - 1];
      const earliest = before ? before.leave + (before.place === place ? 0 : ticks[before.place][place]) : first;
      return (
        place >= 0 && arrive % 1 === 0 && leave % 1 === 0 && earliest <= arrive && arrive <= leave && leave <= last
      );
    });
    if (!isTimely) findings.fault(`Tour ${quote(id)} cannot be travelled on the ticks of its shift.`);
    const [start, end] = [visits[0], visits.at(-1)];
    if (
      base !== undefined &&
      !(start?.place === base && start.arrive === first && end?.place === base && end.leave === last)
    )
      findings.fault(`Tour ${quote(id)} is not at its base at both ends of its shift.`);
    return visits;
  });
}

function missChances(rules: PatrolRules, { windows }: Geography, days: readonly Day[], visits: Visit[][]): MissChances {
  const sums = rules.targets.map(({ first, last }) => new Float64Array(Math.max(0, last - first + 1)));
  for (const { probability, tours } of days) {
    const visitsAt = rules.places.map((): Visit[] => []);
    for (const tour of tours) for (const visit of visits[tour]) visitsAt[visit.place].push(visit);
    rules.targets.forEach(({ place, span, first, last }, target) => {
      for (let start = first; start <= last; start++)
        if (!visitsAt[place].some(({ arrive, leave }) => arrive <= start + span && leave >= start))
          sums[target][start - first] += probability;
    });
  }
  const staffed = windows.filter((_, shift) => rules.shifts[shift].count > 0);
  return rules.targets.map(({ place, span, first }, target) => {
    const canCatch = (start: number): boolean =>
      staffed.some((window) => Math.max(start, window[place][0]) <= Math.min(start + span, window[place][1]));
    return new Map(
      Array.from(sums[target], (sum, i) => [first + i, sum] as const).filter(([start]) => canCatch(start)),
    );
  });
}

function checkUnguarded(rules: PatrolRules, missed: MissChances, { attacker }: PatrolResult, findings: Findings): void {
  const found = rules.targets.flatMap(({ place, first, last }, target) =>
    Array.from({ length: last - first + 1 }, (_, i) => first + i)
      .filter((start) => !missed[target].has(start))
      .map((start) => `${clockTime(start * rules.stepSeconds)} ${rules.net.nodeIds[rules.places[place]]}`),
  );
  const stated = attacker.unguarded.map(({ node, start }) => `${start} ${node}`);
  if (JSON.stringify(found.sort()) !== JSON.stringify(stated.sort()))
    findings.fault('The attacks that are listed as unguarded are not those that no tour can catch.');
}

/** Returns the gain of the best attack of all. */
function checkExposure(
  rules: PatrolRules,
  missed: MissChances,
  { exposure }: PatrolResult,
  findings: Findings,
): number {
  const guarded = [...rules.targets.keys()].filter((i) => rules.targets[i].value > 0 && missed[i].size > 0);
  if (exposure.length !== guarded.length) findings.fault('The exposure does not list each target that can be guarded.');
  const gains = guarded.map((target) => rules.targets[target].value * Math.max(...missed[target].values()));
  const worst = gains.reduce((most, gain) => Math.max(most, gain), 0);
  exposure.slice(0, guarded.length).forEach(({ target: node, start, caught, gain }, i) => {
    const { place, value } = rules.targets[guarded[i]];
    const isNamed = node === rules.net.nodeIds[rules.places[place]];
    const chance = (isNamed ? missed[guarded[i]].get(secondsOf(start) / rules.stepSeconds) : undefined) ?? Number.NaN;
    findings.equal(gain, gains[i], worst, `The best gain at ${quote(node)}`);
    findings.equal(gain, value * chance, worst, `The gain at ${quote(node)} at ${start}`);
    findings.equal(caught, 1 - chance, 1, `The chance to be caught at ${quote(node)} at ${start}`);
  });
  return worst;
}

function checkLower(
  rules: PatrolRules,
  { ticks, windows }: Geography,
  missed: MissChances,
  { attacker, certificate: { lower } }: PatrolResult,
  solve: ProgramSolver,
  findings: Findings,
): void {
  const attacks = attacker.attacks.map((attack) => ({ ...attack, tick: secondsOf(attack.start) / rules.stepSeconds }));
  if (!attacks.every(({ target, tick, probability }) => missed[target]?.has(tick) && probability >= 0)) {
    findings.fault("The attacker's mixture holds an attack that is not in the game.");
    return;
  }
  const total = attacks.reduce((sum, { probability }) => sum + probability, 0);
  if (attacks.length > 0) findings.equal(total, 1, SHARE / 2, "The attacker's total probability");
  const weights = Float64Array.from(attacks, ({ target, probability }) => probability * rules.targets[target].value);
  const placeCount = rules.places.length;

  const groups = rules.shifts.map(({ count, first, last, base }, shift): Ways => {
    const pointOf = (tick: number, place: number): number => 2 + (tick - first) * placeCount + place;
    const pointCount = pointOf(last + 1, 0);
    // By point: the attacks that are under way there, and those of them that have just begun.
    const [underWay, begun] = [0, 1].map(() => Array.from({ length: pointCount }, (): Term[] => []));
    attacks.forEach(({ target, tick: start }, item) => {
      const { place, span } = rules.targets[target];
      const credit: Term = [item, 1];
      for (let tick = Math.max(first, start); tick <= Math.min(last, start + span); tick++)
        for (const lists of tick === start ? [underWay, begun] : [underWay]) lists[pointOf(tick, place)].push(credit);
    });
    const isOpen = (tick: number, place: number): boolean =>
      windows[shift][place][0] <= tick && tick <= windows[shift][place][1];
    const steps: Ways['steps'] = (visit) => {
      for (let tick = first; tick <= last; tick++) {
        for (const place of rules.places.keys()) {
          if (!isOpen(tick, place)) continue;
          const point = pointOf(tick, place);
          const [arriving, staying] = [underWay[point], begun[point]].map((credits) => ({
            worth: credits.reduce((sum, [item]) => sum + weights[item], 0),
            credits: () => credits,
          }));
          if (tick === first) visit(0, point, arriving.worth, arriving.credits);
          for (let from = 0; from < placeCount; from++) {
            const [left, { worth, credits }] = [tick - ticks[from][place], from === place ? staying : arriving];
            if (isOpen(left, from)) visit(pointOf(left, from), point, worth, credits);
          }
          if (tick === last && (base ?? place) === place) visit(point, 1, 0);
        }
      }
    };
    return { count, pointCount, steps };
  });
  const stake = weights.reduce((sum, weight) => sum + weight, 0);
  confirmMostCovered(groups, weights, stake - lower * (1 - (SHARE * EXACT_GAP) / 2), solve, findings);
}
