/**
 * Has a new worker read and solve a few made-up games while it is idle. V8 compiles a function only once it has run for a
 * while, which otherwise doubles the time of the first real solves.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { readJson } from '../formats/text/json.js';
import type { FlowGame } from '../games/flow-interdiction/schema.js';
import { Run } from '../games/kind.js';
import { solveGame } from '../games/kinds.js';
import { EquilibriumRequest } from '../games/requests.js';
import { NO_LIMITS } from '../model/limits.js';
import type { NetworkEdge } from '../model/network.js';
import { validate } from '../model/validate.js';
import { toBytes } from './bytes.js';

/** Small, since a task that arrives meanwhile waits for the game under way. */
const SIDE = 24;
const ROUNDS = 12;
const PAUSE_MILLISECONDS = 5;

/** A grid of two-way streets with gaps, so that it has chains and dead ends too. */
function madeUpGame(): FlowGame {
  const edges: NetworkEdge[] = [];
  function addEdge(from: number, to: number): void {
    const mixed = (edges.length * edges.length * 7919) % 9973;
    const amounts = { capacity: 1.5 + (mixed % 89), cost: 0.1 + (mixed % 97) / 97, inspectionCost: 1 + (mixed % 83) };
    edges.push({ id: `e${edges.length}`, from: `${from}`, to: `${to}`, ...amounts });
  }
  for (let node = 0; node < SIDE * (SIDE - 1); node++) {
    for (const other of node % 7 < 4 ? [node + SIDE, node + 1] : [node + SIDE]) {
      addEdge(node, other);
      addEdge(other, node);
    }
  }
  const [sources, sinks] = [0, SIDE - 2].map((row) => Array.from({ length: SIDE }, (_, i) => `${row * SIDE + i}`));
  const network = { nodes: [{ id: '0', through: false }], edges };
  return { kind: 'flow-interdiction', network, sources, sinks, attackerValue: SIDE + 0.5, defenderValue: 1 };
}

export async function warmUp(): Promise<void> {
  const body = toBytes({ game: madeUpGame() });
  for (let round = 0; round < ROUNDS; round++) {
    await sleep(PAUSE_MILLISECONDS);
    const { game } = validate(EquilibriumRequest, readJson(body, NO_LIMITS));
    await solveGame(game as FlowGame, new Run({ engine: 'network-simplex' }));
  }
}
