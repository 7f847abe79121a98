/** A roster: the request for one, its summary, and its duties. */
import Type, { type Static } from 'typebox';
import { Choice, Closed, Name, OrNull, StoredId, Warning } from './schema.js';
import { positionFields } from './strategy.js';

export const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
export type Weekday = (typeof WEEKDAYS)[number];
export const WEEKDAY_NAMES = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
export const DAY_SECONDS = 86_400;

/** Days since 1970. Nothing unless the text is a real date of the form 2027-01-31. */
export function dayOf(date: string): number | undefined {
  const day = Date.parse(`${date}T00:00Z`) / (1000 * DAY_SECONDS);
  return /^\d{4}-\d\d-\d\d$/.test(date) && !Number.isNaN(day) && dateOf(day) === date ? day : undefined;
}

export function dateOf(day: number): string {
  return new Date(1000 * DAY_SECONDS * day).toISOString().slice(0, 10);
}

/** A position in WEEKDAYS. */
export function weekdayOf(date: string): number {
  return (new Date(date).getUTCDay() + 6) % 7;
}

const shortText = { minLength: 1, maxLength: 200 };

const Team = Type.Unsafe<string | { name: string; group?: string }>({
  ...Closed({ name: Type.String(shortText), group: Type.Optional(Type.String()) }),
  ...shortText,
  type: ['string', 'object'],
  description: 'A name, or a name and the group of teams in the game that it belongs to.',
});

export const shiftFields = {
  name: Type.String(shortText),
  start: Type.Optional(Type.String({ description: '`HH:MM` on the local clock. Tours bring their own times.' })),
  end: Type.Optional(Type.String({ description: 'On the next day if it is at or before `start`.' })),
  weekdays: Type.Optional(
    Type.Array(Choice(WEEKDAYS), { minItems: 1, description: 'The days on which it starts. All when left out.' }),
  ),
  teams: Type.Optional(Type.Array(Type.String(shortText), { description: 'Who works it. All teams when left out.' })),
};
export type Shift = Static<Type.TObject<typeof shiftFields>> & { equilibriumId?: string };

export const rosterFields = {
  name: Type.Optional(Name),
  timeZone: Type.String({ maxLength: 100, description: 'An IANA name, such as `Europe/Berlin`.' }),
  startDate: Type.String({ description: 'The first day, as `2027-03-01`.' }),
  days: Type.Integer({ minimum: 1, maximum: 3660 }),
  teams: Type.Optional(Type.Array(Team, { description: 'When left out, as many as are needed, by number.' })),
  seed: Type.Optional(
    Type.String({
      minLength: 1,
      maxLength: 1000,
      description: 'A secret that fixes the draws. Best left out. It is neither stored nor returned.',
    }),
  ),
};
export const shiftCount = { minItems: 1, maxItems: 100 };

const Replaces = Type.Unsafe<string | string[]>({
  ...StoredId('The id of the roster that this one replaces, or a list of several.'),
  type: ['string', 'array'],
  items: StoredId('The id of a roster.'),
  minItems: 1,
  maxItems: 100,
});
const Reason = Type.String({ maxLength: 1000, description: 'Why it is replaced. Needed with `replaces`.' });

export const StoredRosterRequest = Closed(
  {
    ...rosterFields,
    shifts: Type.Array(
      Closed({ ...shiftFields, equilibriumId: StoredId('The plan that this shift is drawn from.') }),
      shiftCount,
    ),
    replaces: Type.Optional(Replaces),
    reason: Type.Optional(Reason),
  },
  { title: 'RosterRequest' },
);
export type StoredRosterRequest = Static<typeof StoredRosterRequest>;

const timeFields = {
  date: Type.String({ description: 'The day on which the shift starts.' }),
  shift: Type.String(),
  start: Type.String({ description: "RFC 3339, with the zone's offset." }),
  end: Type.String(),
};

/** One shift on one date. */
export const Period = Type.Object(timeFields);
export type Period = Static<typeof Period>;

export const Duty = Type.Object(
  {
    ...timeFields,
    team: Type.String(),
    group: Type.Optional(Type.String({ description: "The team's group, in a game that has groups." })),
    site: Type.String(),
    place: Type.String({ description: 'Where to stand, in words.' }),
    ...positionFields,
    steps: Type.Optional(
      Type.Array(Type.Object({ time: Type.String(), text: Type.String(), ...positionFields }), {
        description: 'For a tour: what to do when, on the local clock.',
      }),
    ),
  },
  { title: 'Duty' },
);
export type Duty = Static<typeof Duty>;

export const RosterSummary = Type.Object(
  {
    id: Type.String(),
    name: OrNull(Type.String(), 'As it was given.'),
    timeZone: Type.String(),
    startDate: Type.String(),
    days: Type.Integer(),
    teams: Type.Array(Type.String()),
    shifts: Type.Array(Type.Object({ ...shiftFields, equilibriumId: Type.Optional(Type.String()) })),
    dutyCount: Type.Integer(),
    crs: Type.Optional(Type.String({ description: 'The system of `x` and `y`, if the network names one.' })),
    replaces: Type.Optional(Replaces),
    reason: Type.Optional(Reason),
    replacedBy: Type.Optional(Type.String({ description: 'Present once it no longer stands.' })),
    series: Type.String({ description: 'The id of the first roster in its line of replacements.' }),
    revision: Type.Integer({ description: 'The number of replacements that led to it.' }),
    warnings: Type.Array(Warning),
    createdAt: Type.String(),
  },
  { title: 'RosterSummary' },
);
export type RosterSummary = Static<typeof RosterSummary>;

/** `periods` has every shift that was drawn, also those in which nothing is inspected. */
export const Roster = Type.Object({
  ...RosterSummary.properties,
  periods: Type.Array(Period),
  duties: Type.Array(Duty),
});
export type Roster = Static<typeof Roster>;
