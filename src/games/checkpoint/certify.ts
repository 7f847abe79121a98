/**
 * Problem: confirm the bounds on the attacker's payoff that a checkpoint result states.
 * Invariant: `lower` holds if the attacker's routes earn that much against the best draw (of k sites, or at the
 *   budget's price), and `upper` if no route earns more against the strategy.
 * Cost: O(m log n) with a budget. With teams both questions are NP-hard.
 * Source: weak duality.
 *
 * With teams, `upper` is confirmed by the same route search that the solver uses: no shorter proof of it is known.
 */
import { AttackSearch } from '../../core/checkpoint/attack-search.js';
import type { Tools } from '../../core/lp/program.js';
import type { Interval } from '../../core/strategy/layout.js';
import { drawsOf } from '../../core/strategy/stack.js';
import { EXACT_GAP } from '../../core/tolerances.js';
import { networkGround } from '../../model/ground.js';
import type { Verdict } from '../../model/result.js';
import { bestInspectionGain } from '../proof/best-inspection.js';
import { provenCoverage } from '../proof/coverage-sweep.js';
import { Findings } from '../proof/findings.js';
import { readRoute } from '../proof/network-flow.js';
import { checkSpending, drawSizes, type Plan, readPlan } from '../proof/plan.js';
import type { CheckpointReduction } from './reduce.js';
import { routesOf } from './routes.js';
import type { CheckpointResult } from './schema.js';

/** The part of the tolerance that each bound may use. */
const SLACK = EXACT_GAP / 4;

export function certifyCheckpoint(reduction: CheckpointReduction, result: CheckpointResult, tools: Tools): Verdict {
  const { game, net, problem } = reduction;
  const { lower, upper } = result.certificate;
  const scale = problem?.targets[0].value ?? 0;
  const findings = new Findings();
  const plan = readPlan(result.defender, networkGround(net).find, findings);
  checkSpending(plan, net.inspectionCost, result.defender.expectedCost, game.budget, findings);
  if (game.teams !== undefined)
    findings.atMost(drawSizes(plan).most, game.teams, 0, 'The number of teams that a draw needs');

  const mostGain = provenUpper(reduction, plan, upper + SLACK * scale);
  const leastGain = provenLower(reduction, plan, result, lower - SLACK * scale, findings, tools);
  findings.atMost(mostGain, upper, scale / 2, "The attacker's best payoff");
  findings.atMost(lower, leastGain, scale / 2, 'The lower bound');
  findings.equal(result.payoffs.attacker, upper, scale, "The attacker's payoff");
  findings.equal(result.payoffs.defender, -upper, scale, "The defender's payoff");
  const gap = Math.max(0, upper - lower);
  const closed = gap <= SLACK * scale;
  if (result.certificate.exact && !closed)
    findings.fault(`The result is called exact, but its bounds are ${gap} apart.`);
  return { ...findings.verdict(gap), exact: findings.clean && closed };
}

function provenUpper(
  { game, net, terminals, values, problem }: CheckpointReduction,
  plan: Plan,
  enough: number,
): number {
  const coverage = provenCoverage(net, terminals.sources, plan, new Float64Array(net.cost.length));
  const swept = [...values].reduce(
    (most, [node, value]) => (coverage[node] < 1 ? Math.max(most, value * (1 - coverage[node])) : most),
    0,
  );
  if (swept <= enough || !problem || game.teams === undefined) return swept;
  const layout = new Map(Array.from(plan, ([part, site]) => [part, site.intervals as Interval[]]));
  return new AttackSearch(problem, drawsOf(layout)).search({ above: enough }).bound;
}

function provenLower(
  reduction: CheckpointReduction,
  plan: Plan,
  result: CheckpointResult,
  enough: number,
  findings: Findings,
  tools: Tools,
): number {
  const { game, net, terminals, values, problem } = reduction;
  const sets: { elements: number[]; weight: number }[] = [];
  let total = 0;
  for (const route of routesOf(result)) {
    const parts = readRoute(net, terminals, plan, route, findings);
    const value = values.get(parts[parts.length - 1] - net.edgeCount) ?? 0;
    sets.push({
      elements: parts.filter((part) => net.inspectionCost[part] < Infinity),
      weight: route.probability * value,
    });
    total += route.probability;
  }
  findings.equal(total, problem ? 1 : 0, 1, "The attacker's total probability");
  if (enough <= 0) return 0;
  const price = game.budget === undefined ? 0 : Math.max(0, result.certificate.budgetPrice ?? 0);
  const stake = sets.reduce((sum, { weight }) => sum + weight, 0) - price * (game.budget ?? 0);
  return (
    stake -
    bestInspectionGain(
      { sets, priceOf: (part) => price * net.inspectionCost[part], most: game.teams },
      stake - enough,
      tools,
    )
  );
}
