import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NONE, outgoing, reachable } from '../../src/core/graph/digraph.js';
import { cancelCycles } from '../../src/core/graph/flow-cycles.js';
import { flowPaths } from '../../src/core/graph/flow-paths.js';
import { MaxFlow } from '../../src/core/graph/max-flow.js';
import { SpanningTree } from '../../src/core/graph/spanning-tree.js';
import { strongComponents } from '../../src/core/graph/strong-components.js';
import { expectNear, range, total } from '../support/brute-force.js';
import { forAll, list, whole } from '../support/property.js';

const graphOf = (vertexCount, arcs) => ({
  vertexCount,
  tail: Int32Array.from(arcs, (arc) => arc[0]),
  head: Int32Array.from(arcs, (arc) => arc[1]),
});
const arcLists = list(fc.tuple(whole(0, 7), whole(0, 7), whole(1, 5)), 0, 20);

test('strong components are the classes of mutual reach', () =>
  forAll(arcLists, 300, (arcs) => {
    const graph = graphOf(8, arcs);
    const reach = range(8).map((v) => reachable(graph, outgoing(graph), v));
    const component = strongComponents(graph);
    const pairs = (related) => range(8).map((u) => range(8).filter((v) => related(u, v)));
    expect(pairs((u, v) => component[u] === component[v])).toEqual(pairs((u, v) => reach[u][v] && reach[v][u]));
  }));

test('cancelling cycles keeps every balance and leaves no cycle', () =>
  forAll(arcLists, 300, (arcs) => {
    const flow = Float64Array.from(arcs, (arc) => arc[2]);
    const balances = () => range(8).map((v) => total(arcs, ([u, w], i) => flow[i] * ((w === v) - (u === v))));
    const before = balances();
    cancelCycles(graphOf(8, arcs), flow);
    expect(balances()).toEqual(before);
    expect(arcs.every((arc, i) => flow[i] >= 0 && flow[i] <= arc[2])).toBe(true);
    const left = arcs.filter((_, i) => flow[i] > 0);
    const component = strongComponents(graphOf(8, left));
    expect(left.filter(([u, v]) => component[u] === component[v])).toEqual([]);
  }));

test('a tiny flow that shares arcs with a huge one keeps its own path', () => {
  const graph = graphOf(4, [
    [0, 1],
    [1, 2],
    [1, 2],
    [2, 3],
  ]);
  expect([...flowPaths(graph, Float64Array.of(1e9 + 1e-6, 1e9, 1e-6, 1e9 + 1e-6))]).toEqual([
    { arcs: [0, 1, 3], amount: 1e9 },
    { arcs: [0, 2, 3], amount: 1e-6 },
  ]);
});

test('a spanning tree keeps its preorder, sizes and arcs through any moves', () =>
  forAll(fc.tuple(list(fc.nat(), 12), list(fc.tuple(whole(1, 11), fc.nat(), fc.nat()), 20)), 100, ([picks, moves]) => {
    const parent = Int32Array.from(picks, (pick, v) => (v === 0 ? NONE : pick % v));
    const arcBetween = (u, v) => 12 * Math.min(u, v) + Math.max(u, v);
    const tree = new SpanningTree(0, parent, parent.map(arcBetween));
    const isBelow = (v, top) => v === top || (v !== 0 && isBelow(tree.parent[v], top));
    for (const [top, hookPick, anchorPick] of moves) {
      const inside = range(12).filter((v) => isBelow(v, top));
      const outside = range(12).filter((v) => !isBelow(v, top));
      const [hook, anchor] = [inside[hookPick % inside.length], outside[anchorPick % outside.length]];
      tree.traceCycle(hook, anchor);
      tree.move(tree.first, tree.first.vertices.indexOf(top), anchor, arcBetween(hook, anchor));
      expect(range(12).filter((v) => isBelow(v, hook))).toEqual(inside);
      for (const v of range(12)) {
        const stretch = [v];
        while (stretch.length < tree.size[v]) stretch.push(tree.next[stretch.at(-1)]);
        expect(stretch.at(-1)).toBe(tree.last[v]);
        expect(stretch.sort((a, b) => a - b)).toEqual(range(12).filter((u) => isBelow(u, v)));
        if (v > 0) expect(tree.parentArc[v]).toBe(arcBetween(v, tree.parent[v]));
      }
    }
  }));

test('a maximum flow equals the least of all cuts, also after capacities are raised', () =>
  forAll(fc.tuple(arcLists, list(whole(0, 3), 20)), 300, ([arcs, raises]) => {
    const capacity = arcs.map((arc) => arc[2] / 10);
    const flow = new MaxFlow(graphOf(8, arcs), capacity, 0, 7);
    const cut = (inside) => total(arcs, ([u, v], i) => (inside(u) && !inside(v) ? capacity[i] : 0));
    let sent = 0;
    for (let round = 0; round < 2; round++) {
      sent += flow.augment();
      expectNear(sent, Math.min(...range(64).map((mask) => cut((v) => ((2 * mask + 1) >> v) & 1))));
      expectNear(
        sent,
        cut((v) => flow.onSourceSide(v)),
      );
      for (const arc of arcs.keys()) {
        flow.raiseCapacity(arc, raises[arc] / 7);
        capacity[arc] += raises[arc] / 7;
      }
    }
  }));
