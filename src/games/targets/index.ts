/** The targets game: the best coverage to commit to, drawn by the comb. */
import { attackedTarget, bestCoverage, type Payoffs, payoffAt, type TargetPayoffs } from '../../core/stackelberg.js';
import { comb } from '../../core/strategy/comb.js';
import type { Audit, AuditRequest } from '../../model/audit.js';
import { senseless } from '../../model/errors.js';
import { type Ground, listedGround } from '../../model/ground.js';
import { quote } from '../../model/wording.js';
import { type GameKind, type Run, seal } from '../kind.js';
import { describeDefender, roundAmount } from '../strategy.js';
import { readUserStrategy } from '../user-strategy.js';
import { certifyTargets } from './certify.js';
import { TargetsGame, TargetsResult } from './schema.js';
import { outcomeInWords } from './wording.js';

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

function bestResponse(indexed: IndexedTargets, coverage: Float64Array): Pick<TargetsResult, 'payoffs' | 'attacker'> {
  const target = attackedTarget(indexed, coverage);
  const [attacker, defender] = [indexed.attacker, indexed.defender].map((payoffs) =>
    roundAmount(payoffAt(payoffs, target, coverage[target])),
  );
  return { payoffs: { attacker, defender }, attacker: { target: indexed.ground.nameOf(target).id } };
}

async function solve(game: TargetsGame, run: Run): Promise<TargetsResult> {
  const indexed = indexTargets(game);
  run.report({ phase: 'solving' });
  const coverage = bestCoverage(indexed.attacker, game.teams);
  run.report({ phase: 'decomposing' });
  const defender = describeDefender(comb(coverage, game.teams), indexed.ground);
  const detail = `On average ${defender.expectedCost} of the ${game.teams} teams are needed. The attacker cannot be held any lower, so more cover would change nothing.`;
  const result: TargetsResult = {
    kind: 'targets',
    ...bestResponse(indexed, coverage),
    defender,
    certificate: { gap: 0, exact: false },
    solver: { engine: 'origami', seconds: 0 },
    warnings: defender.expectedCost < game.teams - 1e-3 ? [{ code: 'spare-teams', detail }] : [],
  };
  return seal(result, run, () => certifyTargets(game, indexed.ground, result));
}

function audit(game: TargetsGame, strategy: AuditRequest['strategy']): Audit {
  const indexed = indexTargets(game);
  const { draws, warnings } = readUserStrategy(strategy, indexed.ground, game);
  const coverage = new Float64Array(game.targets.length);
  for (const { elements, probability } of draws) for (const target of elements) coverage[target] += probability;
  const response = bestResponse(indexed, coverage);
  const lower = response.payoffs.attacker;
  const upper = coverage.reduce(
    (most, share, target) => Math.max(most, payoffAt(indexed.attacker, target, share)),
    lower,
  );
  return { ...response, certificate: { gap: upper - lower, exact: true, lower, upper }, warnings };
}

export const targets: GameKind<TargetsGame, TargetsResult> = {
  schemas: { game: TargetsGame, result: TargetsResult },
  outcomeInWords,
  check(game) {
    indexTargets(game);
    return [];
  },
  solve,
  verify: (game, result) => certifyTargets(game, indexTargets(game).ground, result),
  audit,
};
