/** Checks a network and translates its ids to indices, once. */
import { NONE } from '../core/graph/digraph.js';
import { malformed, senseless, within } from './errors.js';
import { IdIndex, type ReadonlyIdIndex } from './id-index.js';
import type { HasNetwork, Network } from './network.js';
import { quote, suggestion } from './wording.js';

export type NodeIndex = number;
/** An edge or a node: edges come first, so node v is part edgeCount + v. */
export type Part = number;

export interface IndexedNetwork {
  readonly network: Network;
  /** Listed nodes come first, in their order. */
  readonly nodeIds: readonly string[];
  readonly nodeIndex: ReadonlyIdIndex;
  readonly through: Uint8Array;

  readonly edgeCount: number;
  readonly edgeIds: readonly string[];
  readonly edgeIndex: ReadonlyIdIndex;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly undirected: Uint8Array;

  /** By part. 0 at nodes. */
  readonly cost: Float64Array;
  /** By part. Infinity where there is no limit. */
  readonly capacity: Float64Array;
  /** By part. Infinity where no inspection is possible. */
  readonly inspectionCost: Float64Array;
}

export function indexNetworkOf({ network, networkId }: HasNetwork): IndexedNetwork {
  if (network && networkId !== undefined) throw malformed('/networkId', 'Give "network" or "networkId", not both.');
  if (networkId !== undefined) throw malformed('/networkId', 'Only a server has stored networks; give "network".');
  if (!network) throw malformed('/network', 'A network is missing; add "network" or "networkId".');
  return within('/network', () => indexNetwork(network));
}

const kept = new WeakMap<Network, IndexedNetwork | undefined>();

/** Has a network indexed only once. Only for one that nobody will change, so never for a library user's. */
export function keepIndexed(network: Network): Network {
  if (!kept.has(network)) kept.set(network, undefined);
  return network;
}

export function indexNetwork(network: Network): IndexedNetwork {
  const indexed = kept.get(network) ?? buildIndex(network);
  if (kept.has(network)) kept.set(network, indexed);
  return indexed;
}

function buildIndex(network: Network): IndexedNetwork {
  const { edges, nodes = [], directed = true } = network;
  const { nodeIds, nodeIndex, from, to } = indexNodes(network);
  const { edgeIds, edgeIndex } = indexEdges(network);
  const edgeCount = edges.length;
  const partCount = edgeCount + nodeIds.length;
  const undirected = new Uint8Array(edgeCount);
  const through = new Uint8Array(nodeIds.length).fill(1);
  const cost = new Float64Array(partCount);
  const capacity = new Float64Array(partCount).fill(Infinity);
  const inspectionCost = new Float64Array(partCount).fill(Infinity);
  for (let part = 0; part < edgeCount; part++) {
    const edge = edges[part];
    undirected[part] = (edge.directed ?? directed) ? 0 : 1;
    cost[part] = edge.cost ?? 0;
    capacity[part] = edge.capacity ?? Infinity;
    if (edge.inspectable !== false) inspectionCost[part] = edge.inspectionCost ?? 1;
  }
  nodes.forEach((node, index) => {
    through[index] = node.through === false ? 0 : 1;
    capacity[edgeCount + index] = node.capacity ?? Infinity;
    inspectionCost[edgeCount + index] = node.inspectionCost ?? Infinity;
    if ((node.capacity ?? node.inspectionCost) === undefined || !edgeIndex.has(nodeIds[index])) return;
    const detail = `Node ${quote(nodeIds[index])} has a capacity or an inspection cost and shares its id with an edge, so results could not tell them apart; rename one.`;
    throw senseless('duplicate-id', `/nodes/${index}/id`, detail);
  });
  const byPart = { cost, capacity, inspectionCost };
  return { network, nodeIds, nodeIndex, through, edgeCount, edgeIds, edgeIndex, from, to, undirected, ...byPart };
}

function indexNodes({ edges, nodes = [] }: Network): Pick<IndexedNetwork, 'nodeIds' | 'nodeIndex' | 'from' | 'to'> {
  const nodeIndex = new IdIndex(Math.max(nodes.length, edges.length / 2));
  const indexOf = (given: string | number): NodeIndex => nodeIndex.add(String(given));
  nodes.forEach(({ id }, position) => {
    if (indexOf(id) === position) return;
    throw senseless('duplicate-id', `/nodes/${position}/id`, `Node ${quote(String(id))} is listed twice; keep one.`);
  });
  const from = new Int32Array(edges.length);
  const to = new Int32Array(edges.length);
  for (let edge = 0; edge < edges.length; edge++) {
    // Files tend to list the edges of a node together.
    from[edge] = edge > 0 && edges[edge].from === edges[edge - 1].from ? from[edge - 1] : indexOf(edges[edge].from);
    to[edge] = indexOf(edges[edge].to);
  }
  return { nodeIds: nodeIndex.ids, nodeIndex, from, to };
}

function indexEdges({ edges }: Network): Pick<IndexedNetwork, 'edgeIds' | 'edgeIndex'> {
  const edgeIndex = new IdIndex(edges.length);
  const parallels = new Map<string, number>();
  function defaultId(name: string): string {
    const first = edgeIndex.get(name);
    if (first === undefined || edges[first].id !== undefined) return name;
    const ordinal = (parallels.get(name) ?? 1) + 1;
    parallels.set(name, ordinal);
    return `${name}#${ordinal}`;
  }
  for (let index = 0; index < edges.length; index++) {
    const edge = edges[index];
    const id = edge.id === undefined ? defaultId(`${edge.from}->${edge.to}`) : String(edge.id);
    if (edgeIndex.add(id) !== index) {
      const detail = `Edges ${edgeIndex.get(id)} and ${index} both have the id ${quote(id)}; give one of them another.`;
      throw senseless('duplicate-id', `/edges/${index}/id`, detail);
    }
  }
  return { edgeIds: edgeIndex.ids, edgeIndex };
}

export function partId({ edgeCount, edgeIds, nodeIds }: IndexedNetwork, part: Part): string {
  return part < edgeCount ? edgeIds[part] : nodeIds[part - edgeCount];
}

/** Whether a node has a capacity or an inspection cost, and so takes part in a route as edges do. */
export function carriesFields(net: IndexedNetwork, node: NodeIndex): boolean {
  return net.capacity[net.edgeCount + node] < Infinity || net.inspectionCost[net.edgeCount + node] < Infinity;
}

/** The edge with this id, or else the node with this id that carries fields, or else NONE. */
export function findPart(net: IndexedNetwork, id: string): Part {
  const edge = net.edgeIndex.get(id);
  if (edge !== undefined) return edge;
  const node = net.nodeIndex.get(id);
  return node !== undefined && carriesFields(net, node) ? net.edgeCount + node : NONE;
}

export function requireNode(net: IndexedNetwork, given: string | number, pointer: string): NodeIndex {
  const id = String(given);
  const node = net.nodeIndex.get(id);
  if (node !== undefined) return node;
  const advice = suggestion(id, net.nodeIds) || ' Use an id that an edge has as "from" or "to".';
  throw senseless('unknown-node', pointer, `The network has no node ${quote(id)}.${advice}`);
}

export interface Terminals {
  readonly sources: ReadonlySet<NodeIndex>;
  readonly sinks: ReadonlySet<NodeIndex>;
}

export function requireTerminals(
  net: IndexedNetwork,
  given: { sources: readonly (string | number)[]; sinks: readonly (string | number)[] },
  sinkPointer: (position: number) => string = (position) => `/sinks/${position}`,
): Terminals {
  const sources = new Set(given.sources.map((id, position) => requireNode(net, id, `/sources/${position}`)));
  const sinks = given.sinks.map((id, position) => {
    const node = requireNode(net, id, sinkPointer(position));
    if (!sources.has(node)) return node;
    const detail = `Node ${quote(String(id))} is both a start and an end of routes; remove it from one of the lists.`;
    throw senseless('source-is-sink', sinkPointer(position), detail);
  });
  return { sources, sinks: new Set(sinks) };
}

export function requireEnds(
  net: IndexedNetwork,
  given: { source: string | number; sink: string | number },
): { source: NodeIndex; sink: NodeIndex } {
  const [source, sink] = [requireNode(net, given.source, '/source'), requireNode(net, given.sink, '/sink')];
  if (source === sink)
    throw senseless('source-is-sink', '/sink', `Node ${quote(net.nodeIds[sink])} is both source and sink; change one.`);
  return { source, sink };
}
