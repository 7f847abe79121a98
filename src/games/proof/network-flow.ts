/** Checks that listed edge flows and routes are what a network allows. */

import { LP_PRECISION, NOISE } from '../../core/tolerances.js';
import type { IndexedNetwork, NodeIndex, Part, Terminals } from '../../model/indexed-network.js';
import type { EdgeFlow } from '../../model/routes.js';
import { quote, quoteAll } from '../../model/wording.js';
import type { Findings } from './findings.js';
import { hitChance, type Plan } from './plan.js';

export interface Loads {
  /** By part: the flow that meets it. */
  readonly load: Float64Array;
  /** By node: what enters less what leaves. */
  readonly excess: Float64Array;
  /** By edge: 1 if its flow runs from its `to` to its `from`. */
  readonly backward: Uint8Array;
  readonly sent: number;
}

/** The ends of a step over an edge, as indices; nothing if the edge does not lead that way. */
function stepEnds(net: IndexedNetwork, edge: Part, from: string, to: string): [NodeIndex, NodeIndex] | undefined {
  const [u, v] = [net.from[edge], net.to[edge]];
  if (net.nodeIds[u] === from && net.nodeIds[v] === to) return [u, v];
  return net.undirected[edge] && net.nodeIds[v] === from && net.nodeIds[u] === to ? [v, u] : undefined;
}

/** Confirms that the flow is a sum of routes: conserved, free of cycles, and passing only where it may. */
export function readFlow(
  net: IndexedNetwork,
  { sources, sinks }: Terminals,
  flows: readonly EdgeFlow[],
  findings: Findings,
): Loads {
  const { edgeCount, nodeIds, through } = net;
  const load = new Float64Array(edgeCount + nodeIds.length);
  const inflow = new Float64Array(nodeIds.length);
  const outflow = new Float64Array(nodeIds.length);
  const backward = new Uint8Array(edgeCount);
  const tails: NodeIndex[] = [];
  const heads: NodeIndex[] = [];
  for (const { edge: id, from, to, flow } of flows) {
    const edge = net.edgeIndex.get(id) ?? -1;
    const ends = edge >= 0 && flow > 0 && load[edge] === 0 && stepEnds(net, edge, from, to);
    if (!ends) {
      findings.fault(`The network has no place for the flow on ${quote(id)}.`);
      continue;
    }
    load[edge] = flow;
    backward[edge] = Number(ends[0] !== net.from[edge]);
    outflow[ends[0]] += flow;
    inflow[ends[1]] += flow;
    tails.push(ends[0]);
    heads.push(ends[1]);
  }

  let sent = 0;
  for (const node of sources) sent += Math.max(0, outflow[node] - inflow[node]);
  for (let node = 0; node < nodeIds.length; node++) {
    if (inflow[node] === 0 && outflow[node] === 0) continue;
    load[edgeCount + node] = Math.max(inflow[node], outflow[node]);
    const surplus = outflow[node] - inflow[node];
    const balanced = Math.abs(surplus) <= LP_PRECISION * load[edgeCount + node] + NOISE * sent;
    if (!balanced && !(surplus > 0 ? sources : sinks).has(node)) {
      findings.fault(`Flow appears or vanishes at ${quote(nodeIds[node])}.`);
    }
    if (!through[node] && inflow[node] > 0 && outflow[node] > 0) {
      findings.fault(`Flow passes through ${quote(nodeIds[node])}, which is closed to through traffic.`);
    }
  }
  if (hasCycle(nodeIds.length, tails, heads)) findings.fault('The flow runs in a cycle.');
  return { load, excess: inflow.map((amount, node) => amount - outflow[node]), backward, sent };
}

/** Peels off nodes that nothing enters; a cycle is what remains. */
function hasCycle(nodeCount: number, tails: readonly NodeIndex[], heads: readonly NodeIndex[]): boolean {
  const waiting = new Int32Array(nodeCount);
  const firstStep = new Int32Array(nodeCount).fill(-1);
  const nextStep = new Int32Array(tails.length);
  for (let step = 0; step < tails.length; step++) {
    waiting[heads[step]]++;
    nextStep[step] = firstStep[tails[step]];
    firstStep[tails[step]] = step;
  }
  const free = [...new Set(tails.filter((node) => waiting[node] === 0))];
  let peeled = 0;
  for (const node of free) {
    for (let step = firstStep[node]; step >= 0; step = nextStep[step]) {
      peeled++;
      if (--waiting[heads[step]] === 0) free.push(heads[step]);
    }
  }
  return peeled < tails.length;
}

/** The edges and nodes that a route meets; nothing if the network has no such route. */
export function routeParts(
  net: IndexedNetwork,
  { sources, sinks }: Terminals,
  route: { nodes: string[]; edges: string[] },
): Part[] | undefined {
  const nodes = route.nodes.map((id) => net.nodeIndex.get(id) ?? -1);
  const edges = route.edges.map((id) => net.edgeIndex.get(id) ?? -1);
  const valid =
    new Set(nodes).size === nodes.length &&
    nodes.length === edges.length + 1 &&
    sources.has(nodes[0]) &&
    sinks.has(nodes[edges.length]) &&
    edges.every((edge, i) => edge >= 0 && stepEnds(net, edge, route.nodes[i], route.nodes[i + 1])) &&
    nodes.slice(1, -1).every((node) => net.through[node]);
  return valid ? [...edges, ...nodes.map((node) => net.edgeCount + node)] : undefined;
}

/** The parts of a listed route, after confirming that it is a route and is detected as often as it says. */
export function readRoute(
  net: IndexedNetwork,
  terminals: Terminals,
  plan: Plan,
  route: { nodes: string[]; edges: string[]; detection: number },
  findings: Findings,
): Part[] {
  const parts = routeParts(net, terminals, route);
  if (!parts) findings.fault(`${quoteAll(route.nodes, ' → ')} is not a route of the network.`);
  else if (!(Math.abs(route.detection - hitChance(plan, parts)) <= NOISE)) {
    findings.fault(`The detection of ${quoteAll(route.nodes, ' → ')} is not what the strategy gives.`);
  }
  return parts ?? [];
}
