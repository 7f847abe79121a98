/** Where to draw the nodes: at their coordinates if they have any, and otherwise by a force layout. */
import Graph from 'graphology';
import forceAtlas2 from 'graphology-layout-forceatlas2';
import type { IndexedNetwork } from '../../model/indexed-network.js';

const MOST_ROUNDS = 600;
const ROUNDS_AT_ONCE = 10;
const SLICE_MILLISECONDS = 30;
const LAYOUT_MILLISECONDS = 4000;

interface Point {
  x: number;
  y: number;
}

function neighbours({ nodeIds, from, to }: IndexedNetwork): number[][] {
  const lists = nodeIds.map((): number[] => []);
  from.forEach((node, edge) => {
    lists[node].push(to[edge]);
    lists[to[edge]].push(node);
  });
  return lists;
}

export async function positionsOf(
  net: IndexedNetwork,
): Promise<{ points: Point[]; isSurveyed: boolean; note: string }> {
  const given = net.nodeIds.map((_, node): Point | undefined => {
    const { x, y } = net.network.nodes?.[node] ?? {};
    return x === undefined || y === undefined ? undefined : { x, y };
  });
  const placed = given.filter((point) => point !== undefined);
  if (placed.length < given.length / 2)
    return {
      points: await forceLayout(net),
      isSurveyed: false,
      note: 'Laid out automatically: the network has no coordinates.',
    };

  const lists = neighbours(net);
  const reached = [...given.keys()].filter((node) => given[node]);
  for (const node of reached) {
    for (const next of lists[node].filter((other) => !given[other])) {
      const around = lists[next].flatMap((other) => given[other] ?? []);
      const mean = (axis: keyof Point): number => around.reduce((sum, point) => sum + point[axis], 0) / around.length;
      given[next] = { x: mean('x'), y: mean('y') };
      reached.push(next);
    }
  }
  const points = given.map((point = placed[0]) => point);
  return {
    points,
    isSurveyed: true,
    note: placed.length < given.length ? 'Nodes without coordinates are drawn between their neighbours.' : '',
  };
}

/** Steps from a start to every node; 0 where there is no way. */
function hops(lists: readonly number[][], start: number): Int32Array {
  const distance = new Int32Array(lists.length);
  const queue = [start];
  distance[start] = 1;
  for (const node of queue) {
    for (const next of lists[node]) {
      if (distance[next] > 0) continue;
      distance[next] = distance[node] + 1;
      queue.push(next);
    }
  }
  return distance;
}

/** Distances from four far-apart nodes give a start that is already untangled, which matters in a large network. */
function roughLayout(net: IndexedNetwork): Point[] {
  const lists = neighbours(net);
  const poles: Int32Array[] = [];
  let nearest = hops(lists, net.from[0] ?? 0);
  for (let pole = 0; pole < 4; pole++) {
    const distance = hops(
      lists,
      nearest.reduce((best, steps, node) => (steps > nearest[best] ? node : best), 0),
    );
    poles.push(distance);
    nearest = pole === 0 ? distance : nearest.map((steps, node) => Math.min(steps, distance[node]));
  }
  // The sines part nodes that would coincide, in the same way each time.
  return lists.map((_, node) => ({
    x: 10 * (poles[0][node] - poles[1][node] + Math.sin(node * 12.9)),
    y: 10 * (poles[2][node] - poles[3][node] + Math.sin(node * 78.2)),
  }));
}

async function forceLayout(net: IndexedNetwork): Promise<Point[]> {
  const graph = new Graph<Point>({ type: 'undirected' });
  for (const [node, point] of roughLayout(net).entries()) graph.addNode(node, point);
  for (const [edge, node] of net.from.entries()) if (node !== net.to[edge]) graph.mergeEdge(node, net.to[edge]);
  const settings = { ...forceAtlas2.inferSettings(graph), strongGravityMode: false, gravity: 0.3 };
  const deadline = performance.now() + LAYOUT_MILLISECONDS;
  let sliceEnd = 0;
  for (
    let round = 0;
    round < MOST_ROUNDS && graph.order <= 5000 && performance.now() < deadline;
    round += ROUNDS_AT_ONCE
  ) {
    forceAtlas2.assign(graph, { iterations: ROUNDS_AT_ONCE, settings });
    if (performance.now() < sliceEnd) continue;
    await new Promise((resume) => setTimeout(resume));
    sliceEnd = performance.now() + SLICE_MILLISECONDS;
  }
  return net.nodeIds.map((_, node) => graph.getNodeAttributes(node));
}
