/** Reads `always` and `never`, and refuses them where no plan can meet them. */
import type { Element } from '../core/sets/system.js';
import { NOISE } from '../core/tolerances.js';
import { CordonError } from '../model/errors.js';
import { amount } from '../model/figures.js';
import { type Ground, requireElements } from '../model/ground.js';
import { quote } from '../model/wording.js';

export interface RuledGame {
  readonly always?: readonly (string | number)[];
  readonly never?: readonly (string | number)[];
  /** Given only where a team takes one site. */
  readonly teams?: number;
  readonly budget?: number;
}

export interface SiteRules {
  readonly always: ReadonlySet<Element>;
  readonly never: ReadonlySet<Element>;
  /** The teams or the budget that `always` leaves. */
  readonly left: number;
}

/** A rule as the user wrote it. */
export interface NamedRule {
  readonly pointer: string;
  readonly words: string;
}

const MOST_NAMED = 12;

export function rulesConflict(rules: readonly NamedRule[], why: string): CordonError {
  const rest = rules.length > MOST_NAMED ? `; and ${rules.length - MOST_NAMED} more` : '';
  const named = rules.slice(0, MOST_NAMED).map(({ words }) => words);
  return new CordonError({
    status: 422,
    code: 'rules-conflict',
    detail: `These rules cannot all hold: ${named.join('; ')}${rest}. ${why}`,
    errors: rules.map(({ pointer, words }) => ({ pointer, detail: `In conflict: ${words}.` })),
  });
}

export function siteRule(
  game: Pick<RuledGame, 'always' | 'never'>,
  rule: 'always' | 'never',
  position: number,
): NamedRule {
  return { pointer: `/${rule}/${position}`, words: `${rule} ${quote(String(game[rule]?.[position]))}` };
}

export function readSiteRules(game: RuledGame, ground: Ground): SiteRules {
  const { teams, budget = Infinity } = game;
  const always = requireElements(ground, game.always ?? [], '/always');
  const never = requireElements(ground, game.never ?? [], '/never');
  const banned = new Set(never);
  const both = always.findIndex((site) => banned.has(site));
  if (both >= 0)
    throw rulesConflict(
      [siteRule(game, 'always', both), siteRule(game, 'never', never.indexOf(always[both]))],
      'Drop one.',
    );

  const costOf = (position: number): number => (teams === undefined ? ground.costs[always[position]] : 1);
  const means = teams ?? budget;
  // The dearest first, so that as few as possible are named.
  const order = [...always.keys()].sort((a, b) => costOf(b) - costOf(a));
  let spent = 0;
  for (const [taken, position] of order.entries()) {
    spent += costOf(position);
    if (spent <= means * (1 + NOISE)) continue;
    const rules = order.slice(0, taken + 1).map((other) => siteRule(game, 'always', other));
    throw rulesConflict(
      rules,
      teams === undefined
        ? `They cost ${amount(spent)}, and the budget is ${amount(budget)}.`
        : tooFewTeams(spent, teams),
    );
  }
  return { always: new Set(always), never: banned, left: Math.max(0, means - spent) };
}

export function tooFewTeams(needed: number, teams: number): string {
  return `They need ${amount(needed)} ${needed === 1 ? 'team' : 'teams'}, and the game has ${teams}.`;
}

/** The costs with no inspection possible at the sites in `never`. */
export function costsUnder({ never }: SiteRules, costs: Float64Array): Float64Array {
  return never.size === 0 ? costs : costs.map((cost, site) => (never.has(site) ? Infinity : cost));
}
