/** Wraps a user's functions, which speak in ids, as the core's oracles, and remembers every set that they name. */

import type { LatticeOracle } from '../../core/decompose/lattice/greedy.js';
import { planarPaths } from '../../core/decompose/lattice/planar-paths.js';
import { type CandidateRule, isTight } from '../../core/decompose/support-candidates.js';
import type { Element, RequiredSet, ViolationOracle } from '../../core/sets/system.js';
import { ROUNDING } from '../../core/tolerances.js';
import { malformed, senseless, within } from '../../model/errors.js';
import { type Ground, idsOf, requireElements } from '../../model/ground.js';
import { type IndexedNetwork, requireEnds } from '../../model/indexed-network.js';
import { quote, quoteAll } from '../../model/wording.js';
import type {
  LatticeOracleSystem,
  MostViolated,
  OracleSet,
  PlanarPathsSystem,
  SupportCandidatesSystem,
} from './oracle-schema.js';

export class UserOracles {
  private readonly named = new Map<string, RequiredSet>();

  constructor(readonly ground: Ground) {}

  get namedSets(): RequiredSet[] {
    return [...this.named.values()];
  }

  requirement(elements: readonly Element[], value: unknown, callback: string): number {
    if (typeof value === 'number' && Number.isFinite(value) && value <= 1 + ROUNDING) return value;
    throw malformed(
      `/system/${callback}`,
      `The requirement of {${quoteAll(idsOf(this.ground, elements))}} is ${value}, but must be a number of at most 1.`,
    );
  }

  remember(set: RequiredSet): RequiredSet {
    this.named.set(`${set.elements} ${set.requirement}`, set);
    return set;
  }

  violations(mostViolated: MostViolated): ViolationOracle {
    return (x) => this.read(mostViolated(this.byId(x)), 'mostViolated');
  }

  maxima(system: LatticeOracleSystem): LatticeOracle {
    return (allowed) => {
      const set = this.read(
        system.maximum(
          new Set(
            idsOf(
              this.ground,
              [...allowed.keys()].filter((e) => allowed[e]),
            ),
          ),
        ),
        'maximum',
      );
      if (set?.elements.some((element) => !allowed[element]))
        throw malformed('/system/maximum', 'It returned a set with an element that was not allowed.');
      return set;
    };
  }

  uppermostPaths(system: PlanarPathsSystem, net: IndexedNetwork): LatticeOracle {
    const nodes = net.nodeIds.map((id, node) => {
      const { x, y } = system.network.nodes?.[node] ?? {};
      if (x === undefined || y === undefined)
        throw senseless('structure-violated', '/system/network/nodes', `Node ${quote(id)} needs "x" and "y".`);
      return { x, y };
    });
    const ends = within('/system', () => requireEnds(net, system));
    const paths = planarPaths({ ...net, ...ends, x: nodes.map(({ x }) => x), y: nodes.map(({ y }) => y) });
    if ('fault' in paths) {
      const detail =
        paths.fault === 'crossing'
          ? 'The drawing is not planar: some edges cross.'
          : 'The source and the sink must both lie on the outside of the drawing.';
      throw senseless('structure-violated', '/system/network', detail);
    }
    return (allowed) => {
      const elements = paths.uppermost(allowed);
      return (
        elements &&
        this.remember({
          elements,
          requirement: this.requirement(elements, system.requirement(idsOf(this.ground, elements)), 'requirement'),
        })
      );
    };
  }

  rule(system: SupportCandidatesSystem): CandidateRule {
    let tight: RequiredSet[] = [];
    return {
      learn: (set) => tight.push(set),
      propose: (residual) => {
        tight = tight.filter((set) => isTight(set, residual));
        const named = tight.map(({ elements, requirement }) => ({
          elements: idsOf(this.ground, elements),
          requirement,
        }));
        const ids = system.candidate({ marginals: this.byId(residual.marginals), level: residual.level, tight: named });
        const candidate = requireElements(this.ground, ids, '/system/candidate');
        const chosen = new Set(candidate);
        const admissible =
          candidate.every((element) => residual.marginals[element] > 0) &&
          tight.every(({ elements }) => elements.filter((element) => chosen.has(element)).length <= 1);
        if (admissible) return candidate;
        throw senseless(
          'structure-violated',
          '/system/candidate',
          `{${quoteAll(ids)}} has an element with no marginal left, or meets a tight set twice.`,
        );
      },
    };
  }

  private byId(values: Float64Array): Map<string, number> {
    return new Map(Array.from(values, (value, element) => [this.ground.nameOf(element).id, value]));
  }

  private read(set: OracleSet | undefined, callback: string): RequiredSet | undefined {
    if (!set) return undefined;
    const elements = requireElements(this.ground, set.elements, `/system/${callback}`);
    return this.remember({ elements, requirement: this.requirement(elements, set.requirement, callback) });
  }
}
