import Type, { type Static } from 'typebox';
import { SolveOptions, Unchecked } from '../../model/result.js';
import { ById, Choice, Closed, Name, Probability, Warning } from '../../model/schema.js';
import { strategyFields } from '../../model/strategy.js';
import { namedSetFields, SetSystem } from '../systems/schema.js';

/** A program in TypeScript can divide for itself, so only the schema knows of fractions. */
const Marginal = Type.Unsafe<number>({ type: ['number', 'string'], allOf: [{ minimum: 0 }, { maximum: 1 }] });

export const marginalFields = {
  marginals: ById(
    Marginal,
    'How often each element is to be drawn, as a number or a fraction such as "1/3"; 0 when left out.',
  ),
  tolerance: Type.Optional(
    Probability('Each marginal may move by this much, if that is needed to reach the requirements and `size`.'),
  ),
};

export const DecompositionRequest = Closed(
  {
    name: Type.Optional(Name),
    system: SetSystem,
    ...marginalFields,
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

const answerFields = {
  adjusted: Type.Optional(
    Type.Array(Type.Object({ id: Type.String(), from: Probability(), to: Probability() }), {
      description: 'The marginals that `tolerance` moved. The answer is for their new values.',
    }),
  ),
  unchecked: Type.Optional(Unchecked),
  warnings: Type.Optional(Type.Array(Warning)),
};

const Distribution = Type.Object(
  { feasible: Type.Literal(true), method: Method, ...strategyFields, ...answerFields },
  { title: 'Distribution' },
);

const Violated = Type.Object(
  {
    feasible: Type.Literal(false),
    violated: Type.Object({ ...namedSetFields, marginalSum: Type.Number() }),
    ...answerFields,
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
    ...answerFields,
  },
  {
    title: 'Separated',
    description:
      'For every possible draw, y of the sets hit less w of the elements drawn is at most `bound`; yet y·requirements − w·marginals is above it.',
  },
);

export const DecompositionResult = Type.Union([Distribution, Violated, Separated], { title: 'DecompositionResult' });
export type DecompositionResult = Static<typeof DecompositionResult>;
