/**
 * Problem: draws of at most k sites that hold the attacker to the value of the marginal LP, where there are any.
 * Invariant: a route on which the marginals only just suffice may never be met twice in one draw. So sites that lie on
 *   such a route together are kept apart, and the marginals are covered by such draws in the least total probability.
 *   A total of 1 is a plan. A route that still gains too much becomes one more thing to cover.
 * Cost: an LP with a row for each site in use, grown by local search. It may give up; it never proves anything.
 * Source: column generation (Gilmore and Gomory, 1961) on antichains of the shortest-path order.
 */
import { outgoing, reachable } from '../graph/digraph.js';
import { shortestPaths } from '../graph/shortest-paths.js';
import { SOURCE } from '../interdiction/marginal-lp.js';
import { MODEL_SCALE, type Model, type Term } from '../lp/program.js';
import type { Element } from '../sets/system.js';
import type { Draw } from '../strategy/stack.js';
import { LP_PRECISION, NOISE, SLIVER } from '../tolerances.js';
import type { CheckpointProblem } from './problem.js';

/** Local searches in one round; the rest are tried only when these find nothing. */
const USUAL_STARTS = 12;
const MOST_STARTS = 400;

export class TeamSpreader {
  private readonly sites: Element[];
  /** By position in `sites`: the positions that it is never drawn with, and the rows that it covers. */
  private readonly rivals: number[][];
  private readonly rowsOf: number[][];
  private readonly columns: number[][] = [];
  private readonly known = new Set<string>();
  private randomState = 1;

  /** `model` is empty, and minimises. */
  constructor(
    problem: CheckpointProblem,
    marginals: ReadonlyMap<Element, number>,
    private readonly teams: number,
    private readonly model: Model,
  ) {
    this.sites = [...marginals.keys()];
    this.rivals = rivalsOf(problem, marginals);
    this.rowsOf = Array.from(marginals.values(), (rho) => [model.addRow({ terms: [], min: rho * MODEL_SCALE })]);
    for (const position of this.sites.keys()) this.addColumn([position]);
  }

  /** Every draw that was tried. */
  get candidates(): Element[][] {
    return this.columns.slice(this.sites.length).map((column) => this.sitesOf(column));
  }

  requireHit(sites: ReadonlySet<Element>, chance: number): void {
    const terms: Term[] = [];
    this.columns.forEach((column, i) => {
      if (column.some((position) => sites.has(this.sites[position]))) terms.push([i, 1]);
    });
    const row = this.model.addRow({ terms, min: chance * MODEL_SCALE });
    this.sites.forEach((site, position) => {
      if (sites.has(site)) this.rowsOf[position].push(row);
    });
  }

  /** The best cover found. Its probabilities add up to `total`. Nothing if the LP could not be solved. */
  cover(secondsLeft: () => number): { draws: Draw[]; total: number } | undefined {
    for (;;) {
      const { status, values, duals, objective } = this.model.solve({ seconds: secondsLeft() });
      if (status !== 'optimal') return undefined;
      const total = objective / MODEL_SCALE;
      const played = [...values.keys()].filter((i) => values[i] > 0);
      if (total > 1 + NOISE && secondsLeft() > 0 && this.addBetterColumns(duals, played)) continue;
      const drawOf = (i: number): Draw => ({
        elements: this.sitesOf(this.columns[i]),
        probability: values[i] / MODEL_SCALE,
      });
      return { draws: played.map(drawOf), total };
    }
  }

  private sitesOf(column: readonly number[]): Element[] {
    return column.map((position) => this.sites[position]).sort((a, b) => a - b);
  }

  private addColumn(column: number[]): boolean {
    if (this.known.size === this.known.add(`${column}`).size) return false;
    const rows = new Set(column.flatMap((position) => this.rowsOf[position]));
    this.model.addVariable(
      { objective: 1 },
      Array.from(rows, (row): Term => [row, 1]),
    );
    this.columns.push(column);
    return true;
  }

  /** Starts are draws in play, each with one more site forced in. */
  private addBetterColumns(prices: Float64Array, played: readonly number[]): boolean {
    let added = 0;
    for (let start = 0; start < (added > 0 ? USUAL_STARTS : MOST_STARTS); start++) {
      const from = start === 0 ? [] : [this.pick(this.sites.length), ...this.columns[played[this.pick(played.length)]]];
      const { column, worth } = this.climb(from, prices);
      if (worth > 1 + 10 * LP_PRECISION && this.addColumn(column)) added++;
    }
    return added > 0;
  }

  /** The same game must get the same plan, so this is a fixed Lehmer sequence. */
  private pick(count: number): number {
    this.randomState = (this.randomState * 48_271) % 2_147_483_647;
    return this.randomState % count;
  }

  private climb(start: readonly number[], prices: Float64Array): { column: number[]; worth: number } {
    const { rivals, rowsOf, teams } = this;
    const chosen = new Set<number>();
    const barred = new Int32Array(rivals.length);
    const hits = new Int32Array(prices.length);
    const gainOf = (site: number): number => rowsOf[site].reduce((sum, row) => sum + (hits[row] ? 0 : prices[row]), 0);
    function toggle(site: number): void {
      const change = chosen.delete(site) ? -1 : 1;
      if (change > 0) chosen.add(site);
      barred[site] += change;
      for (const rival of rivals[site]) barred[rival] += change;
      for (const row of rowsOf[site]) hits[row] += change;
    }
    function fillUp(): void {
      while (chosen.size < teams) {
        let [best, most] = [-1, -Infinity];
        for (let site = 0; site < barred.length; site++) {
          const gain = barred[site] ? -Infinity : gainOf(site);
          if (gain > most) [best, most] = [site, gain];
        }
        if (best < 0) return;
        toggle(best);
      }
    }
    const worthNow = (): number => prices.reduce((sum, price, row) => (hits[row] ? sum + price : sum), 0);

    for (const site of start) if (!barred[site] && chosen.size < teams) toggle(site);
    fillUp();
    let worth = worthNow();
    for (let before = -Infinity; worth > before + NOISE; ) {
      before = worth;
      for (const site of [...chosen]) {
        toggle(site);
        fillUp();
      }
      worth = worthNow();
    }
    return { column: [...chosen].sort((a, b) => a - b), worth };
  }
}

/** For each site, by position, those that come before or after it on a shortest route under the marginals. */
function rivalsOf({ graph, elementOf }: CheckpointProblem, marginals: ReadonlyMap<Element, number>): number[][] {
  const { tail, head } = graph;
  const length = Float64Array.from(tail, (_, arc) => marginals.get(elementOf[arc]) ?? 0);
  const { distance } = shortestPaths(graph, length, SOURCE);
  const tight = [...tail.keys()].filter((arc) => distance[tail[arc]] + length[arc] <= distance[head[arc]] + SLIVER);
  const leaving = outgoing(graph, tight);
  const position = new Map(Array.from(marginals.keys(), (site, i) => [site, i]));
  const siteArcs = tight.filter((arc) => length[arc] > 0);
  const rivals = Array.from(marginals, () => new Set<number>());
  for (const earlier of siteArcs) {
    const reached = reachable(graph, leaving, head[earlier]);
    for (const later of siteArcs) {
      const [one, other] = [earlier, later].map((arc) => position.get(elementOf[arc]) as number);
      if (!reached[tail[later]] || one === other) continue;
      rivals[one].add(other);
      rivals[other].add(one);
    }
  }
  return rivals.map((set) => [...set]);
}
