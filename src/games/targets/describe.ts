/** Gives a coverage, and the attacks on it, their ids. */
import { coveredLength, type Interval, type Layout, roundProbability } from '../../core/strategy/layout.js';
import { meanPayoff, payoffAt } from '../../core/targets/problem.js';
import { idsOf } from '../../model/ground.js';
import type { Exposure } from '../../model/rules.js';
import type { Post } from '../../model/strategy.js';
import { roundAmount } from '../strategy.js';
import type { TargetsReduction } from './reduce.js';
import type { TargetsResult, TeamGroup } from './schema.js';

/** `attacked` has a target for each type. */
export function describeAttacks(
  { game, ground, problem: { types } }: TargetsReduction,
  coverage: Float64Array,
  attacked: readonly number[],
): Pick<TargetsResult, 'payoffs' | 'attacker'> & { exposure: Exposure[] } {
  const [attacker, defender] = (['attacker', 'defender'] as const).map((player) =>
    roundAmount(meanPayoff(types, player, attacked, coverage)),
  );
  const ids = idsOf(ground, attacked);
  const likeliest = types.reduce(
    (best, { probability }, type) => (probability > types[best].probability ? type : best),
    0,
  );
  const byType = game.attackers?.map(({ id }, type) => ({ id: String(id), target: ids[type] }));
  let [lastGain, lastRounded] = [0, 0];
  const exposure = game.targets.map(({ id, detection = 1 }, target) => {
    let gain = -Infinity;
    for (const type of types) gain = Math.max(gain, payoffAt(type.attacker, target, coverage[target]));
    // Covered targets mostly share one gain, and rounding is slow.
    if (coverage[target] > 0 && gain !== lastGain) [lastGain, lastRounded] = [gain, roundAmount(gain)];
    return {
      target: String(id),
      caught: roundProbability(detection * coverage[target]),
      gain: coverage[target] > 0 ? lastRounded : gain,
    };
  });
  return {
    payoffs: { attacker, defender },
    exposure,
    attacker: { target: ids[likeliest], ...(byType && { types: byType }) },
  };
}

export function describePost(
  { ground }: TargetsReduction,
  team: TeamGroup,
  targets: readonly number[],
  intervals: readonly Interval[],
): Post {
  return {
    team: team.name,
    targets: idsOf(ground, targets),
    probability: roundProbability(coveredLength(intervals)),
    intervals: intervals as Interval[],
  };
}

/** For groups that may go anywhere. Each lap of the comb is one team, and a target that is always covered has its own. */
export function postsOfComb(reduction: TargetsReduction, groups: readonly TeamGroup[], layout: Layout): Post[] {
  function groupOf(team: number): TeamGroup {
    let upTo = 0;
    return groups.find(({ count }) => {
      upTo += count;
      return team < upTo;
    }) as TeamGroup;
  }
  let [lap, lastFree] = [0, reduction.problem.teams - 1];
  return [...layout].flatMap(([target, intervals]) => {
    const post = (team: number, own: readonly Interval[]): Post =>
      describePost(reduction, groupOf(team), [target], own);
    if (coveredLength(intervals) === 1) return [post(lastFree--, intervals)];
    const team = lap;
    if (intervals.at(-1)?.[1] === 1) lap++;
    if (intervals.length === 1 || groupOf(team) === groupOf(lap)) return [post(team, intervals)];
    return [post(team, [intervals[1]]), post(lap, [intervals[0]])];
  });
}
