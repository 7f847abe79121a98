/** Set systems that a program describes by functions. They exist in the library only. */
import Type from 'typebox';
import { Network } from '../../model/network.js';
import { ById, Closed, Id, Name, Tagged } from '../../model/schema.js';
import { DeterrenceGame } from '../deterrence/schema.js';
import { Elements } from '../systems/schema.js';
import { marginalFields } from './schema.js';

export interface OracleSet {
  /** For an abstract network, in the order of the path. */
  elements: readonly string[];
  /** At most 1. */
  requirement: number;
}

/** Returns the set that maximises its requirement less the sum of `x` over its elements; nothing if there are no sets. */
export type MostViolated = (x: ReadonlyMap<string, number>) => OracleSet | undefined;

/** Every subset has a requirement, and the function is supermodular. */
export interface SupermodularOracleSystem {
  type: 'supermodular-oracle';
  elements: readonly string[];
  requirement(set: readonly string[]): number;
}

/** An abstract network under the weak conservation law. */
export interface AbstractNetworkOracleSystem {
  type: 'abstract-network-oracle';
  elements: readonly string[];
  mostViolated: MostViolated;
}

/** A submodular, consecutive lattice with monotone, supermodular requirements. */
export interface LatticeOracleSystem {
  type: 'lattice-oracle';
  elements: readonly string[];
  /** The largest member of the lattice that has only allowed elements, if any has. */
  maximum(allowed: ReadonlySet<string>): OracleSet | undefined;
  /** Not needed, but it spares all linear programs. */
  mostViolated?: MostViolated;
}

/** The paths of a network drawn with straight edges that do not cross, and with both ends on its outside. */
export interface PlanarPathsSystem {
  type: 'planar-paths';
  /** Every node needs `x` and `y`. */
  network: Network;
  source: string;
  sink: string;
  /** Supermodular, and no lower for a path that lies further to the left of someone walking from source to sink. */
  requirement(edges: readonly string[]): number;
}

/** Any system for which you can supply admissible support candidates. */
export interface SupportCandidatesSystem {
  type: 'support-candidates';
  elements: readonly string[];
  mostViolated: MostViolated;
  /**
   * A set that satisfies (S1) and (S3) for the remaining `marginals` and for the requirements less `level`, and meets
   * none of the `tight` sets twice. If it meets another tight set twice, it is asked for again with that set added.
   */
  candidate(state: {
    marginals: ReadonlyMap<string, number>;
    level: number;
    tight: readonly OracleSet[];
  }): readonly string[];
}

/** Each set requires 1 less its discounts, and the cheapest way to hit every set never needs fractions. */
export interface MaxFlowMinCutSystem {
  type: 'max-flow-min-cut';
  elements: readonly string[];
  /** By element; 0 when left out. */
  discounts?: Record<string, number>;
  /** The set of least total length; nothing if there are no sets. */
  shortest(lengths: ReadonlyMap<string, number>): readonly string[] | undefined;
  /** The cheapest elements that hit every set. Not needed, but it spares a decomposition all linear programs. */
  cheapestHittingSet?(costs: ReadonlyMap<string, number>): readonly string[];
}

export type OracleSystem =
  | MaxFlowMinCutSystem
  | SupermodularOracleSystem
  | AbstractNetworkOracleSystem
  | LatticeOracleSystem
  | PlanarPathsSystem
  | SupportCandidatesSystem;

export interface OracleRequest {
  name?: string;
  system: OracleSystem;
  marginals: Record<string, number>;
  tolerance?: number;
}

export interface OracleGame extends Omit<DeterrenceGame, 'system'> {
  system: OracleSystem;
}

/** A schema cannot describe a function, so they are checked as they are called. */
const Callback = Type.Unknown();
const variants = [
  Closed({
    type: Type.Literal('max-flow-min-cut'),
    elements: Elements,
    discounts: Type.Optional(ById(Type.Number({ minimum: 0 }), 'By element.')),
    shortest: Callback,
    cheapestHittingSet: Type.Optional(Callback),
  }),
  Closed({ type: Type.Literal('supermodular-oracle'), elements: Elements, requirement: Callback }),
  Closed({ type: Type.Literal('abstract-network-oracle'), elements: Elements, mostViolated: Callback }),
  Closed({
    type: Type.Literal('lattice-oracle'),
    elements: Elements,
    maximum: Callback,
    mostViolated: Type.Optional(Callback),
  }),
  Closed({ type: Type.Literal('planar-paths'), network: Network, source: Id(), sink: Id(), requirement: Callback }),
  Closed({ type: Type.Literal('support-candidates'), elements: Elements, mostViolated: Callback, candidate: Callback }),
];

const OracleSystem = Tagged('type', variants);

export const OracleRequest = Closed({ name: Type.Optional(Name), system: OracleSystem, ...marginalFields });
export const OracleGame = Closed({ ...DeterrenceGame.properties, system: OracleSystem });

export function hasOracles(input: unknown): input is OracleRequest | OracleGame {
  const type = (input as OracleRequest | undefined)?.system?.type;
  return variants.some(({ properties }) => properties.type.const === type);
}
