/**
 * Problem: a good plan and a good bound for a game with tours that is too large for an LP.
 * Invariant: the loss is smoothed, less and less. Each round routes the teams for the slope of that loss and mixes
 *   their tours in. The slopes, averaged over a stage, are a strategy of the attacker, and so prove a bound. A relaxed
 *   descent counts every credit; it has no plan to show, but tends to the best bound that longest paths can prove.
 * Cost: for each round, a pass over the items, and one over a graph for each team.
 * Source: Frank and Wolfe (1956), on a loss smoothed as by Nesterov (2005).
 */
import { weightCovered } from './game.js';
import { Mixture } from './mixture.js';
import type { Standing } from './standing.js';

const FIRST_STAGE_ROUNDS = 20;
const STAGE_GROWTH = 0.15;
/** For a plan, the blur is 1 up to this round, and then falls with a power of the rounds. */
const BLURRED_ROUNDS = 30;
const SHARPENING = 0.65;
/** A relaxed descent sharpens by this factor once its own error is below this share of that of the blur. */
const RELAXED_SHARPENING = 0.75;
const SETTLED_SHARE = 0.5;
/** How many draws may give way to a new one. */
const DONORS = 5;
/** All draws are compared after this many rounds for each of them. */
const ROUNDS_PER_DRAW = 0.07;
/** Keeps a result to some megabytes. */
const MOST_TOURS = 4500;
/** A relaxed descent is bounded by memory alone: its draws times the game's items. */
const MOST_RELAXED_ENTRIES = 2e7;
const FEWEST_DRAWS_ALLOWED = 300;
/** The share of its worth that a tour gives up to save all its effort. It decides between tours that are near equals. */
const EFFORT_SHARE = 0.003;

export class Descent {
  rounds = 0;
  private readonly mixture: Mixture;
  private readonly mostDraws: number;
  private effortPrice = 0;
  private blur = 1;

  constructor(
    private readonly standing: Standing,
    private readonly isRelaxed = false,
  ) {
    const { game, draws } = standing;
    this.mixture = new Mixture(game.itemCount, draws[0].joint);
    const teams = game.groups.reduce((sum, { count }) => sum + count, 0);
    this.mostDraws = Math.max(
      FEWEST_DRAWS_ALLOWED,
      Math.floor(isRelaxed ? MOST_RELAXED_ENTRIES / game.itemCount : MOST_TOURS / teams),
    );
  }

  /** For a relaxed descent, no longest path proves more than this. */
  get loss(): number {
    return this.standing.game.objective.loss(this.mixture.cover);
  }

  stage(): void {
    const { standing, mixture } = this;
    const sum = new Float64Array(mixture.weights.length);
    const end = this.rounds + Math.max(FIRST_STAGE_ROUNDS, STAGE_GROWTH * this.rounds);
    let samples = 0;
    while (this.rounds < end && !standing.isLate && !standing.isClosed) {
      if (!this.isRelaxed) this.blur = Math.min(1, (BLURRED_ROUNDS / this.rounds) ** SHARPENING);
      mixture.smoothWith(standing.game.objective.smoothed(mixture.cover, this.blur, standing.scale));
      for (let left = ROUNDS_PER_DRAW * mixture.size; left >= 0 && !standing.isLate; left--) {
        this.round();
        for (let item = 0; item < sum.length; item++) sum[item] += mixture.weights[item];
        samples++;
      }
      mixture.rebalance(this.mostDraws);
    }
    if (samples === 0) return;
    const mean = sum.map((weight) => weight / samples);
    const bound = standing.offerWeights(mean);
    if (!this.isRelaxed) standing.offerPlan(mixture.draws);
    else if (this.isSettled(mean, bound)) this.blur *= RELAXED_SHARPENING;
  }

  /** What the attacker's mean strategy gains against the mixture splits the gap into the two errors. */
  private isSettled(mean: Float64Array, bound: number): boolean {
    const { objective } = this.standing.game;
    const { shares, weights } = objective.strategy(mean);
    const gain = weights.reduce(
      (left, weight, item) => left - weight * this.mixture.cover[item],
      objective.stake(shares),
    );
    return gain - bound < SETTLED_SHARE * (this.loss - gain);
  }

  private round(): void {
    const { standing, mixture } = this;
    const { weights } = mixture;
    const joint = this.isRelaxed ? standing.router.relaxed(weights) : standing.router.route(weights, this.effortPrice);
    this.effortPrice = joint.effort > 0 ? (EFFORT_SHARE * weightCovered(joint, weights)) / joint.effort : 0;
    // A mixture only creeps towards a draw that leaves the attacker nothing.
    if (!this.isRelaxed && joint.items.length === weights.length) standing.offerPlan([{ joint, probability: 1 }]);
    mixture.offer(joint, DONORS);
    this.rounds++;
  }
}
