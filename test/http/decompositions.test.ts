import { expect, test } from 'vitest';
import { decompose, sample } from '../../src/index.js';
import { allPages, example, expectProblem, useServer } from '../support/server.js';

const server = useServer();
const post = (body) => server.api.post('/v1/decompositions').send(body);

test('a decomposition is stored, paged and sampled like an equilibrium', async () => {
  const { body, headers } = await post(example('committee')).expect(201);
  expect(body.result).toEqual(await decompose(example('committee')));
  expect(await allPages(server.api, `${headers.location}/strategy`, 2)).toEqual(body.result.strategy);
  const request = { count: 20, seed: 'lot' };
  await server.api.post(`${headers.location}/samples`).send(request).expect(200, sample(body.result, request));
  expectProblem(await server.api.get(`/v1/equilibria/${body.id}`), 404, 'not-found');
  await server.api.delete(headers.location).expect(204);
});

test('"no distribution" is an answer, from which nothing can be drawn', async () => {
  const { body, headers } = await post(example('triangle')).expect(201);
  expect(body.result.feasible).toBe(false);
  expectProblem(await server.api.post(`${headers.location}/samples`), 409, 'no-distribution');
  await server.api.delete(headers.location).expect(204);
});

test.each(['balanced', 'abstract-network'])(
  'a triangle that claims to be %s is refused, and nothing is stored',
  async (type) => {
    const { system, marginals } = example('triangle');
    const response = await post({ system: { ...system, type }, marginals });
    expect(expectProblem(response, 422, 'structure-violated')).toContain('"west-tower"');
    expect(response.body.errors[0].pointer).toMatch(/^\/system\/sets\/\d$/);
    await server.api.get('/v1/decompositions').expect(200, { items: [], next: null });
  },
);

test('a system can name a stored network', async () => {
  const { body: network } = await server.api
    .post('/v1/networks')
    .send({ edges: [{ from: 's', to: 't' }] })
    .expect(201);
  const system = { type: 'paths', networkId: network.id, sources: ['s'], sinks: ['t'] };
  expect((await post({ system, marginals: { 's->t': 1 } }).expect(201)).body.result.strategy).toEqual([
    { probability: 1, inspect: ['s->t'] },
  ]);
  expectProblem(await post({ system, marginals: { 'a/b': 1 } }), 422, 'unknown-element', '/marginals/a~1b');
  expectProblem(await post({ system, marginals: {}, size: 1 }), 422, 'size-needs-listed-sets', '/size');
});
