import { expect, test } from 'vitest';
import { expectProblem, useServer } from '../support/server.js';

const server = useServer();
const audit = (name, strategy) => server.api.post(`/v1/games/example-${name}/audits`).send({ strategy });

test.each(['city-checkpoints', 'city-budget', 'airport-dogs'])(
  "auditing the equilibrium of %s gives the game's value",
  async (name) => {
    const { result } = (await server.api.get(`/v1/equilibria/example-${name}`).expect(200)).body;
    const { body } = await audit(name, result.defender.strategy).expect(200);
    expect(body).toMatchObject({ certificate: { exact: true }, warnings: [] });
    for (const player of ['attacker', 'defender']) expect(body.payoffs[player]).toBeCloseTo(result.payoffs[player], 7);
  },
);

test('a strategy beyond the means of the game is audited with a warning', async () => {
  const { body } = await audit('city-checkpoints', [
    { probability: 1, inspect: ['north-gate', 'south-gate', 'ferry'] },
  ]).expect(200);
  expect(body).toMatchObject({ payoffs: { attacker: 0 }, warnings: [{ code: 'over-limit' }] });
});

test('senseless audits are refused', async () => {
  expectProblem(
    await audit('city-checkpoints', [{ probability: 0.9, inspect: [] }]),
    422,
    'not-a-distribution',
    '/strategy',
  );
  expectProblem(
    await audit('city-checkpoints', [{ probability: 1, inspect: ['forecourt'] }]),
    422,
    'unknown-element',
    '/strategy/0/inspect/0',
  );
  expectProblem(await audit('port-smuggling', [{ probability: 1, inspect: [] }]), 422, 'not-auditable');
  expectProblem(await server.api.get('/v1/equilibria/example-airport-dogs/routes'), 404, 'not-found');
});
