import { amount, percent } from '../../model/figures.js';
import { count } from '../../model/wording.js';
import { namesOfPlaces } from './postings.js';
import { readPatrol } from './read.js';
import type { PatrolGame, PatrolResult } from './schema.js';

const MOST_ATTACKS_NAMED = 3;

/** By id, for the nodes of the targets and bases. */
export function nodeNames(game: PatrolGame): Map<string, string> {
  const rules = readPatrol(game);
  return new Map(namesOfPlaces(rules).map(({ place }, i) => [rules.net.nodeIds[rules.places[i]], place]));
}

export function outcomeInWords(game: PatrolGame, { payoffs, exposure, attacker }: PatrolResult): string[] {
  const names = nodeNames(game);
  const undefended = game.targets.reduce((most, { value }) => Math.max(most, value), 0);
  const best = exposure
    .filter(({ gain }) => gain > 0)
    .sort((a, b) => b.gain - a.gain)
    .slice(0, MOST_ATTACKS_NAMED)
    .map(
      ({ target, start, caught }) =>
        `${names.get(target)}, starting at ${start} (caught ${percent(caught)} of the time)`,
    );
  const { length: unguarded } = attacker.unguarded;
  return [
    `The best attack gains ${amount(payoffs.attacker)} on average; the most valuable target is worth ${amount(undefended)}.`,
    ...(best.length > 0 ? [`The attacker does best at ${best.join('; ')}.`] : []),
    ...(unguarded > 0 ? [`That leaves out ${count(unguarded, 'attack')} that no tour can reach in time.`] : []),
  ];
}
