/**
 * Problem: a circulation of least cost within arc capacities, with potentials that prove it optimal.
 * Invariant: the basis is a strongly feasible tree (every vertex can send more flow to the root along it), so
 *   degenerate pivots cannot cycle. Costs are rounded up to multiples of 2^-48, so potentials below 32 in size are
 *   added without error however many pivots there are.
 * Cost: per pivot, one cycle and one subtree, and see pricing.ts. On a large mesh these grow long, so the simplex
 *   then starts again from the nearly optimal basis of cost-scaling.ts.
 * Source: Cunningham (1976).
 */
import type { Circulation, CirculationProblem } from './circulation.js';
import { nearlyOptimalBasis } from './cost-scaling.js';
import { type Arc, NONE, type Vertex } from './digraph.js';
import { LEAST_SAVING, Pricing } from './pricing.js';
import { type Branch, SpanningTree } from './spanning-tree.js';

const COST_GRID = 2 ** 48;
const PIVOTS_PER_POLL = 1024;
/** Visits to vertices, for each arc, after which a new start pays. Cities' roads take less than half of this. */
const PATIENCE = 300;
/** A smaller mesh is done about as soon without, so it gets as long as one of this size. */
const LEAST_ARCS_TO_RESTART = 200_000;

/** The direction in which a non-tree arc's flow may change. */
const MAY_RISE = 1;
const MAY_FALL = -1;
const IN_TREE = 0;

/** `poll` is called now and then, and may throw to stop the solve. */
export function networkSimplex(problem: CirculationProblem, poll: () => void, patience = PATIENCE): Circulation {
  let basis = new Basis(problem, problem.arcToRoot);
  const firstPotential = basis.potential.slice();
  if (!basis.improve(poll, patience * Math.max(problem.cost.length, LEAST_ARCS_TO_RESTART))) {
    const { flow, arcToRoot } = nearlyOptimalBasis(problem, firstPotential, poll);
    basis = new Basis(problem, arcToRoot, flow);
    basis.settleLooseArcs(poll);
    basis.improve(poll, Infinity);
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
  /** The vertices that pivots have visited. */
  work = 0;
  private readonly capacity: Float64Array;
  private readonly root: Vertex;
  private readonly tree: SpanningTree;

  constructor({ graph, cost, capacity, root }: CirculationProblem, arcToRoot: Int32Array, flow?: Float64Array) {
    this.tail = graph.tail;
    this.head = graph.head;
    this.cost = new Float64Array(cost.length);
    this.flow = flow ?? new Float64Array(cost.length);
    this.direction = new Int8Array(cost.length).fill(MAY_RISE);
    this.potential = new Float64Array(graph.vertexCount);
    this.capacity = capacity;
    this.root = root;
    for (let arc = 0; arc < cost.length; arc++) this.cost[arc] = Math.ceil(cost[arc] * COST_GRID) / COST_GRID;
    const parent = new Int32Array(graph.vertexCount).fill(NONE);
    for (let vertex = 0; vertex < parent.length; vertex++) {
      if (arcToRoot[vertex] === NONE) continue;
      parent[vertex] = graph.head[arcToRoot[vertex]] + graph.tail[arcToRoot[vertex]] - vertex;
      this.direction[arcToRoot[vertex]] = IN_TREE;
    }
    this.tree = new SpanningTree(root, parent, arcToRoot.slice());
    this.setPotentials(this.cost);
  }

  /** False if the work passes `mostWork` before the optimum is reached. */
  improve(poll: () => void, mostWork: number): boolean {
    const pricing = new Pricing(this);
    for (let pivots = 0, arc = pricing.enteringArc(); arc !== NONE; arc = pricing.enteringArc()) {
      if (this.work > mostWork) return false;
      if (pivots++ % PIVOTS_PER_POLL === 0) poll();
      this.pivot(arc);
    }
    return true;
  }

  /** Brings each arc outside the tree to a bound, or into the tree. */
  settleLooseArcs(poll: () => void): void {
    const { tail, head, cost, flow, capacity, direction, potential } = this;
    for (let arc = 0; arc < flow.length; arc++) {
      if (arc % PIVOTS_PER_POLL === 0) poll();
      if (direction[arc] === IN_TREE || flow[arc] === 0) continue;
      const saves = cost[arc] + potential[tail[arc]] - potential[head[arc]] < -LEAST_SAVING;
      direction[arc] = saves && flow[arc] < capacity[arc] ? MAY_RISE : MAY_FALL;
      if (flow[arc] < capacity[arc]) this.pivot(arc);
    }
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
    this.work += down.length + up.length;

    // Of the arcs that block, the last in that order leaves: this keeps the tree strongly feasible.
    let amount = direction[entering] === MAY_RISE ? capacity[entering] - flow[entering] : flow[entering];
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
      flow[entering] = direction[entering] === MAY_RISE ? capacity[entering] : 0;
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
    this.work += size[hook];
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
