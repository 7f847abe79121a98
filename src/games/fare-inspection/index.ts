import { loadGlpk } from '../../core/lp/glpk.js';
import type { GameKind } from '../kind.js';
import { certifyFares } from './certify.js';
import { farePostings } from './postings.js';
import { readFares } from './read.js';
import { FareInspectionGame, FareInspectionResult } from './schema.js';
import { solveFares } from './solve.js';
import { outcomeInWords } from './wording.js';

export const fareInspection: GameKind<FareInspectionGame, FareInspectionResult> = {
  schemas: { game: FareInspectionGame, result: FareInspectionResult },
  outcomeInWords,
  check: (game) => readFares(game).warnings,
  solve: solveFares,
  verify: async (game, result) => certifyFares(readFares(game), result, await loadGlpk()),
  postings: farePostings,
  dates: ({ timetable }) => timetable?.dates,
};
