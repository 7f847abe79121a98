/** The outcome in figures and in words. */

import type { GameResult } from '../games/kinds.js';
import { amount } from '../model/figures.js';
import { byId, make, showNotes } from './dom.js';
import type { Plan } from './plan.js';

function figuresOf(result: GameResult): Record<string, number> {
  const cost = { 'Inspection cost': result.defender.expectedCost };
  if (result.kind === 'flow-interdiction')
    return { ...cost, Seized: result.attacker.seized, Delivered: result.attacker.delivered };
  return { ...cost, "Attacker's gain": result.payoffs.attacker };
}

export function showOutcome({ outcome, result }: Plan): void {
  const { exact, gap } = result.certificate;
  const figures = Object.entries(figuresOf(result)).map(([name, value]) =>
    make('div', {}, make('dt', {}, name), make('dd', {}, amount(value))),
  );
  byId('figures').replaceChildren(...figures);
  byId('story').textContent = outcome.join(' ');
  byId('proof').className = exact ? '' : 'open';
  byId('proof').replaceChildren(
    make('strong', {}, exact ? 'Proven. ' : 'Not exact. '),
    exact
      ? 'Neither side can do better, even if the attacker knows these odds.'
      : `The best possible plan could be up to ${amount(gap)} better.`,
  );
  showNotes(byId('warnings'), result.warnings);
}
