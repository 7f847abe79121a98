/** What a planner wants to know of a result, whatever its kind. */
import type { Game, GameResult } from '../../games/kinds.js';
import { amount, percent } from '../../model/figures.js';
import type { Exposure } from '../../model/rules.js';
import type { Site } from '../../model/strategy.js';
import type { Ground } from '../map/ground.js';
import { nodeNames, targetsOf } from './street-draft.js';

export interface TargetRow {
  name: string;
  ids: string[];
  caught: number;
  gain: number;
}

export function teamCount(game: Game): number | undefined {
  if (!('teams' in game)) return undefined;
  return Array.isArray(game.teams) ? game.teams.reduce((sum, { count }) => sum + count, 0) : game.teams;
}

/** The one figure by which plans of a kind are compared. */
export function measureOf({ kind, payoffs }: Pick<GameResult, 'kind' | 'payoffs'>): { name: string; value: number } {
  if (kind === 'fare-inspection') return { name: 'Revenue a day', value: payoffs.defender };
  return { name: 'Expected loss', value: 0 - payoffs.defender };
}

export function siteName({ place, label, id }: Site): string {
  return place ?? label ?? id;
}

/** For each target, its weakest point. */
export function targetRows(game: Game, ground: Ground | undefined, exposure: readonly Exposure[] = []): TargetRow[] {
  const streets = ground?.streets;
  let targets: { name: string; nodes: string[] }[] = [];
  if (game.kind === 'targets')
    targets = game.targets.map(({ id, label }) => ({ name: label ?? String(id), nodes: [String(id)] }));
  if (game.kind === 'checkpoint' && streets) targets = targetsOf(streets, game);
  if (game.kind === 'patrol' && streets) {
    const nodes = [...new Set(game.targets.map(({ node }) => String(node)))];
    targets = nodeNames(streets, nodes).map((name, i) => ({ name, nodes: [nodes[i]] }));
  }
  const byGain = new Map(exposure.toSorted((a, b) => a.gain - b.gain).map((line) => [line.target, line]));
  return targets.flatMap(({ name, nodes }) => {
    const [worst] = nodes.flatMap((id) => byGain.get(id) ?? []).sort((a, b) => b.gain - a.gain);
    return worst ? { name, ids: nodes, caught: worst.caught, gain: worst.gain } : [];
  });
}

export function exposureOf(result: GameResult): Exposure[] | undefined {
  return 'exposure' in result ? result.exposure : undefined;
}

export function figuresOf(game: Game, result: GameResult): [name: string, value: string][] {
  const cost: [string, string] = ['Cost of checks', amount(result.defender.expectedCost)];
  const teams = teamCount(game);
  const means: [string, string] = teams === undefined ? cost : ['Teams', String(teams)];
  const { name, value } = measureOf(result);
  if (result.kind === 'flow-interdiction')
    return [cost, ['Seized', amount(result.attacker.seized)], ['Gets through', amount(result.attacker.delivered)]];
  if (result.kind === 'fare-inspection') {
    const riders = result.compliance.reduce((sum, row) => sum + row.riders, 0);
    const paying = result.compliance.reduce((sum, row) => sum + row.riders * row.paying, 0);
    return [means, [name, amount(value)], ['Riders who pay', percent(paying / (riders || 1))]];
  }
  if (!['checkpoint', 'targets', 'patrol'].includes(result.kind))
    return [means, ['The attacker gains', amount(result.payoffs.attacker)]];
  const lines = exposureOf(result) ?? [];
  const attacked =
    result.kind === 'targets'
      ? lines.find(({ target }) => target === result.attacker.target)
      : lines.toSorted((a, b) => b.gain - a.gain)[0];
  return [
    means,
    [name, amount(value)],
    ...(attacked ? [['Best attack is caught', percent(attacked.caught)] as [string, string]] : []),
  ];
}
