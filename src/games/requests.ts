/** Bodies that ask the server for a solve or a check. */
import Type, { type Static } from 'typebox';
import { SolveOptions } from '../model/result.js';
import { Closed, StoredId } from '../model/schema.js';
import { DecompositionRequest, DecompositionResult } from './decomposition/schema.js';
import { Game, GameResult } from './kinds.js';

export const EquilibriumRequest = Closed(
  {
    game: Type.Optional(Game),
    gameId: Type.Optional(StoredId('A stored game, in place of `game`.')),
    changes: Type.Optional(
      Type.Unsafe<Record<string, unknown>>({
        type: 'object',
        additionalProperties: true,
        description:
          'With `gameId`: a JSON merge patch (RFC 7386), such as `{ "teams": 5 }`. The changed game is stored as a new one.',
      }),
    ),
    options: Type.Optional(SolveOptions),
  },
  { title: 'EquilibriumRequest' },
);
export type EquilibriumRequest = Static<typeof EquilibriumRequest>;

const claimFields = { game: Type.Optional(Game), decomposition: Type.Optional(DecompositionRequest) };
export const VerificationRequest = Closed(
  { ...claimFields, result: Type.Union([GameResult, DecompositionResult]) },
  {
    title: 'VerificationRequest',
    description: 'A `game` or a `decomposition`, and the `result` that is claimed for it.',
  },
);
/** Leaves the result to be read by the schema that suits the input, whose errors say more than a union's. */
export const VerificationEnvelope = Closed({ ...claimFields, result: Type.Unknown() });
