/** The table of kinds, and the schemas and types that follow from it. */

import type Type from 'typebox';
import type { Audit, AuditRequest } from '../model/audit.js';
import { senseless } from '../model/errors.js';
import { Tagged } from '../model/schema.js';
import { checkpoint } from './checkpoint/index.js';
import { coverage } from './coverage/index.js';
import { deterrence } from './deterrence/index.js';
import { fareInspection } from './fare-inspection/index.js';
import { flowInterdiction } from './flow-interdiction/index.js';
import { explainingFailures, type GameKind, type Run } from './kind.js';
import { patrol } from './patrol/index.js';
import { spareBudget } from './spare.js';
import { targets } from './targets/index.js';

const kinds = {
  'flow-interdiction': flowInterdiction,
  checkpoint,
  targets,
  deterrence,
  coverage,
  patrol,
  'fare-inspection': fareInspection,
};

type Solver = (typeof kinds)[keyof typeof kinds]['solve'];
export type Game = Parameters<Solver>[0];
export type GameResult = Awaited<ReturnType<Solver>>;
export type ResultOf<G extends Pick<Game, 'kind'>> = Extract<GameResult, { kind: G['kind'] }>;

function anyKindOf<T>(part: 'game' | 'result', title: string): Type.TUnsafe<T> {
  const variants = Object.values(kinds).map(({ schemas }) => schemas[part]);
  return Tagged('kind', variants, { title }) as Type.TUnsafe<T>;
}

export const Game = anyKindOf<Game>('game', 'Game');
export const GameResult = anyKindOf<GameResult>('result', 'GameResult');

export function kindOf({ kind }: Pick<Game, 'kind'>): GameKind<Game, GameResult> {
  return kinds[kind];
}

export async function solveGame(game: Game, run: Run): Promise<GameResult> {
  run.report({ phase: 'preparing' });
  const result = await explainingFailures(() => kindOf(game).solve(game, run));
  if ('budget' in game) result.warnings.push(...spareBudget(result.defender.expectedCost, game.budget));
  if (run.engine !== 'auto' && run.engine !== result.solver.engine) {
    const detail = `The engine "${run.engine}" does not solve this game, so "${result.solver.engine}" did.`;
    result.warnings.push({ code: 'engine-not-used', detail });
  }
  return result;
}

export function auditGame(game: Game, strategy: AuditRequest['strategy'], run: Run): Audit {
  const { audit } = kindOf(game);
  if (audit) return audit(game, strategy, run);
  throw senseless(
    'not-auditable',
    '',
    `Audits are for "checkpoint" and "targets" games, and this one is "${game.kind}".`,
  );
}
