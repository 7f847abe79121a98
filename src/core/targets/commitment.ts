/**
 * Problem: the strong Stackelberg equilibrium with several types of attacker, or with teams that have posts.
 * Invariant: `lower` is what the best plan so far gives the defender, with every type attacking as it really would.
 *   `upper` bounds every profile over the coverages that meet the known limits. With posts, a profile is first solved
 *   on the posts' marginals, which yields a limit and good assignments, and only if it stays promising on assignments.
 * Cost: NP-hard.
 * Source: Benders decomposition (1962) over the profiles of profile-search.ts.
 */
import { largest, type Model, type ModelSolution, optimumOf, type Term, type WithModel } from '../lp/program.js';
import type { Bounds, Clock, Shortfall } from '../search.js';
import { roundDraws } from '../strategy/rounding.js';
import type { Draw } from '../strategy/stack.js';
import { CLOSED_GAP } from '../tolerances.js';
import { withNextBest } from './next-best.js';
import { PostColumns } from './post-columns.js';
import { type Assignment, assignmentsFollowing, coveredBy, quickBound } from './post-search.js';
import {
  attackedTarget,
  type CoverLimit,
  coverageFor,
  levelAt,
  meanPayoff,
  type Staffing,
  type TargetsProblem,
} from './problem.js';
import { type Profile, ProfileLp } from './profile-lp.js';
import { ProfileSearch } from './profile-search.js';

/** Each is tried only if the one before left some attack above its level. */
const SLACK_PRICES = [1e2, 1e5, 1e8, 1e11];
/** The attacks after the best are lowered with LPs of at most this many targets in all, since no proof needs them. */
const MOST_NEXT_BEST_WORK = 20_000;

export interface Commitment {
  readonly coverage: Float64Array;
  /** Of posts, where there are any. */
  readonly draws?: Draw[];
}

export interface CommitmentOutcome extends Commitment, Bounds {
  readonly limits: CoverLimit[];
  readonly stopped: Shortfall;
}

/** `start` has a mixture that meets the rules. It is always solved for one plan, however little time there is. */
export function bestCommitment(
  problem: TargetsProblem,
  start: readonly Assignment[],
  withModel: WithModel,
  clock: Clock,
): CommitmentOutcome {
  const empty = <T>(use: (model: Model) => T): T => withModel({ goal: 'maximise', variables: [], rows: [] }, use);
  return empty((marginal) =>
    empty((joint) => {
      const { staffing, least } = problem;
      const search = new CommitmentSearch(problem, new ProfileLp(problem, marginal), clock);
      if (!staffing) return search.withoutPosts();
      const lp = new ProfileLp(problem, joint);
      const columns = new PostColumns(staffing, least.length, joint, withModel);
      for (const assignment of start) columns.add(assignment);
      return search.withPosts(staffing, lp, columns);
    }),
  );
}

class CommitmentSearch {
  private readonly limits: CoverLimit[] = [];
  private readonly profiles: ProfileSearch;
  private best: Commitment;
  private lower = -Infinity;
  private solvedBound = -Infinity;

  constructor(
    private readonly problem: TargetsProblem,
    private readonly marginal: ProfileLp,
    private readonly clock: Clock,
  ) {
    this.best = { coverage: problem.least };
    this.profiles = new ProfileSearch(problem, this.limits);
  }

  withoutPosts(): CommitmentOutcome {
    const { problem, marginal, clock } = this;
    const { least, teams } = problem;
    marginal.model.addRow({ terms: Array.from(least, (_, target): Term => [target, 1]), max: teams });
    this.limits.push({ weights: least.map(() => 1), most: teams });
    this.offer({ coverage: withNextBest(problem, least, []) });
    const stopped = this.search((profile) =>
      this.settle(profile, marginal, () => {
        const solution = marginal.model.solve({ seconds: clock.secondsLeft() });
        if (solution.status !== 'optimal') return undefined;
        this.offer({ coverage: least.map((min, t) => Math.min(problem.most[t], Math.max(min, solution.values[t]))) });
        return { solution, bound: solution.objective };
      }),
    );
    const { profile, needed } = this.essentials();
    return this.outcome({ coverage: withNextBest(problem, needed, profile) }, [], stopped);
  }

  withPosts(staffing: Staffing, lp: ProfileLp, columns: PostColumns): CommitmentOutcome {
    const { secondsLeft } = this.clock;
    const planOf = (solution: ModelSolution): Commitment => this.rounded(staffing, columns.drawsOf(solution));
    const onSolution = (solution: ModelSolution): number => {
      this.offer(planOf(solution));
      return (this.enough - lp.payoffOf(0)) / lp.unit;
    };
    onSolution(optimumOf(lp.model.solve()));
    const relax = this.relaxation(staffing);
    const usages = new Map<string, Float64Array | undefined>();
    const stopped = this.search((profile) => {
      if (!usages.has(`${profile}`)) return void usages.set(`${profile}`, relax(profile));
      const usage = usages.get(`${profile}`) ?? new Float64Array(0);
      const seedCount = usage.filter((share) => share > 0).length;
      for (const assignment of assignmentsFollowing(staffing, usage, seedCount)) columns.add(assignment);
      this.settle(profile, lp, () => {
        const optimised = columns.optimise({ secondsLeft, onSolution });
        if (optimised) this.limits.push(optimised.limit);
        return optimised;
      });
    });

    const { profile, needed } = this.essentials();
    const goesOn = lp.aimAtNextBest(profile, needed);
    let [plan, solves] = [this.best, 0];
    const effort = {
      secondsLeft: (): number => (solves * needed.length < MOST_NEXT_BEST_WORK ? secondsLeft() : 0),
      onSolution: (solution: ModelSolution): number => {
        solves++;
        const lowered = planOf(solution);
        if (this.valueOf(lowered) >= this.lower - CLOSED_GAP * Math.abs(this.lower)) plan = lowered;
        return -Infinity;
      },
    };
    for (let lowered = columns.optimise(effort); lowered && goesOn(lowered.solution); )
      lowered = columns.optimise(effort);
    return this.outcome(plan, this.limits, stopped);
  }

  /** Returns a function that solves a profile as if posts never overlapped, and gives how often each is then taken. */
  private relaxation(staffing: Staffing): (profile: Profile) => Float64Array | undefined {
    const { marginal, limits } = this;
    const { model } = marginal;
    const links = Array.from(this.problem.least, (_, target) => model.addRow({ terms: [[target, 1]], max: 0 }));
    const groups = staffing.counts.map((max) => model.addRow({ terms: [], max }));
    const usage = staffing.posts.map(({ group, targets }) =>
      model.addVariable({ max: 1 }, [[groups[group], 1], ...targets.map((target): Term => [links[target], -1])]),
    );
    return (profile) => {
      marginal.aimAt(profile, SLACK_PRICES[1]);
      const { status, values, duals } = model.solve({ seconds: this.clock.secondsLeft() });
      if (status !== 'optimal') return undefined;
      const top = largest(links.map((row) => duals[row])) || 1;
      const weights = Float64Array.from(links, (row) => Math.max(0, duals[row] / top));
      limits.push({ weights, most: quickBound(staffing, weights) });
      return Float64Array.from(usage, (variable) => values[variable]);
    };
  }

  private get enough(): number {
    return this.lower + CLOSED_GAP * Math.abs(this.lower);
  }

  private get upper(): number {
    return Math.max(this.lower, this.solvedBound, this.profiles.bound);
  }

  private search(solve: (profile: Profile) => void): Shortfall {
    const { profiles, clock } = this;
    while (profiles.bound > this.enough) {
      clock.report({ lower: this.lower, upper: this.upper });
      if (clock.secondsLeft() <= 0) return 'time-limit';
      if (profiles.isFull) return 'memory';
      const profile = profiles.next(this.enough);
      if (profile) solve(profile);
    }
    return clock.secondsLeft() <= 0 ? 'time-limit' : 'precision';
  }

  private settle(
    profile: Profile,
    lp: ProfileLp,
    optimise: () => { solution: ModelSolution; bound: number } | undefined,
  ): void {
    let bound = this.profiles.bound;
    for (const price of SLACK_PRICES) {
      lp.aimAt(profile, price);
      const optimised = optimise();
      if (!optimised) break;
      bound = Math.min(bound, lp.payoffOf(optimised.bound));
      if (bound <= this.enough || optimised.solution.values[lp.slack] <= 0) break;
    }
    this.profiles.markSolved(profile);
    this.solvedBound = Math.max(this.solvedBound, bound);
  }

  private offer(plan: Commitment): void {
    const value = this.valueOf(plan);
    if (value <= this.lower) return;
    [this.best, this.lower] = [plan, value];
    this.clock.report({ lower: this.lower, upper: this.upper });
  }

  private profileAt(coverage: Float64Array): Profile {
    return this.problem.types.map((type) => attackedTarget(type, coverage));
  }

  private valueOf({ coverage }: Commitment): number {
    return meanPayoff(this.problem.types, 'defender', this.profileAt(coverage), coverage);
  }

  /** The LP's tolerance can leave a very rare draw that breaks `always`. */
  private rounded(staffing: Staffing, given: readonly Draw[]): Commitment {
    const { least } = this.problem;
    const always = [...least.keys()].filter((target) => least[target] === 1);
    const covering = given.map((draw) => ({ ...draw, covered: coveredBy(staffing, draw.elements) }));
    const draws = roundDraws(covering.filter(({ covered }) => always.every((target) => covered.has(target))));
    const coverage = new Float64Array(least.length);
    for (const { covered, probability } of draws) for (const target of covered) coverage[target] += probability;
    return { coverage, draws };
  }

  /** The attacks on the best plan, and the least coverage that leaves them and their payoffs as they are. */
  private essentials(): { profile: Profile; needed: Float64Array } {
    const { coverage } = this.best;
    const { types, least } = this.problem;
    const profile = this.profileAt(coverage);
    const levels = types.map(({ attacker }) => levelAt(attacker, coverage));
    const needed = coverage.map((share, target) => {
      const wanted = types.map(({ attacker }, type) => coverageFor(attacker, levels[type], target));
      return profile.includes(target) ? share : Math.min(share, Math.max(least[target], ...wanted));
    });
    return { profile, needed };
  }

  private outcome(plan: Commitment, limits: CoverLimit[], stopped: Shortfall): CommitmentOutcome {
    return { ...plan, lower: this.lower, upper: this.upper, limits, stopped };
  }
}
