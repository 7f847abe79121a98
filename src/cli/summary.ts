/** Results in plain words. */
import type { DecompositionResult } from '../model/decomposition.js';
import type { Game, GameResult } from '../model/game.js';
import type { Site } from '../model/strategy.js';
import { count, quoteAll } from '../model/wording.js';
import { amount, columns, percent } from './terminal.js';

const MOST_SITES = 30;

function siteTable(sites: readonly Site[], heading: string): string[] {
  if (sites.length === 0) return [`${heading}: nothing.`];
  const shown = sites.toSorted((a, b) => b.probability - a.probability).slice(0, MOST_SITES);
  const rows = shown.map(({ id, label, probability }) => [
    label && label !== id ? `${label} (${id})` : id,
    percent(probability),
    '█'.repeat(Math.ceil(20 * probability - 1e-9)),
  ]);
  const rest =
    sites.length > shown.length ? [`  and ${count(sites.length - shown.length, 'rarer site')}; --csv lists all.`] : [];
  return [...columns([[heading, 'How often', ''], ...rows], [1]), ...rest];
}

function outcome(game: Game, result: GameResult): string[] {
  const { payoffs, defender } = result;
  const cost = `Inspections cost ${amount(defender.expectedCost)} a period on average.`;
  const atOnce = `On average ${amount(defender.sites.reduce((sum, site) => sum + site.probability, 0))} sites are inspected at once.`;
  switch (result.kind) {
    case 'flow-interdiction': {
      const { sent, seized, delivered } = result.attacker;
      const share = sent > 0 ? ` (${percent(seized / sent)})` : '';
      return [
        `The attacker sends ${amount(sent)} units: ${amount(seized)} are seized${share} and ${amount(delivered)} get through.`,
        `${cost} Seizures pay for exactly that.`,
        `The attacker's profit is ${amount(payoffs.attacker)}.`,
      ];
    }
    case 'checkpoint': {
      const undefended =
        game.kind === 'checkpoint' ? game.targets.reduce((most, { value }) => Math.max(most, value), 0) : 0;
      return [
        `The best attack gains ${amount(payoffs.attacker)} on average; the most valuable target is worth ${amount(undefended)}.`,
        'budget' in game ? cost : atOnce,
      ];
    }
    case 'targets':
      return [
        `The attacker's best target is ${result.attacker.target}, for ${amount(payoffs.attacker)}. The defender gets ${amount(payoffs.defender)}.`,
        atOnce,
      ];
    case 'deterrence':
      return [
        payoffs.attacker > 0
          ? `The worst attack is caught ${percent(payoffs.attacker)} less often than it requires.`
          : 'Every attack is deterred.',
        cost,
      ];
    case 'coverage':
      return [`In the worst scenario, a value of ${amount(payoffs.defender)} is covered.`, cost];
  }
}

export function gameSummary(game: Game, result: GameResult): string[] {
  const { certificate, solver } = result;
  const proof = certificate.exact
    ? 'Proven: neither side can do better'
    : `Not exact: the best plan could be up to ${amount(certificate.gap)} better`;
  return [
    ...(game.name ? [game.name, ''] : []),
    ...siteTable(result.defender.sites, 'Inspect'),
    '',
    ...outcome(game, result),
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
    `A distribution over ${count(result.supportSize, 'set')} has these marginals and meets every requirement (${result.method}).`,
  ];
}
