/** Pairs each type of set system with its oracle and with the paper's method for it. */
import { abstractNetworkRule } from '../../core/decompose/abstract-network.js';
import { intervalsAlongPotential } from '../../core/decompose/affine.js';
import { perfectDraws } from '../../core/decompose/balanced/perfect.js';
import { cutPaths } from '../../core/decompose/lattice/cut-paths.js';
import { type CutSystem, cutOracle, largestCut } from '../../core/decompose/lattice/cuts.js';
import { extremeDraws } from '../../core/decompose/lattice/extreme-draws.js';
import { type LatticeOracle, twoPhaseGreedy } from '../../core/decompose/lattice/greedy.js';
import { listedLatticeOracle } from '../../core/decompose/lattice/listed.js';
import { splitByFaces } from '../../core/decompose/lattice/split-by-faces.js';
import { RootedOracle } from '../../core/decompose/rooted/oracle.js';
import { treeDraws } from '../../core/decompose/rooted/trees.js';
import { curveOracle, supermodularRule } from '../../core/decompose/supermodular.js';
import { type CandidateRule, candidateSteps, type Residual } from '../../core/decompose/support-candidates.js';
import {
  listedCover,
  type PathSystem,
  pathCover,
  pathLengths,
  pathOracle,
  supermodularCover,
} from '../../core/deterrence/covers.js';
import { positiveIndices } from '../../core/graph/digraph.js';
import { shortestPaths } from '../../core/graph/shortest-paths.js';
import { SOURCE } from '../../core/interdiction/marginal-lp.js';
import type { Tools } from '../../core/lp/program.js';
import type { ColumnTools } from '../../core/sets/column-generation.js';
import { envelopeAt } from '../../core/sets/curve.js';
import { CuttingPlanes, fromInside, type Separation } from '../../core/sets/cutting-planes.js';
import { type Cover, listedOracle, type RequiredSet, type ViolationOracle } from '../../core/sets/system.js';
import type { Layout } from '../../core/strategy/layout.js';
import { completeMarginals, type Draw, stackDraws } from '../../core/strategy/stack.js';
import { NOISE, ROUNDING } from '../../core/tolerances.js';
import { relocated, senseless, within } from '../../model/errors.js';
import { idsOf } from '../../model/ground.js';
import { quoteAll } from '../../model/wording.js';
import type { Method } from '../decomposition/schema.js';
import { buildRouteGraph, routeAlong } from '../route-graph.js';
import {
  type IndexedSystem,
  indexSystem,
  type ListedSystem,
  type NetworkCutSystem,
  type RouteSystem,
} from './indexed-system.js';
import type { NamedSet, SetSystem } from './schema.js';
import { checkStructure, structureViolated } from './structure.js';

/** What a system offers when (⋆) is all that marginals need. */
export interface Decomposer {
  readonly method: Method;
  readonly mostViolated: ViolationOracle;
  /** The marginals must satisfy (⋆) for the requirements less the level. */
  distribute(start: Residual, tools: ColumnTools): Layout;
  /** Where the method lists draws: they meet the requirements, with at most the marginals. */
  draws?(start: Residual, tools: ColumnTools): Iterable<Draw>;
  /** How a set is told, beyond its elements. */
  explain?(set: RequiredSet): Pick<NamedSet, 'route' | 'side'>;
}

export interface Family extends Decomposer {
  /** What finds the cover. */
  readonly engine: string;
  coverAt(costs: Float64Array, level: number, tools: ColumnTools): Cover;
}

export interface PreparedSystem {
  readonly system: IndexedSystem;
  readonly mostViolated: ViolationOracle;
  /** Nothing for an `explicit` system. */
  readonly family?: Family;
  nameSet(set: RequiredSet): NamedSet;
}

/** Checks a system that stands at /system in the input. */
export function prepareSystem(given: SetSystem): PreparedSystem {
  return within('/system', () => {
    const system = indexSystem(given);
    if (system.form === 'listed') checkStructure(system);
    const family = familyOf(system);
    const mostViolated = family?.mostViolated ?? listedOracle((system as ListedSystem).sets);
    const nameSet = (set: RequiredSet): NamedSet => ({
      elements: idsOf(system.ground, set.elements),
      requirement: set.requirement,
      ...family?.explain?.(set),
    });
    const highest = mostViolated(new Float64Array(system.ground.costs.length));
    if (highest && !(highest.requirement <= 1 + ROUNDING)) {
      const detail = `The set {${quoteAll(nameSet(highest).elements)}} would require ${highest.requirement}, and no probability is above 1. Lower the curve or the weights.`;
      throw senseless('requirement-above-one', '/curve', detail);
    }
    return { system, mostViolated, family, nameSet };
  });
}

function familyOf(system: IndexedSystem): Family | undefined {
  if (system.form === 'paths') return pathFamily(system);
  if (system.form === 'cuts') return cutFamily(system);
  if (system.form === 'curve') return supermodularFamily(curveOracle(system));
  const { sets, order, ground } = system;
  const mostViolated = listedOracle(sets);
  const byProgram: Pick<Family, 'engine' | 'coverAt'> = {
    engine: 'glpk',
    coverAt: (costs, level, tools) => listedCover(sets, costs, level, tools),
  };
  switch (system.type) {
    case 'supermodular':
      return supermodularFamily(mostViolated);
    case 'lattice':
      return latticeFamily({
        mostViolated,
        maximum: listedLatticeOracle({ elementCount: ground.costs.length, sets, order }),
      });
    case 'abstract-network':
      return { ...byCandidates('abstract-network', mostViolated, abstractNetworkRule), ...byProgram };
    case 'balanced':
      return {
        method: 'balanced',
        mostViolated,
        distribute: ({ marginals }, tools) => perfectLayout(system, marginals, tools),
        ...byProgram,
      };
    default:
      return undefined;
  }
}

export function byDraws(draws: NonNullable<Decomposer['draws']>): Pick<Decomposer, 'draws' | 'distribute'> {
  return { draws, distribute: (start, tools) => completeMarginals(stackDraws(draws(start, tools)), start.marginals) };
}

export function byCandidates(
  method: Method,
  mostViolated: ViolationOracle,
  newRule: (elementCount: number) => CandidateRule,
): Decomposer {
  function draws(start: Residual, { poll }: Tools): Iterable<Draw> {
    const { marginals } = start;
    const top = mostViolated(marginals.map(() => 0))?.requirement ?? -Infinity;
    return candidateSteps({ rule: newRule(marginals.length), top: Math.min(1, top), mostViolated }, start, poll);
  }
  return { method, mostViolated, ...byDraws(draws) };
}

export function byCuttingPlanes(separate: Separation): Pick<Family, 'engine' | 'coverAt'> {
  const planes = new CuttingPlanes(fromInside(separate));
  return { engine: 'highs', coverAt: (costs, level, tools) => planes.cover(costs, level, tools) };
}

export function supermodularFamily(mostViolated: ViolationOracle): Family {
  return {
    ...byCandidates('supermodular', mostViolated, supermodularRule),
    engine: 'greedy',
    coverAt: (costs, level) => supermodularCover(mostViolated, costs, level),
  };
}

export function latticeFamily({
  maximum,
  mostViolated,
}: {
  maximum: LatticeOracle;
  mostViolated: ViolationOracle;
}): Family {
  return {
    method: 'lattice',
    engine: 'greedy',
    mostViolated,
    ...byDraws((start, { poll }) => {
      const mixture = splitByFaces((weights) => twoPhaseGreedy(maximum, weights, start.level), mostViolated, start);
      return extremeDraws(mixture, start.level, poll);
    }),
    coverAt: (costs, level) => twoPhaseGreedy(maximum, costs, level),
  };
}

function cutFamily(system: NetworkCutSystem): Family {
  const { edgeCount, from, to, undirected, nodeIds } = system.net;
  const twoWay = [...undirected.keys()].filter((edge) => undirected[edge]);
  const elementOf = Int32Array.from([...from.keys(), ...twoWay]);
  const tail = elementOf.map((edge, arc) => (arc < edgeCount ? from : to)[edge]);
  const head = elementOf.map((edge, arc) => (arc < edgeCount ? to : from)[edge]);
  const cuts: CutSystem = { ...system, graph: { vertexCount: nodeIds.length, tail, head }, elementOf };
  const maximum = largestCut(cuts);
  const lattice: Omit<Family, 'mostViolated'> = {
    method: 'lattice',
    engine: 'greedy',
    ...byDraws((start, { poll }) => cutPaths(cuts, start, poll)),
    coverAt: (costs, level) => twoPhaseGreedy(maximum, costs, level),
    explain: ({ origin = [] }) => ({ side: origin.map((node) => nodeIds[node]) }),
  };
  if (system.source !== undefined) return { ...lattice, mostViolated: cutOracle(cuts, system.source) };
  const oracle = new RootedOracle(cuts);
  if (envelopeAt(system.lines, 0) <= NOISE) return { ...lattice, mostViolated: oracle.mostViolated };
  return {
    method: 'trees',
    mostViolated: oracle.mostViolated,
    explain: lattice.explain,
    ...byDraws((start, { poll }) => treeDraws(cuts, start, poll)),
    ...byCuttingPlanes((x, level) => oracle.demandingSets(x, level + NOISE)),
  };
}

function pathFamily({ net, terminals, discounts }: RouteSystem): Family {
  const routes = buildRouteGraph(net, terminals);
  const paths: PathSystem = { ...routes, discounts, isSite: (part) => net.inspectionCost[part] < Infinity };
  return {
    method: 'intervals',
    engine: 'network-simplex',
    mostViolated: pathOracle(paths),
    distribute({ marginals }) {
      const { distance } = shortestPaths(routes.graph, pathLengths(paths, marginals), SOURCE);
      return intervalsAlongPotential(
        routes,
        distance,
        new Map(positiveIndices(marginals).map((part) => [part, marginals[part]])),
      );
    },
    coverAt: (costs, level, { poll }) => pathCover(paths, costs, level, poll),
    explain: ({ origin = [] }) => ({ route: routeAlong(net, routes, origin) }),
  };
}

function perfectLayout(system: ListedSystem, marginals: Float64Array, tools: Tools): Layout {
  const outcome = perfectDraws(
    system.sets.map(({ elements }) => elements),
    marginals,
    tools,
  );
  if ('oddCycle' in outcome) throw relocated(structureViolated(system, outcome.oddCycle), '/system');
  return completeMarginals(stackDraws(outcome.draws), marginals);
}
