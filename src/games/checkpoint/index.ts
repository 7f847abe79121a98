import { AttackSearch } from '../../core/checkpoint/attack-search.js';
import { roundProbability } from '../../core/strategy/layout.js';
import { EXACT_GAP } from '../../core/tolerances.js';
import type { Audit, AuditRequest } from '../../model/audit.js';
import { networkGround } from '../../model/ground.js';
import type { GameKind, Run } from '../kind.js';
import { routeAlong } from '../route-graph.js';
import { roundAmount } from '../strategy.js';
import { readUserStrategy } from '../user-strategy.js';
import { certifyCheckpoint } from './certify.js';
import { reduce } from './reduce.js';
import { routesOf } from './routes.js';
import { CheckpointGame, CheckpointResult } from './schema.js';
import { solveCheckpoint } from './solve.js';
import { outcomeInWords } from './wording.js';

function audit(game: CheckpointGame, strategy: AuditRequest['strategy'], run: Run): Audit {
  const { net, routes, problem, warnings: ofGame } = reduce(game);
  const { draws, warnings: ofStrategy } = readUserStrategy(strategy, networkGround(net), game);
  const warnings = [...ofGame, ...ofStrategy];
  if (!problem)
    return {
      payoffs: { attacker: 0, defender: 0 },
      attacker: { routes: [] },
      certificate: { gap: 0, exact: true, lower: 0, upper: 0 },
      warnings,
    };

  const search = new AttackSearch(problem, draws);
  const [quick] = search.search({ above: -Infinity, beam: 1 }).openings;
  const scale = problem.targets[0].value;
  const { openings, bound } = search.search({
    above: quick.gain + 1e-12 * scale,
    shouldStop: () => run.secondsLeft <= 0,
  });
  const best = openings[0] ?? quick;
  const arcs = search.route(best);
  const met = new Set(arcs.map((arc) => routes.elementOf[arc]));
  const caught = draws.reduce(
    (sum, draw) => (draw.elements.some((element) => met.has(element)) ? sum + draw.probability : sum),
    0,
  );
  const detection = Math.min(1, roundProbability(caught));
  const lower = roundAmount(best.target.value * (1 - detection));
  const exact = bound - lower <= EXACT_GAP * scale;
  const upper = exact ? lower : bound;
  return {
    payoffs: { attacker: lower, defender: 0 - lower },
    attacker: { routes: [{ ...routeAlong(net, routes, arcs), probability: 1, detection }] },
    certificate: { gap: Math.max(0, bound - lower), exact, lower, upper },
    warnings,
  };
}

export const checkpoint: GameKind<CheckpointGame, CheckpointResult> = {
  schemas: { game: CheckpointGame, result: CheckpointResult },
  outcomeInWords,
  check: (game) => reduce(game).warnings,
  solve: solveCheckpoint,
  verify: async (game, result, run) => certifyCheckpoint(reduce(game), result, await run.tools()),
  routes: routesOf,
  audit,
};
