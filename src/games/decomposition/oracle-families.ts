/** Pairs each type of system that is given by functions with its methods. */
import { abstractNetworkRule } from '../../core/decompose/abstract-network.js';
import { hittingDraws } from '../../core/decompose/hitting-sets.js';
import { extremeDraws } from '../../core/decompose/lattice/extreme-draws.js';
import { type ExtremePoint, type LatticeOracle, twoPhaseGreedy } from '../../core/decompose/lattice/greedy.js';
import { planarRoom } from '../../core/decompose/lattice/planar-room.js';
import { type Room, roomBelow, splitByColumns } from '../../core/decompose/lattice/split-by-columns.js';
import { valueOracle } from '../../core/decompose/supermodular.js';
import type { ColumnTools } from '../../core/sets/column-generation.js';
import { CuttingPlanes } from '../../core/sets/cutting-planes.js';
import { listedOracle, type RequiredSet, type ViolationOracle, violation } from '../../core/sets/system.js';
import type { Layout } from '../../core/strategy/layout.js';
import { completeMarginals, stackDraws } from '../../core/strategy/stack.js';
import { VERTEX_PRECISION } from '../../core/tolerances.js';
import { senseless } from '../../model/errors.js';
import { idsOf } from '../../model/ground.js';
import { quoteAll } from '../../model/wording.js';
import {
  byCandidates,
  byCuttingPlanes,
  byDraws,
  type Family,
  latticeFamily,
  supermodularFamily,
} from '../systems/family.js';
import { breaksCondition } from './marginals.js';
import type { MaxFlowMinCutSystem } from './oracle-schema.js';
import type { Method } from './schema.js';
import type { UserOracles } from './user-oracles.js';

export interface OracleFamily {
  readonly method: Method;
  /** Whether `split` needs tools with a model. */
  readonly needsModel: boolean;
  split(marginals: Float64Array, tools: ColumnTools): { layout(): Layout } | { violated: RequiredSet };
  /** For deterrence. With the lattice oracle alone, it can decompose only the covers that it has found itself. */
  readonly family: Family;
}

export function oracleFamily(oracles: UserOracles): OracleFamily {
  const { system } = oracles;
  switch (system.type) {
    case 'supermodular-oracle': {
      const mostViolated = valueOracle((set) => oracles.requirementOf(set));
      return using(supermodularFamily((x) => oracles.remember(mostViolated(x) as RequiredSet)));
    }
    case 'abstract-network-oracle':
    case 'support-candidates': {
      const mostViolated = oracles.violations(system.mostViolated);
      const decomposer =
        system.type === 'support-candidates'
          ? byCandidates('support-candidates', mostViolated, () => oracles.rule(system))
          : byCandidates('abstract-network', mostViolated, abstractNetworkRule);
      return using({ ...decomposer, ...byCuttingPlanes((x) => [mostViolated(x)]) });
    }
    case 'max-flow-min-cut':
      return { ...using(affineFamily(system, oracles)), needsModel: !system.cheapestHittingSet };
    case 'lattice-oracle': {
      const maximum = oracles.maxima(system);
      return system.mostViolated
        ? using(latticeFamily({ maximum, mostViolated: oracles.violations(system.mostViolated) }))
        : byColumns(maximum, roomBelow);
    }
    case 'planar-paths': {
      const { maximum, faces } = oracles.drawing(system);
      return byColumns(maximum, (marginals) => planarRoom(faces, marginals));
    }
  }
}

function using(family: Family): OracleFamily {
  const { method, mostViolated, distribute } = family;
  const split: OracleFamily['split'] = (marginals, tools) => {
    const worst = mostViolated(marginals);
    const level = Math.max(0, violation(worst, marginals));
    return worst && breaksCondition(level)
      ? { violated: worst }
      : { layout: () => distribute({ marginals, level }, tools) };
  };
  return { method, family, split, needsModel: false };
}

function byColumns(maximum: LatticeOracle, roomFor: (marginals: Float64Array) => Room): OracleFamily {
  const split: OracleFamily['split'] = (marginals, tools) => {
    const outcome = splitByColumns(maximum, marginals, roomFor(marginals), tools);
    return 'violated' in outcome ? outcome : { layout: () => completeMarginals(stackDraws(outcome.draws), marginals) };
  };
  // The latest cover is tight on its chain, or is 0, and then the largest set is the most violated.
  let point: ExtremePoint | undefined;
  const mostViolated: ViolationOracle = (x) => {
    const ends = [0, 1].flatMap((flag) => maximum(new Uint8Array(x.length).fill(flag)) ?? []);
    return listedOracle([...ends, ...(point?.packing ?? [])])(x);
  };
  const family: Family = {
    method: 'lattice',
    engine: 'greedy',
    mostViolated,
    coverAt(costs, level) {
      point = twoPhaseGreedy(maximum, costs, level);
      return point;
    },
    ...byDraws(({ level }, { poll }) => extremeDraws(point ? [{ point, share: 1 }] : [], level, poll)),
  };
  return { method: 'lattice', family, split, needsModel: true };
}

function affineFamily(system: MaxFlowMinCutSystem, oracles: UserOracles): Family {
  const { discounts, mostViolated } = oracles.affine(system);
  const shortest: ViolationOracle = (lengths) => {
    const set = oracles.shortest(system, lengths);
    return set && { ...set, requirement: 1 };
  };
  const planes = new CuttingPlanes((x) => [shortest(x)]);
  function cheapestHit(costs: Float64Array, tools: ColumnTools): Float64Array {
    if (system.cheapestHittingSet) return oracles.hittingSet(system, costs);
    const { marginals } = planes.cover(costs, 0, tools);
    const split = [...marginals.keys()].filter(
      (e) => Math.abs(marginals[e] - Math.round(marginals[e])) > VERTEX_PRECISION,
    );
    if (split.length === 0) return marginals.map(Math.round);
    const detail = `The system lacks the max-flow/min-cut property: a cheapest way to hit every set takes fractions of {${quoteAll(idsOf(oracles.ground, split))}}. List the sets in an "explicit" system.`;
    throw senseless('structure-violated', '/system', detail);
  }
  return {
    method: 'hitting-sets',
    mostViolated,
    ...byDraws((start, tools) =>
      hittingDraws({ discounts, shortest, cheapestHit: (costs) => cheapestHit(costs, tools) }, start, tools.poll),
    ),
    ...byCuttingPlanes((x) => [mostViolated(x)]),
  };
}
