import type { GameKind } from '../kind.js';
import { auditCheckpoint } from './audit.js';
import { certifyCheckpoint } from './certify.js';
import { reduce } from './reduce.js';
import { routesOf } from './routes.js';
import { CheckpointGame, CheckpointResult } from './schema.js';
import { solveCheckpoint } from './solve.js';
import { outcomeInWords } from './wording.js';

export const checkpoint: GameKind<CheckpointGame, CheckpointResult> = {
  schemas: { game: CheckpointGame, result: CheckpointResult },
  outcomeInWords,
  check: (game) => reduce(game).warnings,
  solve: solveCheckpoint,
  verify: async (game, result, run) => certifyCheckpoint(reduce(game), result, await run.tools()),
  routes: routesOf,
  audit: auditCheckpoint,
};
