/** The cheapest ways between the places of a patrol. */
import { type Adjacency, type Digraph, outgoing } from '../../core/graph/digraph.js';
import { pathTo, type ShortestPaths, shortestPaths } from '../../core/graph/shortest-paths.js';
import type { IndexedNetwork, NodeIndex } from '../../model/indexed-network.js';

/** Arc e follows edge e, and arc edgeCount + e runs against it. */
export class Streets {
  private readonly graph: Digraph;
  private readonly leaving: Adjacency;
  private readonly lengths: Float64Array;

  constructor(private readonly net: IndexedNetwork) {
    const { from, to, edgeCount, undirected, through } = net;
    const tail = Int32Array.from({ length: 2 * edgeCount }, (_, arc) =>
      arc < edgeCount ? from[arc] : to[arc - edgeCount],
    );
    const head = tail.map((_, arc) => tail[(arc + edgeCount) % tail.length]);
    this.graph = { vertexCount: net.nodeIds.length, tail, head };
    const open = [...tail.keys()].filter((arc) => arc < edgeCount || undirected[arc - edgeCount]);
    this.leaving = outgoing(this.graph, open);
    this.lengths = Float64Array.from(tail, (node, arc) => (through[node] ? net.cost[arc % edgeCount] : Infinity));
  }

  from(start: NodeIndex): ShortestPaths {
    const { first, arcs } = this.leaving;
    const lengths = this.lengths.slice();
    // A node that cannot be passed can still be left.
    for (const arc of arcs.subarray(first[start], first[start + 1]))
      lengths[arc] = this.net.cost[arc % this.net.edgeCount];
    return shortestPaths(this.graph, lengths, start, this.leaving);
  }

  edgesTo(paths: ShortestPaths, end: NodeIndex): { edge: number; to: NodeIndex }[] {
    return pathTo(this.graph, paths, end).map((arc) => ({ edge: arc % this.net.edgeCount, to: this.graph.head[arc] }));
  }
}
