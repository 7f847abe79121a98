/** Bodies that ask the server for a solve. */
import Type, { type Static } from 'typebox';
import { SolveOptions } from '../model/result.js';
import { Closed, StoredId } from '../model/schema.js';
import { Game } from './kinds.js';

export const EquilibriumRequest = Closed(
  {
    game: Type.Optional(Game),
    gameId: Type.Optional(StoredId('A stored game, in place of `game`.')),
    options: Type.Optional(SolveOptions),
  },
  { title: 'EquilibriumRequest' },
);
export type EquilibriumRequest = Static<typeof EquilibriumRequest>;
