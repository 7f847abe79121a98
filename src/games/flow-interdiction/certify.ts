/**
 * Problem: bound what either player could gain by deviating, from the game and the result alone.
 * Invariant: if no route earns more per unit than its capacity prices plus `excess`, no flow earns more than
 *   Σ price·capacity plus `excess` on each unit. And no set of sites earns more than the sum of what each would alone.
 *   The gap charges `excess` on the volume that is sent, or on one unit when that is 0.
 *   Sums hide a small flow beside a large one, so each part must also be in equilibrium on its own scale.
 * Cost: O(m log n).
 * Source: weak duality for the game of Dahan, Amin and Jaillet (2022).
 */

import { EXACT_GAP, LAST_DIGITS, NOISE, ROUNDING } from '../../core/tolerances.js';
import { networkGround } from '../../model/ground.js';
import { findPart, type IndexedNetwork, partId } from '../../model/indexed-network.js';
import type { Verdict } from '../../model/result.js';
import type { FlowRoute } from '../../model/routes.js';
import { quote } from '../../model/wording.js';
import { provenCoverage } from '../proof/coverage-sweep.js';
import { checkCritical, type Equilibrium } from '../proof/critical-sites.js';
import { type Certificate, Findings } from '../proof/findings.js';
import { readFlow, readRoute } from '../proof/network-flow.js';
import { planCost, readPlan } from '../proof/plan.js';
import type { IndexedFlowGame } from './reduce.js';
import type { FlowResult } from './schema.js';

/** Probabilities and amounts are given to 14 digits. This share of the goods sent weighs as much as their rounding. */
const LEAST_STAKE = (10 * LAST_DIGITS) / EXACT_GAP;

/** `stated` is the result's own certificate, once it has one. */
export function certifyFlow(indexed: IndexedFlowGame, result: FlowResult, stated?: Certificate): Verdict {
  const { game, net, terminals } = indexed;
  const { attackerValue, defenderValue } = game;
  const findings = new Findings();
  const plan = readPlan(result.defender, networkGround(net), findings);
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
  }
  const coverage = provenCoverage(net, terminals.sources, plan, slack);
  let excess = 0;
  for (const sink of terminals.sinks) excess = Math.max(excess, 1 - coverage[sink]);

  // A route is detected at most as often as its sites are inspected, and at least as often as the sweep proves.
  const mostSeized = planCost(plan, (part) => load[part]);
  const leastSeized = Math.max(0, sent * (1 - excess) - (transport + tolls) / attackerValue);
  const expectedCost = planCost(plan, (part) => net.inspectionCost[part]);
  const attackerPayoff = attackerValue * (sent - mostSeized) - transport;
  const defenderPayoff = defenderValue * leastSeized - expectedCost;
  const volume = sent || 1;
  const attackerRegret = rent + attackerValue * excess * volume - attackerPayoff;
  const defenderRegret = bestInspection - defenderPayoff;

  const gap = Math.max(0, attackerRegret, defenderRegret);

  // At stake are the goods that arrive, for the attacker, and those that are seized, for the defender.
  const delivered = Math.max(0, sent - mostSeized);
  const attackerStake = attackerValue * (delivered + LEAST_STAKE * volume);
  const defenderStake = defenderValue * (mostSeized + LEAST_STAKE * sent);
  const exact = attackerRegret <= EXACT_GAP * attackerStake && defenderRegret <= EXACT_GAP * defenderStake;
  findings.atMost(excess, 0, 1, "The share of the goods' value that some route could earn beyond its prices");
  findings.atMost(attackerRegret, 0, attackerValue * volume, "The attacker's gain from deviating");
  findings.atMost(defenderRegret, 0, defenderValue * sent, "The defender's gain from deviating");
  if (stated) findings.certificate(stated, { gap, exact }, Math.max(attackerStake, defenderStake));

  // Figures that the prices imply differ from those of the plan by as much as the regrets.
  const attackerScale = attackerStake + (Math.abs(attackerRegret) + attackerValue * excess * sent) / EXACT_GAP;
  const defenderScale = defenderStake + Math.abs(defenderRegret) / EXACT_GAP;
  findings.equal(result.payoffs.attacker, rent, rent, "The attacker's payoff");
  findings.equal(result.payoffs.defender, defenderPayoff, defenderScale, "The defender's payoff");
  findings.equal(result.defender.expectedCost, expectedCost, expectedCost, 'The expected cost');
  findings.equal(result.attacker.sent, sent, sent, 'The amount sent');
  findings.equal(result.attacker.seized, mostSeized, defenderStake / defenderValue, 'The amount seized');
  findings.equal(result.attacker.delivered, delivered, attackerScale / attackerValue, 'The amount delivered');

  const toll = slack.slice();
  for (const [part, site] of plan) toll[part] += site.probability;
  const entry = coverage.slice();
  for (let node = 0; node < entry.length; node++) entry[node] -= toll[net.edgeCount + node];
  const play = { ...loads, net, terminals, plan, attackerValue, defenderValue, entry, exit: coverage };
  checkParts(play, price, findings);
  const detour = worstDetour(play, toll);
  findings.atMost(detour, 0, 1, "The share of the goods' value that a route in use wastes");
  if (result.attacker.routes) checkRoutes(play, result.attacker.routes, findings);
  if (findings.clean) checkCritical({ ...play, error: excess + detour }, result.critical, findings);
  return findings.verdict(gap, exact);
}

type Play = Omit<Equilibrium, 'error'>;

function checkParts({ net, plan, load, sent, defenderValue }: Play, price: Float64Array, findings: Findings): void {
  const fault = (part: number, what: string): void =>
    findings.fault(`The flow on ${quote(partId(net, part))} ${what}.`);
  for (const part of plan.keys()) {
    if (defenderValue * load[part] * (1 + EXACT_GAP) < net.inspectionCost[part])
      fault(part, 'does not pay for its inspection');
  }
  for (let part = 0; part < load.length; part++) {
    if (price[part] > 0 && load[part] * (1 + EXACT_GAP) < net.capacity[part])
      fault(part, 'leaves room, yet has a price');
    if (load[part] === 0) continue;
    const least = load[part] * (1 - EXACT_GAP) - LAST_DIGITS * sent;
    if (least > net.capacity[part]) fault(part, 'is above its capacity');
    if (defenderValue * least > net.inspectionCost[part] && plan.get(part)?.probability !== 1) {
      fault(part, 'would pay for more inspections');
    }
  }
}

/** The most by which a step of the flow, however little it carries, loses more than the best way to the same place. */
function worstDetour({ net, terminals, load, backward, excess, entry, exit }: Play, toll: Float64Array): number {
  let worst = 0;
  for (const node of terminals.sources) if (excess[node] < 0) worst = Math.max(worst, -entry[node]);
  for (const node of terminals.sinks) if (excess[node] > 0) worst = Math.max(worst, exit[node] - 1);
  for (let edge = 0; edge < net.edgeCount; edge++) {
    if (load[edge] === 0) continue;
    const [tails, heads] = backward[edge] ? [net.to, net.from] : [net.from, net.to];
    worst = Math.max(worst, exit[tails[edge]] + toll[edge] - entry[heads[edge]]);
  }
  return worst;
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
  { net, terminals, plan, load, sent }: Play,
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
  const edge = unexplained.findIndex((amount, part) => Math.abs(amount) > ROUNDING * load[part] + NOISE * sent);
  if (edge >= 0) findings.fault(`The routes do not add up to the flow on ${quote(net.edgeIds[edge])}.`);
}
