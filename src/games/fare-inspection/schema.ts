import Type, { type Static } from 'typebox';
import { certificateFields, resultFields } from '../../model/result.js';
import { Amount, Closed, Name, OrNull, Positive, Probability, StoredId } from '../../model/schema.js';
import { Ride, stretchFields, Timetable } from '../../model/timetable.js';
import { DefenderWithTours, TeamGroups } from '../tours/schema.js';

export const FareInspectionGame = Closed(
  {
    kind: Type.Literal('fare-inspection'),
    name: Type.Optional(Name),
    timetable: Type.Optional(Timetable),
    timetableId: Type.Optional(StoredId('A stored timetable, in place of `timetable`. It is copied.')),
    fare: Amount('What a ride costs.'),
    fine: Positive('What a rider pays who is caught without a ticket.'),
    checkRate: Positive('The share of the riders on board that one team checks in a minute.'),
    changeMinutes: Type.Optional(Amount('The least time between leaving a trip and boarding one. 3 when left out.')),
    rides: Type.Optional(
      Type.Array(Ride, { description: 'When left out, one rider goes between each pair of stops of each trip.' }),
    ),
    teams: TeamGroups,
  },
  { title: 'FareInspectionGame', description: 'Inspectors ride a timetable, and each rider pays or takes the risk.' },
);
export type FareInspectionGame = Static<typeof FareInspectionGame>;

const Compliance = Type.Object({
  line: OrNull(Type.String(), 'null for trips without one.'),
  hour: Type.Integer({ description: 'Of boarding.' }),
  riders: Type.Number(),
  paying: Probability('The share of them who find it cheaper to pay.'),
  revenue: Type.Number(),
});
export type Compliance = Static<typeof Compliance>;

export const FareInspectionResult = Type.Object(
  {
    kind: Type.Literal('fare-inspection'),
    ...resultFields,
    defender: DefenderWithTours({ legs: Type.Array(Type.Object({ trip: Type.String(), ...stretchFields })) }),
    attacker: Type.Object({
      evading: Type.Array(Probability(), {
        description: 'For each ride, a share of riders without a ticket. These shares prove `certificate.upper`.',
      }),
    }),
    compliance: Type.Array(Compliance, { description: 'Under this plan, by line and hour.' }),
    certificate: Type.Object({
      ...certificateFields,
      lower: Type.Number({ description: "The plan's revenue." }),
      upper: Type.Number({ description: 'No plan earns more.' }),
    }),
  },
  { title: 'FareInspectionResult' },
);
export type FareInspectionResult = Static<typeof FareInspectionResult>;
