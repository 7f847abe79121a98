import { amount, costInWords } from '../../model/figures.js';
import type { CoverageGame, CoverageResult } from './schema.js';

export function outcomeInWords(_game: CoverageGame, { defender, payoffs }: CoverageResult): string[] {
  return [`In the worst scenario, a value of ${amount(payoffs.defender)} is covered.`, costInWords(defender)];
}
