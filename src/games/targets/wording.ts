import { amount, sitesAtOnceInWords } from '../../model/figures.js';
import type { TargetsGame, TargetsResult } from './schema.js';

export function outcomeInWords(_game: TargetsGame, { attacker, defender, payoffs }: TargetsResult): string[] {
  return [
    `The attacker's best target is ${attacker.target}, for ${amount(payoffs.attacker)}. The defender gets ${amount(payoffs.defender)}.`,
    sitesAtOnceInWords(defender),
  ];
}
