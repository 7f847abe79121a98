import Type, { type Static } from 'typebox';
import { SolveOptions, Unchecked } from '../../model/result.js';
import { ById, Choice, Closed, Name, Probability } from '../../model/schema.js';
import { strategyFields } from '../../model/strategy.js';
import { namedSetFields, SetSystem } from '../systems/schema.js';

export const Marginals = ById(Probability(), 'How often each element is to be drawn; 0 when left out.');

export const DecompositionRequest = Closed(
  {
    name: Type.Optional(Name),
    system: SetSystem,
    marginals: Marginals,
    size: Type.Optional(
      Type.Integer({ minimum: 0, description: 'Every draw has exactly this many elements. Needs listed sets.' }),
    ),
    options: Type.Optional(SolveOptions),
  },
  { title: 'DecompositionRequest' },
);
export type DecompositionRequest = Static<typeof DecompositionRequest>;

export const Method = Choice(
  [
    'intervals',
    'supermodular',
    'abstract-network',
    'lattice',
    'balanced',
    'column-generation',
    'support-candidates',
    'trees',
    'nested-groups',
    'hitting-sets',
  ],
  { description: 'The method that made the distribution.' },
);
export type Method = Static<typeof Method>;

const Distribution = Type.Object(
  { feasible: Type.Literal(true), method: Method, ...strategyFields, unchecked: Type.Optional(Unchecked) },
  { title: 'Distribution' },
);

const Violated = Type.Object(
  {
    feasible: Type.Literal(false),
    violated: Type.Object({ ...namedSetFields, marginalSum: Type.Number() }),
    unchecked: Type.Optional(Unchecked),
  },
  { title: 'Violated', description: 'The marginals of this set add up to less than its requirement.' },
);

const Separated = Type.Object(
  {
    feasible: Type.Literal(false),
    separator: Type.Object({
      setWeights: Type.Array(Type.Number(), { description: 'y, in the order of `sets`.' }),
      elementWeights: ById(Type.Number(), 'w, by element; 0 when left out.'),
      bound: Type.Number(),
    }),
  },
  {
    title: 'Separated',
    description:
      'For every possible draw, y of the sets hit less w of the elements drawn is at most `bound`; yet y·requirements − w·marginals is above it.',
  },
);

export const DecompositionResult = Type.Union([Distribution, Violated, Separated], { title: 'DecompositionResult' });
export type DecompositionResult = Static<typeof DecompositionResult>;
