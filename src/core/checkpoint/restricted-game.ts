/**
 * Problem: the checkpoint game on the routes and draws found so far.
 * Invariant: with x = probability / loss, the game is a packing LP: maximise Σx such that the draws that miss a route
 *   add up to at most 1 / its value. The matrix holds only zeros and ones, so values far apart cost no precision. The
 *   duals, divided by the values, are the attacker's mixture.
 * Cost: one LP, which keeps its basis as it grows.
 * Source: the reduction of a matrix game to an LP (Dantzig, 1951).
 */
import type { Arc } from '../graph/digraph.js';
import { MODEL_SCALE, type Model, type Status, type Term } from '../lp/program.js';
import type { Element } from '../sets/system.js';
import type { Draw } from '../strategy/stack.js';
import { LP_PRECISION } from '../tolerances.js';
import { type Attack, type CheckpointProblem, sitesAlong } from './problem.js';

const RECENT_SOLVES = 15;

export interface Mixture {
  readonly loss: number;
  readonly draws: Draw[];
  readonly attacks: Attack[];
}

export type Route = Pick<Attack, 'arcs' | 'value'>;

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
    // Row 0 keeps the LP bounded while some draw meets every known route.
    model.addRow({ terms: [], max: 2 * MODEL_SCALE });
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
    this.model.addVariable({ objective: 1 }, column);
    return true;
  }

  addRoute(arcs: Arc[], value: number): boolean {
    if (this.known.size === this.known.add(`route ${arcs}`).size) return false;
    const sites = new Set(sitesAlong(this.problem, arcs));
    const metBy = new Set<number>();
    const terms: Term[] = [];
    this.draws.forEach((draw, i) => {
      if (draw.some((site) => sites.has(site))) metBy.add(i);
      else terms.push([i, 1]);
    });
    this.routes.push({ arcs, value, sites, metBy });
    this.model.addRow({ terms, max: this.limitOf(value) });
    return true;
  }

  solve(seconds: number): Mixture | Exclude<Status, 'optimal'> {
    const { status, values, duals } = this.model.solve({ seconds });
    if (status !== 'optimal') return status;
    const played = [...values.keys()].filter((draw) => values[draw] > 0);
    const threats = [...this.routes.keys()].filter((route) => duals[1 + route] > LP_PRECISION);
    this.solves++;
    for (const draw of played) this.lastPlayed.set(this.draws[draw], this.solves);
    for (const route of threats) this.lastPlayed.set(this.routes[route], this.solves);
    // The LP may pass a limit by its tolerance, which is much beside the limit of a very valuable target.
    for (const { value, metBy } of this.routes) {
      const missing = played.filter((draw) => !metBy.has(draw));
      const excess = missing.reduce((sum, draw) => sum + values[draw], 0) / this.limitOf(value);
      for (const draw of excess > 1 ? missing : []) values[draw] /= excess;
    }
    const total = played.reduce((sum, draw) => sum + values[draw], 0);
    const attacks = threats.map((route) => {
      const { arcs, value } = this.routes[route];
      return { arcs, value, probability: duals[1 + route] / value };
    });
    const attackTotal = attacks.reduce((sum, { probability }) => sum + probability, 0);
    return {
      loss: (this.floor * MODEL_SCALE) / total,
      draws: played.map((draw) => ({ elements: this.draws[draw], probability: values[draw] / total })),
      attacks: attacks.map((attack) => ({ ...attack, probability: attack.probability / attackTotal })),
    };
  }

  private limitOf(value: number): number {
    return (MODEL_SCALE * this.floor) / value;
  }
}
