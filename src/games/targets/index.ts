import { loadGlpk } from '../../core/lp/glpk.js';
import { canStaff } from '../../core/targets/post-search.js';
import { attackedTarget, levelAt } from '../../core/targets/problem.js';
import { TYPED_ROUNDING } from '../../core/tolerances.js';
import type { Audit, AuditRequest } from '../../model/audit.js';
import { idsOf } from '../../model/ground.js';
import { quoteAll } from '../../model/wording.js';
import { certified, type GameKind } from '../kind.js';
import type { Posting } from '../postings.js';
import { brokenRule, readUserStrategy } from '../user-strategy.js';
import { certifyAudit, certifyClosedForm, certifySearched, hasClosedForm } from './certify.js';
import { describeAttacks } from './describe.js';
import { reduce } from './reduce.js';
import { TargetsGame, TargetsResult } from './schema.js';
import { solveTargets } from './solve.js';
import { outcomeInWords } from './wording.js';

function audit(game: TargetsGame, strategy: AuditRequest['strategy']): Audit {
  const reduction = reduce(game);
  const { ground, problem } = reduction;
  const { types, staffing } = problem;
  const { draws, warnings } = readUserStrategy(strategy, ground, {
    ...game,
    teams: staffing ? Infinity : problem.teams,
  });
  const coverage = new Float64Array(game.targets.length);
  for (const { elements, probability } of draws) for (const target of elements) coverage[target] += probability;
  const tooRare = [...coverage.keys()].filter((t) => coverage[t] < (game.targets[t].atLeast ?? 0) - TYPED_ROUNDING);
  warnings.push(...brokenRule('atLeast', idsOf(ground, tooRare)));
  const unstaffed = staffing && draws.find(({ elements }) => !canStaff(staffing, elements));
  if (unstaffed)
    warnings.push({
      code: 'over-limit',
      detail: `The teams' posts cannot make up the set ${quoteAll(idsOf(ground, unstaffed.elements))}.`,
    });
  const attacks = describeAttacks(
    reduction,
    coverage,
    types.map((type) => attackedTarget(type, coverage)),
  );
  const lower = attacks.payoffs.attacker;
  const upper = Math.max(
    lower,
    types.reduce((sum, type) => sum + type.probability * levelAt(type.attacker, coverage), 0),
  );
  const audited = { ...attacks, certificate: { gap: upper - lower, exact: true, lower, upper }, warnings };
  certified(certifyAudit(reduction, strategy, audited));
  return audited;
}

function postings(game: TargetsGame, { defender }: TargetsResult): Posting[] {
  const byId = new Map(game.targets.map((target) => [String(target.id), target]));
  const posts =
    defender.posts ?? defender.sites.map(({ id, intervals }) => ({ team: undefined, targets: [id], intervals }));
  return posts.map(({ team, targets: ids, intervals }) => ({
    site: ids.join(' + '),
    place: ids.map((id) => byId.get(id)?.label || id).join(' and '),
    x: byId.get(ids[0])?.x,
    y: byId.get(ids[0])?.y,
    intervals,
    group: team,
  }));
}

export const targets: GameKind<TargetsGame, TargetsResult> = {
  schemas: { game: TargetsGame, result: TargetsResult },
  outcomeInWords,
  check(game) {
    reduce(game);
    return [];
  },
  solve: solveTargets,
  async verify(game, result) {
    const reduction = reduce(game);
    if (hasClosedForm(reduction.problem)) return certifyClosedForm(reduction, result, result.certificate);
    return certifySearched(reduction, result, await loadGlpk());
  },
  postings,
  audit,
};
