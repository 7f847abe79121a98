import { expect, test } from 'vitest';
import { gridGame } from '../support/networks.js';
import { expectProblem, useServer } from '../support/server.js';

const server = useServer();
const base = { kind: 'flow-interdiction', sources: ['s'], sinks: ['t'], attackerValue: 10, defenderValue: 1 };
const withEdge = (fields, rest = {}) => ({ ...base, network: { edges: [{ from: 's', to: 't', ...fields }], ...rest } });
const valid = withEdge({});
const EDGE = '/network/edges/0';

async function expectNothingStored() {
  for (const collection of ['games', 'equilibria'])
    await server.api.get(`/v1/${collection}`).expect(200, { items: [], next: null });
}

test.each([
  [withEdge({ capacity: null }), 400, 'invalid-request', `${EDGE}/capacity`, /must be a number, not null/],
  [withEdge({ cost: '3' }), 400, 'invalid-request', `${EDGE}/cost`, /not the text "3"/],
  [withEdge({ cost: true }), 400, 'invalid-request', `${EDGE}/cost`, /not true/],
  [withEdge({ cost: -1 }), 400, 'invalid-request', `${EDGE}/cost`, /at least 0/],
  [withEdge({ capcity: 1 }), 400, 'invalid-request', `${EDGE}/capcity`, /Did you mean "capacity"/],
  [withEdge({ from: undefined, form: 's' }), 400, 'invalid-request', `${EDGE}/form`, /Did you mean "from"/],
  [withEdge({ id: 2 ** 60 }), 400, 'invalid-request', `${EDGE}/id`, /put it in quotes/],
  [withEdge({ id: 1.5 }), 400, 'invalid-request', `${EDGE}/id`, /text or a whole number/],
  [{ ...valid, kind: 'flow' }, 400, 'invalid-request', '/kind', /"flow-interdiction"/],
  [{ ...valid, sinks: [] }, 400, 'invalid-request', '/sinks', /at least 1/],
  [{ ...valid, attackerValue: 0 }, 400, 'invalid-request', '/attackerValue', /above 0/],
  [base, 400, 'invalid-request', '/network', /missing/],
  [{ ...valid, networkId: 'x' }, 400, 'invalid-request', '/networkId', /not both/],
  [{ ...base, networkId: 'x' }, 422, 'unknown-network', '/networkId', /No network/],
  [
    { ...withEdge({ from: 'harbour' }), sources: ['harbor'] },
    422,
    'unknown-node',
    '/sources/0',
    /Did you mean "harbour"/,
  ],
  [{ ...valid, sinks: ['t', 's'] }, 422, 'source-is-sink', '/sinks/1', /"s"/],
  [withEdge({}, { nodes: [{ id: 7 }, { id: '7' }] }), 422, 'duplicate-id', '/network/nodes/1/id', /"7"/],
  [
    withEdge({ id: 's' }, { nodes: [{ id: 's', capacity: 1 }] }),
    422,
    'duplicate-id',
    '/network/nodes/0/id',
    /with an edge/,
  ],
  [
    withEdge(
      {},
      {
        edges: [
          { id: 's->t', from: 't', to: 's' },
          { from: 's', to: 't' },
        ],
      },
    ),
    422,
    'duplicate-id',
    '/network/edges/1/id',
    /Edges 0 and 1/,
  ],
  [withEdge({ inspectable: false }), 422, 'unbounded-game', EDGE, /"s" → "t"/],
])('bad game %#: refused at the right field, on both routes', async (game, status, code, pointer, detail) => {
  expect(expectProblem(await server.api.post('/v1/games').send(game), status, code, pointer)).toMatch(detail);
  expectProblem(await server.api.post('/v1/equilibria').send({ game }), status, code, `/game${pointer}`);
  await expectNothingStored();
});

test.each([
  ['', 'invalid-json', /empty/],
  ['{"game": {"kind"', 'invalid-json', /cut off/],
  ['{\n"a": 1,}', 'invalid-json', /line 2, column 8/],
  ['null', 'invalid-request', /must be an object/],
  ['{}', 'invalid-request', /nothing to solve/],
  [JSON.stringify(valid), 'invalid-request', /Send it as/],
  ['{"gameId": "a", "options": {"timeLimit": 1e999}}', 'invalid-request', /Infinity/],
  ['{"gameId": "a:", "options": {"engine": "glpk", "engine": "auto"}}', 'invalid-request', /"engine" appears twice/],
  [Buffer.from([0x7b, 0x22, 0xfc, 0x22, 0x3a, 0x31, 0x7d]), 'unreadable-file', /UTF-8/],
])('bad body %#: refused with its cause', async (body, code, detail) => {
  expect(expectProblem(await server.api.post('/v1/equilibria').type('text').send(body), 400, code)).toMatch(detail);
});

test('a solve that has no answer leaves nothing behind', async () => {
  expectProblem(
    await server.api.post('/v1/equilibria').send({ game: gridGame(40), options: { timeLimit: 1e-6 } }),
    422,
    'time-limit',
  );
  expectProblem(await server.api.post('/v1/equilibria').send({ gameId: 'none' }), 422, 'unknown-game', '/gameId');
  await expectNothingStored();
});

test.each([
  ['/v1/games?limit=1001', 400, 'invalid-request'],
  ['/v1/games?limt=5', 400, 'invalid-request'],
  ['/v1/games?cursor=nonsense', 400, 'invalid-request'],
  ['/v1/equilibria/x?wait=Infinity', 400, 'invalid-request'],
  ['/v1/games/%zz', 400, 'invalid-request'],
  ['/v1/games/%00', 400, 'invalid-request'],
  ['/v2/games', 404, 'not-found'],
])('GET %s is a problem', async (path, status, code) => {
  expectProblem(await server.api.get(path), status, code);
});
