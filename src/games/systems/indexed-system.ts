/** Translates a set system's ids to indices, and refuses one that is incomplete or whose curve has the wrong shape. */
import { NONE } from '../../core/graph/digraph.js';
import { envelopeAt, type Line, linesThrough } from '../../core/sets/curve.js';
import type { RequiredSet } from '../../core/sets/system.js';
import { LAW_TOLERANCE, NOISE } from '../../core/tolerances.js';
import { malformed, pointerTo, senseless } from '../../model/errors.js';
import { byElement, type Ground, listedGround, networkGround, requireElements } from '../../model/ground.js';
import {
  findPart,
  type IndexedNetwork,
  indexNetworkOf,
  type NodeIndex,
  requireEnds,
  requireNode,
  requireTerminals,
  type Terminals,
} from '../../model/indexed-network.js';
import { quote } from '../../model/wording.js';
import type { SetSystem } from './schema.js';

type Of<T extends SetSystem['type']> = Extract<SetSystem, { type: T }>;

export interface ListedSystem {
  readonly form: 'listed';
  readonly type: Exclude<SetSystem['type'], 'paths' | 'cuts' | 'rooted-cuts'>;
  readonly ground: Ground;
  readonly sets: readonly RequiredSet[];
  readonly order: readonly (readonly number[])[];
}

export interface CurveSystem {
  readonly form: 'curve';
  readonly ground: Ground;
  readonly lines: readonly Line[];
  readonly weights: Float64Array;
  readonly discounts: Float64Array;
}

export interface RouteSystem {
  readonly form: 'paths';
  readonly ground: Ground;
  readonly net: IndexedNetwork;
  readonly terminals: Terminals;
  /** By part. */
  readonly discounts: Float64Array;
}

/** The edges that leave a node set without the sink. Rooted cuts have their edges turned round, and the root as sink. */
export interface NetworkCutSystem {
  readonly form: 'cuts';
  readonly ground: Ground;
  readonly net: IndexedNetwork;
  /** Every set holds it. Without it, any set will do that is not empty. */
  readonly source?: NodeIndex;
  readonly sink: NodeIndex;
  readonly lines: readonly Line[];
  /** By node. */
  readonly weights: Float64Array;
}

export type IndexedSystem = ListedSystem | CurveSystem | RouteSystem | NetworkCutSystem;

export function indexSystem(system: SetSystem): IndexedSystem {
  if (system.type === 'paths') return indexPaths(system);
  if (system.type === 'cuts' || system.type === 'rooted-cuts') return indexCuts(system);
  const ground = listedGround(system.elements);
  if (system.type === 'supermodular' && (system.weights || system.curve || system.discounts || !system.sets)) {
    return indexCurve(system, ground);
  }
  const sets = (system.sets ?? []).map(({ elements, requirement = 0 }, position) => ({
    elements: requireElements(ground, elements, `/sets/${position}/elements`),
    requirement,
  }));
  const order = system.type === 'lattice' ? system.order : [];
  order.forEach((pair, position) => {
    const side = pair.findIndex((set) => set >= sets.length);
    if (side < 0) return;
    throw senseless(
      'unknown-set',
      `/order/${position}/${side}`,
      `There is no set ${pair[side]}: the ${sets.length} sets are numbered from 0.`,
    );
  });
  return { form: 'listed', type: system.type, ground, sets, order };
}

function indexCurve({ weights, curve, discounts, sets }: Of<'supermodular'>, ground: Ground): CurveSystem {
  if (sets) throw malformed('/sets', 'Give either "sets", or "weights" and "curve", not both.');
  if (!weights || !curve)
    throw malformed(weights ? '/curve' : '/weights', 'Give "weights" and "curve", or list all subsets in "sets".');
  return {
    form: 'curve',
    ground,
    lines: convexLines(curve),
    weights: byElement(ground, weights, '/weights'),
    discounts: byElement(ground, discounts, '/discounts'),
  };
}

function indexPaths(system: Of<'paths'>): RouteSystem {
  const net = indexNetworkOf(system);
  const discounts = new Float64Array(net.cost.length);
  for (const [id, discount] of Object.entries(system.discounts ?? {})) {
    const part = findPart(net, id);
    if (part === NONE) {
      throw senseless(
        'unknown-element',
        pointerTo('/discounts', id),
        `${quote(id)} is neither an edge nor a node with a capacity or an inspection cost.`,
      );
    }
    discounts[part] = discount;
  }
  return { form: 'paths', ground: networkGround(net), net, terminals: requireTerminals(net, system), discounts };
}

function indexCuts(system: Of<'cuts' | 'rooted-cuts'>): NetworkCutSystem {
  const net = indexNetworkOf(system);
  const closed = net.inspectionCost.subarray(0, net.edgeCount).indexOf(Infinity);
  if (closed >= 0) {
    const detail = `In a "${system.type}" system every edge must be inspectable, and ${quote(net.edgeIds[closed])} is not.`;
    throw senseless('structure-violated', `/network/edges/${closed}/inspectable`, detail);
  }
  const weights = new Float64Array(net.nodeIds.length);
  for (const [id, weight] of Object.entries(system.weights))
    weights[requireNode(net, id, pointerTo('/weights', id))] = weight;
  const falling = system.curve.findIndex(([, y], i) => i > 0 && y < system.curve[i - 1][1] - LAW_TOLERANCE);
  if (falling >= 0) {
    throw senseless(
      'structure-violated',
      `/curve/${falling}`,
      `The curve must rise, but it falls to [${system.curve[falling]}].`,
    );
  }
  const common = { form: 'cuts', ground: networkGround(net), lines: convexLines(system.curve), weights } as const;
  if (system.type === 'cuts') return { ...common, net, ...requireEnds(net, system) };
  const twoWay = net.from.findIndex((from, edge) => net.undirected[edge] > 0 && from !== net.to[edge]);
  if (twoWay >= 0 && envelopeAt(common.lines, 0) > NOISE) {
    const detail = `The curve is above 0 at a weight of 0, so every edge must be directed, and ${quote(net.edgeIds[twoWay])} is not: marginals alone would not tell whether a distribution exists. Give each direction an edge of its own, or start the curve at [0, 0].`;
    throw senseless('structure-violated', `/network/edges/${twoWay}`, detail);
  }
  return { ...common, net: { ...net, from: net.to, to: net.from }, sink: requireNode(net, system.root, '/root') };
}

function convexLines(curve: readonly (readonly number[])[]): Line[] {
  const lines = linesThrough(curve);
  const unsorted = lines.findIndex(({ intercept }, i) => curve[i + 1][0] <= curve[i][0] || !Number.isFinite(intercept));
  if (unsorted >= 0) {
    throw senseless(
      'structure-violated',
      `/curve/${unsorted + 1}`,
      `The x of a curve's points must rise, but [${curve[unsorted + 1]}] follows [${curve[unsorted]}].`,
    );
  }
  if (curve.every(([x, y]) => envelopeAt(lines, x) <= y + LAW_TOLERANCE * Math.max(1, Math.abs(y)))) return lines;
  const drops = lines.map(({ slope }, i) => (i > 0 ? lines[i - 1].slope - slope : -Infinity));
  const bend = drops.indexOf(Math.max(...drops));
  const detail = `The curve must be convex, but at [${curve[bend]}] its slope falls from ${lines[bend - 1].slope} to ${lines[bend].slope}. Lower that point, or list the sets in an "explicit" system.`;
  throw senseless('structure-violated', `/curve/${bend}`, detail);
}
