/**
 * Problem: the checkpoint game when each draw has at most k sites.
 * Invariant: `lower` is what the attacks in hand earn against any k sites, and `upper` the most that any route earns
 *   against the draws in hand, as they are rounded. The marginal LP gives the first of each. Three methods then take
 *   turns until the bounds meet: the comb, which is optimal for one target value; spreading the teams so that the LP's
 *   value holds; and the double oracle, which solves the game on the routes and draws found so far and adds better
 *   responses, quick ones before exact ones.
 * Cost: NP-hard with several target values.
 * Source: the double oracle of Jain, Korzhyk, Vaněk, Conitzer, Pěchouček and Tambe (AAMAS 2011).
 */
import type { Arc } from '../graph/digraph.js';
import type { Goal, Model, WithModel } from '../lp/program.js';
import type { Bounds, Clock, Shortfall } from '../search.js';
import type { Element } from '../sets/system.js';
import { comb } from '../strategy/comb.js';
import type { Layout } from '../strategy/layout.js';
import { roundDraws } from '../strategy/rounding.js';
import { type Draw, drawsOf, stackDraws } from '../strategy/stack.js';
import { CLOSED_GAP, LP_PRECISION } from '../tolerances.js';
import { AttackSearch } from './attack-search.js';
import { type Defence, DefenceSearch } from './defence-search.js';
import { type NestedCuts, solveByNestedCuts } from './nested-cuts.js';
import { type Attack, allowedMiss, type CheckpointProblem, marginalsOf, sitesAlong, type Target } from './problem.js';
import { type Mixture, RestrictedGame, type Route, type Start } from './restricted-game.js';
import { TeamSpreader } from './spread-teams.js';

const QUICK_BEAM = 4;
const MOST_CLIMBS = 30;
const MOST_EXTRA_ROUNDS = 60;
/** A route takes this many arcs more before it shares one with a known route. */
const WEAR = 1000;
/** The room grows without bound, so the double oracle still ends. */
const FIRST_ROOM = 150;
const ROOM_GROWTH = 1.03;

export interface TeamsOutcome extends Bounds {
  readonly layout: Layout;
  readonly attacks: Attack[];
  readonly engine: 'minimum-cuts' | 'column-generation' | 'double-oracle';
  /** Why the bounds are still apart, if they are. */
  readonly stopped?: Shortfall;
}

/** Another attack gains `sureGain` whatever the plan, so holding these targets any lower is worth only a short search. */
export async function solveWithTeams(
  given: CheckpointProblem,
  teams: number,
  sureGain: number,
  clock: Clock,
  loadModels: () => Promise<WithModel>,
): Promise<TeamsOutcome> {
  const problem = { ...given, costs: given.costs.map((cost) => (cost < Infinity ? 1 : Infinity)) };
  const relaxed = solveByNestedCuts(problem, teams, () => {});
  async function searchFor(targets: readonly Target[], lower: number, enough: number): Promise<TeamsOutcome> {
    const report: Clock['report'] = (bounds) =>
      clock.report({
        lower: Math.max(sureGain, enough > sureGain ? 0 : bounds.lower),
        upper: Math.max(sureGain, bounds.upper),
      });
    const search = new TeamsSearch({ ...problem, targets }, teams, relaxed, { lower, enough }, { ...clock, report });
    if (search.isOpen) search.close(await loadModels());
    return search.outcome;
  }
  const isSealed = ({ assured }: Target): boolean => assured > relaxed.value;
  if (!problem.targets.some(isSealed)) return searchFor(problem.targets, relaxed.value, sureGain);
  const sealed = problem.targets.map((target) =>
    isSealed(target) ? { ...target, assured: 0, atStake: Infinity } : target,
  );
  const outcome = await searchFor(sealed, relaxed.value, Infinity);
  // Whole teams may not afford the seals that their marginals do.
  return outcome.upper <= sureGain ? outcome : searchFor(problem.targets, sureGain, sureGain);
}

class TeamsSearch {
  private lower: number;
  private attacks: Attack[];
  private upper = Infinity;
  private draws: Draw[] = [];
  private engine: TeamsOutcome['engine'] = 'minimum-cuts';
  private ranOutOfMemory = false;
  private readonly enough: number;
  private extraRounds = 0;
  private readonly routes: Route[];
  /** Grows on the arcs of known routes, so that new ones avoid them and overlap only where they must. */
  private readonly wear: Float64Array;

  constructor(
    private readonly problem: CheckpointProblem,
    private readonly teams: number,
    private readonly relaxed: NestedCuts,
    { lower, enough }: { lower: number; enough: number },
    private readonly clock: Clock,
  ) {
    const { attacks, potential } = relaxed;
    [this.lower, this.attacks, this.enough] = [lower, attacks, enough];
    const targetAt = new Map(problem.targets.map((target) => [target.vertex, target]));
    this.routes = attacks.map(({ arcs, target }) => ({ arcs, target: targetAt.get(target.vertex) as Target }));
    const { marginals } = marginalsOf(problem, potential);
    this.wear = new Float64Array(problem.graph.tail.length).fill(1);
    for (const { arcs } of attacks) this.wearOut(arcs);
    const byElement = problem.costs.map((_, element) => marginals.get(element) ?? 0);
    this.tryPlan(drawsOf(comb(byElement, teams)), lower);
  }

  get isOpen(): boolean {
    return this.upper > this.lower * (1 + 3 * CLOSED_GAP);
  }

  get outcome(): TeamsOutcome {
    const { lower, upper, draws, attacks, engine } = this;
    const reason = this.clock.secondsLeft() <= 0 ? 'time-limit' : this.ranOutOfMemory ? 'memory' : 'precision';
    return { lower, upper, layout: stackDraws(draws), attacks, engine, stopped: this.isOpen ? reason : undefined };
  }

  close(withModel: WithModel): void {
    const empty = <T>(goal: Goal, use: (model: Model) => T): T => withModel({ goal, variables: [], rows: [] }, use);
    const spread = (potential: Float64Array): Element[][] =>
      empty('minimise', (model) => this.spreadTeams(potential, model));
    const draws = spread(this.relaxed.potential);
    if (this.goesOn()) draws.push(...spread(this.relaxed.nearTargets()));
    let start: Start | undefined = { draws, routes: this.routes };
    for (let room = FIRST_ROOM; start && this.goesOn(); room *= ROOM_GROWTH) {
      const from: Start = start;
      start = empty('maximise', (model) => this.playOracles(from, room, model, withModel));
    }
  }

  private goesOn(): boolean {
    this.clock.report({ lower: this.lower, upper: this.upper });
    if (this.upper <= this.enough) this.extraRounds++;
    return this.isOpen && this.extraRounds < MOST_EXTRA_ROUNDS && this.clock.secondsLeft() > 0;
  }

  /** Keeps the plan if it is the best so far, and returns new routes that gain more than `hoped` against it. */
  private tryPlan(given: readonly Draw[], hoped: number): Route[] {
    const draws = roundDraws(given);
    const search = new AttackSearch(this.problem, draws);
    const shouldStop = (): boolean => this.clock.secondsLeft() <= 0;
    const tooMuch = hoped * (1 + CLOSED_GAP);
    const { openings } = search.search({ above: tooMuch, shouldStop, everyTarget: true, beam: QUICK_BEAM });
    const known = openings[0]?.gain ?? hoped * (1 - CLOSED_GAP);
    if (known < this.upper) {
      const exact = search.search({ above: known, shouldStop });
      openings.push(...exact.openings.filter(({ gain }) => gain > tooMuch));
      this.ranOutOfMemory ||= exact.outOfMemory;
      if (exact.bound < this.upper) [this.upper, this.draws] = [exact.bound, draws];
    }
    return openings.map((opening) => ({
      arcs: this.wearOut(search.route(opening, this.wear)),
      target: opening.target,
    }));
  }

  private wearOut(arcs: Arc[]): Arc[] {
    for (const arc of arcs) this.wear[arc] += WEAR;
    return arcs;
  }

  /** Returns the draws that it tried. */
  private spreadTeams(potential: Float64Array, model: Model): Element[][] {
    const { marginals } = marginalsOf(this.problem, potential);
    const spreader = new TeamSpreader(this.problem, marginals, this.teams, model);
    const required = new Set<string>();
    for (let grown = true; grown && this.goesOn(); ) {
      this.engine = 'column-generation';
      const cover = spreader.cover(this.clock.secondsLeft);
      if (!cover) break;
      const routes = this.tryPlan(cover.draws, this.lower);
      this.routes.push(...routes);
      if (cover.total > 1 + LP_PRECISION) break;
      grown = false;
      for (const { arcs, target } of routes) {
        const sites = sitesAlong(this.problem, arcs).filter((site) => marginals.has(site));
        if (required.size === required.add(`${target.vertex} ${sites}`).size) continue;
        spreader.requireHit(new Set(sites), 1 - allowedMiss(target, this.lower));
        grown = true;
      }
    }
    return spreader.candidates;
  }

  /** Once `room` routes and draws have been added, returns those still in play, for a smaller LP to go on with. */
  private playOracles(start: Start, room: number, model: Model, withModel: WithModel): Start | undefined {
    this.engine = 'double-oracle';
    const game = new RestrictedGame(this.problem, this.lower || 1, model);
    for (const sites of [...this.draws.map(({ elements }) => elements), ...start.draws]) game.addDraw(sites);
    for (const route of start.routes) game.addRoute(route);
    const mostSize = game.size + room;
    for (let grown = true; grown && this.goesOn(); ) {
      const mixture = game.solve(this.clock.secondsLeft());
      if (typeof mixture === 'string') break;
      if (game.size > mostSize) return game.recentlyPlayed();
      const assured = mixture.attacks.reduce((sum, { target, probability }) => sum + probability * target.assured, 0);
      const adopt = (defences: readonly Defence[]): boolean =>
        defences.filter(({ sites, loss }) => assured + loss < mixture.loss * (1 - CLOSED_GAP) && game.addDraw(sites))
          .length > 0;
      const routes = this.tryPlan(mixture.draws, Math.max(mixture.loss, this.lower));
      grown = routes.filter((route) => game.addRoute(route)).length > 0;
      const starts = mixture.draws.slice(-MOST_CLIMBS).map(({ elements }) => elements);
      grown = adopt(this.defenceSearch(mixture, (site) => game.inUse.get(site) ?? Infinity).climb(starts)) || grown;
      if (grown || !this.isOpen) continue;
      const anySites = this.defenceSearch(mixture, (site) => game.inUse.get(site) ?? Number.MAX_SAFE_INTEGER);
      grown = adopt(anySites.climb(starts));
      const { best, leastLoss } = anySites.best(withModel, this.clock.secondsLeft());
      if (assured + leastLoss > this.lower) [this.lower, this.attacks] = [assured + leastLoss, mixture.attacks];
      grown = adopt(best ? [best] : []) || grown;
    }
    return undefined;
  }

  private defenceSearch({ attacks }: Mixture, rank: (site: Element) => number): DefenceSearch {
    const threats = attacks.map(({ arcs, weight }) => ({ sites: sitesAlong(this.problem, arcs), weight }));
    return new DefenceSearch(threats, this.teams, rank);
  }
}
