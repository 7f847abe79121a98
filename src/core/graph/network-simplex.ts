/**
 * Problem: a circulation of least cost within arc capacities, with potentials that prove it optimal.
 * Invariant: the basis is a strongly feasible tree (every vertex can send more flow to the root along it), so
 *   degenerate pivots cannot cycle. Costs are rounded up to multiples of 2^-48, so potentials below 32 in size are
 *   added without error however many pivots there are.
 * Cost: per pivot, one block of arcs, one cycle and one subtree.
 * Source: Cunningham (1976) for the leaving arc; Grigoriadis (1986) for block search.
 */
import { type Arc, type Digraph, NONE, type Vertex } from './digraph.js';
import { type Move, SpanningTree } from './spanning-tree.js';

const COST_GRID = 2 ** 48;
/** A cycle that saves less than this per unit counts as breaking even. */
export const LEAST_SAVING = 2e-12;
const PIVOTS_PER_POLL = 1024;

/** The way in which a non-tree arc's flow may change. */
const MAY_RISE = 1;
const MAY_FALL = -1;
const IN_TREE = 0;

export interface CirculationProblem {
  readonly graph: Digraph;
  /** Scaled so that a path's cost is of the order of 1. */
  readonly cost: Float64Array;
  /** Above 0, possibly infinite. No cycle of infinite capacity may save LEAST_SAVING. */
  readonly capacity: Float64Array;
  readonly root: Vertex;
  /** The first basis: for each other vertex, an arc that leaves it on a path to the root. */
  readonly arcToRoot: Int32Array;
}

export interface Circulation {
  readonly flow: Float64Array;
  /** 0 at the root. The reduced cost of an arc is cost + potential[tail] − potential[head]. */
  readonly potential: Float64Array;
}

/** `poll` is called now and then, and may throw to stop the solve. */
export function networkSimplex(problem: CirculationProblem, poll: () => void): Circulation {
  const simplex = new Simplex(problem);
  for (let pivots = 0, arc = simplex.enteringArc(); arc !== NONE; arc = simplex.enteringArc()) {
    if (pivots++ % PIVOTS_PER_POLL === 0) poll();
    simplex.pivot(arc);
  }
  simplex.setPotentials(problem.cost);
  return { flow: simplex.flow, potential: simplex.potential };
}

class Simplex {
  readonly flow: Float64Array;
  readonly potential: Float64Array;
  private readonly tail: Int32Array;
  private readonly head: Int32Array;
  private readonly cost: Float64Array;
  private readonly capacity: Float64Array;
  private readonly state: Int8Array;
  private readonly root: Vertex;
  private readonly tree: SpanningTree;
  private readonly blockSize: number;
  private readonly move: Move = { top: NONE, hook: NONE, anchor: NONE, arc: NONE, apex: NONE };
  private nextToPrice: Arc = 0;

  constructor({ graph, cost, capacity, root, arcToRoot }: CirculationProblem) {
    this.tail = graph.tail;
    this.head = graph.head;
    this.cost = cost.map((value) => Math.ceil(value * COST_GRID) / COST_GRID);
    this.capacity = capacity;
    this.root = root;
    this.flow = new Float64Array(cost.length);
    this.potential = new Float64Array(graph.vertexCount);
    this.state = new Int8Array(cost.length).fill(MAY_RISE);
    this.blockSize = Math.max(10, Math.ceil(Math.sqrt(cost.length)));
    const parent = arcToRoot.map((arc) => (arc === NONE ? NONE : graph.head[arc]));
    for (const arc of arcToRoot) if (arc !== NONE) this.state[arc] = IN_TREE;
    this.tree = new SpanningTree(root, parent, arcToRoot.slice());
    this.setPotentials(this.cost);
  }

  setPotentials(cost: Float64Array): void {
    const { potential, tail, root } = this;
    const { next, parent, parentArc } = this.tree;
    for (let vertex = next[root]; vertex !== root; vertex = next[vertex]) {
      const arc = parentArc[vertex];
      potential[vertex] = potential[parent[vertex]] + (tail[arc] === vertex ? -cost[arc] : cost[arc]);
    }
  }

  /** The most promising arc of the first block that has one. */
  enteringArc(): Arc {
    const { tail, head, cost, state, potential, blockSize } = this;
    const arcCount = cost.length;
    let best = NONE;
    let bestChange = -LEAST_SAVING;
    let arc = this.nextToPrice;
    for (let priced = 0; priced < arcCount && best === NONE; ) {
      const end = Math.min(arc + blockSize, arcCount);
      priced += end - arc;
      for (; arc < end; arc++) {
        const change = state[arc] * (cost[arc] + potential[tail[arc]] - potential[head[arc]]);
        if (change < bestChange) {
          bestChange = change;
          best = arc;
        }
      }
      if (arc === arcCount) arc = 0;
    }
    this.nextToPrice = arc;
    return best;
  }

  pivot(entering: Arc): void {
    const { tail, head, flow, capacity, state, move } = this;
    const { parent, parentArc } = this.tree;
    // Flow is pushed from the apex down to `from`, over the entering arc, and from `to` up again.
    const from = state[entering] === MAY_RISE ? tail[entering] : head[entering];
    const to = state[entering] === MAY_RISE ? head[entering] : tail[entering];
    const apex = this.tree.commonAncestor(from, to);

    // Of the arcs that block, the last in that order leaves: this keeps the tree strongly feasible.
    let amount = capacity[entering];
    let top = NONE;
    let hook = NONE;
    for (let vertex = from; vertex !== apex; vertex = parent[vertex]) {
      const arc = parentArc[vertex];
      const room = tail[arc] === vertex ? flow[arc] : capacity[arc] - flow[arc];
      if (room >= amount) continue;
      amount = room;
      top = vertex;
      hook = from;
    }
    for (let vertex = to; vertex !== apex; vertex = parent[vertex]) {
      const arc = parentArc[vertex];
      const room = tail[arc] === vertex ? capacity[arc] - flow[arc] : flow[arc];
      if (room > amount) continue;
      amount = room;
      top = vertex;
      hook = to;
    }
    if (amount === Infinity) throw new RangeError('The circulation is unbounded.');

    if (amount > 0) {
      flow[entering] += state[entering] * amount;
      this.sendUp(from, apex, -amount);
      this.sendUp(to, apex, amount);
    }
    if (top === NONE) {
      state[entering] = -state[entering];
      return;
    }
    const leaving = parentArc[top];
    const filled = (tail[leaving] === top) === (hook === to);
    flow[leaving] = filled ? capacity[leaving] : 0;
    state[leaving] = filled ? MAY_FALL : MAY_RISE;
    state[entering] = IN_TREE;
    move.top = top;
    move.hook = hook;
    move.anchor = hook === to ? from : to;
    move.arc = entering;
    move.apex = apex;
    this.tree.move(move);
    this.shiftPotentials(entering, hook);
  }

  private sendUp(start: Vertex, apex: Vertex, amount: number): void {
    const { tail, flow, capacity } = this;
    const { parent, parentArc } = this.tree;
    for (let vertex = start; vertex !== apex; vertex = parent[vertex]) {
      const arc = parentArc[vertex];
      // Rounding can overshoot the capacity by one unit in the last place.
      flow[arc] = Math.min(capacity[arc], flow[arc] + (tail[arc] === vertex ? amount : -amount));
    }
  }

  /** Brings the entering arc's reduced cost to 0 by shifting the subtree that now hangs from it. */
  private shiftPotentials(entering: Arc, hook: Vertex): void {
    const { potential, tail, head } = this;
    const { next, size } = this.tree;
    const reducedCost = this.cost[entering] + potential[tail[entering]] - potential[head[entering]];
    const shift = hook === head[entering] ? reducedCost : -reducedCost;
    for (let left = size[hook], vertex = hook; left > 0; left--, vertex = next[vertex]) potential[vertex] += shift;
  }
}
