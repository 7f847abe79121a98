import { loadGlpk } from '../../core/lp/glpk.js';
import type { GameKind } from '../kind.js';
import { certifyPatrol } from './certify.js';
import { patrolPostings } from './postings.js';
import { readPatrol } from './read.js';
import { reduce } from './reduce.js';
import { PatrolGame, PatrolResult } from './schema.js';
import { solvePatrol } from './solve.js';
import { outcomeInWords } from './wording.js';

export const patrol: GameKind<PatrolGame, PatrolResult> = {
  schemas: { game: PatrolGame, result: PatrolResult },
  outcomeInWords,
  check: (game) => reduce(readPatrol(game)).warnings,
  solve: solvePatrol,
  verify: async (game, result) => certifyPatrol(readPatrol(game), result, await loadGlpk()),
  postings: patrolPostings,
};
