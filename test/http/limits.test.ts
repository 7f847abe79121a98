import { once } from 'node:events';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { range } from '../support/brute-force.js';
import { eventually } from '../support/processes.js';
import { example, expectProblem, useServer } from '../support/server.js';

const { game } = example('port-smuggling');
const padded = (size) => JSON.stringify(game).padEnd(size);

describe('sizes', () => {
  const server = useServer({
    MAX_BODY_BYTES: '100000',
    MAX_PENDING_BYTES: '150000',
    MAX_EDGES: '12',
    MAX_SETS: '6',
    MAX_PAIRED_SETS: '4',
    MAX_NESTING: '8',
    MAX_DRAWN_IDS: '30',
    MAX_TIME_LIMIT: '50',
  });
  const post = (path, body) =>
    server.api
      .post(`/v1/${path}`)
      .type('text')
      .send(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
  const listed = (type, count) => ({
    system: { type, elements: range(count), sets: range(count).map((i) => ({ elements: [i], requirement: 0 })) },
    marginals: {},
  });
  const lines = (count, line) => range(count).map(line).join('\n');
  const stakes = { defender: { covered: 1, uncovered: 0 }, attacker: { covered: 0, uncovered: 1 } };

  test.each([
    ['MAX_BODY_BYTES', 100_000, 'games', padded],
    ['MAX_BODY_BYTES', 100_000, 'games', (size) => gzipSync(padded(size))],
    ['MAX_BODY_BYTES', 100_000, 'networks', (size) => gzipSync('from,to\na,b\n'.padEnd(size, '\n'))],
    ['MAX_EDGES', 12, 'networks', (count) => ({ edges: range(count).map((i) => ({ from: i, to: 0 })) })],
    ['MAX_EDGES', 24, 'networks', (count) => ({ edges: [], nodes: range(count).map((id) => ({ id })) })],
    ['MAX_EDGES', 12, 'networks', (count) => `from,to\n${lines(count, (i) => `${i},0`)}`],
    ['MAX_EDGES', 12, 'networks', (count) => `<END OF METADATA>\n${lines(count, (i) => `${i} 1 1 1 1`)}`],
    ['MAX_EDGES', 12, 'networks', (count) => `p sp 2 ${count}\n${lines(count, () => 'a 1 2 3')}`],
    [
      'MAX_EDGES',
      12,
      'networks',
      (count) => `<graphml><graph>${lines(count, () => '<edge source="a" target="b"/>')}</graph></graphml>`,
    ],
    [
      'MAX_EDGES',
      12,
      'networks',
      (count) => ({ type: 'FeatureCollection', features: range(count).map((u) => ({ properties: { u, v: 0 } })) }),
    ],
    [
      'MAX_EDGES',
      12,
      'games',
      (count) => ({ kind: 'targets', teams: 1, targets: range(count).map((id) => ({ id, ...stakes })) }),
    ],
    ['MAX_SETS', 6, 'decompositions', (count) => listed('explicit', count)],
    ['MAX_PAIRED_SETS', 4, 'decompositions', (count) => listed('abstract-network', count)],
    [
      'MAX_NESTING',
      8,
      'networks',
      (depth) =>
        `{"type":"Feature","properties":{"u":1,"v":2,"deep":${'['.repeat(depth - 2)}${']'.repeat(depth - 2)}}}`,
    ],
    [
      'MAX_NESTING',
      8,
      'networks',
      (depth) =>
        `<graphml><graph><edge source="a" target="b"/>${'<x>'.repeat(depth - 2)}${'</x>'.repeat(depth - 2)}</graph></graphml>`,
    ],
    ['MAX_DRAWN_IDS', 10, 'equilibria/example-port-smuggling/samples', (count) => ({ count })],
    ['MAX_TIME_LIMIT', 50, 'equilibria', (timeLimit) => ({ game, options: { timeLimit } })],
  ])('%s lets %i into %s, and not one more', async (setting, most, path, bodyOf) => {
    const accepted = await post(path, bodyOf(most));
    expect(accepted.ok, accepted.text).toBe(true);
    expect(expectProblem(await post(path, bodyOf(most + 1)), 413, 'limit-exceeded')).toContain(setting);
  });

  test('an escaped name does not slip past a limit', async () => {
    expectProblem(
      await post('networks', `{"\\u0065dges":${JSON.stringify(range(13).map((i) => ({ from: i, to: 0 })))}}`),
      413,
      'limit-exceeded',
    );
  });

  const open = (headers) => request(`${server.url}/v1/games`, { method: 'POST', headers }).on('error', () => {});

  test('a body of unknown length is refused as it passes the limit', async () => {
    const upload = open({});
    upload.write(padded(100_001));
    expect((await once(upload, 'response'))[0].statusCode).toBe(413);
    upload.destroy();
  });

  test('MAX_PENDING_BYTES holds back a second large body until the first has gone', async () => {
    const stalled = open({ 'content-length': 90_000 });
    stalled.write(padded(80_000));
    await eventually(async () =>
      expect(expectProblem(await post('games', padded(70_001)), 503, 'busy')).toContain('MAX_PENDING_BYTES'),
    );
    await post('games', padded(70_000)).expect(201);
    stalled.destroy();
    await eventually(() => post('games', padded(100_000)).expect(201));
  });
});

describe('back-pressure', () => {
  const server = useServer({ SOLVERS: '0', MAX_QUEUE: '2', RATE_LIMIT: '4', API_KEYS: 'one,two' });
  const post = (key) => server.api.post('/v1/equilibria?wait=0').set('authorization', `Bearer ${key}`).send({ game });

  test('a full queue gives 503, and too many requests 429 for that key alone', async () => {
    for (const _ of range(2)) await post('one').expect(202);
    for (const _ of range(2))
      expect(expectProblem(await post('one').expect('retry-after', '5'), 503, 'queue-full')).toContain('MAX_QUEUE');
    expect(expectProblem(await post('one').expect('retry-after', /^\d+$/), 429, 'rate-limited')).toContain(
      'RATE_LIMIT',
    );
    await post('two').expect(503);
    await server.api.get('/healthz').expect(200);
  });
});
