/**
 * Problem: confirm the list of the sites that some equilibrium inspects, given one equilibrium.
 * Invariant: these are the sites that are worth inspecting under every equilibrium flow. Another such flow differs from
 *   the given one by cycles of changes that cost nothing, and each step of such a cycle keeps to the levels of the
 *   coverage sweep. So a site can be relieved exactly when such steps lead around it.
 * Cost: O(n + m), and only if a site that is not inspected is full.
 * Source: strict complementarity (Goldman and Tucker, 1956); Kosaraju's two searches for strong components.
 */
import { LAST_DIGITS, LP_PRECISION, NOISE } from '../../core/tolerances.js';
import { findPart, type IndexedNetwork, type Part, partId, type Terminals } from '../../model/indexed-network.js';
import { quote, quoteAll } from '../../model/wording.js';
import type { Findings } from './findings.js';
import type { Loads } from './network-flow.js';
import type { Plan } from './plan.js';

export interface Equilibrium extends Loads {
  readonly net: IndexedNetwork;
  readonly terminals: Terminals;
  readonly plan: Plan;
  readonly attackerValue: number;
  readonly defenderValue: number;
  /** By node: the share of the goods' value that a route has lost on reaching it, and on leaving it. */
  readonly entry: Float64Array;
  readonly exit: Float64Array;
  /** How far those levels may be off. */
  readonly error: number;
}

/** A change that costs at most `tie` is free, and a part within `full` of its limit has no room. */
interface Reading {
  readonly tie: number;
  readonly full: number;
}

/** What can be relieved on this reading surely can. */
const STRICT: Reading = { tie: NOISE / 4, full: 2 * LP_PRECISION };

export function checkCritical(equilibrium: Equilibrium, claimed: readonly string[], findings: Findings): void {
  const { net, plan, load, defenderValue, error } = equilibrium;
  const listed = new Uint8Array(load.length);
  for (const id of claimed) {
    const part = findPart(net, id);
    if (part < 0 || listed[part]) findings.fault(`The critical site ${quote(id)} is no site, or is listed twice.`);
    else listed[part] = 1;
  }
  const surelyRelieved = reliefTest(equilibrium, STRICT);
  const perhapsRelieved = reliefTest(equilibrium, { tie: LP_PRECISION + error, full: NOISE });
  const tooClose: string[] = [];
  function judge(part: Part): void {
    const cost = net.inspectionCost[part];
    const canPay = cost < Infinity && cost / defenderValue <= net.capacity[part] * (1 + LAST_DIGITS);
    const isCritical = (relieved: typeof surelyRelieved): boolean =>
      cost === 0 || (canPay && (plan.has(part) || !relieved(part)));
    if (listed[part] ? isCritical(perhapsRelieved) : !isCritical(surelyRelieved)) return;
    const id = partId(net, part);
    if (isCritical(perhapsRelieved)) findings.fault(`${quote(id)} is missing from the critical sites.`);
    else if (isCritical(surelyRelieved)) tooClose.push(id);
    else findings.fault(`${quote(id)} is given as critical, but no equilibrium inspects it.`);
  }
  for (let part = 0; part < load.length; part++) {
    if (listed[part] || load[part] > 0 || net.inspectionCost[part] === 0) judge(part);
  }
  if (tooClose.length > 0)
    findings.leaveUnchecked(`Whether ${quoteAll(tooClose)} should be critical is too close to call.`);
}

/** Returns whether some equilibrium flow leaves room on a part. */
function reliefTest(equilibrium: Equilibrium, { tie, full }: Reading): (part: Part) => boolean {
  const { net, load, entry, exit, attackerValue, defenderValue } = equilibrium;
  const hasRoom = (part: Part): boolean =>
    load[part] < Math.min(net.capacity[part], net.inspectionCost[part] / defenderValue) * (1 - full);
  let component: Int32Array | undefined;
  return (part) => {
    if (hasRoom(part)) return true;
    component ??= strongComponents(2 * net.through.length + 1, freeSteps(equilibrium, tie, hasRoom));
    const [tail, head] = endsOf(equilibrium, part);
    const rise = part < net.edgeCount ? entry[head >> 1] - exit[tail >> 1] : exit[head >> 1] - entry[tail >> 1];
    return rise - net.cost[part] / attackerValue <= tie && component[tail] === component[head];
  };
}

/** Node v is entered at point 2v and left at point 2v + 1. An edge's ends are in the direction of its flow. */
function endsOf({ net, backward }: Equilibrium, part: Part): [tail: number, head: number] {
  const node = part - net.edgeCount;
  if (node >= 0) return [2 * node, 2 * node + 1];
  return backward[part] ? [2 * net.to[part] + 1, 2 * net.from[part]] : [2 * net.from[part] + 1, 2 * net.to[part]];
}

/** Pairs of points, one after another. The last point is the world outside, where routes start and end. */
function freeSteps(equilibrium: Equilibrium, tie: number, hasRoom: (part: Part) => boolean): Int32Array {
  const { net, terminals, load, backward, excess, entry, exit, attackerValue } = equilibrium;
  const { edgeCount, from, to, through, undirected, cost } = net;
  // An edge gives at most three steps, a node two, and two more as a source or a sink.
  const steps = new Int32Array(2 * (3 * edgeCount + 4 * through.length));
  let length = 0;
  function add(tail: number, head: number): void {
    steps[length++] = tail;
    steps[length++] = head;
  }
  /** `rise` is that of the level from tail to head. */
  function offer(part: Part, tail: number, head: number, rise: number, carries: boolean): void {
    const saving = rise - cost[part] / attackerValue;
    if (saving >= -tie && hasRoom(part)) add(tail, head);
    if (carries && saving <= tie) add(head, tail);
  }
  const mayLeave = through.slice();
  const mayEnter = through.slice();
  const outside = 2 * through.length;
  for (const node of terminals.sources) {
    mayLeave[node] = 1;
    if (entry[node] >= -tie) add(outside, 2 * node);
    if (excess[node] < 0) add(2 * node, outside);
  }
  for (const node of terminals.sinks) {
    mayEnter[node] = 1;
    if (exit[node] <= 1 + tie) add(2 * node + 1, outside);
    if (excess[node] > 0) add(outside, 2 * node + 1);
  }
  for (let node = 0; node < through.length; node++) {
    if (entry[node] > 1 + tie) mayLeave[node] = mayEnter[node] = 0;
    else offer(edgeCount + node, 2 * node, 2 * node + 1, exit[node] - entry[node], load[edgeCount + node] > 0);
  }
  for (let edge = 0; edge < edgeCount; edge++) {
    const u = from[edge];
    const v = to[edge];
    if (mayLeave[u] && mayEnter[v])
      offer(edge, 2 * u + 1, 2 * v, entry[v] - exit[u], load[edge] > 0 && !backward[edge]);
    if (undirected[edge] && mayLeave[v] && mayEnter[u])
      offer(edge, 2 * v + 1, 2 * u, entry[u] - exit[v], backward[edge] === 1);
  }
  return steps.subarray(0, length);
}

/** By point: a number that it shares with the points that it both reaches and is reached from. */
function strongComponents(pointCount: number, steps: Int32Array): Int32Array {
  const next = new Int32Array(steps.length);
  const stack = new Int32Array(pointCount);
  /** Searches along the steps (side 0) or against them (side 1). */
  function search(side: number, roots: Int32Array): { rootOf: Int32Array; lastFinishedFirst: Int32Array } {
    const first = new Int32Array(pointCount).fill(-1);
    for (let end = side; end < steps.length; end += 2) {
      next[end] = first[steps[end]];
      first[steps[end]] = end;
    }
    const rootOf = new Int32Array(pointCount).fill(-1);
    const lastFinishedFirst = new Int32Array(pointCount);
    for (let i = 0, unfinished = pointCount; i < pointCount; i++) {
      if (rootOf[roots[i]] >= 0) continue;
      stack[0] = rootOf[roots[i]] = roots[i];
      for (let top = 0; top >= 0; ) {
        const end = first[stack[top]];
        if (end < 0) {
          lastFinishedFirst[--unfinished] = stack[top--];
          continue;
        }
        first[stack[top]] = next[end];
        if (rootOf[steps[end ^ 1]] >= 0) continue;
        stack[++top] = steps[end ^ 1];
        rootOf[stack[top]] = roots[i];
      }
    }
    return { rootOf, lastFinishedFirst };
  }
  const everyPoint = new Int32Array(pointCount);
  for (let point = 0; point < pointCount; point++) everyPoint[point] = point;
  return search(1, search(0, everyPoint).lastFinishedFirst).rootOf;
}
