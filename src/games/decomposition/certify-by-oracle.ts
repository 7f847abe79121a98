/** Checks a result against a system given by functions, by asking them for the sets most likely to refute it. */
import type { Tools } from '../../core/lp/program.js';
import type { RequiredSet } from '../../core/sets/system.js';
import { idsOf } from '../../model/ground.js';
import { indexNetworkOf, requireEnds } from '../../model/indexed-network.js';
import type { Verdict } from '../../model/result.js';
import type { Site } from '../../model/strategy.js';
import { certifyDecomposition } from './certify.js';
import type { OracleSystem, PlanarPathsSystem } from './oracle-schema.js';
import type { DecompositionResult } from './schema.js';
import type { UserOracles } from './user-oracles.js';

const MOST_PROBES = 100;

const UNNAMED_SETS =
  'That the sets which the oracle did not name are hit as often as they require. This rests on the oracle, and on the structure that its type claims.';
const NAMED_SET = 'That the violated set belongs to the system, with this requirement. This rests on the oracle.';

/** Every set that `oracles` has named before is checked too. */
export function certifyByOracle(
  system: OracleSystem,
  oracles: UserOracles,
  marginals: Float64Array,
  result: DecompositionResult,
  tools: Tools,
): Verdict {
  const { ground } = oracles;
  if ('separator' in result) return { gap: 0, exact: false, faults: ['A separator needs listed sets.'] };
  const ask = asker(system, oracles, marginals);
  const only = (isAllowed: (id: string) => boolean): Uint8Array =>
    Uint8Array.from(marginals, (_, element) => Number(isAllowed(ground.nameOf(element).id)));
  if (result.feasible) {
    for (const avoided of probes(result.sites)) {
      tools.poll();
      ask(only((id) => !avoided.has(id)));
    }
  } else if (system.type === 'planar-paths') {
    const edges = result.violated.elements.map(ground.find);
    if (isPath(system, edges)) askRequirement(system, oracles, edges);
  } else {
    const members = new Set(result.violated.elements);
    ask(only((id) => members.has(id)));
    ask(only(() => true));
  }
  const named = { form: 'listed', type: 'explicit', ground, sets: oracles.namedSets, order: [] } as const;
  const verdict = certifyDecomposition({ system: named, marginals }, result, tools);
  return { ...verdict, unchecked: [result.feasible ? UNNAMED_SETS : NAMED_SET] };
}

/** Returns a function that has the oracles name their most demanding sets within some elements. */
function asker(system: OracleSystem, oracles: UserOracles, marginals: Float64Array): (allowed: Uint8Array) => unknown {
  if (system.type === 'planar-paths') return oracles.uppermostPaths(system, indexNetworkOf(system));
  if (system.type === 'supermodular-oracle')
    return (allowed) =>
      askRequirement(
        system,
        oracles,
        [...allowed.keys()].filter((element) => allowed[element]),
      );
  return (allowed) => {
    if (system.type === 'lattice-oracle') oracles.maxima(system)(allowed);
    if (!system.mostViolated) return;
    const mostViolated = oracles.violations(system.mostViolated);
    mostViolated(marginals.map((marginal, element) => (allowed[element] ? marginal : 1)));
    mostViolated(marginals.map((_, element) => 1 - allowed[element]));
  };
}

function askRequirement(
  system: { requirement(ids: readonly string[]): number },
  oracles: UserOracles,
  elements: number[],
): RequiredSet {
  const requirement = oracles.requirement(elements, system.requirement(idsOf(oracles.ground, elements)), 'requirement');
  return oracles.remember({ elements, requirement });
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

function isPath(system: PlanarPathsSystem, edges: readonly number[]): boolean {
  const net = indexNetworkOf(system);
  const { source, sink } = requireEnds(net, system);
  const nodes = [source];
  for (const edge of edges) {
    const at = nodes[nodes.length - 1];
    if (net.from[edge] === at) nodes.push(net.to[edge]);
    else if (net.undirected[edge] && net.to[edge] === at) nodes.push(net.from[edge]);
    else return false;
  }
  return nodes.at(-1) === sink && new Set(nodes).size === nodes.length;
}
