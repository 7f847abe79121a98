/** The deterrence game: optimise over marginals where (⋆) is enough, then decompose. */
import { OUT_OF_REACH } from '../../core/deterrence/covers.js';
import { leastLevel } from '../../core/deterrence/least-level.js';
import { deterListed } from '../../core/deterrence/listed-games.js';
import type { ColumnTools } from '../../core/sets/column-generation.js';
import { type Cover, type RequiredSet, violation, type WeightedSet } from '../../core/sets/system.js';
import { withinBudget } from '../../core/strategy/budget.js';
import { coveredLength, type Layout, roundProbability } from '../../core/strategy/layout.js';
import { stackDraws, stackFinely } from '../../core/strategy/stack.js';
import { ROUNDING } from '../../core/tolerances.js';
import { senseless, within } from '../../model/errors.js';
import { byElement } from '../../model/ground.js';
import { quoteAll } from '../../model/wording.js';
import type { Method } from '../decomposition/schema.js';
import type { GameKind, Run } from '../kind.js';
import { verdictOn } from '../proof/bracket.js';
import { describeDefender } from '../strategy.js';
import { type Arithmetic, type Attempt, closestResult, columnEngines, columnTools } from '../systems/attempts.js';
import { type Family, type PreparedSystem, prepareSystem } from '../systems/family.js';
import { type IndexedSystem, indexSystem, type ListedSystem } from '../systems/indexed-system.js';
import { certifyDeterrence, type IndexedDeterrence } from './certify.js';
import { DeterrenceGame, DeterrenceResult } from './schema.js';
import { outcomeInWords } from './wording.js';

interface Prepared extends PreparedSystem, IndexedDeterrence {
  /** The set that no inspection can hit and that requires most, if it requires anything. */
  readonly unguarded?: RequiredSet;
}

interface Outcome {
  readonly layout: Layout;
  readonly level: number;
  /** The packing without a budget, and the attacker's strategy with one. */
  readonly weighted: WeightedSet[];
  readonly budgetPrice: number;
}

type Stakes = Pick<DeterrenceGame, 'inspectionCosts' | 'budget'>;

function withCosts(game: Stakes, system: IndexedSystem): IndexedDeterrence {
  return {
    system,
    costs: byElement(system.ground, game.inspectionCosts, '/inspectionCosts', system.ground.costs),
    budget: game.budget,
  };
}

export function prepare(game: Stakes, prepared: PreparedSystem): Prepared {
  const indexed = withCosts(game, prepared.system);
  const found = prepared.mostViolated(indexed.costs.map(() => OUT_OF_REACH));
  const unguarded = found?.elements.length === 0 && found.requirement > 0 ? found : undefined;
  if (unguarded && unguarded.requirement > ROUNDING && game.budget === undefined) {
    const { route, side } = prepared.nameSet(unguarded);
    const what = route
      ? `The route ${quoteAll(route.nodes, ' → ')}`
      : side
        ? `The cut around ${quoteAll(side)}`
        : 'The empty set';
    throw senseless(
      'undeterrable',
      '/system',
      `${what} requires ${unguarded.requirement} but has nothing to inspect. Give it an element, or give the game a "budget".`,
    );
  }
  return { ...prepared, ...indexed, unguarded };
}

function solveByMarginals(
  { costs, budget, unguarded }: Prepared,
  family: Family,
  isFine: boolean,
  tools: ColumnTools,
): Outcome {
  const coverAt = (level: number): Cover => family.coverAt(costs, level, tools);
  const { marginals, packing, budgetPrice } =
    budget === undefined
      ? { ...coverAt(unguarded?.requirement ?? 0), budgetPrice: 1 }
      : leastLevel(coverAt, costs, budget, unguarded);
  const level = Math.max(0, violation(family.mostViolated(marginals), marginals));
  const start = { marginals, level };
  const layout =
    isFine && family.draws ? stackFinely([...family.draws(start, tools)]) : family.distribute(start, tools);
  return { layout, level, weighted: packing, budgetPrice };
}

function solveByColumns({ system, costs, budget }: Prepared, engine: Arithmetic, tools: ColumnTools): Outcome {
  const { sets } = system as ListedSystem;
  const { draws, weighted, budgetPrice } = deterListed(sets, costs, budget, tools);
  const layout = engine === 'exact-simplex' ? stackFinely(draws) : stackDraws(draws);
  const shortfall = ({ elements, requirement }: RequiredSet): number =>
    requirement - coveredLength(elements.flatMap((e) => layout.get(e) ?? []));
  return { layout, level: sets.reduce((most, set) => Math.max(most, shortfall(set)), 0), weighted, budgetPrice };
}

export function attemptsByMarginals(prepared: Prepared, family: Family, run: Run): Attempt<DeterrenceResult>[] {
  return (family.draws ? [false, true] : [false]).map((isFine) => async () => {
    // Only HiGHS keeps a basis, and glpk.js is scaled more finely.
    const engine = family.engine === 'highs' && (isFine || run.engine === 'glpk') ? 'glpk' : family.engine;
    const tools = await columnTools(run, engine === 'highs' ? 'highs' : 'glpk');
    return describe(prepared, solveByMarginals(prepared, family, isFine, tools), family.method, engine);
  });
}

export function subjectOf({ budget }: Stakes): string {
  return budget === undefined ? 'The least cost' : 'The least shortfall';
}

async function solve(game: DeterrenceGame, run: Run): Promise<DeterrenceResult> {
  const prepared = prepare(game, prepareSystem(game.system));
  const { system, family } = prepared;
  const attempts = family ? attemptsByMarginals(prepared, family, run) : [];
  for (const engine of system.form === 'listed' ? columnEngines(run) : []) {
    attempts.push(async () =>
      describe(prepared, solveByColumns(prepared, engine, await columnTools(run, engine)), 'column-generation', engine),
    );
  }
  return closestResult(
    attempts,
    async (result) => certifyDeterrence(prepared, result, await run.tools()),
    subjectOf(game),
    run,
  );
}

function describe(
  { system, costs, budget, nameSet }: Prepared,
  { layout, level, weighted, budgetPrice }: Outcome,
  method: Method,
  engine: string,
): DeterrenceResult {
  const limited = budget !== undefined;
  const defender = describeDefender(limited ? withinBudget(layout, costs, budget) : layout, {
    ...system.ground,
    costs,
  });
  const sets = weighted.filter(({ weight }) => weight > 0);
  const value = limited ? roundProbability(level) : 0;
  return {
    kind: 'deterrence',
    method,
    payoffs: { attacker: value, defender: 0 - (limited ? value : defender.expectedCost) },
    defender,
    attacker: { sets: limited ? sets.map((set) => ({ ...nameSet(set), probability: Math.min(1, set.weight) })) : [] },
    certificate: {
      gap: 0,
      exact: false,
      ...(limited ? { budgetPrice } : { packing: sets.map((set) => ({ ...nameSet(set), weight: set.weight })) }),
    },
    solver: { engine, seconds: 0 },
    warnings: [],
  };
}

export const deterrence: GameKind<DeterrenceGame, DeterrenceResult> = {
  schemas: { game: DeterrenceGame, result: DeterrenceResult },
  outcomeInWords,
  check(game) {
    prepare(game, prepareSystem(game.system));
    return [];
  },
  solve,
  async verify(game, result, run) {
    const system = within('/system', () => indexSystem(game.system));
    return verdictOn(certifyDeterrence(withCosts(game, system), result, await run.tools()), result.certificate);
  },
};
