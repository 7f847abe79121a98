/** The steps that solving either game with tours takes. */
import { loadHighs } from '../../core/lp/highs.js';
import type { Shortfall } from '../../core/search.js';
import { stackDraws } from '../../core/strategy/stack.js';
import type { Tour, TourDraw, TourGame } from '../../core/tours/game.js';
import { searchTours, type TourOutcome } from '../../core/tours/search.js';
import type { Defender, Verdict } from '../../model/result.js';
import type { Warning } from '../../model/schema.js';
import { quoteAll } from '../../model/wording.js';
import { type Run, stoppedShort } from '../kind.js';
import { describeStrategy, roundAmount } from '../strategy.js';
import type { TeamGroup } from './schema.js';

/** Of the time limit, this much is kept for writing the plan out and checking it. */
const RESERVED_SHARE = 0.2;
const MOST_RESERVED_SECONDS = 8;

/** `offset` turns the search's losses into the attacker's payoffs. */
export function search(game: TourGame, run: Run, offset = 0): Promise<TourOutcome> {
  const reserve = Math.min(MOST_RESERVED_SECONDS, RESERVED_SHARE * run.timeLimit);
  run.report({ phase: 'solving' });
  return searchTours(
    game,
    {
      secondsLeft: () => run.secondsLeft - reserve,
      report: ({ lower, upper }) => run.clock.report({ lower: offset + lower, upper: offset + upper }),
    },
    loadHighs,
  );
}

/** Numbers each group's tours, the commonest draw's first. Two teams on the same tour have an id each. */
export function describeTours<Way extends object>(
  draws: readonly TourDraw[],
  teams: readonly TeamGroup[],
  wayOf: (tour: Tour) => { way: Way; label: string },
): Defender & { tours: ({ id: string; team: string } & Way)[] } {
  const tours: ({ id: string; team: string } & Way)[] = [];
  const labels: string[] = [];
  const numbered = teams.map(() => 0);
  const positions = new Map<string, number>();
  const sets = draws.toReversed().map(({ joint, probability }) => {
    const copies = new Map<string, number>();
    const elements = joint.tours.map((tour) => {
      const { way, label } = wayOf(tour);
      const walked = `${tour.group} ${JSON.stringify(way)}`;
      copies.set(walked, (copies.get(walked) ?? 0) + 1);
      const key = `${copies.get(walked)} ${walked}`;
      if (!positions.has(key)) {
        const team = teams[tour.group].name;
        positions.set(key, tours.push({ id: `${team}-${++numbered[tour.group]}`, team, ...way }) - 1);
        labels.push(label);
      }
      return positions.get(key) as number;
    });
    return { elements, probability };
  });
  const strategy = describeStrategy(stackDraws(sets.reverse(), true), (i) => ({ id: tours[i].id }));
  for (const [i, site] of strategy.sites.entries()) site.label = labels[i];
  const expectedCost = roundAmount(strategy.sites.reduce((sum, { probability }) => sum + probability, 0));
  return { ...strategy, expectedCost, tours };
}

export function spareTeams(draws: readonly TourDraw[], teams: readonly TeamGroup[]): Warning[] {
  const spare = teams.filter(({ count }, group) =>
    draws.some(({ joint }) => joint.tours.filter((tour) => tour.group === group).length < count),
  );
  if (spare.length === 0) return [];
  const detail = `In some draws, teams of ${quoteAll(spare.map(({ name }) => name))} have no tour, since none that was found would add to the plan.`;
  return [{ code: 'spare-teams', detail }];
}

/** `standing` says what the result does prove. */
export function shortOf(certificate: Omit<Verdict, 'faults'>, stopped: Shortfall, standing: string): Warning[] {
  return certificate.exact ? [] : [stoppedShort(certificate.unchecked ? 'stalled' : stopped, standing)];
}
