/** The table of kinds. */
import type { Game, GameResult, ResultOf } from '../model/game.js';
import { flowInterdiction } from './flow-interdiction/index.js';
import type { GameKind } from './kind.js';

const kinds: { [G in Game as G['kind']]: GameKind<G, ResultOf<G>> } = {
  'flow-interdiction': flowInterdiction,
};

export function kindOf({ kind }: Pick<Game, 'kind'>): GameKind<Game, GameResult> {
  return kinds[kind];
}
