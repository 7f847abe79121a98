import Type, { type Static } from 'typebox';
import { networkFields } from '../../model/network.js';
import { boundFields, budgetPrice, certificateFields, resultFields } from '../../model/result.js';
import { CheckpointRoute } from '../../model/routes.js';
import { Detection, Exposures, ruleFields } from '../../model/rules.js';
import { Amount, Closed, Id, Name, OrNull, Probability, Teams } from '../../model/schema.js';

export const CheckpointGame = Closed(
  {
    kind: Type.Literal('checkpoint'),
    name: Type.Optional(Name),
    ...networkFields,
    sources: Type.Array(Id(), { minItems: 1, description: 'Where the attacker can start.' }),
    targets: Type.Array(
      Closed({ node: Id(), value: Amount('What the attacker gains, and the defender loses, if it is reached.') }),
      { minItems: 1 },
    ),
    teams: Type.Optional(Teams),
    budget: Type.Optional(Amount('The most expected inspection cost, in place of `teams`.')),
    ...ruleFields,
    detection: Type.Optional(Detection('The chance of catching an attacker who meets at least one inspected site.')),
  },
  { title: 'CheckpointGame', description: 'An attacker takes one route to one target. Give `teams` or `budget`.' },
);
export type CheckpointGame = Static<typeof CheckpointGame>;

const PackedRoutes = Type.Object(
  {
    ids: Type.Array(Type.String()),
    routes: Type.Array(Type.Object({ probability: Probability(), path: Type.Array(Type.Integer()) })),
  },
  { description: 'Present when `routes` is null. A path is node, edge, node and so on, as positions in `ids`.' },
);
export type PackedRoutes = Static<typeof PackedRoutes>;

export const CheckpointResult = Type.Object(
  {
    kind: Type.Literal('checkpoint'),
    ...resultFields,
    exposure: Type.Optional(Exposures),
    attacker: Type.Object({
      routes: OrNull(
        Type.Array(CheckpointRoute),
        'Empty when no target can be reached. `null` past 10,000 ids; `/routes` pages it.',
      ),
      packedRoutes: Type.Optional(PackedRoutes),
    }),
    certificate: Type.Object({ ...certificateFields, ...boundFields, budgetPrice: Type.Optional(budgetPrice) }),
  },
  { title: 'CheckpointResult' },
);
export type CheckpointResult = Static<typeof CheckpointResult>;
