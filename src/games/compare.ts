/** What more teams or money would buy, and what each rule costs, by solving changed copies of a game. */
import Type, { type Static } from 'typebox';
import { EXACT_GAP } from '../core/tolerances.js';
import { CordonError, malformed, senseless } from '../model/errors.js';
import { Amount, Closed, Teams } from '../model/schema.js';
import { validate } from '../model/validate.js';
import { quote, quoteAll } from '../model/wording.js';
import { withChanges } from './changes.js';
import type { Run } from './kind.js';
import { Game, solveGame } from './kinds.js';
import type { RuledGame } from './site-rules.js';

export const ComparisonRequest = Closed({
  teams: Type.Optional(Type.Array(Teams, { maxItems: 1000 })),
  budgets: Type.Optional(Type.Array(Amount('A budget to try.'), { maxItems: 1000 })),
  group: Type.Optional(Type.String({ description: 'With groups of teams: the one whose number changes.' })),
});
export type ComparisonRequest = Static<typeof ComparisonRequest>;

interface Loss {
  /** What the defender loses on average; in a flow game, the attacker's profit. */
  loss: number;
  exact: boolean;
}

export interface Comparison extends Loss {
  /** `saved` is the fall in the loss since the step before. A step that the rules do not allow has `conflict` instead. */
  steps: (({ teams: number } | { budget: number }) & ((Loss & { saved?: number }) | { conflict: string }))[];
  /** The loss without each rule, and its `price`: how much higher the game's own is. */
  rules: (Loss & { rule: 'always' | 'never' | 'atLeast'; site: string; price: number })[];
}

const USUAL_STEPS = [-2, -1, 0, 1, 2];

/** Further digits are not proven, and would only be noise. */
function shown(loss: number): number {
  return Number(loss.toPrecision(9));
}

/** Without `teams` or `budgets`, a few around the game's own are tried. Each solve gets a run of its own. */
export async function compareGame(game: Game, request: ComparisonRequest, newRun: () => Run): Promise<Comparison> {
  async function lossWith(changes: object): Promise<Loss> {
    const { kind, payoffs, certificate } = await solveGame(validate(Game, withChanges(game, changes)), newRun());
    return {
      loss: shown(kind === 'targets' || kind === 'coverage' ? 0 - payoffs.defender : payoffs.attacker),
      exact: certificate.exact,
    };
  }
  const own = await lossWith({});
  const difference = (one: number, other: number): number =>
    Math.abs(one - other) <= EXACT_GAP * Math.abs(one) ? 0 : shown(one - other);
  const comparison: Comparison = { ...own, steps: [], rules: [] };
  let before: number | undefined;
  for (const { step, changes } of stepsOf(game, request)) {
    try {
      const found = await lossWith(changes);
      comparison.steps.push({
        ...step,
        ...found,
        ...(before !== undefined && { saved: difference(before, found.loss) }),
      });
      before = found.loss;
    } catch (error) {
      if (!(error instanceof CordonError && error.code === 'rules-conflict')) throw error;
      comparison.steps.push({ ...step, conflict: error.detail });
    }
  }
  for (const { changes, ...rule } of rulesOf(game)) {
    const found = await lossWith(changes);
    comparison.rules.push({ ...rule, ...found, price: difference(own.loss, found.loss) });
  }
  return comparison;
}

function stepsOf(
  game: Game,
  { teams, budgets, group }: ComparisonRequest,
): { step: { teams: number } | { budget: number }; changes: object }[] {
  if (teams && budgets) throw malformed('/budgets', 'Give "teams" or "budgets", not both.');
  const own = game as { teams?: number | { name: string; count: number }[]; budget?: number };
  if (budgets || (!teams && own.budget !== undefined)) {
    const tried = budgets ?? USUAL_STEPS.map((step) => (own.budget ?? 0) * (1 + step / 4));
    return tried.map((budget) => ({ step: { budget }, changes: { budget, teams: null } }));
  }
  const groups = Array.isArray(own.teams) ? own.teams : undefined;
  const varied = groups?.find(({ name }) => name === group || (group === undefined && groups.length === 1));
  if (groups ? !varied : group !== undefined) {
    const detail = groups
      ? `Say with "group" whose number changes: ${quoteAll(groups.map(({ name }) => name))}.`
      : `The game has no group ${quote(group ?? '')}.`;
    throw senseless('unknown-group', '/group', detail);
  }
  const count = varied?.count ?? (own.teams as number | undefined);
  const tried =
    teams ?? (count === undefined ? [] : USUAL_STEPS.map((step) => count + step).filter((many) => many >= 0));
  return tried.map((many) => ({
    step: { teams: many },
    changes: {
      budget: null,
      teams: groups?.map((other) => (other === varied ? { ...other, count: many } : other)) ?? many,
    },
  }));
}

function* rulesOf(game: Game): Generator<Pick<Comparison['rules'][number], 'rule' | 'site'> & { changes: object }> {
  for (const rule of ['always', 'never'] as const) {
    const sites = (game as RuledGame)[rule] ?? [];
    for (const [i, site] of sites.entries())
      yield { rule, site: String(site), changes: { [rule]: sites.toSpliced(i, 1) } };
  }
  if (game.kind !== 'targets') return;
  for (const [i, { atLeast, ...target }] of game.targets.entries())
    if (atLeast) yield { rule: 'atLeast', site: String(target.id), changes: { targets: game.targets.with(i, target) } };
}
