/** Solves a targets game, in closed form where it has one, and has the answer certified. */
import { loadGlpk } from '../../core/lp/glpk.js';
import { loadHighs } from '../../core/lp/highs.js';
import type { WithModel } from '../../core/lp/program.js';
import { comb, FINEST_GRID } from '../../core/strategy/comb.js';
import type { Layout } from '../../core/strategy/layout.js';
import { stackDraws } from '../../core/strategy/stack.js';
import { bestCommitment } from '../../core/targets/commitment.js';
import { meetRules } from '../../core/targets/meet-rules.js';
import { withNextBest } from '../../core/targets/next-best.js';
import { bestCoverage, roundedCoverage } from '../../core/targets/origami.js';
import { type Assignment, coveredBy } from '../../core/targets/post-search.js';
import { attackedTarget, sliversCount, type TargetsProblem } from '../../core/targets/problem.js';
import type { Post } from '../../model/strategy.js';
import { type Run, seal, stoppedShort, timeIsUp, uncertified } from '../kind.js';
import { rulesConflict } from '../site-rules.js';
import { meanInDraw, spareTeams } from '../spare.js';
import { describeDefender, roundAmount } from '../strategy.js';
import { certifyClosedForm, certifySearched, hasClosedForm } from './certify.js';
import { describeAttacks, describePost, postsOfComb } from './describe.js';
import { reduce, rulesAt, type TargetsReduction } from './reduce.js';
import type { TargetsGame, TargetsResult, TeamGroup } from './schema.js';

export async function solveTargets(game: TargetsGame, run: Run): Promise<TargetsResult> {
  const reduction = reduce(game);
  run.report({ phase: 'solving' });
  return hasClosedForm(reduction.problem) ? inClosedForm(reduction, run) : bySearch(reduction, run);
}

function inClosedForm(reduction: TargetsReduction, run: Run): TargetsResult {
  const { problem } = reduction;
  const [type] = problem.types;
  const coverage = bestCoverage(problem);
  const attacked = [attackedTarget(type, coverage)];
  run.report({ phase: 'decomposing' });
  const planOf = (shares: Float64Array, grid?: number): TargetsResult =>
    describePlan(reduction, 'origami', combOf(problem, withNextBest(problem, shares, attacked), grid), { attacked });
  if (!sliversCount(type.attacker, coverage)) {
    const tidy = planOf(coverage);
    const verdict = certifyClosedForm(reduction, tidy);
    if (verdict.exact) return seal(tidy, run, () => verdict);
  }
  // Beside a very valuable target the last digits count, even at the price of some very rare draws.
  const result = planOf(roundedCoverage(problem, attacked[0]), FINEST_GRID);
  return seal(result, run, () => certifyClosedForm(reduction, result));
}

/** Targets that are always covered stay out of the comb, whose rounding could cut a sliver off them. */
function combOf({ teams }: TargetsProblem, coverage: Float64Array, grid?: number): Layout {
  if (!coverage.includes(1)) return comb(coverage, teams, grid);
  const full = [...coverage.keys()].filter((target) => coverage[target] === 1);
  const layout = new Map(
    comb(
      coverage.map((share) => share % 1),
      teams - full.length,
      grid,
    ),
  );
  for (const target of full) layout.set(target, [[0, 1]]);
  return new Map([...layout].sort(([a], [b]) => a - b));
}

async function bySearch(reduction: TargetsReduction, run: Run): Promise<TargetsResult> {
  const { problem, game } = reduction;
  const { staffing, types } = problem;
  const withModel = await loadHighs();
  const report: Run['clock']['report'] = ({ lower, upper }) =>
    run.report({ phase: 'solving', lower, upper, payoffOf: 'defender' });
  const start = assignmentsMeetingRules(reduction, withModel, run);
  const {
    coverage,
    draws = [],
    upper,
    limits,
    stopped,
  } = bestCommitment(problem, start, withModel, { ...run.clock, report });
  run.report({ phase: 'decomposing' });
  let result: TargetsResult;
  if (staffing) {
    const posts = Array.from(stackDraws(draws), ([post, intervals]) => {
      const { group, targets } = staffing.posts[post];
      return describePost(reduction, (game.teams as TeamGroup[])[group], targets, intervals);
    });
    const layout = stackDraws(draws.map((draw) => ({ ...draw, elements: [...coveredBy(staffing, draw.elements)] })));
    result = describePlan(reduction, 'column-generation', layout, { posts });
    result.certificate.limits = limits.map(({ weights, most }) => ({ weights: [...weights], most }));
  } else {
    const grid = types.some(({ attacker }) => sliversCount(attacker, coverage)) ? FINEST_GRID : undefined;
    result = describePlan(reduction, 'branch-and-bound', combOf(problem, coverage, grid), {});
  }
  const lower = result.payoffs.defender;
  const bound = Math.max(lower, roundAmount(upper));
  Object.assign(result.certificate, { lower, upper: bound, gap: bound - lower });
  const glpk = await loadGlpk();
  seal(result, run, () => certifySearched(reduction, result, glpk));
  if (!result.certificate.exact)
    result.warnings.push(
      stoppedShort(stopped, `This plan gives the defender ${lower}, and no plan gives more than ${bound}.`),
    );
  return result;
}

function assignmentsMeetingRules(reduction: TargetsReduction, withModel: WithModel, run: Run): Assignment[] {
  const { staffing, least } = reduction.problem;
  if (!staffing || !least.some((share) => share > 0)) return [];
  const outcome = meetRules(staffing, least, withModel, run.clock.secondsLeft);
  if (!outcome) throw run.secondsLeft <= 0 ? timeIsUp(run.timeLimit) : uncertified('No plan was found for the rules.');
  if ('assignments' in outcome) return outcome.assignments;
  throw rulesConflict(rulesAt(reduction, outcome.conflict), "The teams' posts cannot cover these targets so often.");
}

/** The payoffs are those of the layout as it was rounded. */
function describePlan(
  reduction: TargetsReduction,
  engine: string,
  layout: Layout,
  known: { attacked?: number[]; posts?: Post[] },
): TargetsResult {
  const { game, ground, problem } = reduction;
  const defender = describeDefender(layout, ground);
  const coverage = new Float64Array(game.targets.length);
  let position = 0;
  for (const target of layout.keys()) coverage[target] = defender.sites[position++].probability;
  const attacked = known.attacked ?? problem.types.map((type) => attackedTarget(type, coverage));
  const posts =
    known.posts ?? (typeof game.teams === 'number' ? undefined : postsOfComb(reduction, game.teams, layout));
  const { payoffs, ...attacks } = describeAttacks(reduction, coverage, attacked);
  return {
    kind: 'targets',
    payoffs,
    defender: posts ? { ...defender, posts } : defender,
    ...attacks,
    certificate: { gap: 0, exact: false },
    solver: { engine, seconds: 0 },
    warnings: spareTeams(meanInDraw(posts ?? defender.sites), problem.teams),
  };
}
