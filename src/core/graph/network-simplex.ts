/**
 * Problem: a circulation of least cost within arc capacities, with potentials that prove it optimal.
 * Invariant: the basis is a strongly feasible tree (every vertex can send more flow to the root along it), so
 *   degenerate pivots cannot cycle. Costs are rounded up to multiples of 2^-48, so potentials below 32 in size are
 *   added without error however many pivots there are.
 * Cost: per pivot, one cycle and one subtree, and see pricing.ts.
 * Source: Cunningham (1976).
 */
import { type Arc, type Digraph, NONE, type Vertex } from './digraph.js';
import { Pricing } from './pricing.js';
import { type Branch, SpanningTree } from './spanning-tree.js';

const COST_GRID = 2 ** 48;
const PIVOTS_PER_POLL = 1024;

/** The direction in which a non-tree arc's flow may change. */
const MAY_RISE = 1;
const MAY_FALL = -1;
const IN_TREE = 0;

export interface CirculationProblem {
  /** Solves faster with its arcs in the scatteredOrder of pricing.ts. */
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
  const basis = new Basis(problem);
  const pricing = new Pricing(basis);
  for (let pivots = 0, arc = pricing.enteringArc(); arc !== NONE; arc = pricing.enteringArc()) {
    if (pivots++ % PIVOTS_PER_POLL === 0) poll();
    basis.pivot(arc);
  }
  basis.setPotentials(problem.cost);
  return { flow: basis.flow, potential: basis.potential };
}

class Basis {
  readonly tail: Int32Array;
  readonly head: Int32Array;
  readonly cost: Float64Array;
  readonly flow: Float64Array;
  readonly direction: Int8Array;
  readonly potential: Float64Array;
  private readonly capacity: Float64Array;
  private readonly root: Vertex;
  private readonly tree: SpanningTree;

  constructor({ graph, cost, capacity, root, arcToRoot }: CirculationProblem) {
    this.tail = graph.tail;
    this.head = graph.head;
    this.cost = new Float64Array(cost.length);
    this.flow = new Float64Array(cost.length);
    this.direction = new Int8Array(cost.length).fill(MAY_RISE);
    this.potential = new Float64Array(graph.vertexCount);
    this.capacity = capacity;
    this.root = root;
    for (let arc = 0; arc < cost.length; arc++) this.cost[arc] = Math.ceil(cost[arc] * COST_GRID) / COST_GRID;
    const parent = new Int32Array(graph.vertexCount).fill(NONE);
    for (let vertex = 0; vertex < parent.length; vertex++) {
      if (arcToRoot[vertex] === NONE) continue;
      parent[vertex] = graph.head[arcToRoot[vertex]];
      this.direction[arcToRoot[vertex]] = IN_TREE;
    }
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

  pivot(entering: Arc): void {
    const { tail, head, flow, capacity, direction, tree } = this;
    const { parentArc, first: down, second: up } = tree;
    // Flow is pushed from the apex down to `from`, over the entering arc, and from `to` up again.
    const from = direction[entering] === MAY_RISE ? tail[entering] : head[entering];
    const to = direction[entering] === MAY_RISE ? head[entering] : tail[entering];
    tree.traceCycle(from, to);

    // Of the arcs that block, the last in that order leaves: this keeps the tree strongly feasible.
    let amount = capacity[entering];
    let blocked: Branch | undefined;
    let top = NONE;
    for (let i = 0; i < down.length && amount > 0; i++) {
      const arc = parentArc[down.vertices[i]];
      const room = tail[arc] === down.vertices[i] ? flow[arc] : capacity[arc] - flow[arc];
      if (room >= amount) continue;
      amount = room;
      blocked = down;
      top = i;
    }
    // There is always room towards the root, so a pivot that is already degenerate need not look there.
    for (let i = 0; i < up.length && amount > 0; i++) {
      const arc = parentArc[up.vertices[i]];
      const room = tail[arc] === up.vertices[i] ? capacity[arc] - flow[arc] : flow[arc];
      if (room > amount) continue;
      amount = room;
      blocked = up;
      top = i;
    }
    if (amount === Infinity) throw new RangeError('The circulation is unbounded.');

    if (amount > 0) {
      flow[entering] += direction[entering] * amount;
      this.sendUp(down, -amount);
      this.sendUp(up, amount);
    }
    if (!blocked) {
      direction[entering] = -direction[entering];
      return;
    }
    const leaving = parentArc[blocked.vertices[top]];
    const filled = (tail[leaving] === blocked.vertices[top]) === (blocked === up);
    flow[leaving] = filled ? capacity[leaving] : 0;
    direction[leaving] = filled ? MAY_FALL : MAY_RISE;
    direction[entering] = IN_TREE;
    tree.move(blocked, top, blocked === up ? from : to, entering);
    this.shiftPotentials(entering, blocked.vertices[0]);
  }

  private sendUp({ vertices, length }: Branch, amount: number): void {
    const { tail, flow, capacity } = this;
    const { parentArc } = this.tree;
    for (let i = 0; i < length; i++) {
      const arc = parentArc[vertices[i]];
      const changed = flow[arc] + (tail[arc] === vertices[i] ? amount : -amount);
      // Rounding can overshoot the capacity by one unit in the last place.
      flow[arc] = Math.min(changed, capacity[arc]);
    }
  }

  /** Brings the entering arc's reduced cost to 0 by shifting the subtree that now hangs from it. */
  private shiftPotentials(entering: Arc, hook: Vertex): void {
    const { potential, tail, head } = this;
    const { next, previous, last, size } = this.tree;
    const reducedCost = this.cost[entering] + potential[tail[entering]] - potential[head[entering]];
    const shift = hook === head[entering] ? reducedCost : -reducedCost;
    // From both ends at once, since each step must wait for memory.
    let front = hook;
    for (let left = size[hook], back = last[hook]; left > 1; left -= 2) {
      potential[front] += shift;
      potential[back] += shift;
      front = next[front];
      back = previous[back];
    }
    if (size[hook] % 2 === 1) potential[front] += shift;
  }
}
