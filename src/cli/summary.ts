/** Results in plain words. */

import { ROUNDING } from '../core/tolerances.js';
import type { DecompositionResult } from '../games/decomposition/schema.js';
import { type Game, type GameResult, kindOf } from '../games/kinds.js';
import { amount, percent } from '../model/figures.js';
import type { Site } from '../model/strategy.js';
import { count, quoteAll } from '../model/wording.js';
import { columns } from './terminal.js';
import { tourTable } from './tour-summary.js';

const MOST_SITES = 30;

function siteTable(sites: readonly Site[], heading: string): string[] {
  if (sites.length === 0) return [`${heading}: nothing.`];
  const shown = sites.toSorted((a, b) => b.probability - a.probability).slice(0, MOST_SITES);
  const rows = shown.map(({ id, label, place = label, probability }) => [
    place && place !== id ? `${place} (${id})` : id,
    percent(probability),
    '█'.repeat(Math.ceil(20 * probability - ROUNDING)),
  ]);
  const rest =
    sites.length > shown.length ? [`  and ${count(sites.length - shown.length, 'rarer site')}; --csv lists all.`] : [];
  return [...columns([[heading, 'How often', ''], ...rows], [1]), ...rest];
}

export function gameSummary(game: Game, result: GameResult): string[] {
  const { certificate, solver } = result;
  const proof = certificate.exact
    ? 'Proven: neither side can do better'
    : `Not exact: the best plan could be up to ${amount(certificate.gap)} better`;
  return [
    ...(game.name ? [game.name, ''] : []),
    ...(tourTable(game, result) ?? siteTable(result.defender.sites, 'Inspect')),
    '',
    ...kindOf(game).outcomeInWords(game, result),
    `${proof} (${solver.engine}, ${solver.seconds.toFixed(2)} s).`,
  ];
}

export function decompositionSummary(result: DecompositionResult): string[] {
  if ('violated' in result) {
    const { elements, requirement, marginalSum } = result.violated;
    return [
      `No distribution exists: {${quoteAll(elements)}} requires ${requirement}, but its marginals add up to ${marginalSum}.`,
    ];
  }
  if (!result.feasible && result.separator.setWeights.every((weight) => weight === 0))
    return ['No distribution exists: the marginals do not add up to the size.'];
  if (!result.feasible)
    return [
      'No distribution exists, though the marginals of each set reach its requirement. --json gives the separator that proves it.',
    ];
  const sets = (result.strategy ?? []).map(({ probability, inspect }) => [
    percent(probability),
    inspect.join(', ') || '(nothing)',
  ]);
  const table =
    sets.length > 0 && sets.length <= MOST_SITES
      ? columns([['Chance', 'Draw'], ...sets], [0])
      : siteTable(result.sites, 'Element');
  return [
    ...table,
    '',
    ...(result.adjusted
      ? [`The tolerance moved ${count(result.adjusted.length, 'marginal')}; --json lists the moves.`]
      : []),
    `A distribution over ${count(result.supportSize, 'set')} has these marginals and meets every requirement (${result.method}).`,
  ];
}
