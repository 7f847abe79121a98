/**
 * Problem: tours for all teams that cover much weight together, and a bound on the most that any could cover.
 * Invariant: the bound lets every team take its group's longest path, and counts an item as often as it is credited.
 *   The tours are found one after another, each on the weight that those before it have left.
 * Cost: one pass over a graph for each team, or for the bound each group.
 * Source: the greedy method for maximum coverage (Fisher, Nemhauser and Wolsey, 1978).
 */
import type { Item, JointTour, Tour, TourGame } from './game.js';
import { bestTour } from './tour-graph.js';

export class Router {
  private readonly worth: Float64Array;
  private readonly weightLeft: Float64Array;
  /** The group of each team. */
  private readonly teams: number[];
  private turn = 0;
  // The joint tour that is being put together.
  private readonly cover: Float64Array;
  private covered: Item[] = [];
  private tours: Tour[] = [];

  constructor(private readonly game: TourGame) {
    this.worth = new Float64Array(game.moveCount);
    this.weightLeft = new Float64Array(game.itemCount);
    this.cover = new Float64Array(game.itemCount);
    this.teams = game.groups.flatMap(({ count }, group) => new Array<number>(count).fill(group));
  }

  mostCovered(weights: Float64Array): number {
    this.game.weigh(weights, this.worth);
    return this.game.groups.reduce((sum, { count, graph }) => sum + count * bestTour(graph, this.worth).gain, 0);
  }

  /** The tours behind `mostCovered`, with their credits in full. */
  relaxed(weights: Float64Array): JointTour {
    this.game.weigh(weights, this.worth);
    this.game.groups.forEach(({ count, graph }, group) => {
      this.add({ group, arcs: bestTour(graph, this.worth).arcs }, count, Infinity);
    });
    return this.finish();
  }

  /** Each call lets another team choose first. */
  route(weights: Float64Array, effortPrice: number): JointTour {
    const { game, teams, worth, weightLeft, cover } = this;
    weightLeft.set(weights);
    let changed: Item[] | undefined;
    this.turn++;
    for (let i = 0; i < teams.length; i++) {
      const group = teams[(i + this.turn) % teams.length];
      if (!game.route) game.weigh(weightLeft, worth, changed);
      const arcs =
        game.route?.(group, weightLeft, effortPrice) ?? bestTour(game.groups[group].graph, worth, effortPrice).arcs;
      changed = this.add({ group, arcs });
      for (const item of changed) weightLeft[item] = weights[item] * (1 - cover[item]);
    }
    return this.finish();
  }

  join(tours: readonly Tour[]): JointTour {
    for (const tour of tours) this.add(tour);
    return this.finish();
  }

  /** Returns the items whose cover grew. If there are none, the tour's team is spared it. */
  private add(tour: Tour, copies = 1, cap = 1): Item[] {
    const { game, cover, covered } = this;
    const { move } = game.groups[tour.group].graph;
    const changed: Item[] = [];
    function give(item: Item, amount: number): void {
      if (cover[item] >= cap || amount * copies === 0) return;
      if (cover[item] === 0) covered.push(item);
      cover[item] = Math.min(cap, cover[item] + amount * copies);
      changed.push(item);
    }
    for (const arc of tour.arcs) game.credit(move[arc], give);
    if (changed.length > 0) this.tours.push(tour);
    return changed;
  }

  private finish(): JointTour {
    const { tours, cover } = this;
    const items = new Int32Array(this.covered).sort();
    const amounts = new Float64Array(items.length);
    for (let i = 0; i < items.length; i++) {
      amounts[i] = cover[items[i]];
      cover[items[i]] = 0;
    }
    let effort = 0;
    for (const { group, arcs } of tours) for (const arc of arcs) effort += this.game.groups[group].graph.effort[arc];
    [this.tours, this.covered] = [[], []];
    return { tours, items, amounts, effort };
  }
}
