import { smallPartWarnings } from '../../model/parts.js';
import { flowRoutes } from '../flow-routes.js';
import type { GameKind } from '../kind.js';
import { certifyFlow } from './certify.js';
import { idleWarnings, indexFlowGame, reduce } from './reduce.js';
import { FlowGame, FlowResult } from './schema.js';
import { solveFlowGame } from './solve.js';
import { outcomeInWords } from './wording.js';

export const flowInterdiction: GameKind<FlowGame, FlowResult> = {
  schemas: { game: FlowGame, result: FlowResult },
  outcomeInWords,
  check(game) {
    const reduction = reduce(indexFlowGame(game));
    return [...idleWarnings(reduction), ...smallPartWarnings(reduction.net, reduction.terminals)];
  },
  solve: solveFlowGame,
  verify: (game, result) => certifyFlow(indexFlowGame(game), result, result.certificate),
  routes: ({ attacker, defender }) => flowRoutes(attacker.flows, defender.sites),
};
