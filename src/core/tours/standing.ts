/** The best plan and the best bound that any search has found so far. */
import type { Clock } from '../search.js';
import { CLOSED_GAP } from '../tolerances.js';
import { coverOf, type TourDraw, type TourGame } from './game.js';
import { Router } from './router.js';

export class Standing {
  readonly router: Router;
  /** The plan, and its loss. */
  draws: readonly TourDraw[];
  upper: number;
  /** The attacker's strategy, and the loss that it forces on every plan. */
  shares: Float64Array;
  lower = -Infinity;

  constructor(
    readonly game: TourGame,
    readonly clock: Clock,
  ) {
    this.router = new Router(game);
    this.shares = new Float64Array(game.itemCount);
    const all = game.objective.strategy(this.shares.map(() => Number.MAX_SAFE_INTEGER)).weights;
    this.draws = [{ joint: this.router.route(all, 0), probability: 1 }];
    this.upper = this.lossOf(this.draws);
    this.offerWeights(this.shares);
    this.offerWeights(all);
  }

  /** The size of the game's value, beside which gaps are judged. */
  get scale(): number {
    return Math.max(Math.abs(this.upper), Math.abs(this.lower));
  }

  get gap(): number {
    return this.upper > this.lower ? (this.upper - this.lower) / this.scale : 0;
  }

  get isClosed(): boolean {
    return this.gap <= CLOSED_GAP;
  }

  get isLate(): boolean {
    return this.clock.secondsLeft() <= 0;
  }

  lossOf(draws: readonly TourDraw[]): number {
    return this.game.objective.loss(coverOf(this.game.itemCount, draws));
  }

  /** A plan that loses up to `allowance` more than the best is taken too. */
  offerPlan(draws: readonly TourDraw[], allowance = 0): void {
    const loss = this.lossOf(draws);
    if (!(loss < this.upper + allowance)) return;
    [this.draws, this.upper] = [draws, loss];
    this.clock.report(this);
  }

  /** `mostCovered` bounds the weight that one draw can cover. Returns the bound that these weights prove. */
  offerWeights(given: Float64Array, mostCovered = (weights: Float64Array) => this.router.mostCovered(weights)): number {
    const { objective } = this.game;
    const { shares, weights } = objective.strategy(given);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    const bound = objective.stake(shares) - Math.min(total, mostCovered(weights));
    if (bound > this.lower) {
      [this.shares, this.lower] = [shares, bound];
      this.clock.report(this);
    }
    return bound;
  }
}
