/** Reads a strategy that a user brings for an audit. */
import { sumOver } from '../core/sets/system.js';
import type { Draw } from '../core/strategy/stack.js';
import { TYPED_ROUNDING } from '../core/tolerances.js';
import type { AuditRequest } from '../model/audit.js';
import { senseless } from '../model/errors.js';
import { type Ground, requireElements } from '../model/ground.js';
import type { Warning } from '../model/schema.js';
import { count, quoteAll } from '../model/wording.js';
import type { RuledGame } from './site-rules.js';

/** A strategy beyond the game's means or rules is audited all the same, with a warning that the comparison is unfair. */
export function readUserStrategy(
  strategy: AuditRequest['strategy'],
  ground: Ground,
  { teams = Infinity, budget = Infinity, always = [], never = [] }: RuledGame,
): { draws: Draw[]; warnings: Warning[] } {
  const total = strategy.reduce((sum, { probability }) => sum + probability, 0);
  if (Math.abs(total - 1) > TYPED_ROUNDING) {
    const detail = `The probabilities add up to ${total}, not 1. For periods with no inspection, add a set with "inspect": [].`;
    throw senseless('not-a-distribution', '/strategy', detail);
  }
  const draws = strategy
    .map(({ inspect, probability }, i) => ({
      elements: requireElements(ground, inspect, `/strategy/${i}/inspect`),
      probability: probability / total,
    }))
    .filter(({ probability }) => probability > 0);
  const widest = draws.reduce((most, { elements }) => Math.max(most, elements.length), 0);
  const cost = draws.reduce((sum, { elements, probability }) => sum + probability * sumOver(ground.costs, elements), 0);
  const warnings: Warning[] = [];
  if (widest > teams)
    warnings.push({
      code: 'over-limit',
      detail: `This strategy needs ${count(widest, 'team')}, and the game has ${teams}.`,
    });
  if (cost > budget * (1 + TYPED_ROUNDING))
    warnings.push({ code: 'over-limit', detail: `This strategy costs ${cost}, and the budget is ${budget}.` });
  const drawn = draws.map(({ elements }) => new Set(elements));
  const breaks = (ids: typeof always, wanted: boolean): string[] =>
    ids.map(String).filter((id) => drawn.some((sites) => sites.has(ground.find(id)) !== wanted));
  warnings.push(...brokenRule('always', breaks(always, true)), ...brokenRule('never', breaks(never, false)));
  return { draws, warnings };
}

export function brokenRule(rule: string, ids: readonly string[]): Warning[] {
  return ids.length > 0
    ? [{ code: 'breaks-rules', detail: `This strategy breaks the rule "${rule}" at ${quoteAll(ids)}.` }]
    : [];
}
