/** Wraps a user's functions, which speak in ids, as the core's oracles, and refuses what they should not return. */
import { inspect } from 'node:util';
import type { LatticeOracle } from '../../core/decompose/lattice/greedy.js';
import { type Faces, planarPaths } from '../../core/decompose/lattice/planar-paths.js';
import { type CandidateRule, isTight } from '../../core/decompose/support-candidates.js';
import { type Element, keyOf, type RequiredSet, sumOver, type ViolationOracle } from '../../core/sets/system.js';
import { ROUNDING } from '../../core/tolerances.js';
import { type CordonError, malformed, senseless, within } from '../../model/errors.js';
import { byElement, type Ground, idsOf, listedGround, requireElements } from '../../model/ground.js';
import { indexNetworkOf, requireEnds } from '../../model/indexed-network.js';
import { quote, quoteAll } from '../../model/wording.js';
import type {
  LatticeOracleSystem,
  MaxFlowMinCutSystem,
  MostViolated,
  OracleSet,
  OracleSystem,
  PlanarPathsSystem,
  SupportCandidatesSystem,
} from './oracle-schema.js';

const CALLBACKS = ['requirement', 'mostViolated', 'maximum', 'candidate', 'shortest', 'cheapestHittingSet'];
/** A large lattice names millions of sets, and each one that is remembered is checked. */
const MOST_REMEMBERED_IDS = 100_000;

function wrongReturn(callback: string, value: unknown, expected: string): CordonError {
  const shown = inspect(value, { depth: 1, maxArrayLength: 3, maxStringLength: 40, breakLength: Infinity });
  const advice = value instanceof Promise ? ' It cannot be async.' : '';
  return malformed(
    `/system/${callback}`,
    `"${callback}" must return ${expected}, not ${shown.slice(0, 200)}.${advice}`,
  );
}

export class UserOracles {
  readonly ground: Ground;
  private readonly ids: string[];
  private readonly named = new Map<string, RequiredSet>();
  private rememberedIds = 0;

  constructor(readonly system: OracleSystem) {
    for (const [name, value] of Object.entries(system)) {
      if (CALLBACKS.includes(name) && value !== undefined && typeof value !== 'function')
        throw malformed(`/system/${name}`, `"${name}" must be a function.`);
    }
    this.ground = within('/system', () => {
      if (system.type !== 'planar-paths') return listedGround(system.elements);
      const { edgeIds, inspectionCost } = indexNetworkOf(system);
      return { ...listedGround(edgeIds), costs: inspectionCost.slice(0, edgeIds.length) };
    });
    this.ids = idsOf(this.ground, this.ground.costs.keys());
  }

  get namedSets(): RequiredSet[] {
    return [...this.named.values()];
  }

  remember(set: RequiredSet): RequiredSet {
    if (this.rememberedIds > MOST_REMEMBERED_IDS || this.named.has(keyOf(set))) return set;
    this.named.set(keyOf(set), set);
    this.rememberedIds += set.elements.length;
    return set;
  }

  /** For the types that have a function `requirement`. */
  requirementOf(elements: readonly Element[]): number {
    const system = this.system as Pick<PlanarPathsSystem, 'requirement'>;
    return this.checked(elements, system.requirement(elements.map((element) => this.ids[element])), 'requirement');
  }

  violations(mostViolated: MostViolated): ViolationOracle {
    return (x) => this.readSet(mostViolated(this.byId(x)), 'mostViolated');
  }

  maxima(system: LatticeOracleSystem): LatticeOracle {
    return (allowed) => {
      const set = this.readSet(system.maximum(new Set(this.ids.filter((_, element) => allowed[element]))), 'maximum');
      if (set?.elements.some((element) => !allowed[element]))
        throw malformed('/system/maximum', 'It returned a set with an element that was not allowed.');
      return set;
    };
  }

  shortest(system: MaxFlowMinCutSystem, lengths: Float64Array): Pick<RequiredSet, 'elements'> | undefined {
    const ids = system.shortest(this.byId(lengths)) ?? undefined;
    return ids === undefined ? undefined : { elements: this.readIds(ids, 'shortest') };
  }

  affine(system: MaxFlowMinCutSystem): { discounts: Float64Array; mostViolated: ViolationOracle } {
    const discounts = byElement(this.ground, system.discounts, '/system/discounts');
    const mostViolated: ViolationOracle = (x) => {
      const set = this.shortest(
        system,
        x.map((amount, element) => amount + discounts[element]),
      );
      return set && this.remember({ ...set, requirement: 1 - sumOver(discounts, set.elements) });
    };
    return { discounts, mostViolated };
  }

  /** Marks its elements with 1. */
  hittingSet(system: MaxFlowMinCutSystem, costs: Float64Array): Float64Array {
    const marks = new Float64Array(costs.length);
    for (const element of this.readIds(system.cheapestHittingSet?.(this.byId(costs)), 'cheapestHittingSet'))
      marks[element] = 1;
    const missed = this.shortest(system, marks)?.elements;
    if (!missed || sumOver(marks, missed) > 0) return marks;
    throw malformed('/system/cheapestHittingSet', `What it returned misses {${quoteAll(idsOf(this.ground, missed))}}.`);
  }

  /** A path's `origin` is its darts. */
  drawing(system: PlanarPathsSystem): { maximum: LatticeOracle; faces: Faces } {
    const net = indexNetworkOf(system);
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
    const maximum: LatticeOracle = (allowed) => {
      const origin = paths.uppermost(allowed);
      const elements = origin?.map((dart) => dart >> 1);
      return elements && this.remember({ elements, origin, requirement: this.requirementOf(elements) });
    };
    return { maximum, faces: paths.faces };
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
        const candidate = this.readIds(ids, 'candidate');
        const chosen = new Set(candidate);
        const admissible =
          candidate.every((element) => residual.marginals[element] > 0) &&
          tight.every(({ elements }) => elements.filter((element) => chosen.has(element)).length <= 1);
        if (admissible) return candidate;
        throw senseless(
          'structure-violated',
          '/system/candidate',
          `{${quoteAll(idsOf(this.ground, candidate))}} has an element with no marginal left, or meets a tight set twice.`,
        );
      },
    };
  }

  private byId(values: Float64Array): Map<string, number> {
    return new Map(this.ids.map((id, element) => [id, values[element]]));
  }

  private checked(elements: readonly Element[], value: unknown, callback: string): number {
    if (typeof value === 'number' && Number.isFinite(value) && value <= 1 + ROUNDING) return value;
    throw wrongReturn(
      callback,
      value,
      `a number of at most 1 as the requirement of {${quoteAll(idsOf(this.ground, elements))}}`,
    );
  }

  private readIds(ids: unknown, callback: string): Element[] {
    const listed: unknown = ids instanceof Set ? [...ids] : ids;
    if (!Array.isArray(listed) || listed.some((id) => typeof id !== 'string' && typeof id !== 'number'))
      throw wrongReturn(callback, ids, 'its elements as an array of ids');
    return requireElements(this.ground, listed, `/system/${callback}`);
  }

  private readSet(set: OracleSet | undefined, callback: string): RequiredSet | undefined {
    if (!set) return undefined;
    if (set.elements === undefined)
      throw wrongReturn(callback, set, '{ elements, requirement }, or undefined if there is no set');
    const elements = this.readIds(set.elements, callback);
    return this.remember({ elements, requirement: this.checked(elements, set.requirement, callback) });
  }
}
