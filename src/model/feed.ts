/** How to read a GTFS feed and a table of riders, and what was read. */
import Type, { type Static } from 'typebox';
import { ImportOptions } from './import.js';
import { Closed, Name, Warning } from './schema.js';
import { CalendarDate, Ride, type Timetable } from './timetable.js';

const { encoding, decimal, layer } = ImportOptions.properties;

export const FeedOptions = Closed({
  date: Type.Optional(Type.String({ description: 'The service day, as YYYY-MM-DD.' })),
  lines: Type.Optional(
    Type.String({ description: 'Ids or names from routes.txt, with commas between. All when left out.' }),
  ),
  name: Type.Optional(Name),
  encoding,
});
export type FeedOptions = Static<typeof FeedOptions>;

export const FeedContents = Type.Object(
  {
    dates: Type.Array(CalendarDate('YYYY-MM-DD'), { description: 'The days with service, up to three years away.' }),
    timeZone: Type.Optional(Type.String()),
    lines: Type.Array(
      Type.Object({
        id: Type.String(),
        name: Type.String(),
        longName: Type.Optional(Type.String()),
        mode: Type.String({ description: 'Such as `rail`, `metro` or `bus`.' }),
        runs: Type.Optional(Type.Boolean({ description: 'With a `date`: whether it has a trip then.' })),
      }),
    ),
  },
  { title: 'FeedContents' },
);
export type FeedContents = Static<typeof FeedContents>;

export const timetableReportFields = {
  date: Type.String(),
  stationCount: Type.Integer(),
  tripCount: Type.Integer(),
  hopCount: Type.Integer(),
  rideCount: Type.Integer({ description: 'The pairs of stops on the same trip. A game takes up to 1,000,000.' }),
  warnings: Type.Array(Warning),
};
export type ImportedTimetable = Static<Type.TObject<typeof timetableReportFields>> & { timetable: Timetable };

const column = (what: string): Type.TOptional<Type.TString> =>
  Type.Optional(Type.String({ description: `The column with ${what}. Found by its usual names when left out.` }));

export const RiderOptions = Closed({
  from: column('the station where riders board'),
  to: column('the station where they leave'),
  hour: column('the hour in which they board'),
  count: column('their number'),
  fare: column('their fare'),
  layer,
  encoding,
  decimal,
});
export type RiderOptions = Static<typeof RiderOptions>;

export const PlacedRiders = Type.Object(
  {
    rides: Type.Array(Ride, { description: "For a game's `rides`." }),
    placed: Type.Number({ description: 'The riders in `rides`.' }),
    unplaced: Type.Array(
      Type.Object({
        from: Type.String(),
        to: Type.String(),
        hour: Type.Optional(Type.Integer()),
        count: Type.Number(),
        reason: Type.String({ description: '`unknown-station` or `no-direct-trip`.' }),
      }),
    ),
    warnings: Type.Array(Warning),
  },
  { title: 'PlacedRiders' },
);
export type PlacedRiders = Static<typeof PlacedRiders>;
