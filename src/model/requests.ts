/** Bodies that ask the server for a solve. */
import Type, { type Static } from 'typebox';
import { Game } from './game.js';
import { SolveOptions } from './result.js';
import { Closed, StoredId } from './schema.js';

export const EquilibriumRequest = Closed(
  {
    game: Type.Optional(Game),
    gameId: Type.Optional(StoredId('A stored game, in place of `game`.')),
    options: Type.Optional(SolveOptions),
  },
  { title: 'EquilibriumRequest' },
);
export type EquilibriumRequest = Static<typeof EquilibriumRequest>;
