import { amount, costInWords, percent } from '../../model/figures.js';
import type { FlowGame, FlowResult } from './schema.js';

export function outcomeInWords(_game: FlowGame, { attacker, defender, payoffs }: FlowResult): string[] {
  const { sent, seized, delivered } = attacker;
  const share = sent > 0 ? ` (${percent(seized / sent)})` : '';
  const cost = costInWords(defender);
  return [
    `The attacker sends ${amount(sent)} units: ${amount(seized)} are seized${share} and ${amount(delivered)} get through.`,
    sent > 0 && seized > 0 ? `${cost} Seizures pay for exactly that.` : cost,
    `The attacker's profit is ${amount(payoffs.attacker)}.`,
  ];
}
