/** Goes through the OpenAPI document, so that a new route is tried with every kind of key without a word here. */
import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { buildApp } from '../../src/http/app.js';
import { readSettings } from '../../src/service/settings.js';
import { member, ROOT_KEY, rosterRequest, solved, withKey } from '../support/keys.js';
import { example, exampleFile, expectProblem, scratchFolder, useServer } from '../support/server.js';

const server = useServer({ API_KEYS: ROOT_KEY });
const spare = scratchFolder();
const ROLES = ['viewer', 'planner', 'admin', 'operator'];
const feed = readFileSync(exampleFile('bay-trams.zip'));

/** The rule as the manual gives it, and not as the routes declare it. */
function leastRole(method, path) {
  if (path === '/metrics') return 'operator';
  if (/^\/v1\/(keys|events)/.test(path)) return 'admin';
  return method === 'get' && !/^\/v1\/(rosters|links)/.test(path) ? 'viewer' : 'planner';
}

/** Makes one of each collection. */
const MAKERS = {
  networks: (api) => api.post('/v1/networks').type('text').send('from,to\na,b\n'),
  timetables: (api) => api.post('/v1/timetables?date=2027-03-01').type('application/zip').send(feed),
  games: (api) => api.post('/v1/games').send(example('city-checkpoints').game),
  equilibria: (api) => api.post('/v1/equilibria').send(example('port-smuggling')),
  decompositions: (api) => api.post('/v1/decompositions').send(example('committee')),
  rosters: async (api) => api.post('/v1/rosters').send(rosterRequest((await solved(api)).id)),
  links: async (api) => api.post(`/v1/rosters/${await make(api, 'rosters')}/links`).send({ team: 'Alpha' }),
  keys: (api) => api.post('/v1/keys').send({ name: 'spare', role: 'viewer' }),
};

async function make(api, collection) {
  const { status, text, body } = await MAKERS[collection](api);
  expect(status, text).toBe(201);
  return body.id;
}

let operations = [];
const clients = {};
const stock = {};
beforeAll(async () => {
  const { paths } = (await server.api.get('/openapi.json')).body;
  operations = Object.entries(paths)
    .filter(([path]) => !['/healthz', '/readyz'].includes(path))
    .flatMap(([path, methods]) => Object.entries(methods).map(([method, about]) => ({ path, method, ...about })));
  for (const role of ROLES.slice(0, 3)) clients[role] = await member(server, role, 'north');
  clients.operator = withKey(server, ROOT_KEY);
  clients.foreign = await member(server, 'admin', 'south');
  for (const collection of Object.keys(MAKERS)) stock[collection] = await make(clients.admin, collection);
});

const collectionOf = ({ path }) => path.split('/')[2];

function send(api, { path, method, parameters = [], requestBody }, id) {
  const needed = parameters.filter((parameter) => parameter.in === 'query' && parameter.required);
  const request = api[method](path.replace('{id}', id)).query(
    Object.fromEntries(needed.map(({ name, example }) => [name, example])),
  );
  const [type, media] = Object.entries(requestBody?.content ?? {})[0] ?? [];
  if (!type) return request;
  if (type === 'application/zip') return request.query({ date: '2027-03-01' }).type(type).send(feed);
  return request.type(type).send(media.examples ? Object.values(media.examples)[0].value : media.example);
}

test('no route answers without a key, and each documents its role', async () => {
  expect(operations.length).toBeGreaterThan(45);
  for (const operation of operations) {
    expectProblem(await send(server.api, operation, stock[collectionOf(operation)]), 401, 'unauthorized');
    expect(operation['x-role'], operation.operationId).toBe(leastRole(operation.method, operation.path));
  }
});

test('a role below the one needed is forbidden, and every other succeeds', async () => {
  for (const operation of operations) {
    const { method, path } = operation;
    const least = ROLES.indexOf(leastRole(method, path));
    for (const [rank, role] of ROLES.entries()) {
      const [api, collection] = [clients[role], collectionOf(operation)];
      const owner = role === 'operator' ? api : clients.admin;
      const isFresh = path.includes('{id}') && rank >= least && (method === 'delete' || role === 'operator');
      const { status, body, text } = await send(
        api,
        operation,
        isFresh ? await make(owner, collection) : stock[collection],
      );
      // The example roster can be drawn only once in a workspace, and saying so is past the guard.
      const outcome = status < 300 || body.code === 'already-drawn' ? 'allowed' : body.code;
      expect(outcome, `${role}: ${method} ${path}: ${text?.slice(0, 200)}`).toBe(
        rank < least ? 'forbidden' : 'allowed',
      );
    }
  }
});

test("another workspace's ids are answered as if they did not exist, and nothing changes", async () => {
  const readAll = () =>
    Promise.all(
      operations
        .filter(({ method, path }) => method === 'get' && path !== '/metrics')
        .map(async (operation) => (await send(clients.admin, operation, stock[collectionOf(operation)])).text),
    );
  const before = await readAll();
  const eventsBefore = (await clients.admin.get('/v1/events')).body;
  for (const operation of operations.filter(({ path }) => path !== '/metrics')) {
    const collection = collectionOf(operation);
    // An operator's rights over keys span the workspaces, but not its rights over anything else.
    for (const api of collection === 'keys' ? [clients.foreign] : [clients.foreign, clients.operator]) {
      const [id, unknown] = [stock[collection], '00000000-0000-7000-8000-000000000000'];
      if (operation.path.includes('{id}')) {
        const detail = expectProblem(await send(api, operation, id), 404, 'not-found');
        expect((await send(api, operation, unknown)).body.detail).toBe(detail.replace(id, unknown));
      } else if (operation.method === 'get') {
        const { text } = await send(api, operation).expect(200);
        for (const hidden of Object.values(stock)) expect(text).not.toContain(hidden);
      }
    }
  }
  expect((await clients.admin.get('/v1/events')).body).toEqual(eventsBefore);
  const isRecord = (text) => text.includes('"action"');
  expect((await readAll()).filter((text) => !isRecord(text))).toEqual(before.filter((text) => !isRecord(text)));
});

test('HEAD needs the same role as GET', async () => {
  await clients.viewer.head(`/v1/rosters/${stock.rosters}/duties`).expect(403);
  await clients.viewer.get(`/%761/rosters/${stock.rosters}`).expect(403);
});

test('a route that names no role stops the start, and one outside the API gets no data', async () => {
  const app = await buildApp(readSettings({ DATA_DIR: spare, SOLVERS: '0', LOG_LEVEL: 'silent' }));
  expect(() => app.get('/v1/careless', () => 'secret')).toThrow('must have an "x-role"');
  app.get('/careless', (request) => typeof request.backend);
  expect((await app.inject('/careless')).body).toBe('undefined');
  await app.close();
});
