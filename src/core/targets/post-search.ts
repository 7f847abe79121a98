/**
 * Problem: give each team one post or none, so that the targets covered weigh the most. Weights may be negative.
 * Invariant: `climb` only ever improves, one post at a time. `quickBound` counts a target once for each post that
 *   holds it, which can only overstate. `best` is exact.
 * Cost: NP-hard. A climbing step costs the size of all posts.
 * Source: the joint schedules of Jain, Kardeş, Kiekintveld, Ordóñez and Tambe (AAAI 2010).
 */
import { largest, OBJECTIVE_SCALE, type Row, type Term, type Variable, type WithModel } from '../lp/program.js';
import { sumOver } from '../sets/system.js';
import { LP_PRECISION, NOISE } from '../tolerances.js';
import type { Staffing } from './problem.js';

const MOST_STAFFING_STEPS = 1000;

/** The positions of the posts that are taken, rising. */
export type Assignment = readonly number[];

export function coveredBy({ posts }: Staffing, assignment: Assignment): Set<number> {
  return new Set(assignment.flatMap((post) => posts[post].targets));
}

/** An assignment that no change of one post improves, and in which every post adds something. */
export function climb({ posts, counts }: Staffing, weights: Float64Array, start: Assignment): Assignment {
  const leastGain = NOISE * largest(weights.map(Math.abs));
  const taken = new Set<number>();
  const free = [...counts];
  const holders = new Int32Array(weights.length);
  function toggle(post: number): void {
    const change = taken.delete(post) ? -1 : 1;
    if (change > 0) taken.add(post);
    free[posts[post].group] -= change;
    for (const target of posts[post].targets) holders[target] += change;
  }
  function gainOf(post: number): number {
    let gain = 0;
    for (const target of posts[post].targets) if (holders[target] === 0) gain += weights[target];
    return gain;
  }
  const useful = [...posts.keys()].filter((post) => posts[post].targets.some((target) => weights[target] > 0));
  /** Takes the best post that gains more than `toBeat`, if there is one. */
  function takeBest(toBeat: number): boolean {
    let [best, most] = [-1, toBeat + leastGain];
    for (const post of useful) {
      const gain = free[posts[post].group] > 0 ? gainOf(post) : 0;
      if (gain > most) [best, most] = [post, gain];
    }
    if (best >= 0) toggle(best);
    return best >= 0;
  }

  for (const post of start) toggle(post);
  for (let improved = true; improved; ) {
    improved = false;
    for (const post of [...taken]) {
      toggle(post);
      const gain = gainOf(post);
      if (takeBest(Math.max(0, gain))) improved = true;
      else if (gain > 0) toggle(post);
    }
    while (takeBest(0)) improved = true;
  }
  return [...taken].sort((a, b) => a - b);
}

export function quickBound({ posts, counts }: Staffing, weights: Float64Array): number {
  const positive = weights.map((weight) => Math.max(0, weight));
  const gains = counts.map((): number[] => []);
  for (const { group, targets } of posts) gains[group].push(sumOver(positive, targets));
  const best = gains.flatMap((ofGroup, group) => ofGroup.sort((a, b) => b - a).slice(0, counts[group]));
  return best.reduce((sum, gain) => sum + gain, 0);
}

/** The best assignment found in the time, and a weight that none exceeds. */
export function bestAssignment(
  { posts, counts }: Staffing,
  weights: Float64Array,
  withModel: WithModel,
  seconds: number,
): { best: Assignment; bound: number } {
  const scale = OBJECTIVE_SCALE / (largest(weights.map(Math.abs)) || 1);
  const variables: Variable[] = posts.map(() => ({ max: 1, integer: true }));
  const ofGroup = counts.map((): Term[] => []);
  const holders = Array.from(weights, (): number[] => []);
  posts.forEach(({ group, targets }, post) => {
    ofGroup[group].push([post, 1]);
    for (const target of targets) holders[target].push(post);
  });
  const rows = ofGroup.map((terms, group): Row => ({ terms, max: counts[group] }));
  weights.forEach((weight, target) => {
    if (weight === 0) return;
    const covered = variables.push({ objective: scale * weight, max: 1 }) - 1;
    const atLeast = holders[target].map((post): Term => [post, -1]);
    if (weight > 0) rows.push({ terms: [[covered, 1], ...atLeast], max: 0 });
    else for (const term of atLeast) rows.push({ terms: [[covered, 1], term], min: 0 });
  });
  const { feasible, values, bound } = withModel({ goal: 'maximise', variables, rows }, (model) =>
    model.solve({ seconds, gap: LP_PRECISION }),
  );
  return { best: feasible ? [...posts.keys()].filter((post) => values[post] > 0.5) : [], bound: bound / scale };
}

/** Assignments that, drawn evenly, take each post nearly as often as `usage` says and no target twice at once. */
export function* assignmentsFollowing(
  { posts, counts }: Staffing,
  usage: Float64Array,
  many: number,
): Generator<Assignment> {
  const used = [...posts.keys()].filter((post) => usage[post] > 0);
  const owed = new Float64Array(posts.length);
  for (let draw = 0; draw < many; draw++) {
    for (const post of used) owed[post] += usage[post];
    const free = [...counts];
    const covered = new Set<number>();
    const taken: number[] = [];
    for (const post of used.sort((a, b) => owed[b] - owed[a] || a - b)) {
      const { group, targets } = posts[post];
      if (free[group] === 0 || targets.some((target) => covered.has(target))) continue;
      for (const target of targets) covered.add(target);
      free[group]--;
      owed[post]--;
      taken.push(post);
    }
    yield taken.sort((a, b) => a - b);
  }
}

/** Whether posts within `targets` can cover them all. A search that takes too long gives the benefit of the doubt. */
export function canStaff({ posts, counts }: Staffing, targets: readonly number[]): boolean {
  const wanted = new Set(targets);
  const fitting = posts.filter((post) => post.targets.every((target) => wanted.has(target)));
  const free = [...counts];
  let stepsLeft = MOST_STAFFING_STEPS;
  const covers = (open: readonly number[]): boolean =>
    open.length === 0 ||
    stepsLeft-- <= 0 ||
    fitting.some(({ group, targets: held }) => {
      if (free[group] === 0 || !held.includes(open[0])) return false;
      free[group]--;
      const works = covers(open.filter((target) => !held.includes(target)));
      free[group]++;
      return works;
    });
  return covers(targets);
}
