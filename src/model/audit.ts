import Type, { type Static } from 'typebox';
import { boundFields, certificateFields, Payoffs } from './result.js';
import { CheckpointRoute } from './routes.js';
import { Exposures, TypeAttacks } from './rules.js';
import { Closed, Id, Positive, Probability, Warning } from './schema.js';

export const AuditRequest = Closed(
  {
    strategy: Type.Array(Closed({ probability: Probability(), inspect: Type.Array(Id()) }), {
      minItems: 1,
      description: 'Your sets of sites, with probabilities that add up to 1.',
    }),
    options: Type.Optional(
      Closed({ timeLimit: Type.Optional(Positive('The most seconds to search for the best route.')) }),
    ),
  },
  { title: 'AuditRequest' },
);
export type AuditRequest = Static<typeof AuditRequest>;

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
    warnings: Type.Array(Warning),
  },
  { title: 'Audit' },
);
export type Audit = Static<typeof Audit>;
