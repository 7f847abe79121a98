/** Set systems with requirements. */

import Type, { type Static } from 'typebox';
import { type InputLimits, pastLimit } from '../../model/limits.js';
import { networkFields } from '../../model/network.js';
import { ById, Closed, Id, Tagged } from '../../model/schema.js';

const MOST_CURVE_POINTS = 1000;

export const Elements = Type.Array(Id(), { description: 'Everything that can be drawn.' });
export const setFields = {
  elements: Type.Array(Id()),
  label: Type.Optional(Type.String({ description: 'A name for people to read.' })),
};
const Requirement = Type.Number({ maximum: 1, description: 'The least chance with which a draw must hit the set.' });
const Sets = Type.Array(Closed({ ...setFields, requirement: Requirement }, { title: 'RequiredSet' }));
const Curve = Type.Array(Type.Array(Type.Number(), { minItems: 2, maxItems: 2 }), {
  minItems: 2,
  maxItems: MOST_CURVE_POINTS,
  description: 'A convex function as `[x, y]` points with rising x, continued past both ends along its end pieces.',
});
const NonNegative = Type.Number({ minimum: 0 });

const ExplicitSystem = Closed(
  { type: Type.Literal('explicit'), elements: Elements, sets: Sets },
  { title: 'ExplicitSystem', description: 'Listed sets of any structure.' },
);

const AbstractNetworkSystem = Closed(
  { type: Type.Literal('abstract-network'), elements: Elements, sets: Sets },
  {
    title: 'AbstractNetworkSystem',
    description: 'Paths, each with its elements in order, under the weak conservation law.',
  },
);

const LatticeSystem = Closed(
  {
    type: Type.Literal('lattice'),
    elements: Elements,
    sets: Sets,
    order: Type.Array(Type.Array(Type.Integer({ minimum: 0 }), { minItems: 2, maxItems: 2 }), {
      description: 'Pairs `[i, j]`: set i lies below set j. Pairs that follow from others may be left out.',
    }),
  },
  {
    title: 'LatticeSystem',
    description: 'A submodular, consecutive lattice with monotone, supermodular requirements.',
  },
);

const BalancedSystem = Closed(
  {
    type: Type.Literal('balanced'),
    elements: Elements,
    sets: Type.Array(Closed({ ...setFields, requirement: Type.Optional(Requirement) })),
  },
  { title: 'BalancedSystem', description: 'A balanced hypergraph. Each set is hit as often as its marginals allow.' },
);

const SupermodularSystem = Closed(
  {
    type: Type.Literal('supermodular'),
    elements: Elements,
    weights: Type.Optional(ById(NonNegative, 'By element; 0 when left out.')),
    curve: Type.Optional(Curve),
    discounts: Type.Optional(ById(Type.Number(), 'By element; 0 when left out.')),
    sets: Type.Optional(Sets),
  },
  {
    title: 'SupermodularSystem',
    description: 'Every subset requires curve(its weight) less its discounts; or `sets` lists all subsets.',
  },
);

const PathsSystem = Closed(
  {
    type: Type.Literal('paths'),
    ...networkFields,
    sources: Type.Array(Id(), { minItems: 1 }),
    sinks: Type.Array(Id(), { minItems: 1 }),
    discounts: Type.Optional(ById(NonNegative, 'By edge, or by node that has a capacity or an inspection cost.')),
  },
  { title: 'PathsSystem', description: 'Every route requires 1 less its discounts. The elements are the sites.' },
);

const CutsSystem = Closed(
  {
    type: Type.Literal('cuts'),
    ...networkFields,
    source: Id(),
    sink: Id(),
    weights: ById(NonNegative, 'By node; 0 when left out.'),
    curve: Curve,
  },
  {
    title: 'CutsSystem',
    description: 'The edges that leave a set of nodes with the source and without the sink require curve(its weight).',
  },
);

const RootedCutsSystem = Closed(
  {
    type: Type.Literal('rooted-cuts'),
    ...networkFields,
    root: Id(),
    weights: ById(NonNegative, 'By node; 0 when left out.'),
    curve: Curve,
  },
  {
    title: 'RootedCutsSystem',
    description: 'The edges that enter a set of nodes, not empty and without the root, require curve(its weight).',
  },
);

export const SetSystem = Tagged(
  'type',
  [
    ExplicitSystem,
    AbstractNetworkSystem,
    LatticeSystem,
    BalancedSystem,
    SupermodularSystem,
    PathsSystem,
    CutsSystem,
    RootedCutsSystem,
  ],
  { title: 'SetSystem' },
);
export type SetSystem = Static<typeof SetSystem>;

/** How a result names a set of the system. */
export const namedSetFields = {
  elements: Type.Array(Type.String()),
  requirement: Type.Number(),
  route: Type.Optional(
    Type.Object(
      { nodes: Type.Array(Type.String()), edges: Type.Array(Type.String()) },
      { description: 'In a `paths` system.' },
    ),
  ),
  side: Type.Optional(
    Type.Array(Type.String(), { description: 'The nodes that the edges leave in `cuts`, or enter in `rooted-cuts`.' }),
  ),
};
export type NamedSet = Static<Type.TObject<typeof namedSetFields>>;

/** The structure of these types is checked on every pair of sets. */
export function checkPairedSets(system: SetSystem, limits: InputLimits): void {
  if ((system.type !== 'lattice' && system.type !== 'abstract-network') || system.sets.length <= limits.pairedSets)
    return;
  throw pastLimit(`The number of sets in a system of type "${system.type}"`, limits.pairedSets, 'MAX_PAIRED_SETS');
}
