import Type, { type Static } from 'typebox';
import { certificateFields, resultFields } from '../../model/result.js';
import { Closed, Id, Name, Teams } from '../../model/schema.js';

const Stakes = Closed(
  { covered: Type.Number(), uncovered: Type.Number() },
  { title: 'Stakes', description: "A player's payoff from an attack on the target, with a team there and without." },
);

export const TargetsGame = Closed(
  {
    kind: Type.Literal('targets'),
    name: Type.Optional(Name),
    teams: Teams,
    targets: Type.Array(Closed({ id: Id(), defender: Stakes, attacker: Stakes }), { minItems: 1 }),
  },
  { title: 'TargetsGame', description: 'Each team covers one target. The attacker learns the odds, then attacks one.' },
);
export type TargetsGame = Static<typeof TargetsGame>;

export const TargetsResult = Type.Object(
  {
    kind: Type.Literal('targets'),
    ...resultFields,
    attacker: Type.Object({ target: Type.String() }),
    certificate: Type.Object(certificateFields),
  },
  { title: 'TargetsResult' },
);
export type TargetsResult = Static<typeof TargetsResult>;
