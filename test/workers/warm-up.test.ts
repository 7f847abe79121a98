import { expect, test, vi } from 'vitest';
import * as kinds from '../../src/games/kinds.js';
import { warmUp } from '../../src/workers/warm-up.js';

vi.mock('../../src/games/kinds.js', { spy: true });

test('warming up runs the simplex on a game in which goods move and sites are inspected', async () => {
  await warmUp();
  const { solver, attacker, defender } = await kinds.solveGame.mock.results[0].value;
  expect([solver.engine, attacker.sent > 0, defender.sites.length > 0]).toEqual(['network-simplex', true, true]);
});
