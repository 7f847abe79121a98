/** Lists the routes of an acyclic flow, each with the chance that a strategy detects it. */
import { flowPaths } from '../core/graph/flow-paths.js';
import { coveredLength, roundProbability } from '../core/strategy/layout.js';
import { IdIndex } from '../model/id-index.js';
import type { EdgeFlow, FlowRoute } from '../model/routes.js';
import { MOST_INLINE_IDS, type Site } from '../model/strategy.js';

interface Walk {
  nodes: string[];
  edges: string[];
}

export function detector(sites: readonly Site[]): (route: Walk) => number {
  // A node that is no site may share its id with an edge that is one.
  const intervalsOf = (type: Site['type']): Map<string, number[][]> =>
    new Map(sites.filter((site) => site.type === type).map((site) => [site.id, site.intervals]));
  const onEdge = intervalsOf('edge');
  const onNode = intervalsOf('node');
  return ({ nodes, edges }) => {
    const met = [...edges.flatMap((id) => onEdge.get(id) ?? []), ...nodes.flatMap((id) => onNode.get(id) ?? [])];
    return roundProbability(coveredLength(met));
  };
}

export function* flowRoutes(flows: readonly EdgeFlow[], sites: readonly Site[]): Generator<FlowRoute> {
  const vertices = new IdIndex(flows.length);
  const tail = Int32Array.from(flows, ({ from }) => vertices.add(from));
  const head = Int32Array.from(flows, ({ to }) => vertices.add(to));
  const amounts = Float64Array.from(flows, ({ flow }) => flow);
  const detection = detector(sites);
  for (const { arcs, amount } of flowPaths({ vertexCount: vertices.ids.length, tail, head }, amounts)) {
    const nodes = [flows[arcs[0]].from, ...arcs.map((arc) => flows[arc].to)];
    const edges = arcs.map((arc) => flows[arc].edge);
    yield { nodes, edges, flow: amount, detection: detection({ nodes, edges }) };
  }
}

/** All the routes, or null if they hold too many ids to stand in a result. */
export function inlineRoutes<R extends Walk>(routes: Iterable<R>): R[] | null {
  const listed: R[] = [];
  let ids = 0;
  for (const route of routes) {
    ids += route.nodes.length + route.edges.length;
    if (ids > MOST_INLINE_IDS) return null;
    listed.push(route);
  }
  return listed;
}
