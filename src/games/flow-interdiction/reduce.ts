/** Checks a flow game and states it as the marginal LP. */

import { outgoing, reachable } from '../../core/graph/digraph.js';
import { type MarginalLp, profitablePath, SINK, SOURCE, unboundedPath } from '../../core/interdiction/marginal-lp.js';
import { LAST_DIGITS } from '../../core/tolerances.js';
import { senseless } from '../../model/errors.js';
import { networkGround } from '../../model/ground.js';
import {
  type IndexedNetwork,
  indexNetworkOf,
  type Part,
  partId,
  requireTerminals,
  type Terminals,
} from '../../model/indexed-network.js';
import type { Warning } from '../../model/schema.js';
import { quote, quoteAll } from '../../model/wording.js';
import { buildRouteGraph, type RouteGraph, routeAlong } from '../route-graph.js';
import { costsUnder, readSiteRules } from '../site-rules.js';
import type { FlowGame } from './schema.js';

/** Any length above 1 rules an arc out, and a moderate one keeps the engines accurate. */
const PROHIBITIVE_LENGTH = 2;
const SMALLEST_LIMIT = 1e-290;
const LARGEST_LIMIT = 1e290;

export interface IndexedFlowGame {
  readonly game: FlowGame;
  readonly net: IndexedNetwork;
  readonly terminals: Terminals;
}

export interface Reduction extends IndexedFlowGame {
  readonly routes: RouteGraph;
  readonly lp: MarginalLp;
}

export function indexFlowGame(game: FlowGame): IndexedFlowGame {
  const given = indexNetworkOf(game);
  const net = { ...given, inspectionCost: costsUnder(readSiteRules(game, networkGround(given)), given.inspectionCost) };
  return { game, net, terminals: requireTerminals(net, game) };
}

export function reduce(indexed: IndexedFlowGame): Reduction {
  const { game, net, terminals } = indexed;
  const routes = buildRouteGraph(net, terminals);
  const { graph, elementOf } = routes;
  const length = new Float64Array(elementOf.length);
  const limit = new Float64Array(elementOf.length);
  for (let arc = 0; arc < elementOf.length; arc++) {
    const part = elementOf[arc];
    length[arc] = Math.min(net.cost[part] / game.attackerValue, PROHIBITIVE_LENGTH);
    limit[arc] = Math.min(net.capacity[part], threshold(indexed, part));
  }
  const lp = { graph, length, limit };
  const endless = unboundedPath(lp);
  if (endless) {
    const { nodes, edges } = routeAlong(net, routes, endless);
    const detail = `The attacker can profit without limit on the route ${quoteAll(nodes, ' → ')} (edges ${quoteAll(edges)}), which has no capacity and no site. Give a part of it a capacity, or make one inspectable.`;
    throw senseless('unbounded-game', `/network/edges/${net.edgeIndex.get(edges[0])}`, detail);
  }
  return { ...indexed, routes, lp };
}

/** The flow above which inspecting a part pays for itself. */
function threshold({ game, net }: IndexedFlowGame, part: Part): number {
  const cost = net.inspectionCost[part];
  const flow = cost / game.defenderValue;
  if (cost === 0 || cost === Infinity || (flow > SMALLEST_LIMIT && flow < LARGEST_LIMIT)) return flow;
  if (flow >= LARGEST_LIMIT && net.capacity[part] < LARGEST_LIMIT) return flow;
  const detail = `The inspection cost of ${quote(partId(net, part))} divided by "defenderValue" is beyond the range of numbers; use other units.`;
  throw senseless('out-of-range', '/defenderValue', detail);
}

/** Whether it is inspection, rather than capacity, that holds back the flow on a part. Ties go to inspection. */
export function isDeterred(indexed: IndexedFlowGame, part: Part): boolean {
  const { game, net } = indexed;
  const cost = net.inspectionCost[part];
  return cost < Infinity && cost / game.defenderValue <= net.capacity[part] * (1 + LAST_DIGITS);
}

/** Explains why nothing will be sent, if that is so. */
export function idleWarnings({ lp }: Reduction): Warning[] {
  if (profitablePath(lp, 0)) return [];
  if (!reachable(lp.graph, outgoing(lp.graph), SOURCE)[SINK]) {
    const detail = 'No route leads from a source to a sink, so nothing is sent. Check the directions of the edges.';
    return [{ code: 'no-route', detail }];
  }
  const detail =
    'Nothing is sent: every route costs at least "attackerValue", has a capacity of 0, or passes a site that is free to inspect.';
  return [{ code: 'no-profitable-route', detail }];
}
