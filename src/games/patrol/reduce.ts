/** States a patrol on graphs of places in time, and sets aside the attacks that no tour can catch. */
import { ROUNDING } from '../../core/tolerances.js';
import type { Group } from '../../core/tours/game.js';
import { type Attack, catchable, type PatrolMap, patrolGroups } from '../../core/tours/patrol.js';
import { clockTime } from '../../model/clock-time.js';
import type { Warning } from '../../model/schema.js';
import { count, quote, quoteAll } from '../../model/wording.js';
import type { PatrolRules } from './read.js';
import type { PatrolResult } from './schema.js';
import { Streets } from './streets.js';

export interface PatrolReduction {
  readonly map: PatrolMap;
  readonly groups: readonly Group[];
  /** Those that can be caught, in order of their targets and times. */
  readonly attacks: readonly (Attack & { readonly target: number })[];
  readonly unguarded: PatrolResult['attacker']['unguarded'];
  /** Of one of the map's ticks. */
  readonly timeOf: (tick: number) => string;
  readonly warnings: Warning[];
}

export function reduce(rules: PatrolRules): PatrolReduction {
  const { game, net, places, shifts, targets } = rules;
  const streets = new Streets(net);
  const minutes = places.map((place) => {
    const { distance } = streets.from(place);
    return Float64Array.from(places, (other) => distance[other] * (game.minutesPerCost ?? 1));
  });
  const origin = Math.min(...shifts.map(({ first }) => first));
  const map: PatrolMap = {
    tickCount: Math.max(...shifts.map(({ last }) => last)) - origin + 1,
    minutes,
    steps: minutes.map((row) => row.map((time) => Math.max(1, Math.ceil(time / game.stepMinutes - ROUNDING)))),
    shifts: shifts.map((shift) => ({ ...shift, first: shift.first - origin, last: shift.last - origin })),
  };
  const groups = patrolGroups(map);
  const canCatch = catchable(map, groups);
  const times: string[] = [];
  const timeOf = (tick: number): string => (times[origin + tick] ??= clockTime((origin + tick) * rules.stepSeconds));
  const attacks: (Attack & { target: number })[] = [];
  const unguarded: PatrolReduction['unguarded'] = [];
  targets.forEach(({ place, value, span, first, last }, target) => {
    for (let start = first - origin; start <= last - origin; start++) {
      const attack = { target, place, value, first: start, last: start + span };
      if (canCatch(attack)) attacks.push(attack);
      else unguarded.push({ node: net.nodeIds[places[place]], start: timeOf(start) });
    }
  });
  return { map, groups, attacks, unguarded, timeOf, warnings: warningsOf(rules, map, unguarded) };
}

function warningsOf(
  { game, targets }: PatrolRules,
  map: PatrolMap,
  unguarded: PatrolReduction['unguarded'],
): Warning[] {
  const warnings: Warning[] = [];
  if (unguarded.length > 0) {
    const [{ node, start }] = unguarded;
    const nodes = quoteAll([...new Set(unguarded.map((attack) => attack.node))]);
    const detail = `No tour can catch ${count(unguarded.length, 'attack')} on ${nodes}, such as that on ${quote(node)} at ${start}. They are left out of the game and its payoffs; "attacker.unguarded" lists them.`;
    warnings.push({ code: 'unguarded-attacks', detail });
  }
  const brief = game.targets.filter((_, i) => targets[i].last < targets[i].first).map(({ node }) => String(node));
  if (brief.length > 0) {
    const detail = `No attack on ${quoteAll(brief)} fits into its hours, so it needs no guard. Check "minutes" and "open".`;
    warnings.push({ code: 'no-attack', detail });
  }
  const journeys = map.minutes.flatMap((row, from) => [...row.filter((_, to) => to !== from)]);
  const shortest = journeys.reduce((least, time) => Math.min(least, time), Infinity);
  if (journeys.length > 0 && journeys.every((time) => time === 0))
    warnings.push({ code: 'travel-times', detail: 'The edges have no cost, so every journey takes one step.' });
  else if (journeys.length > 0 && shortest >= map.tickCount * game.stepMinutes) {
    const detail = `No journey between two places fits into a shift. Check the edges' directions, and that cost × "minutesPerCost" is minutes.`;
    warnings.push({ code: 'travel-times', detail });
  }
  return warnings;
}
