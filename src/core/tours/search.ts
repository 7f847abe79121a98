/** Solves a game with tours: by descent, and then, if it is small, exactly. */
import type { WithModel } from '../lp/program.js';
import type { Bounds, Clock, Shortfall } from '../search.js';
import { roundDraws } from '../strategy/rounding.js';
import { closeByColumns } from './columns.js';
import { Descent } from './descent.js';
import { coverOf, type TourDraw, type TourGame } from './game.js';
import { Standing } from './standing.js';

/** Past this, the LP over joint tours is too dense to be solved again and again. */
const MOST_ITEMS_FOR_COLUMNS = 400;
/** A small game's descent only has to give the LP a start. */
const ROUNDS_PER_SMALL_ITEM = 4;
/** A descent ends at this gap, or when this many stages together narrow the gap by less. */
const NOT_WORTH_CLOSING = 0.001;
const STAGES_COMPARED = 6;
/** Or by less than this share of itself. */
const SLOW_SHARE = 0.02;
/** The first rounds are too blurred to show whether more would help. */
const FEWEST_ROUNDS = 2000;
/** However few its rounds, a descent also ends once a stage takes this long and narrows the gap by less than this. */
const SLOW_STAGE_SECONDS = 8;
const SLOW_PROGRESS = 0.005;

export interface TourOutcome extends Bounds {
  readonly engine: string;
  /** Rounded, and `upper` is their loss. */
  readonly draws: readonly TourDraw[];
  /** Their mean cover, by item. */
  readonly cover: Float64Array;
  /** The attacker's strategy that proves `lower`, by item. */
  readonly shares: Float64Array;
  /** Why the search ended, in case that the bounds are apart. */
  readonly stopped: Shortfall;
}

export async function searchTours(
  game: TourGame,
  clock: Clock,
  loadModels: () => Promise<WithModel>,
): Promise<TourOutcome> {
  const standing = new Standing(game, clock);
  const isSmall = game.itemCount > 0 && game.itemCount <= MOST_ITEMS_FOR_COLUMNS;
  descend(standing, isSmall ? ROUNDS_PER_SMALL_ITEM * game.itemCount : Infinity);
  const stopped = isSmall && !standing.isLate ? closeByColumns(standing, await loadModels()) : 'stalled';
  const draws = roundDraws(standing.draws);
  const cover = coverOf(game.itemCount, draws);
  return {
    engine: isSmall ? 'column-generation' : 'frank-wolfe',
    draws,
    cover,
    shares: standing.shares,
    lower: standing.lower,
    upper: game.objective.loss(cover),
    stopped: standing.isLate ? 'time-limit' : stopped,
  };
}

function descend(standing: Standing, mostRounds: number): void {
  const planning = new Descent(standing);
  // Where the teams are routed by longest paths, the plan's own slopes give as good a bound.
  const bounding = standing.game.route && new Descent(standing, true);
  const gaps: number[] = [];
  while (!standing.isLate && standing.gap > NOT_WORTH_CLOSING && planning.rounds < mostRounds) {
    const [startedAt, gapBefore] = [performance.now(), standing.gap];
    planning.stage();
    if (bounding && bounding.loss - standing.lower > NOT_WORTH_CLOSING * standing.scale) bounding.stage();
    gaps.unshift(standing.gap);
    if (
      planning.rounds > FEWEST_ROUNDS &&
      gaps[STAGES_COMPARED] - gaps[0] < Math.max(NOT_WORTH_CLOSING, SLOW_SHARE * gaps[0])
    )
      return;
    if (performance.now() - startedAt > 1000 * SLOW_STAGE_SECONDS && gapBefore - gaps[0] < SLOW_PROGRESS) return;
  }
}
