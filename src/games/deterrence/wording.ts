import { costInWords, percent } from '../../model/figures.js';
import type { DeterrenceGame, DeterrenceResult } from './schema.js';

export function outcomeInWords(_game: DeterrenceGame, { defender, payoffs }: DeterrenceResult): string[] {
  return [
    payoffs.attacker > 0
      ? `The worst attack is caught ${percent(payoffs.attacker)} less often than it requires.`
      : 'Every attack is deterred.',
    costInWords(defender),
  ];
}
