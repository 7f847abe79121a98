/** The targets game: the best coverage to commit to, drawn by the comb. */
import {
  attackedTarget,
  bestCoverage,
  type Payoffs,
  payoffAt,
  roundedCoverage,
  sliversCount,
  type TargetPayoffs,
} from '../../core/stackelberg.js';
import { comb, FINEST_GRID } from '../../core/strategy/comb.js';
import type { Layout } from '../../core/strategy/layout.js';
import type { Audit, AuditRequest } from '../../model/audit.js';
import { senseless } from '../../model/errors.js';
import { type Ground, listedGround } from '../../model/ground.js';
import { quote } from '../../model/wording.js';
import { certified, type GameKind, type Run, seal } from '../kind.js';
import { describeDefender, roundAmount } from '../strategy.js';
import { readUserStrategy } from '../user-strategy.js';
import { certifyAudit, certifyTargets } from './certify.js';
import { TargetsGame, TargetsResult } from './schema.js';
import { outcomeInWords } from './wording.js';

/** Fewer idle teams than this, on average, are not worth a warning. */
const SPARE_TEAMS = 0.001;

interface IndexedTargets extends TargetPayoffs {
  readonly ground: Ground;
}

function indexTargets({ targets }: TargetsGame): IndexedTargets {
  function payoffsOf(player: 'attacker' | 'defender'): Payoffs {
    const payoffs = { covered: new Float64Array(targets.length), uncovered: new Float64Array(targets.length) };
    targets.forEach((target, i) => {
      const { covered, uncovered } = target[player];
      payoffs.covered[i] = covered;
      payoffs.uncovered[i] = uncovered;
      const benefit = player === 'defender' ? covered - uncovered : uncovered - covered;
      if (benefit > 1e-290 && benefit < 1e290) return;
      const [name, pointer] = [quote(String(target.id)), `/targets/${i}/${player}`];
      if (benefit > 0)
        throw senseless(
          'out-of-range',
          pointer,
          `The payoffs of ${name} are beyond the range of numbers; use other units.`,
        );
      const rule =
        player === 'defender'
          ? 'help the defender: "covered" must be above'
          : 'hurt the attacker: "covered" must be below';
      throw senseless(
        'payoffs-out-of-order',
        pointer,
        `Covering ${name} must ${rule} "uncovered", but they are ${covered} and ${uncovered}.`,
      );
    });
    return payoffs;
  }
  const ground = listedGround(
    targets.map(({ id }) => id),
    (position) => `/targets/${position}/id`,
  );
  return { ground, defender: payoffsOf('defender'), attacker: payoffsOf('attacker') };
}

function attackOn(
  indexed: IndexedTargets,
  target: number,
  coverage: number,
): Pick<TargetsResult, 'payoffs' | 'attacker'> {
  const [attacker, defender] = [indexed.attacker, indexed.defender].map((payoffs) =>
    roundAmount(payoffAt(payoffs, target, coverage)),
  );
  return { payoffs: { attacker, defender }, attacker: { target: indexed.ground.nameOf(target).id } };
}

async function solve(game: TargetsGame, run: Run): Promise<TargetsResult> {
  const { teams } = game;
  const indexed = indexTargets(game);
  run.report({ phase: 'solving' });
  const coverage = bestCoverage(indexed.attacker, teams);
  const attacked = attackedTarget(indexed, coverage);
  run.report({ phase: 'decomposing' });
  if (!sliversCount(indexed.attacker, coverage)) {
    const tidy = describePlan(game, indexed, comb(coverage, teams), attacked);
    const verdict = certifyTargets(game, indexed.ground, tidy);
    if (verdict.exact) return seal(tidy, run, () => verdict);
  }
  // Beside a very valuable target the last digits count, even at the price of some very rare draws.
  const layout = comb(roundedCoverage(indexed.attacker, teams, attacked), teams, FINEST_GRID);
  const result = describePlan(game, indexed, layout, attacked);
  return seal(result, run, () => certifyTargets(game, indexed.ground, result));
}

/** The payoffs are those of the layout as it was rounded. */
function describePlan(game: TargetsGame, indexed: IndexedTargets, layout: Layout, attacked: number): TargetsResult {
  const defender = describeDefender(layout, indexed.ground);
  const { id } = indexed.ground.nameOf(attacked);
  const coverage = defender.sites.find((site) => site.id === id)?.probability ?? 0;
  const detail = `On average ${defender.expectedCost} of the ${game.teams} teams are needed. The attacker cannot be held any lower, so more cover would change nothing.`;
  return {
    kind: 'targets',
    ...attackOn(indexed, attacked, coverage),
    defender,
    certificate: { gap: 0, exact: false },
    solver: { engine: 'origami', seconds: 0 },
    warnings: defender.expectedCost < game.teams - SPARE_TEAMS ? [{ code: 'spare-teams', detail }] : [],
  };
}

function audit(game: TargetsGame, strategy: AuditRequest['strategy']): Audit {
  const indexed = indexTargets(game);
  const { draws, warnings } = readUserStrategy(strategy, indexed.ground, game);
  const coverage = new Float64Array(game.targets.length);
  for (const { elements, probability } of draws) for (const target of elements) coverage[target] += probability;
  const attacked = attackedTarget(indexed, coverage);
  const response = attackOn(indexed, attacked, coverage[attacked]);
  const lower = response.payoffs.attacker;
  const upper = coverage.reduce(
    (most, share, target) => Math.max(most, payoffAt(indexed.attacker, target, share)),
    lower,
  );
  const audited = { ...response, certificate: { gap: upper - lower, exact: true, lower, upper }, warnings };
  certified(certifyAudit(game, indexed.ground, strategy, audited));
  return audited;
}

export const targets: GameKind<TargetsGame, TargetsResult> = {
  schemas: { game: TargetsGame, result: TargetsResult },
  outcomeInWords,
  check(game) {
    indexTargets(game);
    return [];
  },
  solve,
  verify: (game, result) => certifyTargets(game, indexTargets(game).ground, result, result.certificate),
  audit,
};
