import Type, { type Static } from 'typebox';
import { ClockTime, Hours } from '../../model/clock-time.js';
import { networkFields } from '../../model/network.js';
import { boundFields, certificateFields, resultFields } from '../../model/result.js';
import { Amount, Closed, Id, Name, Positive, Probability } from '../../model/schema.js';
import { DefenderWithTours, TeamGroups } from '../tours/schema.js';

export const PatrolGame = Closed(
  {
    kind: Type.Literal('patrol'),
    name: Type.Optional(Name),
    ...networkFields,
    minutesPerCost: Type.Optional(Positive("The minutes that one unit of an edge's cost takes. 1 when left out.")),
    stepMinutes: Type.Integer({ minimum: 1, description: 'The minutes between ticks, which count from midnight.' }),
    targets: Type.Array(
      Closed({
        node: Id('A node may be listed again, with another value for other hours.'),
        value: Amount('What the attacker gains, and the defender loses, unless the attack is caught.'),
        minutes: Amount('How long an attack takes.'),
        open: Type.Optional(Hours('When it can be attacked. From the first shift to the last when left out.')),
      }),
      { minItems: 1 },
    ),
    teams: TeamGroups,
  },
  { title: 'PatrolGame', description: 'Teams travel between targets, and an attack takes time.' },
);
export type PatrolGame = Static<typeof PatrolGame>;

const Stop = Type.Object({ node: Type.String(), arrive: ClockTime, leave: ClockTime });

export const PatrolResult = Type.Object(
  {
    kind: Type.Literal('patrol'),
    ...resultFields,
    defender: DefenderWithTours({ stops: Type.Array(Stop) }),
    attacker: Type.Object({
      attacks: Type.Array(
        Type.Object({
          target: Type.Integer({ description: "A position in the game's `targets`." }),
          start: ClockTime,
          probability: Probability(),
        }),
        { description: 'The mixture of attacks that proves `certificate.lower`.' },
      ),
      unguarded: Type.Array(Type.Object({ node: Type.String(), start: ClockTime }), {
        description: 'The attacks that no tour can catch. They are left out of the game.',
      }),
    }),
    exposure: Type.Array(
      Type.Object({ target: Type.String(), start: ClockTime, caught: Probability(), gain: Type.Number() }),
      { description: "The best attack on each target that can be guarded, in the game's order. `target` is its node." },
    ),
    certificate: Type.Object({ ...certificateFields, ...boundFields }),
  },
  { title: 'PatrolResult' },
);
export type PatrolResult = Static<typeof PatrolResult>;
