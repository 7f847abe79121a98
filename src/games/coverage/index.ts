/** The coverage game: an LP in the marginals where they decompose perfectly, and column generation where not. */
import { perfectDraws } from '../../core/decompose/balanced/perfect.js';
import { type CoverageDuals, coverByColumns, coverByMarginals } from '../../core/deterrence/listed-games.js';
import type { Tools } from '../../core/lp/program.js';
import { coveredLength, type Layout } from '../../core/strategy/layout.js';
import { stackDraws } from '../../core/strategy/stack.js';
import { senseless } from '../../model/errors.js';
import { byElement, listedGround, requireElements } from '../../model/ground.js';
import { count, quote } from '../../model/wording.js';
import type { Method } from '../decomposition/schema.js';
import { type GameKind, type Run, seal } from '../kind.js';
import { describeDefender, roundAmount } from '../strategy.js';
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

function bestCoverage(game: IndexedCoverage, tools: Tools): CoverageDuals & { layout: Layout; method: Method } {
  const relaxed = coverByMarginals(game, tools);
  const perfect = perfectDraws(game.sets, relaxed.marginals, tools);
  if ('draws' in perfect) return { ...relaxed, layout: stackDraws(perfect.draws), method: 'balanced' };
  const exact = coverByColumns(game, tools);
  return { ...exact, layout: stackDraws(exact.draws), method: 'column-generation' };
}

async function solve(given: CoverageGame, run: Run): Promise<CoverageResult> {
  const game = indexCoverage(given);
  const tools = await run.tools();
  run.report({ phase: 'solving' });
  const { layout, method, scenarioWeights, budgetPrice } = bestCoverage(game, tools);
  const hits = game.sets.map((elements) => coveredLength(elements.flatMap((element) => layout.get(element) ?? [])));
  const covered = game.scenarios.map((values) => values.reduce((sum, value, set) => sum + value * hits[set], 0));
  const value = roundAmount(covered.reduce((least, amount) => Math.min(least, amount)));
  const scenarios = scenarioWeights.map((probability, i) => ({ id: game.scenarioIds.nameOf(i).id, probability }));
  const result: CoverageResult = {
    kind: 'coverage',
    method,
    payoffs: { attacker: 0 - value, defender: value },
    defender: describeDefender(layout, { ...game.ground, costs: game.costs }),
    attacker: { scenarios: scenarios.filter(({ probability }) => probability > 0) },
    certificate: { gap: 0, exact: false, budgetPrice },
    solver: { engine: 'glpk', seconds: 0 },
    warnings: [],
  };
  return seal(result, run, () => certifyCoverage(game, result, tools));
}

export const coverage: GameKind<CoverageGame, CoverageResult> = {
  schemas: { game: CoverageGame, result: CoverageResult },
  outcomeInWords,
  check(game) {
    indexCoverage(game);
    return [];
  },
  solve,
  verify: async (game, result, run) => certifyCoverage(indexCoverage(game), result, await run.tools()),
};
