/** Solves a checkpoint game within a budget or with teams, and has the answer certified. */
import { solveByProgram } from '../../core/checkpoint/budget-lp.js';
import { solveWithTeams } from '../../core/checkpoint/double-oracle.js';
import { solveByNestedCuts } from '../../core/checkpoint/nested-cuts.js';
import { type Attack, type CheckpointProblem, marginalsOf } from '../../core/checkpoint/problem.js';
import { intervalsAlongPotential } from '../../core/decompose/affine.js';
import { loadGlpk } from '../../core/lp/glpk.js';
import type { Layout } from '../../core/strategy/layout.js';
import { stackDraws } from '../../core/strategy/stack.js';
import { networkGround } from '../../model/ground.js';
import { MOST_ARCS_FOR_GLPK, Run, seal, uncertified, withFallback } from '../kind.js';
import { describeDefender, roundAmount } from '../strategy.js';
import { certifyCheckpoint } from './certify.js';
import { type CheckpointReduction, reduce } from './reduce.js';
import { describeAttacker } from './routes.js';
import type { CheckpointGame, CheckpointResult } from './schema.js';

interface Outcome {
  readonly engine: string;
  readonly layout: Layout;
  readonly attacks: readonly Attack[];
  readonly lower: number;
  readonly upper: number;
  readonly budgetPrice?: number;
}

export async function solveCheckpoint(game: CheckpointGame, run: Run): Promise<CheckpointResult> {
  const reduction = reduce(game);
  const { problem } = reduction;
  const { teams, budget = 0 } = game;
  const finish = (outcome: Outcome): Promise<CheckpointResult> => certifiedResult(reduction, outcome, run);
  run.report({ phase: 'solving' });
  if (!problem) return finish({ engine: 'minimum-cuts', layout: new Map(), attacks: [], lower: 0, upper: 0 });
  if (teams !== undefined) return finish(await withTeams(problem, teams, run));
  const byCuts = async (): Promise<CheckpointResult> =>
    finish(await withinBudget(problem, budget, 'minimum-cuts', run));
  const byProgram = async (): Promise<CheckpointResult> => finish(await withinBudget(problem, budget, 'glpk', run));
  if (run.engine === 'glpk') return byProgram();
  return run.engine === 'auto' && problem.graph.tail.length <= MOST_ARCS_FOR_GLPK
    ? withFallback(byProgram, byCuts)
    : byCuts();
}

async function withinBudget(
  problem: CheckpointProblem,
  budget: number,
  engine: 'glpk' | 'minimum-cuts',
  run: Run,
): Promise<Outcome> {
  const optimum =
    engine === 'glpk'
      ? solveByProgram(problem, budget, (await run.tools()).solve)
      : solveByNestedCuts(problem, budget, run.poll);
  if (!optimum) throw uncertified('glpk.js did not reach the optimum.');
  const { value, potential, attacks, budgetPrice } = optimum;
  const { marginals, arcs } = marginalsOf(problem, potential);
  return {
    engine,
    layout: intervalsAlongPotential(problem, potential, marginals, arcs),
    attacks,
    lower: value,
    upper: value,
    budgetPrice,
  };
}

async function withTeams(problem: CheckpointProblem, teams: number, run: Run): Promise<Outcome> {
  const glpk = await loadGlpk();
  const { draws, rounds, ...rest } = solveWithTeams(problem, teams, {
    solve: (program) => glpk(program, { seconds: run.secondsLeft }),
    shouldStop: () => run.secondsLeft <= 0,
    report: (bounds) => run.report({ phase: 'solving', ...bounds }),
  });
  const settled = rounds === 0 && rest.upper === rest.lower;
  return { ...rest, engine: settled ? 'minimum-cuts' : 'double-oracle', layout: stackDraws(draws) };
}

async function certifiedResult(reduction: CheckpointReduction, outcome: Outcome, run: Run): Promise<CheckpointResult> {
  const defender = describeDefender(outcome.layout, networkGround(reduction.net));
  const [lower, upper] = [outcome.lower, outcome.upper].map(roundAmount);
  const result: CheckpointResult = {
    kind: 'checkpoint',
    payoffs: { attacker: upper, defender: 0 - upper },
    defender,
    attacker: describeAttacker(reduction, outcome.attacks, defender.sites),
    certificate: {
      gap: 0,
      exact: false,
      lower,
      upper,
      ...(outcome.budgetPrice === undefined ? {} : { budgetPrice: outcome.budgetPrice }),
    },
    solver: { engine: outcome.engine, seconds: 0 },
    warnings: [...reduction.warnings],
  };
  // Time may be up, and the best so far must still be proven.
  const tools = await new Run({}).tools();
  seal(result, run, () => certifyCheckpoint(reduction, result, tools));
  if (!result.certificate.exact) {
    const detail = `The search stopped early. This plan holds the attacker to ${upper}, and no plan can do better than ${lower}.`;
    result.warnings.push({ code: 'not-exact', detail });
  }
  return result;
}
