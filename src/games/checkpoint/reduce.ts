/** Checks a checkpoint game and states it on a digraph. */

import type { CheckpointProblem } from '../../core/checkpoint/problem.js';
import { outgoing, reachable } from '../../core/graph/digraph.js';
import { SOURCE } from '../../core/interdiction/marginal-lp.js';
import { malformed } from '../../model/errors.js';
import { listedGround, networkGround } from '../../model/ground.js';
import {
  type IndexedNetwork,
  indexNetworkOf,
  type NodeIndex,
  requireTerminals,
  type Terminals,
} from '../../model/indexed-network.js';
import { smallPartWarnings } from '../../model/parts.js';
import type { Warning } from '../../model/schema.js';
import { quoteAll } from '../../model/wording.js';
import { buildRouteGraph, type RouteGraph } from '../route-graph.js';
import { costsUnder, readSiteRules, type SiteRules } from '../site-rules.js';
import type { CheckpointGame } from './schema.js';

export interface CheckpointReduction {
  readonly game: CheckpointGame;
  readonly net: IndexedNetwork;
  readonly terminals: Terminals;
  readonly values: ReadonlyMap<NodeIndex, number>;
  readonly detection: number;
  readonly rules: SiteRules;
  readonly routes: RouteGraph;
  /** Nothing if no target can be reached. */
  readonly problem?: CheckpointProblem;
  readonly warnings: Warning[];
}

export function reduce(game: CheckpointGame): CheckpointReduction {
  if ((game.teams === undefined) === (game.budget === undefined)) {
    throw malformed(game.teams === undefined ? '/teams' : '/budget', 'Give exactly one of "teams" and "budget".');
  }
  const net = indexNetworkOf(game);
  const sinks = game.targets.map(({ node }) => node);
  const pointerOf = (position: number): string => `/targets/${position}/node`;
  listedGround(sinks, pointerOf);
  const detection = game.detection ?? 1;
  const rules = readSiteRules(game, networkGround(net));
  const terminals = requireTerminals(net, { sources: game.sources, sinks }, pointerOf);
  const values = new Map(Array.from(terminals.sinks, (node, i) => [node, game.targets[i].value]));

  // A route may pass one target on its way to a better one.
  const routes = buildRouteGraph(net, { sources: terminals.sources, sinks: new Set() }, terminals.sinks);
  const reached = reachable(routes.graph, outgoing(routes.graph), SOURCE);
  const targets = Array.from(values, ([node, value]) => ({
    vertex: routes.exit[node],
    value,
    assured: (1 - detection) * value,
    atStake: detection * value,
  }))
    .filter(({ vertex }) => reached[vertex])
    .sort((a, b) => b.value - a.value);
  const safe = [...values.keys()].filter((node) => !reached[routes.exit[node]]).map((node) => net.nodeIds[node]);
  const warning = {
    code: targets.length > 0 ? 'unreachable-targets' : 'no-route',
    detail: `No route leads from a source to ${quoteAll(safe)}. Check the directions of the edges.`,
  };
  const problem = targets.length > 0 ? { ...routes, costs: costsUnder(rules, net.inspectionCost), targets } : undefined;
  return {
    game,
    net,
    terminals,
    values,
    detection,
    rules,
    routes,
    problem,
    warnings: [...(safe.length > 0 ? [warning] : []), ...smallPartWarnings(net, terminals)],
  };
}
