import { amount, sitesAtOnceInWords } from '../../model/figures.js';
import { quoteAll } from '../../model/wording.js';
import type { TargetsGame, TargetsResult } from './schema.js';

export function outcomeInWords(game: TargetsGame, { attacker, defender, payoffs, exposure }: TargetsResult): string[] {
  const labels = new Map(game.targets.flatMap(({ id, label }) => (label ? [[String(id), label]] : [])));
  const nameOf = (id: string): string => labels.get(id) ?? id;
  const attacks = attacker.types?.map(({ id, target }) => `${id} attacks ${nameOf(target)}`);
  const unguarded = exposure?.filter(({ caught }) => caught === 0).map(({ target }) => nameOf(target)) ?? [];
  return [
    attacks
      ? `The attackers gain ${amount(payoffs.attacker)} on average: ${attacks.join(', ')}.`
      : `The attacker's best target is ${nameOf(attacker.target)}, for ${amount(payoffs.attacker)}.`,
    payoffs.defender < 0
      ? `The expected loss is ${amount(-payoffs.defender)}.`
      : `The defender gets ${amount(payoffs.defender)}.`,
    sitesAtOnceInWords(defender),
    ...(unguarded.length > 0 ? [`Never guarded: ${quoteAll(unguarded)}.`] : []),
  ];
}
