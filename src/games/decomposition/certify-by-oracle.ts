/** Checks a result against a system given by functions, by asking them for the sets most likely to refute it. */
import type { Tools } from '../../core/lp/program.js';
import type { RequiredSet } from '../../core/sets/system.js';
import { NOISE } from '../../core/tolerances.js';
import { indexNetworkOf, requireEnds } from '../../model/indexed-network.js';
import type { Verdict } from '../../model/result.js';
import type { Site } from '../../model/strategy.js';
import type { ListedSystem } from '../systems/indexed-system.js';
import type { NamedSet } from '../systems/schema.js';
import { certifyDecomposition, type DecompositionTask } from './certify.js';
import type { PlanarPathsSystem } from './oracle-schema.js';
import type { DecompositionResult } from './schema.js';
import type { UserOracles } from './user-oracles.js';

const MOST_PROBES = 100;

export const OTHER_SETS =
  'That the sets are hit as often as is claimed, beyond a sample that the oracle named. This rests on the oracle, and on the structure that its type claims.';
const NAMED_SET = 'That the violated set belongs to the system, with this requirement. This rests on the oracle.';

export function certifyByOracle(
  oracles: UserOracles,
  task: Omit<DecompositionTask, 'system'>,
  result: DecompositionResult,
  tools: Tools,
): Verdict {
  if ('separator' in result) return { gap: 0, exact: false, faults: ['A separator needs listed sets.'] };
  const system = result.feasible
    ? sampledSystem(oracles, result.sites, [], tools)
    : sampledSystem(oracles, [], [result.violated], tools);
  const verdict = certifyDecomposition({ ...task, system }, result, tools);
  return { ...verdict, unchecked: [result.feasible ? OTHER_SETS : NAMED_SET, ...(verdict.unchecked ?? [])] };
}

/** The sets that `oracles` remembers, those that `sites` are likeliest to miss, and those `claimed` that it confirms. */
export function sampledSystem(
  oracles: UserOracles,
  sites: readonly Site[],
  claimed: readonly NamedSet[],
  { poll }: Tools,
): ListedSystem {
  const { ground, system } = oracles;
  const marginals = new Float64Array(ground.costs.length);
  for (const { id, probability } of sites) marginals[ground.find(id)] = probability;
  const ask = asker(oracles, marginals);
  const sets = oracles.namedSets;
  for (const avoided of probes(sites)) {
    poll();
    sets.push(...ask(Uint8Array.from(marginals, (_, element) => Number(!avoided.has(ground.nameOf(element).id)))));
  }
  const isPath = system.type === 'planar-paths' && pathTest(system);
  for (const set of claimed) {
    poll();
    const elements = set.elements.map(ground.find);
    const allowed = new Uint8Array(marginals.length);
    for (const element of elements) allowed[element] = 1;
    if (elements.some((element) => element < 0) || (isPath && !isPath(elements))) continue;
    const within = isPath ? [{ elements, requirement: oracles.requirementOf(elements) }] : ask(allowed);
    // The oracle may prefer a smaller set that requires as much, which bears the claim out too.
    const bearsOut = (own: RequiredSet): boolean =>
      own.elements.every((element) => allowed[element]) &&
      own.requirement >= set.requirement - NOISE &&
      (own.elements.length < elements.length || own.requirement <= set.requirement + NOISE);
    if (within.some(bearsOut)) sets.push({ elements, requirement: set.requirement });
  }
  return { form: 'listed', type: 'explicit', ground, sets, order: [] };
}

/** Returns a function that has the oracles name their most demanding sets within some elements. */
function asker(oracles: UserOracles, marginals: Float64Array): (allowed: Uint8Array) => RequiredSet[] {
  const { system } = oracles;
  if (system.type === 'supermodular-oracle') {
    return (allowed) => {
      const elements = [...allowed.keys()].filter((element) => allowed[element]);
      return [{ elements, requirement: oracles.requirementOf(elements) }];
    };
  }
  if (system.type === 'planar-paths') {
    const { maximum } = oracles.drawing(system);
    return (allowed) => [maximum(allowed) ?? []].flat();
  }
  const maximum = system.type === 'lattice-oracle' ? oracles.maxima(system) : undefined;
  const mostViolated =
    system.type === 'max-flow-min-cut'
      ? oracles.affine(system).mostViolated
      : system.mostViolated && oracles.violations(system.mostViolated);
  return (allowed) =>
    [
      maximum?.(allowed),
      mostViolated?.(marginals.map((marginal, element) => (allowed[element] ? marginal : 1))),
      mostViolated?.(marginals.map((_, element) => 1 - allowed[element])),
    ].flatMap((set) => set ?? []);
}

/** A set that avoids what is drawn at a point, before it or after it, is missed all that time. */
function* probes(sites: readonly Site[]): Generator<Set<string>> {
  const drawn = (when: (interval: number[]) => boolean): Set<string> =>
    new Set(sites.filter(({ intervals }) => intervals.some(when)).map(({ id }) => id));
  const points = [...new Set([0, ...sites.flatMap(({ intervals }) => intervals.flat())])].sort((a, b) => a - b);
  for (const at of points.filter((_, i) => i % Math.ceil(points.length / MOST_PROBES) === 0)) {
    yield drawn(([start, end]) => start <= at && at < end);
    yield drawn(([start]) => start < at);
    yield drawn(([, end]) => end > at);
  }
}

function pathTest(system: PlanarPathsSystem): (edges: readonly number[]) => boolean {
  const net = indexNetworkOf(system);
  const { source, sink } = requireEnds(net, system);
  return (edges) => {
    const nodes = [source];
    for (const edge of edges) {
      const at = nodes[nodes.length - 1];
      if (net.from[edge] === at) nodes.push(net.to[edge]);
      else if (net.undirected[edge] && net.to[edge] === at) nodes.push(net.from[edge]);
      else return false;
    }
    return nodes.at(-1) === sink && new Set(nodes).size === nodes.length;
  };
}
