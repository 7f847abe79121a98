/** The coverage game: an LP in the marginals where they decompose perfectly, and column generation where not. */
import { perfectDraws } from '../../core/decompose/balanced/perfect.js';
import { type CoverageDuals, coverByColumns, coverByMarginals } from '../../core/deterrence/listed-games.js';
import { withinBudget } from '../../core/strategy/budget.js';
import { coveredLength, type Layout } from '../../core/strategy/layout.js';
import { stackDraws, stackFinely } from '../../core/strategy/stack.js';
import { senseless } from '../../model/errors.js';
import { byElement, listedGround, requireElements } from '../../model/ground.js';
import { count, quote } from '../../model/wording.js';
import type { Method } from '../decomposition/schema.js';
import type { GameKind, Run } from '../kind.js';
import { verdictOn } from '../proof/bracket.js';
import { describeDefender, roundAmount } from '../strategy.js';
import { type Arithmetic, closestResult, columnEngines, columnTools } from '../systems/attempts.js';
import { certifyCoverage, type IndexedCoverage } from './certify.js';
import { CoverageGame, CoverageResult } from './schema.js';
import { outcomeInWords } from './wording.js';

function indexCoverage(game: CoverageGame): IndexedCoverage {
  const ground = listedGround(game.elements);
  const sets = game.sets.map(({ elements }, position) =>
    requireElements(ground, elements, `/sets/${position}/elements`),
  );
  const scenarios = game.scenarios.map(({ id, values }, position) => {
    if (values.length === sets.length) return values;
    const detail = `Scenario ${quote(String(id))} has ${count(values.length, 'value')} for ${count(sets.length, 'set')}; give one for each set.`;
    throw senseless('wrong-length', `/scenarios/${position}/values`, detail);
  });
  const scenarioIds = listedGround(
    game.scenarios.map(({ id }) => id),
    (position) => `/scenarios/${position}/id`,
  );
  return {
    ground,
    scenarioIds,
    sets,
    scenarios,
    costs: byElement(ground, game.inspectionCosts, '/inspectionCosts', ground.costs),
    budget: game.budget,
  };
}

async function solve(given: CoverageGame, run: Run): Promise<CoverageResult> {
  const game = indexCoverage(given);
  async function byMarginals(): Promise<CoverageResult | undefined> {
    const tools = await run.tools();
    const relaxed = coverByMarginals(game, tools);
    const perfect = perfectDraws(game.sets, relaxed.marginals, tools);
    return 'draws' in perfect ? describe(game, stackDraws(perfect.draws), relaxed, 'balanced', 'glpk') : undefined;
  }
  async function byColumns(engine: Arithmetic): Promise<CoverageResult> {
    const { draws, ...duals } = coverByColumns(game, await columnTools(run, engine));
    return describe(
      game,
      engine === 'exact-simplex' ? stackFinely(draws) : stackDraws(draws),
      duals,
      'column-generation',
      engine,
    );
  }
  return closestResult(
    [byMarginals, ...columnEngines(run).map((engine) => () => byColumns(engine))],
    async (result) => certifyCoverage(game, result, await run.tools()),
    'The most that can be covered',
    run,
  );
}

function describe(
  game: IndexedCoverage,
  rounded: Layout,
  { scenarioWeights, budgetPrice }: CoverageDuals,
  method: Method,
  engine: string,
): CoverageResult {
  const layout = withinBudget(rounded, game.costs, game.budget);
  const hits = game.sets.map((elements) => coveredLength(elements.flatMap((element) => layout.get(element) ?? [])));
  const covered = game.scenarios.map((values) => values.reduce((sum, value, set) => sum + value * hits[set], 0));
  const value = roundAmount(covered.reduce((least, amount) => Math.min(least, amount)));
  const scenarios = scenarioWeights.map((probability, i) => ({ id: game.scenarioIds.nameOf(i).id, probability }));
  return {
    kind: 'coverage',
    method,
    payoffs: { attacker: 0 - value, defender: value },
    defender: describeDefender(layout, { ...game.ground, costs: game.costs }),
    attacker: { scenarios: scenarios.filter(({ probability }) => probability > 0) },
    certificate: { gap: 0, exact: false, budgetPrice },
    solver: { engine, seconds: 0 },
    warnings: [],
  };
}

export const coverage: GameKind<CoverageGame, CoverageResult> = {
  schemas: { game: CoverageGame, result: CoverageResult },
  outcomeInWords,
  check(game) {
    indexCoverage(game);
    return [];
  },
  solve,
  verify: async (game, result, run) =>
    verdictOn(certifyCoverage(indexCoverage(game), result, await run.tools()), result.certificate),
};
