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
/** The blur is 1 up to this round, and then falls with a power of the rounds. */
const BLURRED_ROUNDS = 30;
const SHARPENING = 0.65;
/** A sharper loss gives a better bound, but a plan that improves more slowly. */
const RELAXED_BLUR = 0.3;
/** How many draws may give way to a new one. */
const DONORS = 12;
/** All draws are compared after this many rounds for each of them. */
const ROUNDS_PER_DRAW = 0.02;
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
      const blur = (this.isRelaxed ? RELAXED_BLUR : 1) * Math.min(1, (BLURRED_ROUNDS / this.rounds) ** SHARPENING);
      mixture.smoothWith(standing.game.objective.smoothed(mixture.cover, blur, standing.scale));
      for (let left = ROUNDS_PER_DRAW * mixture.size; left >= 0 && !standing.isLate; left--) {
        this.round();
        for (let item = 0; item < sum.length; item++) sum[item] += mixture.weights[item];
        samples++;
      }
      mixture.rebalance(this.mostDraws);
    }
    if (samples > 0) standing.offerWeights(sum.map((weight) => weight / samples));
    if (!this.isRelaxed) standing.offerPlan(mixture.draws);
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
