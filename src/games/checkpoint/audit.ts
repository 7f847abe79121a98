/** The attacker's best route against a strategy that a user brings. */
import { AttackSearch } from '../../core/checkpoint/attack-search.js';
import { type CheckpointProblem, gainAt } from '../../core/checkpoint/problem.js';
import { roundProbability } from '../../core/strategy/layout.js';
import type { Draw } from '../../core/strategy/stack.js';
import type { Audit, AuditRequest } from '../../model/audit.js';
import { networkGround } from '../../model/ground.js';
import { certified, type Run, stoppedShort } from '../kind.js';
import { routeAlong } from '../route-graph.js';
import { roundAmount } from '../strategy.js';
import { readUserStrategy } from '../user-strategy.js';
import { certifyAudit } from './certify.js';
import { exposureOf, NO_EXPOSURE } from './exposure.js';
import { type CheckpointReduction, reduce } from './reduce.js';
import type { CheckpointGame } from './schema.js';

export function auditCheckpoint(game: CheckpointGame, strategy: AuditRequest['strategy'], run: Run): Audit {
  const reduction = reduce(game);
  const { draws, warnings } = readUserStrategy(strategy, networkGround(reduction.net), game);
  const { routes, lower, upper } = reduction.problem
    ? bestRoute(reduction, reduction.problem, draws, run)
    : { routes: [], lower: 0, upper: 0 };
  const exposure = exposureOf(reduction, draws);
  const audit: Audit = {
    payoffs: { attacker: lower, defender: 0 - lower },
    attacker: { routes },
    ...(exposure && { exposure }),
    certificate: { gap: upper - lower, exact: false, lower, upper },
    warnings: [...reduction.warnings, ...warnings, ...(exposure ? [] : [NO_EXPOSURE])],
  };
  const isLate = run.secondsLeft <= 0;
  const { faults: _, ...verdict } = certified(certifyAudit(reduction, draws, audit, () => {}));
  Object.assign(audit.certificate, verdict);
  if (!verdict.exact && upper > lower)
    audit.warnings.push(stoppedShort(isLate ? 'time-limit' : 'memory', `Another route may gain up to ${upper}.`));
  return audit;
}

function bestRoute(
  { net, routes }: CheckpointReduction,
  problem: CheckpointProblem,
  draws: readonly Draw[],
  run: Run,
): Audit['attacker'] & { lower: number; upper: number } {
  const search = new AttackSearch(problem, draws);
  const [quick] = search.search({ above: -Infinity, beam: 1 }).openings;
  const { openings, bound } = search.search({ above: quick.gain, shouldStop: () => run.secondsLeft <= 0 });
  const best = openings[0] ?? quick;
  const arcs = search.route(best);
  const met = new Set(arcs.map((arc) => routes.elementOf[arc]));
  const unseen = draws.reduce((sum, draw) => sum + (draw.elements.some((e) => met.has(e)) ? 0 : draw.probability), 0);
  const lower = roundAmount(gainAt(best.target, unseen));
  return {
    routes: [
      { ...routeAlong(net, routes, arcs), probability: 1, detection: Math.max(0, roundProbability(1 - unseen)) },
    ],
    lower,
    upper: Math.max(lower, roundAmount(bound)),
  };
}
