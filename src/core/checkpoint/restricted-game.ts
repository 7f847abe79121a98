/**
 * Problem: the checkpoint game on the routes and draws found so far.
 * Invariant: with x = probability / loss, the game is a packing LP: maximise Σx such that the draws that miss a route
 *   add up to at most (1 − assured · Σx) / atStake. Values stand only on the right, so values far apart cost no
 *   precision. The duals, divided by the stakes, are the attacker's mixture.
 * Cost: one LP, which keeps its basis as it grows.
 * Source: the reduction of a matrix game to an LP (Dantzig, 1951).
 */
import { MODEL_SCALE, type Model, type Status, type Term } from '../lp/program.js';
import { type Element, sumOver } from '../sets/system.js';
import type { Draw } from '../strategy/stack.js';
import { LP_PRECISION } from '../tolerances.js';
import { type Attack, allowedMiss, type CheckpointProblem, sitesAlong } from './problem.js';

const RECENT_SOLVES = 15;

export interface Mixture {
  readonly loss: number;
  readonly draws: Draw[];
  /** `weight` is what an attack adds to the loss if it meets no inspection. */
  readonly attacks: (Attack & { weight: number })[];
}

export type Route = Pick<Attack, 'arcs' | 'target'>;

export interface Start {
  readonly draws: readonly (readonly Element[])[];
  readonly routes: readonly Route[];
}

interface KnownRoute extends Route {
  readonly sites: ReadonlySet<Element>;
  /** The positions of the draws that meet it. */
  readonly metBy: Set<number>;
}

export class RestrictedGame {
  /** Site → when it was first drawn. */
  readonly inUse = new Map<Element, number>();
  private readonly routes: KnownRoute[] = [];
  private readonly draws: (readonly Element[])[] = [];
  private readonly known = new Set<string>();
  private solves = 0;
  /** For each route and draw, the last solve that played it. */
  private readonly lastPlayed = new Map<object, number>();

  /** `model` is empty, and maximises. No plan loses less than `floor`, which is above 0. */
  constructor(
    private readonly problem: CheckpointProblem,
    private readonly floor: number,
    private readonly model: Model,
  ) {
    // Variable 0 is Σx, by row 0. Its bound holds the LP while some draw meets every known route.
    const sum = model.addVariable({ objective: 1, max: 2 * MODEL_SCALE });
    model.addRow({ terms: [[sum, -1]], min: 0, max: 0 });
  }

  get size(): number {
    return this.routes.length + this.draws.length;
  }

  recentlyPlayed(): Start {
    const isRecent = (item: object): boolean => (this.lastPlayed.get(item) ?? -Infinity) > this.solves - RECENT_SOLVES;
    return { draws: this.draws.filter(isRecent), routes: this.routes.filter(isRecent) };
  }

  addDraw(sites: readonly Element[]): boolean {
    if (this.known.size === this.known.add(`draw ${sites}`).size) return false;
    const position = this.draws.push(sites) - 1;
    for (const site of sites) if (!this.inUse.has(site)) this.inUse.set(site, position);
    const column: Term[] = [[0, 1]];
    this.routes.forEach((route, i) => {
      if (sites.some((site) => route.sites.has(site))) route.metBy.add(position);
      else column.push([1 + i, 1]);
    });
    this.model.addVariable({}, column);
    return true;
  }

  addRoute({ arcs, target }: Route): boolean {
    if (this.known.size === this.known.add(`route ${arcs}`).size) return false;
    const sites = new Set(sitesAlong(this.problem, arcs));
    const metBy = new Set<number>();
    const terms: Term[] = [[0, target.assured / target.atStake]];
    this.draws.forEach((draw, i) => {
      if (draw.some((site) => sites.has(site))) metBy.add(i);
      else terms.push([1 + i, 1]);
    });
    this.routes.push({ arcs, target, sites, metBy });
    this.model.addRow({ terms, max: (MODEL_SCALE * this.floor) / target.atStake });
    return true;
  }

  solve(seconds: number): Mixture | Exclude<Status, 'optimal'> {
    const { status, objective, ...solution } = this.model.solve({ seconds });
    if (status !== 'optimal') return status;
    const [shares, weights] = [solution.values.subarray(1), solution.duals.subarray(1)];
    const played = [...shares.keys()].filter((draw) => shares[draw] > 0);
    const threats = [...weights.keys()].filter((route) => weights[route] > LP_PRECISION);
    this.solves++;
    for (const draw of played) this.lastPlayed.set(this.draws[draw], this.solves);
    for (const route of threats) this.lastPlayed.set(this.routes[route], this.solves);

    // The LP may pass a limit by its tolerance, which is much beside the limit of a very valuable target.
    const loss = (MODEL_SCALE * this.floor) / objective;
    for (const { target, metBy } of this.routes) {
      const missing = played.filter((draw) => !metBy.has(draw));
      const excess = sumOver(shares, missing) / objective / allowedMiss(target, loss);
      for (const draw of excess > 1 ? missing : []) shares[draw] /= excess;
    }
    const total = threats.reduce((sum, route) => sum + weights[route] / this.routes[route].target.atStake, 0);
    return {
      loss,
      draws: played.map((draw) => ({ elements: this.draws[draw], probability: shares[draw] / objective })),
      attacks: threats.map((route) => {
        const { arcs, target } = this.routes[route];
        return { arcs, target, weight: weights[route] / total, probability: weights[route] / target.atStake / total };
      }),
    };
  }
}
