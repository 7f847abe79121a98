import Type, { type Static } from 'typebox';
import { networkFields } from '../../model/network.js';
import { certificateFields, resultFields } from '../../model/result.js';
import { EdgeFlow, FlowRoute } from '../../model/routes.js';
import { ruleFields } from '../../model/rules.js';
import { ById, Closed, Id, Name, OrNull, Positive } from '../../model/schema.js';

export const FlowGame = Closed(
  {
    kind: Type.Literal('flow-interdiction'),
    name: Type.Optional(Name),
    ...networkFields,
    sources: Type.Array(Id(), { minItems: 1, description: 'Where goods enter.' }),
    sinks: Type.Array(Id(), { minItems: 1, description: 'Where goods are delivered.' }),
    attackerValue: Positive('What the attacker gains for each unit delivered.'),
    defenderValue: Positive('What the defender gains for each unit seized.'),
    never: ruleFields.never,
  },
  { title: 'FlowGame', description: 'An attacker routes goods; a defender pays for each site that it inspects.' },
);
export type FlowGame = Static<typeof FlowGame>;

export const FlowResult = Type.Object(
  {
    kind: Type.Literal('flow-interdiction'),
    ...resultFields,
    attacker: Type.Object({
      sent: Type.Number(),
      delivered: Type.Number({ description: 'The mean amount that arrives.' }),
      seized: Type.Number({ description: 'The mean amount that is caught.' }),
      flows: Type.Array(EdgeFlow, { description: 'The edges that carry goods.' }),
      routes: OrNull(Type.Array(FlowRoute), 'The same flow as routes. `null` past 10,000 ids; `/routes` pages it.'),
    }),
    critical: Type.Array(Type.String(), { description: 'The sites that at least one equilibrium inspects.' }),
    certificate: Type.Object({
      ...certificateFields,
      capacityPrices: ById(Type.Number(), "The attacker's gain per unit of an edge's or node's capacity, if above 0."),
    }),
  },
  { title: 'FlowResult' },
);
export type FlowResult = Static<typeof FlowResult>;
