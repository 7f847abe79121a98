/** Says when a plan leaves teams or money unused. */
import { amount } from '../model/figures.js';
import type { Warning } from '../model/schema.js';

/** Less than this, of a team or of the budget, is not worth a warning. */
const NOTICEABLE = 0.001;

/** How many of these sites or posts a draw holds on average. */
export function meanInDraw(drawn: readonly { probability: number }[]): number {
  return drawn.reduce((sum, { probability }) => sum + probability, 0);
}

export function spareTeams(placed: number, teams = 0): Warning[] {
  if (placed >= teams - NOTICEABLE) return [];
  const detail = `On average the plan places ${amount(placed)} of the ${teams} teams. It has no use for the others, which are idle.`;
  return [{ code: 'spare-teams', detail }];
}

export function spareBudget(spent: number, budget = 0): Warning[] {
  if (spent >= budget * (1 - NOTICEABLE)) return [];
  const detail = `On average the plan spends ${amount(spent)} of the budget of ${amount(budget)}. It has no use for the rest.`;
  return [{ code: 'spare-budget', detail }];
}
