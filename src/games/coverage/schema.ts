import Type, { type Static } from 'typebox';
import { budgetPrice, certificateFields, resultFields } from '../../model/result.js';
import { Amount, ById, Closed, Id, Name, Probability } from '../../model/schema.js';
import { Method } from '../decomposition/schema.js';
import { Elements, setFields } from '../systems/schema.js';

export const CoverageGame = Closed(
  {
    kind: Type.Literal('coverage'),
    name: Type.Optional(Name),
    elements: Elements,
    sets: Type.Array(Closed(setFields), { description: 'A set is covered when a draw holds one of its elements.' }),
    scenarios: Type.Array(
      Closed({
        id: Id(),
        values: Type.Array(Type.Number({ minimum: 0 }), { description: 'What covering each set is worth.' }),
      }),
      { minItems: 1 },
    ),
    inspectionCosts: Type.Optional(ById(Type.Number({ minimum: 0 }), 'By element; 1 when left out.')),
    budget: Amount('The most expected inspection cost.'),
  },
  { title: 'CoverageGame', description: 'The defender maximises the expected value covered in the worst scenario.' },
);
export type CoverageGame = Static<typeof CoverageGame>;

export const CoverageResult = Type.Object(
  {
    kind: Type.Literal('coverage'),
    ...resultFields,
    method: Method,
    attacker: Type.Object({ scenarios: Type.Array(Type.Object({ id: Type.String(), probability: Probability() })) }),
    certificate: Type.Object({ ...certificateFields, budgetPrice }),
  },
  { title: 'CoverageResult' },
);
export type CoverageResult = Static<typeof CoverageResult>;
