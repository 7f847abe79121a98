/**
 * Turns a network with terminals into a plain digraph whose SOURCE–SINK paths are the routes worth taking.
 *
 * A node that carries fields becomes an arc, and an undirected edge two arcs. A route that passes a source or a sink
 * contains a shorter route that meets no more, so arcs into sources and out of sinks are left out.
 */
import type { ArcElements } from '../core/decompose/affine.js';
import type { Arc, Vertex } from '../core/graph/digraph.js';
import { SINK, SOURCE } from '../core/interdiction/marginal-lp.js';
import {
  carriesFields,
  type IndexedNetwork,
  type NodeIndex,
  type Part,
  type Terminals,
} from '../model/indexed-network.js';

export interface RouteGraph extends ArcElements {
  /** The part that each arc stands for. */
  readonly elementOf: Int32Array;
  /** 1 for an arc that runs from its edge's `to` to its `from`. */
  readonly backward: Uint8Array;
  /** By node: the vertex that a route has reached once it has met the node. */
  readonly exit: Int32Array;
}

/** `stops` are nodes where a route may end without being a sink: it may also go on, if the node lets it through. */
export function buildRouteGraph(
  net: IndexedNetwork,
  { sources, sinks }: Terminals,
  stops: Iterable<NodeIndex> = [],
): RouteGraph {
  const { edgeCount, from, to, undirected, through } = net;
  const nodeCount = net.nodeIds.length;
  const room = edgeCount + undirected.reduce((sum, flag) => sum + flag, 0) + (net.network.nodes?.length ?? 0);
  const tail = new Int32Array(room);
  const head = new Int32Array(room);
  const elementOf = new Int32Array(room);
  const backward = new Uint8Array(room);
  let arcCount = 0;
  function addArc(start: Vertex, end: Vertex, part: Part): Arc {
    tail[arcCount] = start;
    head[arcCount] = end;
    elementOf[arcCount] = part;
    return arcCount++;
  }

  const mayLeave = through.slice();
  const mayEnter = through.slice();
  for (const node of sources) [mayLeave[node], mayEnter[node]] = [1, 0];
  for (const node of sinks) [mayLeave[node], mayEnter[node]] = [0, 1];
  for (const node of stops) mayEnter[node] = 1;
  const entry = new Int32Array(nodeCount);
  const exit = new Int32Array(nodeCount);
  let vertexCount = 2;
  for (let node = 0; node < nodeCount; node++) {
    if (!mayLeave[node] && !mayEnter[node]) continue;
    const isSink = !mayLeave[node] && sinks.has(node);
    const split = carriesFields(net, node);
    if (!mayEnter[node]) entry[node] = SOURCE;
    else entry[node] = isSink && !split ? SINK : vertexCount++;
    if (isSink) exit[node] = SINK;
    else exit[node] = split ? vertexCount++ : entry[node];
    if (split) addArc(entry[node], exit[node], edgeCount + node);
  }
  for (let edge = 0; edge < edgeCount; edge++) {
    const u = from[edge];
    const v = to[edge];
    if (u === v) continue;
    if (mayLeave[u] && mayEnter[v]) addArc(exit[u], entry[v], edge);
    if (undirected[edge] && mayLeave[v] && mayEnter[u]) backward[addArc(exit[v], entry[u], edge)] = 1;
  }
  return {
    graph: { vertexCount, tail: tail.subarray(0, arcCount), head: head.subarray(0, arcCount) },
    elementOf: elementOf.subarray(0, arcCount),
    backward: backward.subarray(0, arcCount),
    exit,
  };
}

/** The nodes between which an edge's arc runs, in the direction of travel. */
export function arcEnds(net: IndexedNetwork, routes: RouteGraph, arc: Arc): [from: NodeIndex, to: NodeIndex] {
  const edge = routes.elementOf[arc];
  return routes.backward[arc] ? [net.to[edge], net.from[edge]] : [net.from[edge], net.to[edge]];
}

export function routeAlong(
  net: IndexedNetwork,
  routes: RouteGraph,
  path: readonly Arc[],
): { nodes: string[]; edges: string[] } {
  const arcs = path.filter((arc) => routes.elementOf[arc] < net.edgeCount);
  const nodes = [arcEnds(net, routes, arcs[0])[0], ...arcs.map((arc) => arcEnds(net, routes, arc)[1])];
  return {
    nodes: nodes.map((node) => net.nodeIds[node]),
    edges: arcs.map((arc) => net.edgeIds[routes.elementOf[arc]]),
  };
}
