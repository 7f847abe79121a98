/** The table of kinds. */

import type { Audit, AuditRequest } from '../model/audit.js';
import { senseless } from '../model/errors.js';
import type { Game, GameResult, ResultOf } from '../model/game.js';
import { checkpoint } from './checkpoint/index.js';
import { coverage } from './coverage/index.js';
import { deterrence } from './deterrence/index.js';
import { flowInterdiction } from './flow-interdiction/index.js';
import { explainingFailures, type GameKind, type Run } from './kind.js';
import { targets } from './targets/index.js';

const kinds: { [G in Game as G['kind']]: GameKind<G, ResultOf<G>> } = {
  'flow-interdiction': flowInterdiction,
  checkpoint,
  targets,
  deterrence,
  coverage,
};

export function kindOf({ kind }: Pick<Game, 'kind'>): GameKind<Game, GameResult> {
  return kinds[kind];
}

export async function solveGame(game: Game, run: Run): Promise<GameResult> {
  run.report({ phase: 'preparing' });
  const result = await explainingFailures(() => kindOf(game).solve(game, run));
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
