/** Checks a targets game and states it in numbers, with each target's detection folded into its covered payoffs. */

import { positiveIndices } from '../../core/graph/digraph.js';
import type { AttackerType, Payoffs, Post, Staffing, TargetsProblem } from '../../core/targets/problem.js';
import { NOISE, TYPED_ROUNDING } from '../../core/tolerances.js';
import { malformed, senseless } from '../../model/errors.js';
import { type Ground, listedGround, requireElements } from '../../model/ground.js';
import { quote } from '../../model/wording.js';
import { type NamedRule, readSiteRules, rulesConflict, type SiteRules, siteRule, tooFewTeams } from '../site-rules.js';
import type { Target, TargetsGame, TeamGroup } from './schema.js';

const SMALLEST_SWING = 1e-290;
const LARGEST_SWING = 1e290;

export interface TargetsReduction {
  readonly game: TargetsGame;
  readonly ground: Ground;
  readonly rules: SiteRules;
  readonly problem: TargetsProblem;
}

type Stakes = Pick<AttackerType, 'attacker' | 'defender'>;

export function reduce(game: TargetsGame): TargetsReduction {
  const { targets, always, never } = game;
  const listed = listedGround(
    targets.map(({ id }) => id),
    (position) => `/targets/${position}/id`,
  );
  const nameOf: Ground['nameOf'] = (target) => {
    const { label } = targets[target];
    return label === undefined ? listed.nameOf(target) : { ...listed.nameOf(target), label };
  };
  const ground = { ...listed, nameOf };
  const rules = readSiteRules({ always, never }, ground);
  const least = Float64Array.from(targets, ({ atLeast = 0 }, target) => (rules.always.has(target) ? 1 : atLeast));
  const most = new Float64Array(targets.length).fill(1);
  for (const target of rules.never) most[target] = 0;
  const problem = { types: readTypes(game, ground), least, most, ...readTeams(game, ground, rules) };
  const reduction = { game, ground, rules, problem };
  checkRules(reduction);
  return reduction;
}

function readTypes({ targets, attackers }: TargetsGame, ground: Ground): AttackerType[] {
  const blank = (): Payoffs => ({
    covered: new Float64Array(targets.length),
    uncovered: new Float64Array(targets.length),
  });
  const common = { attacker: blank(), defender: blank() };
  targets.forEach((target, i) => {
    if (target.value === undefined && !(target.attacker && target.defender))
      throw malformed(
        `/targets/${i}/${target.attacker ? 'defender' : target.defender ? 'attacker' : 'value'}`,
        `${quote(String(target.id))} needs a "value", or payoffs for both "defender" and "attacker".`,
      );
    enterPayoffs(common, i, target, target.detection, () => `/targets/${i}`);
  });
  if (!attackers) return [{ probability: 1, ...common }];

  listedGround(
    attackers.map(({ id }) => id),
    (type) => `/attackers/${type}/id`,
  );
  const total = attackers.reduce((sum, { probability }) => sum + probability, 0);
  if (Math.abs(total - 1) > TYPED_ROUNDING)
    throw senseless('not-a-distribution', '/attackers', `The attackers' probabilities add up to ${total}, not 1.`);
  return attackers.map(({ probability, targets: changes = [] }, type) => {
    const own = changes.length > 0 ? structuredClone(common) : common;
    const pointer = `/attackers/${type}/targets`;
    requireElements(
      ground,
      changes.map(({ id }) => id),
      pointer,
    ).forEach((target, i) => {
      enterPayoffs(own, target, changes[i], targets[target].detection, () => `${pointer}/${i}`);
    });
    return { probability: probability / total, ...own };
  });
}

function enterPayoffs(
  stakes: Stakes,
  target: number,
  given: Pick<Target, 'id' | 'value' | 'attacker' | 'defender'>,
  detection: number | undefined,
  pointer: () => string,
): void {
  const { id, value } = given;
  if (value !== undefined && (given.attacker || given.defender))
    throw malformed(`${pointer()}/value`, `Give ${quote(String(id))} a "value" or payoffs, not both.`);
  for (const player of ['defender', 'attacker'] as const) {
    const payoffs =
      value === undefined ? given[player] : { covered: 0, uncovered: player === 'attacker' ? value : 0 - value };
    if (!payoffs) continue;
    const { covered, uncovered } = payoffs;
    const folded = detection === undefined ? covered : detection * covered + (1 - detection) * uncovered;
    stakes[player].covered[target] = folded;
    stakes[player].uncovered[target] = uncovered;
    const benefit = player === 'defender' ? folded - uncovered : uncovered - folded;
    if (value === 0 || (benefit > SMALLEST_SWING && benefit < LARGEST_SWING)) continue;
    const name = quote(String(id));
    const field = `${pointer()}/${value === undefined ? player : 'value'}`;
    if (player === 'defender' ? covered > uncovered : covered < uncovered)
      throw senseless(
        'out-of-range',
        field,
        `The payoffs of ${name} are beyond the range of numbers; use other units.`,
      );
    const rule =
      player === 'defender'
        ? 'help the defender: "covered" must be above'
        : 'hurt the attacker: "covered" must be below';
    throw senseless(
      'payoffs-out-of-order',
      field,
      `Covering ${name} must ${rule} "uncovered", but they are ${covered} and ${uncovered}.`,
    );
  }
}

/** By group: its posts as targets, or nothing if it has none of its own. */
export function listedPosts(groups: readonly TeamGroup[], ground: Ground): (number[][] | undefined)[] {
  return groups.map(({ posts }, group) =>
    posts?.map((ids, post) => requireElements(ground, ids, `/teams/${group}/posts/${post}`)),
  );
}

function readTeams(
  { teams, targets }: TargetsGame,
  ground: Ground,
  { never }: SiteRules,
): { teams: number; staffing?: Staffing } {
  if (typeof teams === 'number') return { teams };
  listedGround(
    teams.map(({ name }) => name),
    (group) => `/teams/${group}/name`,
  );
  const counts = teams.map(({ count }) => count);
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (teams.every(({ posts }) => !posts)) return { teams: total };
  const posts = listedPosts(teams, ground).flatMap((own, group): Post[] =>
    (own ?? targets.map((_, target) => [target]))
      .filter((post) => counts[group] > 0 && !post.some((target) => never.has(target)))
      .map((post) => ({ group, targets: post })),
  );
  return { teams: total, staffing: { counts, posts } };
}

/** The rules that ask for cover at these targets, and the bans that keep teams from posts that hold them. */
export function rulesAt({ game, ground, rules }: TargetsReduction, targets: readonly number[]): NamedRule[] {
  const [always, never] = [rules.always, rules.never].map((sites) => new Map([...sites].map((site, i) => [site, i])));
  const wanted = new Set(targets);
  const posts = typeof game.teams === 'number' ? [] : listedPosts(game.teams, ground).flatMap((own) => own ?? []);
  const near = new Set([...targets, ...posts.filter((post) => post.some((target) => wanted.has(target))).flat()]);
  return [
    ...targets.map((target): NamedRule => {
      const { id, atLeast } = game.targets[target];
      const position = always.get(target);
      if (position !== undefined) return siteRule(game, 'always', position);
      return { pointer: `/targets/${target}/atLeast`, words: `${quote(String(id))} at least ${atLeast}` };
    }),
    ...[...never].filter(([site]) => near.has(site)).map(([, position]) => siteRule(game, 'never', position)),
  ];
}

/** Finds the conflicts that need no search. */
function checkRules(reduction: TargetsReduction): void {
  const { least, most, teams, staffing } = reduction.problem;
  const ruled = positiveIndices(least).sort((a, b) => least[b] - least[a]);
  const posted = staffing && new Set(staffing.posts.flatMap(({ targets }) => targets));
  const barred = ruled.find((target) => most[target] === 0 || posted?.has(target) === false);
  if (barred !== undefined) throw rulesConflict(rulesAt(reduction, [barred]), 'No team can go there.');
  let needed = 0;
  for (const [taken, target] of staffing ? [] : ruled.entries()) {
    needed += least[target];
    if (needed > teams * (1 + NOISE))
      throw rulesConflict(rulesAt(reduction, ruled.slice(0, taken + 1)), tooFewTeams(needed, teams));
  }
}
