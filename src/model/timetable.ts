/** The trips of one service day, and the riders on them. */
import Type, { type Static } from 'typebox';
import { ClockTime } from './clock-time.js';
import { Amount, Closed, Id } from './schema.js';

const text = (description: string): Type.TOptional<Type.TString> => Type.Optional(Type.String({ description }));

export function CalendarDate(description: string): Type.TString {
  return Type.String({ pattern: '^\\d{4}-\\d{2}-\\d{2}$', description });
}

export const Station = Closed(
  {
    id: Id("From a GTFS feed, it is the station's name, with a stop id if two stations have the same."),
    name: text('For people to read.'),
    x: Type.Optional(Type.Number({ description: 'Longitude.' })),
    y: Type.Optional(Type.Number({ description: 'Latitude.' })),
    stopIds: Type.Optional(Type.Array(Type.String(), { description: 'Its own and its platforms’ ids in the feed.' })),
  },
  { title: 'Station' },
);
export type Station = Static<typeof Station>;

export const Line = Closed({ id: Id(), name: text('For people to read.') }, { title: 'Line' });

export const Trip = Closed(
  {
    id: Id(),
    line: Type.Optional(Id('Results are summed up by line.')),
    name: text('What the public calls it, such as a train number.'),
    headsign: text('Where it says that it goes.'),
    stops: Type.Array(Closed({ station: Id(), arrive: ClockTime, leave: ClockTime }), { minItems: 2 }),
  },
  { title: 'Trip' },
);
export type Trip = Static<typeof Trip>;

export const Timetable = Closed(
  {
    dates: Type.Optional(
      Type.Array(CalendarDate('YYYY-MM-DD'), { description: 'The days on which exactly these trips run.' }),
    ),
    timeZone: text('Such as `Europe/Berlin`.'),
    stations: Type.Optional(Type.Array(Station, { description: 'Only stations that carry fields need listing.' })),
    lines: Type.Optional(Type.Array(Line)),
    trips: Type.Array(Trip),
  },
  { title: 'Timetable' },
);
export type Timetable = Static<typeof Timetable>;

export const stretchFields = {
  from: Type.Integer({ minimum: 0, description: "A position in the trip's `stops`." }),
  to: Type.Integer({ minimum: 1, description: 'A later one.' }),
};

export const Ride = Closed(
  {
    trip: Id(),
    ...stretchFields,
    count: Amount('How many ride it in a day.'),
    fare: Type.Optional(Amount("In place of the game's fare.")),
  },
  { title: 'Ride' },
);
export type Ride = Static<typeof Ride>;

/** The pairs of stops on the same trip. */
export function possibleRides({ trips }: Timetable): number {
  return trips.reduce((sum, { stops }) => sum + (stops.length * (stops.length - 1)) / 2, 0);
}
