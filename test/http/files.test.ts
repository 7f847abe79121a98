import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { example, expectProblem, useServer } from '../support/server.js';

const server = useServer();
const [edges, nodes] = ['border.csv', 'border-nodes.csv'].map((name) => readFileSync(`test/fixtures/${name}`));
const rowsOf = ({ text }) => parse(text, { bom: true, columns: true });
const PORTS = '/v1/equilibria/example-port-smuggling';

test('a game keeps its copy of an uploaded network', async () => {
  const upload = server.api
    .post('/v1/networks?directed=true')
    .attach('file', gzipSync(edges), 'border.csv.gz')
    .attach('nodes', nodes, 'places.csv');
  const { body: stored } = await upload.field('name', 'Grenze ü').expect(201);
  expect(stored).toMatchObject({ name: 'Grenze ü', format: 'csv', nodeCount: 4, edgeCount: 4, warnings: [] });
  const { network } = (await server.api.get(`/v1/networks/${stored.id}`).expect(200)).body;
  const game = {
    kind: 'flow-interdiction',
    sources: ['Zürich'],
    sinks: ['Saint-Louis'],
    attackerValue: 10,
    defenderValue: 1,
  };
  const { body } = await server.api
    .post('/v1/equilibria')
    .send({ game: { ...game, networkId: stored.id } })
    .expect(201);
  expect(body.result.attacker.sent).toBe(42.5);
  await server.api.delete(`/v1/networks/${stored.id}`).expect(204);
  expect((await server.api.get(`/v1/games/${body.gameId}`).expect(200)).body.game).toEqual({ ...game, network });
});

test.each(['application/x-www-form-urlencoded', 'application/json', 'text/csv', 'application/octet-stream'])(
  'a raw file may come as %s',
  async (type) => {
    expect((await server.api.post('/v1/networks').type(type).send(edges.toString()).expect(201)).body.edgeCount).toBe(
      4,
    );
  },
);

test('broken uploads are refused', async () => {
  const part = '--b\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\nfrom,to\na,b\n';
  expectProblem(
    await server.api.post('/v1/networks').type('multipart/form-data; boundary=b').send(part),
    400,
    'invalid-request',
  );
  expectProblem(await server.api.post('/v1/networks').type('multipart/form-data').send(part), 400, 'invalid-request');
  expectProblem(await server.api.post('/v1/networks').attach('nodes', nodes, 'n.csv'), 400, 'invalid-request', '/file');
  expectProblem(
    await server.api.post('/v1/networks').attach('file', edges, 'a.csv').field('capcity', 'x'),
    400,
    'invalid-request',
    '/capcity',
  );
  expectProblem(
    await server.api.post('/v1/networks?cost=toll').type('text').send(edges),
    400,
    'unreadable-file',
    '/cost',
  );
  expectProblem(await server.api.post('/v1/networks'), 400, 'unreadable-file');
});

test('the plan comes as CSV and as GeoJSON, by Accept or by format', async () => {
  const csv = await server.api
    .get(PORTS)
    .accept('text/csv, */*;q=0.1')
    .expect(200)
    .expect('content-type', /text\/csv/);
  expect(rowsOf(csv)[1]).toEqual({
    id: 'port-gate',
    label: 'Port gate',
    place: 'Port gate between Container port and Ring road, eastbound',
    x: '2',
    y: '5.25',
    type: 'edge',
    from: 'container-port',
    to: 'ring-road',
    probability: '0.6',
    intervals: '[0, 0.6)',
    flow: '6',
  });
  const { features } = JSON.parse((await server.api.get(`${PORTS}?format=geojson`).accept('json').expect(200)).text);
  expect(features.map(({ properties }) => properties.id)).toEqual(rowsOf(csv).map(({ id }) => id));
  expect(features.slice(0, 2).map(({ geometry }) => geometry)).toEqual([
    { type: 'Point', coordinates: [4, 8] },
    {
      type: 'LineString',
      coordinates: [
        [0, 6],
        [4, 4.5],
      ],
    },
  ]);
  expectProblem(await server.api.get('/v1/equilibria/example-airport-dogs?format=geojson'), 422, 'no-coordinates');
});

test('a CSV roster has the same draws as JSON, with dates and shifts', async () => {
  const request = { count: 40, seed: 'ü\r\nx: y', startDate: '2028-02-27', shiftsPerDay: 3, firstIndex: 2 };
  const { samples } = (await server.api.post(`${PORTS}/samples`).send(request).expect(200)).body;
  expect(samples.slice(3, 5).map(({ index, date, shift }) => [index, date, shift])).toEqual([
    [5, '2028-02-28', 3],
    [6, '2028-02-29', 1],
  ]);
  const csv = await server.api.post(`${PORTS}/samples?format=csv`).send(request).expect(200);
  expect(decodeURIComponent(csv.headers['cordon-seed'])).toBe(request.seed);
  const expected = samples.flatMap(({ date, shift, inspect }) =>
    (inspect.length > 0 ? inspect : ['']).map((site) => `${date} ${shift} ${site}`),
  );
  expect(rowsOf(csv).map(({ date, shift, site }) => `${date} ${shift} ${site}`)).toEqual(expected);
  for (const startDate of ['2027-02-29', '1/2/2027', 'null'])
    expectProblem(await server.api.post(`${PORTS}/samples`).send({ startDate }), 400, 'invalid-request', '/startDate');
});

test('no text from a user runs as a formula', async () => {
  const ids = ['=1+1', '+1', '-1', '@SUM(A1)', '\t=1'];
  const network = { edges: ids.map((id) => ({ id, label: id, from: '=s', to: 't' })) };
  const { headers } = await server.api
    .post('/v1/equilibria')
    .send({ game: { ...example('port-smuggling').game, network, sources: ['=s'], sinks: ['t'] } })
    .expect(201);
  const escaped = ids.map((id) => [`'${id}`, `'${id}`]);
  expect(rowsOf(await server.api.get(`${headers.location}?format=csv`)).map(({ id, label }) => [id, label])).toEqual(
    escaped,
  );
  expect(
    rowsOf(await server.api.post(`${headers.location}/samples?format=csv`)).map(({ site, label }) => [site, label]),
  ).toEqual(escaped);
});
