/**
 * Problem: bound what either player could gain by deviating, from the game and the result alone.
 * Invariant: if no route earns more per unit than its capacity prices plus `excess`, no flow earns more than
 *   Σ price·capacity plus `excess` on each unit. And no set of sites earns more than the sum of what each would alone.
 *   The gap charges `excess` on the volume that is sent, or on one unit when that is 0.
 * Cost: O(m log n).
 * Source: weak duality for the game of Dahan, Amin and Jaillet (2022).
 */

import { EXACT_GAP } from '../../core/tolerances.js';
import { networkGround } from '../../model/ground.js';
import { findPart, type IndexedNetwork, partId } from '../../model/indexed-network.js';
import type { Verdict } from '../../model/result.js';
import type { FlowRoute } from '../../model/routes.js';
import { quote } from '../../model/wording.js';
import { provenCoverage } from '../proof/coverage-sweep.js';
import { Findings } from '../proof/findings.js';
import { type Loads, readFlow, readRoute } from '../proof/network-flow.js';
import { type Plan, planCost, readPlan } from '../proof/plan.js';
import type { IndexedFlowGame } from './reduce.js';
import type { FlowResult } from './schema.js';

export function certifyFlow(indexed: IndexedFlowGame, result: FlowResult): Verdict {
  const { game, net, terminals } = indexed;
  const { attackerValue, defenderValue } = game;
  const findings = new Findings();
  const plan = readPlan(result.defender, networkGround(net).find, findings);
  const loads = readFlow(net, terminals, result.attacker.flows, findings);
  const { load, sent } = loads;
  const { price, rent } = readPrices(net, result.certificate.capacityPrices, findings);

  const slack = new Float64Array(load.length);
  let transport = 0;
  let tolls = 0;
  let bestInspection = 0;
  for (let part = 0; part < load.length; part++) {
    slack[part] = (net.cost[part] + price[part]) / attackerValue;
    if (load[part] === 0) continue;
    transport += load[part] * net.cost[part];
    tolls += load[part] * price[part];
    bestInspection += Math.max(0, defenderValue * load[part] - net.inspectionCost[part]);
    if (load[part] > net.capacity[part] * (1 + EXACT_GAP) + 1e-12 * sent) {
      findings.fault(`The flow on ${quote(partId(net, part))} is above its capacity.`);
    }
  }
  const coverage = provenCoverage(net, terminals.sources, plan, slack);
  let excess = 0;
  for (const sink of terminals.sinks) excess = Math.max(excess, 1 - coverage[sink]);

  // A route is detected at most as often as its sites are inspected, and at least as often as the sweep proves.
  const mostSeized = planCost(plan, (part) => load[part]);
  const leastSeized = sent * (1 - excess) - (transport + tolls) / attackerValue;
  const expectedCost = planCost(plan, (part) => net.inspectionCost[part]);
  const attackerPayoff = attackerValue * (sent - mostSeized) - transport;
  const defenderPayoff = defenderValue * leastSeized - expectedCost;
  const volume = sent || 1;
  const attackerRegret = rent + attackerValue * excess * volume - attackerPayoff;
  const defenderRegret = bestInspection - defenderPayoff;

  const [attackerScale, defenderScale] = [attackerValue * sent, defenderValue * sent];
  findings.atMost(excess, 0, 1, "The share of the goods' value that some route could earn beyond its prices");
  findings.atMost(attackerRegret, 0, attackerValue * volume, "The attacker's gain from deviating");
  findings.atMost(defenderRegret, 0, defenderScale, "The defender's gain from deviating");
  findings.equal(result.payoffs.attacker, attackerPayoff, attackerScale, "The attacker's payoff");
  findings.equal(result.payoffs.defender, defenderPayoff, defenderScale, "The defender's payoff");
  findings.equal(result.defender.expectedCost, expectedCost, defenderScale, 'The expected cost');
  findings.equal(result.attacker.sent, sent, sent, 'The amount sent');
  findings.equal(result.attacker.seized, mostSeized, sent, 'The amount seized');
  findings.equal(result.attacker.delivered, sent - mostSeized, sent, 'The amount delivered');
  if (result.attacker.routes) checkRoutes(indexed, plan, loads, result.attacker.routes, findings);
  return findings.verdict(Math.max(0, attackerRegret, defenderRegret));
}

function readPrices(
  net: IndexedNetwork,
  prices: Record<string, number>,
  findings: Findings,
): { price: Float64Array; rent: number } {
  const price = new Float64Array(net.capacity.length);
  let rent = 0;
  for (const [id, value] of Object.entries(prices)) {
    const part = findPart(net, id);
    if (part >= 0 && value > 0 && net.capacity[part] < Infinity) {
      price[part] = value;
      rent += value * net.capacity[part];
    } else findings.fault(`${quote(id)} cannot have the capacity price ${value}.`);
  }
  return { price, rent };
}

function checkRoutes(
  { net, terminals }: IndexedFlowGame,
  plan: Plan,
  { load, sent }: Loads,
  routes: readonly FlowRoute[],
  findings: Findings,
): void {
  const unexplained = load.slice(0, net.edgeCount);
  for (const route of routes) {
    if (!(route.flow > 0)) findings.fault('A listed route carries no flow.');
    for (const part of readRoute(net, terminals, plan, route, findings)) {
      if (part < net.edgeCount) unexplained[part] -= route.flow;
    }
  }
  const worst = unexplained.reduce((most, amount) => Math.max(most, Math.abs(amount)), 0);
  findings.atMost(worst, 0, sent, 'The difference between the routes and the edge flows');
}
