import Type, { type Static } from 'typebox';
import { ImportOptions } from './import.js';
import { boundFields, certificateFields, Payoffs } from './result.js';
import { CheckpointRoute } from './routes.js';
import { Exposures, TypeAttacks } from './rules.js';
import { Choice, Closed, Id, Positive, Probability, Warning } from './schema.js';

const UserStrategy = Type.Array(Closed({ probability: Probability(), inspect: Type.Array(Id()) }), {
  minItems: 1,
  description: 'Your sets of sites, with probabilities that add up to 1.',
});
export type UserStrategy = Static<typeof UserStrategy>;

const KeptShift = Closed({
  date: Type.String({ description: 'As `2027-01-31`.' }),
  shift: Type.Optional(Id("Its name or number. List a date's shifts in order of time.")),
  inspect: Type.Array(Id()),
});
export type KeptShift = Static<typeof KeptShift>;

export const AuditBody = Closed(
  {
    strategy: Type.Optional(UserStrategy),
    roster: Type.Optional(
      Type.Array(KeptShift, { minItems: 1, description: 'What was inspected in each shift, in place of `strategy`.' }),
    ),
    options: Type.Optional(
      Closed({ timeLimit: Type.Optional(Positive('The most seconds to search for the best route.')) }),
    ),
  },
  { title: 'AuditRequest' },
);
export type AuditBody = Static<typeof AuditBody>;
export type AuditRequest = Pick<AuditBody, 'options'> & { strategy: UserStrategy };
export type RosterAuditRequest = Pick<AuditBody, 'options'> & { roster: KeptShift[] };

export const RosterFileOptions = Closed({
  dateOrder: Type.Optional(Choice(['dmy', 'mdy'], { description: 'For a file with dates such as 01/02/2027.' })),
  layer: Type.Optional(Type.String({ description: 'The sheet, where several could be the roster.' })),
  encoding: ImportOptions.properties.encoding,
});
export type RosterFileOptions = Static<typeof RosterFileOptions>;

/** A roster as it was read from a file. */
export interface KeptRoster {
  roster: KeptShift[];
  warnings: Warning[];
}

const Pattern = Type.Object(
  {
    knows: Choice(['weekday', 'shift', 'previous'], { description: '`previous` is what the shift before inspected.' }),
    payoffs: Payoffs,
    worst: Type.Object(
      { when: Type.String(), times: Type.Integer(), payoffs: Payoffs },
      { description: 'The case that an attacker would wait for, and how many shifts show it.' },
    ),
  },
  { title: 'Pattern', description: '`payoffs` are the means over the shifts, against an attacker who knows this.' },
);
export type Pattern = Static<typeof Pattern>;

export const Audit = Type.Object(
  {
    payoffs: Payoffs,
    attacker: Type.Object({
      routes: Type.Optional(
        Type.Array(CheckpointRoute, { description: 'In a checkpoint game: the best route, if there is any.' }),
      ),
      target: Type.Optional(Type.String({ description: 'In a targets game: the best target.' })),
      types: Type.Optional(TypeAttacks),
    }),
    exposure: Type.Optional(Exposures),
    certificate: Type.Object({ ...certificateFields, ...boundFields }),
    patterns: Type.Optional(
      Type.Array(Pattern, {
        description: 'For a roster: the habits that stand out from chance and help the attacker.',
      }),
    ),
    equilibrium: Type.Optional(
      Type.Object(
        { payoffs: Payoffs, exact: Type.Boolean(), drawn: Payoffs },
        { description: 'For a roster: the best plan. `drawn` is the median audit of rosters as long, drawn from it.' },
      ),
    ),
    warnings: Type.Array(Warning),
  },
  { title: 'Audit' },
);
export type Audit = Static<typeof Audit>;
