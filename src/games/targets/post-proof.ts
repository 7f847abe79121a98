/** Confirms that the groups' posts make up a plan, and the limits on what any choice of posts can cover. */
import { OBJECTIVE_SCALE, type ProgramSolver, type Row, type Term, type Variable } from '../../core/lp/program.js';
import type { CoverLimit, Staffing, TargetsProblem } from '../../core/targets/problem.js';
import { EXACT_GAP, NOISE } from '../../core/tolerances.js';
import type { Post } from '../../model/strategy.js';
import { quote, quoteAll } from '../../model/wording.js';
import { drawSizes } from '../proof/draws.js';
import type { Findings } from '../proof/findings.js';
import { type Plan, statesItsLength } from '../proof/plan.js';
import { listedPosts, type TargetsReduction } from './reduce.js';
import type { TargetsResult } from './schema.js';

/** An integer program has no other measure of its work. */
const MOST_SECONDS_FOR_LIMITS = 30;

export function checkPosts(
  { game, ground }: TargetsReduction,
  plan: Plan,
  posts: Post[] | undefined,
  findings: Findings,
): void {
  const groups = typeof game.teams === 'number' ? [] : game.teams;
  if (typeof game.teams === 'number' && !posts) return;
  const keyOf = (targets: readonly number[]): string => Int32Array.from(targets).sort().join();
  const allowed = listedPosts(groups, ground).map((own) => own && new Set(own.map(keyOf)));
  const groupNamed = new Map(groups.map(({ name }, group) => [name, group]));
  const taken = groups.map((): Post[] => []);
  const covered = new Map<number, number[][]>(Array.from(plan.keys(), (target) => [target, []]));
  for (const post of posts ?? []) {
    const group = groupNamed.get(post.team);
    const targets = post.targets.map(ground.find);
    const isOwn = group !== undefined && (allowed[group]?.has(keyOf(targets)) ?? targets.length === 1);
    if (!isOwn || !statesItsLength(post) || !targets.every((target) => covered.has(target))) {
      findings.fault(`${quoteAll(post.targets)} is no post of ${quote(post.team)} in this plan.`);
      continue;
    }
    taken[group].push(post);
    for (const target of targets) for (const interval of post.intervals) covered.get(target)?.push(interval);
  }
  groups.forEach(({ name, count }, group) => {
    findings.atMost(drawSizes(taken[group]).most, count, 0, `The number of teams of ${quote(name)} in a draw`);
  });
  for (const [target, site] of plan) {
    if (`${joined(covered.get(target) ?? [])}` !== `${joined(site.intervals)}`)
      findings.fault(`The posts do not cover ${quote(site.id)} when the plan does.`);
  }
}

function joined(intervals: readonly number[][]): number[] {
  const ends: number[] = [];
  for (const [start, end] of intervals.toSorted((a, b) => a[0] - b[0])) {
    if (start <= (ends.at(-1) ?? -1)) ends.push(Math.max(end, ends.pop() as number));
    else ends.push(start, end);
  }
  return ends;
}

/** The limits as far as they hold. Nothing if finding that out takes too long. */
export function provenLimits(
  { staffing, least, teams }: TargetsProblem,
  stated: NonNullable<TargetsResult['certificate']['limits']>,
  solve: ProgramSolver,
  findings: Findings,
): CoverLimit[] | undefined {
  if (!staffing) {
    if (stated.length > 0) findings.fault('A game without posts has no use for "limits".');
    return [{ weights: least.map(() => 1), most: teams }];
  }
  const deadline = performance.now() + 1000 * MOST_SECONDS_FOR_LIMITS;
  const proven: CoverLimit[] = [];
  for (const { weights, most } of stated) {
    const size = weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
    if (weights.length !== least.length) findings.fault('A limit does not weigh each target once.');
    if (weights.length !== least.length || size === 0) continue;
    const apart = heaviestApart(staffing, weights);
    const found =
      apart <= most + NOISE * size
        ? apart
        : heaviestCover(staffing, weights, most, size, (program) =>
            solve(program, { seconds: (deadline - performance.now()) / 1000 }),
          );
    if (found === undefined) return undefined;
    if (!(found <= most + EXACT_GAP * size)) findings.fault(`A draw weighs ${found}, above its limit of ${most}.`);
    proven.push({ weights: Float64Array.from(weights), most: Math.max(most, found) });
  }
  return proven;
}

/** As if posts never overlapped, and no weight were negative. */
function heaviestApart({ posts, counts }: Staffing, weights: readonly number[]): number {
  const room = [...counts];
  return posts
    .map(({ group, targets }) => ({
      group,
      weight: targets.reduce((sum, target) => sum + Math.max(0, weights[target]), 0),
    }))
    .sort((a, b) => b.weight - a.weight)
    .reduce((sum, { group, weight }) => (room[group]-- > 0 ? sum + weight : sum), 0);
}

function heaviestCover(
  { posts, counts }: Staffing,
  weights: readonly number[],
  expected: number,
  size: number,
  solve: ProgramSolver,
): number | undefined {
  const scale = OBJECTIVE_SCALE / size;
  const variables: Variable[] = weights.map((weight) => ({ objective: scale * weight, max: 1 }));
  const onlyIfHeld = weights.map((_, target): Term[] => [[target, 1]]);
  const staffed = counts.map((): Term[] => []);
  const rows: Row[] = [];
  for (const { group, targets } of posts) {
    const taken = variables.push({ max: 1, integer: true }) - 1;
    staffed[group].push([taken, 1]);
    for (const target of targets) {
      onlyIfHeld[target].push([taken, -1]);
      if (weights[target] < 0)
        rows.push({
          terms: [
            [taken, 1],
            [target, -1],
          ],
          max: 0,
        });
    }
  }
  rows.push(
    ...onlyIfHeld.map((terms) => ({ terms, max: 0 })),
    ...staffed.map((terms, group) => ({ terms, max: counts[group] })),
  );
  // A constant that brings the optimum near 0, where the solver's relative tolerance is finest.
  variables.push({ objective: -1, min: scale * expected, max: scale * expected });
  const { status, objective } = solve({ goal: 'maximise', variables, rows });
  return status === 'optimal' ? expected + objective / scale : undefined;
}
