/** Solves a checkpoint game within a budget or with teams, and has the answer certified. */

import { solveByProgram } from '../../core/checkpoint/budget-lp.js';
import { planWithinBudget } from '../../core/checkpoint/budget-plan.js';
import { solveByNestedCuts } from '../../core/checkpoint/nested-cuts.js';
import { type Preset, presetOf } from '../../core/checkpoint/preset.js';
import { type Attack, type CheckpointProblem, marginalsOf } from '../../core/checkpoint/problem.js';
import { solveWithTeams } from '../../core/checkpoint/teams.js';
import { intervalsAlongPotential } from '../../core/decompose/affine.js';
import { loadHighs } from '../../core/lp/highs.js';
import type { Bounds, Shortfall } from '../../core/search.js';
import type { Layout } from '../../core/strategy/layout.js';
import { drawsOf } from '../../core/strategy/stack.js';
import { networkGround } from '../../model/ground.js';
import { MOST_ARCS_FOR_GLPK, Run, seal, stoppedShort, uncertified, withFallback } from '../kind.js';
import type { SiteRules } from '../site-rules.js';
import { meanInDraw, spareTeams } from '../spare.js';
import { describeDefender, roundAmount } from '../strategy.js';
import { certifyCheckpoint } from './certify.js';
import { exposureOf, fitsExposure, NO_EXPOSURE } from './exposure.js';
import { type CheckpointReduction, reduce } from './reduce.js';
import { describeAttacker } from './routes.js';
import type { CheckpointGame, CheckpointResult } from './schema.js';

interface Outcome extends Bounds {
  readonly engine: string;
  readonly layout: Layout;
  readonly attacks: readonly Attack[];
  readonly budgetPrice?: number;
  readonly stopped?: Shortfall;
}

const NOTHING_TO_GUARD: Outcome = { engine: 'minimum-cuts', layout: new Map(), attacks: [], lower: 0, upper: 0 };

export async function solveCheckpoint(game: CheckpointGame, run: Run): Promise<CheckpointResult> {
  const reduction = reduce(game);
  const { problem, rules } = reduction;
  run.report({ phase: 'solving' });
  const preset = problem && presetOf(problem, rules.always);
  const finish = (outcome: Outcome): Promise<CheckpointResult> =>
    certifiedResult(reduction, withPreset(outcome, preset, rules), run);
  if (!preset?.rest) return finish(NOTHING_TO_GUARD);
  const { rest, sureGain } = preset;
  if (game.teams !== undefined) return finish(await solveWithTeams(rest, rules.left, sureGain, run.clock, loadHighs));
  const byCuts = (): Promise<CheckpointResult> => finish(solvedByCuts(rest, rules.left, run));
  const triesGlpk = run.engine === 'glpk' || (run.engine === 'auto' && rest.graph.tail.length <= MOST_ARCS_FOR_GLPK);
  return triesGlpk ? withFallback(async () => finish(await solvedByGlpk(rest, rules.left, run)), byCuts) : byCuts();
}

function withPreset(outcome: Outcome, preset: Preset | undefined, { always }: SiteRules): Outcome {
  const layout = new Map(outcome.layout);
  for (const site of always) layout.set(site, [[0, 1]]);
  if (!preset || preset.sureGain < outcome.lower) return { ...outcome, layout };
  const { sureAttack, sureGain } = preset;
  const upper = Math.max(outcome.upper, sureGain);
  return { ...outcome, layout, attacks: [sureAttack], budgetPrice: 0, lower: sureGain, upper };
}

function solvedByCuts(problem: CheckpointProblem, budget: number, run: Run): Outcome {
  const optimum = solveByNestedCuts(problem, budget, run.poll);
  return { ...optimum, ...planWithinBudget(problem, budget, optimum), engine: 'minimum-cuts' };
}

/** Claims the LP's value for both bounds. Where values lie too far apart for that to hold, the check refuses it. */
async function solvedByGlpk(problem: CheckpointProblem, budget: number, run: Run): Promise<Outcome> {
  const optimum = solveByProgram(problem, budget, (await run.tools()).solve);
  if (!optimum) throw uncertified('glpk.js did not reach the optimum.');
  const { marginals, arcs } = marginalsOf(problem, optimum.potential);
  const layout = intervalsAlongPotential(problem, optimum.potential, marginals, arcs);
  return { ...optimum, layout, lower: optimum.value, upper: optimum.value, engine: 'glpk' };
}

async function certifiedResult(reduction: CheckpointReduction, outcome: Outcome, run: Run): Promise<CheckpointResult> {
  const { game } = reduction;
  const { budgetPrice = 0, stopped = 'precision' } = outcome;
  const defender = describeDefender(outcome.layout, networkGround(reduction.net));
  const [lower, upper] = [Math.min(outcome.lower, outcome.upper), outcome.upper].map(roundAmount);
  const exposure = fitsExposure(outcome.layout) ? exposureOf(reduction, drawsOf(outcome.layout)) : undefined;
  const result: CheckpointResult = {
    kind: 'checkpoint',
    payoffs: { attacker: upper, defender: 0 - upper },
    defender,
    ...(exposure && { exposure }),
    attacker: describeAttacker(reduction, outcome.attacks, defender.sites),
    certificate: { gap: upper - lower, exact: false, lower, upper, ...(game.budget !== undefined && { budgetPrice }) },
    solver: { engine: outcome.engine, seconds: 0 },
    warnings: [
      ...reduction.warnings,
      ...spareTeams(meanInDraw(defender.sites), game.teams),
      ...(exposure ? [] : [NO_EXPOSURE]),
    ],
  };
  // Time may be up, and the best so far must still be proven.
  const tools = await new Run({}).tools();
  seal(result, run, () => certifyCheckpoint(reduction, result, tools));
  if (!result.certificate.exact) {
    const standing = `This plan holds the attacker to ${upper}, and no plan can do better than ${lower}.`;
    result.warnings.push(stoppedShort(stopped, standing));
  }
  return result;
}
