/**
 * Problem: the exact value of a small game with tours, and among its best plans one with little effort.
 * Invariant: an LP mixes the joint tours found so far, and its duals are the attacker's strategy. Either some joint
 *   tour does better against that, and is added, or the strategy proves the LP's value. With the loss held there, the
 *   same loop then lowers the effort.
 * Cost: an LP for each joint tour, and an integer program whenever routing one team after another finds none.
 * Source: column generation (Gilmore and Gomory, 1961).
 */
import { MODEL_SCALE, type Model, type Term, type WithModel } from '../lp/program.js';
import type { Shortfall } from '../search.js';
import { CLOSED_GAP, LP_PRECISION } from '../tolerances.js';
import { bestJointTour } from './best-joint-tour.js';
import { type JointTour, type TourDraw, weightCovered } from './game.js';
import { repeatableNumbers } from './repeatable.js';
import type { Standing } from './standing.js';

/** Past this, neither the integer program nor the check of its bound ends soon. */
const MOST_ARCS_FOR_INTEGERS = 4000;
/** A game that is not closed by then is not small after all. */
const MOST_SECONDS = 40;
const MOST_INTEGER_SECONDS = 5;
const MOST_EFFORT_ROUNDS = 40;
/** Easing the effort may take this share of the time that is left. */
const EFFORT_TIME_SHARE = 0.1;
/** Routing is tried with shaken weights until it has found this many joint tours, or this often. */
const ENOUGH_FOUND = 4;
const ROUTING_TRIES = 30;

interface Solved {
  readonly draws: TourDraw[];
  readonly objective: number;
  /** What a unit of cover is worth, and what a joint tour must be worth to improve the mixture. */
  readonly weights: Float64Array;
  readonly hurdle: number;
}

/** Returns why it stopped, in case that the gap is still open. */
export function closeByColumns(standing: Standing, withModel: WithModel): Shortfall {
  return withModel({ goal: 'minimise', variables: [], rows: [] }, (model) => {
    const columns = new Columns(standing, model, withModel);
    const stopped = columns.lowerLoss();
    columns.lowerEffort();
    return stopped;
  });
}

class Columns {
  private readonly joints: JointTour[] = [];
  private readonly known = new Set<string>();
  private readonly slackCosts: number[];
  private readonly scale: number;
  private readonly random = repeatableNumbers();
  private allowsIntegers: boolean;
  /** 0 while the loss is lowered. */
  private effortPrice = 0;

  constructor(
    private readonly standing: Standing,
    private readonly model: Model,
    private readonly withModel: WithModel,
  ) {
    const { objective, groups } = standing.game;
    this.scale = standing.scale || 1;
    this.allowsIntegers = groups.reduce((sum, { graph }) => sum + graph.move.length, 0) <= MOST_ARCS_FOR_INTEGERS;
    const { slackCosts, rows } = objective.shortfalls(this.scale);
    this.slackCosts = slackCosts.map((cost) => (MODEL_SCALE * cost) / this.scale);
    for (const cost of this.slackCosts) model.addVariable({ objective: cost });
    for (const { slack, factor, demand } of rows) model.addRow({ terms: [[slack, factor]], min: MODEL_SCALE * demand });
    model.addRow({ terms: [], min: MODEL_SCALE, max: MODEL_SCALE });
    for (const { joint } of standing.draws) this.add(joint);
  }

  lowerLoss(): Shortfall {
    const { standing } = this;
    for (const end = performance.now() + 1000 * MOST_SECONDS; performance.now() < end; ) {
      const solved = this.solve();
      if (!solved) return 'precision';
      standing.offerPlan(solved.draws);
      standing.offerWeights(this.unscaled(solved.weights));
      if (standing.isClosed) return 'precision';
      if (!this.improve(solved, standing.clock.secondsLeft())) return this.allowsIntegers ? 'precision' : 'stalled';
    }
    return 'stalled';
  }

  lowerEffort(): void {
    const { standing, model, slackCosts } = this;
    const end = performance.now() + 1000 * EFFORT_TIME_SHARE * Math.min(MOST_SECONDS, standing.clock.secondsLeft());
    const least = this.solve();
    if (!least) return;
    model.addRow({ terms: slackCosts.map((cost, slack) => [slack, cost]), max: least.objective });
    this.effortPrice = 1 / Math.max(1, ...this.joints.map(({ effort }) => effort));
    for (const slack of slackCosts.keys()) model.setObjective(slack, 0);
    for (const [i, { effort }] of this.joints.entries())
      model.setObjective(slackCosts.length + i, this.effortPrice * effort);
    let eased = this.solve();
    for (let round = 0; eased && round < MOST_EFFORT_ROUNDS; round++) {
      const seconds = (end - performance.now()) / 1000;
      if (seconds <= 0 || !this.improve(eased, seconds)) break;
      eased = this.solve() ?? eased;
    }
    if (eased) standing.offerPlan(eased.draws, CLOSED_GAP * standing.scale + Number.MIN_VALUE);
  }

  private add(joint: JointTour): boolean {
    const key = `${joint.items} ${joint.amounts} ${joint.effort}`;
    if (this.known.size === this.known.add(key).size) return false;
    const column = Array.from(joint.items, (item, i): Term => [item, joint.amounts[i]]);
    column.push([this.standing.game.itemCount, 1]);
    this.model.addVariable({ objective: this.effortPrice * joint.effort }, column);
    this.joints.push(joint);
    return true;
  }

  private solve(): Solved | undefined {
    const { standing, joints, slackCosts } = this;
    if (standing.isLate) return undefined;
    const { status, values, duals, objective } = this.model.solve({ seconds: standing.clock.secondsLeft() });
    if (status !== 'optimal') return undefined;
    const played = joints
      .map((joint, i) => ({ joint, probability: values[slackCosts.length + i] }))
      .filter(({ probability }) => probability > LP_PRECISION);
    const total = played.reduce((sum, { probability }) => sum + probability, 0);
    const { itemCount } = standing.game;
    return {
      draws: played.map(({ joint, probability }) => ({ joint, probability: probability / total })),
      objective,
      weights: duals.slice(0, itemCount).map((dual) => Math.max(0, dual)),
      hurdle: LP_PRECISION - duals[itemCount],
    };
  }

  /** Adds joint tours that would improve the mixture. False if none is found. */
  private improve({ weights, hurdle }: Solved, seconds: number): boolean {
    const { standing, effortPrice } = this;
    const { router, game } = standing;
    let found = 0;
    const offer = (joint: JointTour): void => {
      if (weightCovered(joint, weights) - effortPrice * joint.effort > hurdle && this.add(joint)) found++;
    };
    for (let tries = 0; tries < ROUTING_TRIES && found < ENOUGH_FOUND && !standing.isLate; tries++)
      offer(router.route(tries === 0 ? weights : weights.map((weight) => weight * (0.5 + this.random())), effortPrice));
    if (found > 0 || !this.allowsIntegers) return found > 0;
    const price = (exact: Float64Array): number => {
      const pricing = { weights: exact, effortPrice, seconds: Math.min(seconds, MOST_INTEGER_SECONDS) };
      const best = bestJointTour(game, pricing, this.withModel);
      this.allowsIntegers = best !== undefined;
      if (best) offer(router.join(best.tours));
      return best?.bound ?? Infinity;
    };
    if (effortPrice > 0) price(weights);
    else standing.offerWeights(this.unscaled(weights), price);
    return found > 0;
  }

  private unscaled(duals: Float64Array): Float64Array {
    return duals.map((dual) => (dual * this.scale) / MODEL_SCALE);
  }
}
