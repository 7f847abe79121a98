import { amount, costInWords, sitesAtOnceInWords } from '../../model/figures.js';
import type { CheckpointGame, CheckpointResult } from './schema.js';

export function outcomeInWords(game: CheckpointGame, { defender, payoffs }: CheckpointResult): string[] {
  const undefended = game.targets.reduce((most, { value }) => Math.max(most, value), 0);
  return [
    `The best attack gains ${amount(payoffs.attacker)} on average; the most valuable target is worth ${amount(undefended)}.`,
    game.budget === undefined ? sitesAtOnceInWords(defender) : costInWords(defender),
  ];
}
