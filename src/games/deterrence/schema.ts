import Type, { type Static } from 'typebox';
import { budgetPrice, certificateFields, resultFields } from '../../model/result.js';
import { Amount, ById, Closed, Name, Probability } from '../../model/schema.js';
import { Method } from '../decomposition/schema.js';
import { namedSetFields, SetSystem } from '../systems/schema.js';

export const DeterrenceGame = Closed(
  {
    kind: Type.Literal('deterrence'),
    name: Type.Optional(Name),
    system: SetSystem,
    inspectionCosts: Type.Optional(
      ById(Type.Number({ minimum: 0 }), "By element. 1 when left out, or in a network the site's own."),
    ),
    budget: Type.Optional(
      Amount('The most expected inspection cost. Without it, every requirement is met at least cost.'),
    ),
  },
  { title: 'DeterrenceGame', description: 'Each set is an attack, deterred if it is hit as often as it requires.' },
);
export type DeterrenceGame = Static<typeof DeterrenceGame>;

export const DeterrenceResult = Type.Object(
  {
    kind: Type.Literal('deterrence'),
    ...resultFields,
    method: Method,
    attacker: Type.Object({
      sets: Type.Array(Type.Object({ ...namedSetFields, probability: Probability() }), {
        description: 'With the probability that is left, the attacker stays away.',
      }),
    }),
    certificate: Type.Object({
      ...certificateFields,
      budgetPrice: Type.Optional(budgetPrice),
      packing: Type.Optional(
        Type.Array(Type.Object({ ...namedSetFields, weight: Type.Number() }), {
          description:
            'Without a budget: the sets that drive the cost, and what each costs per unit of its requirement.',
        }),
      ),
    }),
  },
  { title: 'DeterrenceResult' },
);
export type DeterrenceResult = Static<typeof DeterrenceResult>;
