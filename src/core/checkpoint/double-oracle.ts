/**
 * Problem: the checkpoint game when each draw has at most k sites.
 * Invariant: `lower` is what the attacks in hand earn against any k sites, and `upper` the most that any route earns
 *   against the draws in hand. The marginal LP gives the first of each; with one target value its comb is already
 *   optimal. Each round solves the game on the routes and draws found so far and adds better responses, quick ones
 *   before exact ones and from the sites in use before new ones. Nothing is added twice, so it ends.
 * Cost: NP-hard with several target values.
 * Source: Jain, Korzhyk, Vaněk, Conitzer, Pěchouček and Tambe (AAMAS 2011).
 */
import type { Arc } from '../graph/digraph.js';
import { OBJECTIVE_SCALE, PROBABILITY_SCALE, type ProgramSolver, type Row, type Term } from '../lp/program.js';
import type { Element } from '../sets/system.js';
import { comb } from '../strategy/comb.js';
import { type Draw, drawsOf } from '../strategy/stack.js';
import { NOISE } from '../tolerances.js';
import { AttackSearch } from './attack-search.js';
import { type Defence, DefenceSearch } from './defence-search.js';
import { solveByNestedCuts } from './nested-cuts.js';
import { type Attack, type CheckpointProblem, marginalsOf } from './problem.js';

/** As a share of the highest value. */
const CLOSED_GAP = 1e-9;
const QUICK_BEAM = 4;
const MOST_CLIMBS = 30;

export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

export interface TeamsOutcome extends Bounds {
  readonly draws: Draw[];
  readonly attacks: Attack[];
  /** 0 if the minimum cuts settled it. */
  readonly rounds: number;
}

export interface TeamsControl {
  /** Comes back without an optimum when time is up. */
  readonly solve: ProgramSolver;
  readonly shouldStop: () => boolean;
  readonly report: (bounds: Bounds) => void;
}

interface Route {
  readonly arcs: Arc[];
  readonly value: number;
  readonly sites: Element[];
  /** The positions of the draws that meet it. */
  readonly metBy: number[];
  readonly siteSet: ReadonlySet<Element>;
}

export function solveWithTeams(given: CheckpointProblem, teams: number, control: TeamsControl): TeamsOutcome {
  const problem = { ...given, costs: given.costs.map((cost) => (cost < Infinity ? 1 : Infinity)) };
  const relaxed = solveByNestedCuts(problem, teams, () => {});
  const margin = CLOSED_GAP * problem.targets[0].value;
  const { marginals } = marginalsOf(problem, relaxed.potential);
  let draws = drawsOf(
    comb(
      problem.costs.map((_, element) => marginals.get(element) ?? 0),
      teams,
    ),
  );
  let { attacks, value: lower } = relaxed;
  let upper = new AttackSearch(problem, draws).search({ above: lower + margin, shouldStop: control.shouldStop }).bound;
  const isOpen = (): boolean => upper > lower + 3 * margin;

  const game = new RestrictedGame(problem, teams, margin);
  if (isOpen()) {
    for (const { elements } of draws) game.addDraw(elements);
    for (const { arcs, value } of attacks) game.addRoute(arcs, value);
  }
  let rounds = 0;
  for (let grown = true; grown && isOpen() && !control.shouldStop(); rounds++) {
    control.report({ lower, upper });
    const mixture = game.solve(control.solve);
    if (!mixture) break;
    const attacking = game.respondAsAttacker(mixture, control);
    if (attacking.bound < upper) [upper, draws] = [attacking.bound, mixture.draws];
    grown = game.respondAsDefender(mixture, 'sites in use') || attacking.grown;
    if (grown || !isOpen()) continue;
    const defending = game.respondWithAnySites(mixture, control);
    if (defending.bound > lower) [lower, attacks] = [defending.bound, mixture.attacks];
    grown = defending.grown;
  }
  // Searches stop within the margin of the value, which is no reason to report it a margin too high.
  return { draws, attacks, lower, upper: isOpen() ? upper : lower, rounds };
}

interface Mixture {
  readonly value: number;
  readonly draws: Draw[];
  readonly attacks: (Attack & Route)[];
}

/** What an oracle proved, and whether it added to the game. */
interface Response {
  readonly bound: number;
  readonly grown: boolean;
}

/** The game on the routes and draws found so far. */
class RestrictedGame {
  private readonly routes: Route[] = [];
  private readonly draws: (readonly Element[])[] = [];
  private readonly known = new Set<string>();
  /** Site → when it was first drawn. */
  private readonly inUse = new Map<Element, number>();
  /** Grows on the arcs of known routes, so that new ones avoid them and overlap only where they must. */
  private readonly wear: Float64Array;

  constructor(
    private readonly problem: CheckpointProblem,
    private readonly teams: number,
    private readonly margin: number,
  ) {
    this.wear = new Float64Array(problem.graph.tail.length).fill(1e-3);
  }

  addDraw(sites: readonly Element[]): boolean {
    if (this.known.size === this.known.add(`draw ${sites}`).size) return false;
    const position = this.draws.push(sites) - 1;
    for (const site of sites) if (!this.inUse.has(site)) this.inUse.set(site, position);
    for (const route of this.routes) if (sites.some((site) => route.siteSet.has(site))) route.metBy.push(position);
    return true;
  }

  addRoute(arcs: Arc[], value: number): boolean {
    if (this.known.size === this.known.add(`route ${arcs}`).size) return false;
    const { elementOf, costs } = this.problem;
    const sites = arcs.map((arc) => elementOf[arc]).filter((element) => costs[element] < Infinity);
    const siteSet = new Set(sites);
    const metBy = [...this.draws.keys()].filter((draw) => this.draws[draw].some((site) => siteSet.has(site)));
    this.routes.push({ arcs, value, sites, siteSet, metBy });
    for (const arc of arcs) this.wear[arc] += 1;
    return true;
  }

  solve(solve: ProgramSolver): Mixture | undefined {
    const topValue = this.problem.targets[0].value;
    const share = this.draws.length;
    const rows = this.routes.map(({ value, metBy }): Row => {
      const stake = value / topValue;
      return { terms: [[share, 1], ...metBy.map((draw): Term => [draw, stake])], min: stake * PROBABILITY_SCALE };
    });
    rows.push({ terms: this.draws.map((_, draw) => [draw, 1]), min: PROBABILITY_SCALE, max: PROBABILITY_SCALE });
    const variables = [...this.draws.map(() => ({})), { objective: OBJECTIVE_SCALE, min: -Infinity }];
    const { status, values, duals } = solve({ goal: 'minimise', variables, rows });
    if (status !== 'optimal') return undefined;
    const isPlayed = ({ probability }: { probability: number }): boolean => probability > NOISE;
    return {
      value: (values[share] / PROBABILITY_SCALE) * topValue,
      draws: this.draws
        .map((elements, draw) => ({ elements, probability: values[draw] / PROBABILITY_SCALE }))
        .filter(isPlayed),
      attacks: this.routes.map((route, i) => ({ ...route, probability: duals[i] / OBJECTIVE_SCALE })).filter(isPlayed),
    };
  }

  respondAsAttacker({ draws, value }: Mixture, { shouldStop }: TeamsControl): Response {
    const search = new AttackSearch(this.problem, draws);
    const limits = { above: value + this.margin, everyTarget: true, shouldStop };
    let found = search.search({ ...limits, beam: QUICK_BEAM });
    if (found.openings.length === 0 && found.bound > limits.above) found = search.search(limits);
    const added = found.openings.filter((opening) =>
      this.addRoute(search.route(opening, this.wear), opening.target.value),
    );
    return { bound: found.bound, grown: added.length > 0 };
  }

  respondAsDefender(mixture: Mixture, among: 'sites in use' | 'all sites'): boolean {
    const starts = mixture.draws.slice(-MOST_CLIMBS).map(({ elements }) => elements);
    return this.adopt(this.defenceSearch(mixture, among).climb(starts), mixture);
  }

  respondWithAnySites(mixture: Mixture, { solve }: TeamsControl): Response {
    const stake = totalStake(mixture);
    const grown = this.respondAsDefender(mixture, 'all sites');
    const best = this.defenceSearch(mixture, 'all sites').best(stake - mixture.value, solve);
    return best ? { bound: stake - best.stopped, grown: this.adopt([best], mixture) || grown } : { bound: 0, grown };
  }

  private defenceSearch({ attacks }: Mixture, among: 'sites in use' | 'all sites'): DefenceSearch {
    const threats = attacks.map(({ sites, value, probability }) => ({ sites, weight: value * probability }));
    return new DefenceSearch(
      threats,
      this.teams,
      (site) => this.inUse.get(site) ?? (among === 'all sites' ? this.draws.length : Infinity),
    );
  }

  private adopt(defences: readonly Defence[], mixture: Mixture): boolean {
    const needed = totalStake(mixture) - mixture.value + this.margin;
    return defences.filter(({ sites, stopped }) => stopped > needed && this.addDraw(sites)).length > 0;
  }
}

function totalStake({ attacks }: Mixture): number {
  return attacks.reduce((sum, { value, probability }) => sum + value * probability, 0);
}
