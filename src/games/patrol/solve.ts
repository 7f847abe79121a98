/** Solves a patrol game, and has the answer certified. */
import { loadGlpk } from '../../core/lp/glpk.js';
import { roundProbability } from '../../core/strategy/layout.js';
import { LAST_DIGITS } from '../../core/tolerances.js';
import { uncovered } from '../../core/tours/objective.js';
import { patrolGame, stopsOf } from '../../core/tours/patrol.js';
import { amount } from '../../model/figures.js';
import { count } from '../../model/wording.js';
import { type Run, seal } from '../kind.js';
import { roundAmount } from '../strategy.js';
import { describeTours, search, shortOf, spareTeams } from '../tours/solve.js';
import { certifyPatrol } from './certify.js';
import { namesOfPlaces } from './postings.js';
import { readPatrol } from './read.js';
import { reduce } from './reduce.js';
import type { PatrolGame, PatrolResult } from './schema.js';

export async function solvePatrol(game: PatrolGame, run: Run): Promise<PatrolResult> {
  const rules = readPatrol(game);
  const { map, groups, attacks, unguarded, timeOf, warnings } = reduce(rules);
  const items = attacks.filter(({ value }) => value > 0);
  const outcome = await search(patrolGame(map, groups, items), run);
  const nodeOf = (place: number): string => rules.net.nodeIds[rules.places[place]];
  const names = namesOfPlaces(rules);
  const defender = describeTours(outcome.draws, game.teams, ({ group, arcs }) => {
    const stops = stopsOf(map, groups[group].graph, arcs);
    const [first, last] = [stops[0], stops[stops.length - 1]].map(({ place }) => names[place].place);
    return {
      way: {
        stops: stops.map(({ place, arrive, leave }) => ({
          node: nodeOf(place),
          arrive: timeOf(arrive),
          leave: timeOf(leave),
        })),
      },
      label:
        stops.length === 1
          ? `stay at ${first}`
          : `${count(stops.length, 'stop')} from ${first} ${first === last ? 'and back' : `to ${last}`}`,
    };
  });

  const exposure = new Map<number, PatrolResult['exposure'][number]>();
  items.forEach(({ target, place, first, value }, item) => {
    const missed = uncovered(outcome.cover[item]);
    const gain = roundAmount(value * missed);
    if (gain > (exposure.get(target)?.gain ?? -1))
      exposure.set(target, { target: nodeOf(place), start: timeOf(first), caught: roundProbability(1 - missed), gain });
  });
  // A rare attack on a very valuable target still counts for the bound.
  const mixture = items
    .map(({ target, first }, item) => ({ target, start: timeOf(first), probability: outcome.shares[item] }))
    .filter(
      ({ probability }, item) =>
        probability * Math.max(outcome.upper, items[item].value) >= LAST_DIGITS * outcome.upper && probability > 0,
    );
  const [lower, upper] = [Math.min(outcome.lower, outcome.upper), outcome.upper].map(roundAmount);
  const result: PatrolResult = {
    kind: 'patrol',
    payoffs: { attacker: upper, defender: 0 - upper },
    defender,
    attacker: { attacks: mixture, unguarded },
    exposure: [...exposure.values()],
    certificate: { gap: upper - lower, exact: false, lower, upper },
    solver: { engine: outcome.engine, seconds: 0 },
    warnings: [...warnings, ...spareTeams(outcome.draws, game.teams)],
  };
  const solve = await loadGlpk();
  seal(result, run, () => certifyPatrol(rules, result, solve));
  const standing = `This plan holds the attacker to ${amount(upper)}, and no plan can do better than ${amount(lower)}.`;
  result.warnings.push(...shortOf(result.certificate, outcome.stopped, standing));
  return result;
}
