import { describe, expect, test } from 'vitest';
import { createLog } from '../../src/service/log.js';
import { nearMisses } from '../../src/service/near-misses.js';
import { example, expectProblem, useServer } from '../support/server.js';

describe('with keys', () => {
  const logged = [];
  const server = useServer(
    { API_KEYS: 'first-secret, second-secret' },
    createLog('trace', { write: (line) => logged.push(line) }),
  );
  const withKey = (request, key = 'second-secret') => request.set('authorization', `Bearer ${key}`);

  test('only a whole, right key is let in', async () => {
    await server.api.get('/v1/nothing').expect(401);
    await server.api.get('/%761/games').expect(401);
    await server.api.head('/v1/games').expect(401);
    for (const key of ['', 'first', 'first-secret,', 'FIRST-SECRET'])
      await withKey(server.api.get('/v1/games'), key).expect(401).expect('www-authenticate', 'Bearer');
    for (const key of ['first-secret', 'second-secret'])
      await withKey(server.api.get('/v1/games'), key).set('host', 'plans.example').expect(200);
    for (const path of ['/healthz', '/readyz', '/docs']) await server.api.get(path).expect(200);
  });

  test('the log and the metrics hold no key, seed, game or plan', async () => {
    const { game } = example('port-smuggling');
    const { headers } = await withKey(server.api.post('/v1/equilibria'))
      .send({ game })
      .expect(201)
      .expect('cache-control', 'no-store');
    await withKey(server.api.post(`${headers.location}/samples?format=csv`))
      .send({ seed: 'seed-secret' })
      .expect(200);
    await withKey(server.api.post('/v1/games'))
      .send({ ...game, sources: ['node-secret'] })
      .expect(422);
    await withKey(server.api.post('/v1/networks?cost=column-secret')).type('text').send('u,v\na,b\n').expect(400);
    server.app.log.error({ err: new Error('message-secret\n    at line-secret') });
    const metrics = (await withKey(server.api.get('/metrics')).expect(200)).text;
    expect(metrics).toContain('cordon_jobs{status="solved"} 1');
    expect(metrics).toContain('_count{method="POST",route="/v1/equilibria",status="201"} 1');
    expect(logged.join()).toContain('job finished');
    expect(logged.join() + metrics).not.toMatch(/secret|port-gate|cigarettes/);
  });
});

describe('without keys', () => {
  const server = useServer({ ALLOWED_HOSTS: 'cordon.internal' });
  const get = (headers) => server.api.get('/v1/games').set(headers);

  test('foreign Host and Origin headers are refused', async () => {
    for (const host of ['plans.example', 'localhost.plans.example:3000', '127.0.0.1.plans.example'])
      expectProblem(await get({ host }), 403, 'foreign-host');
    for (const origin of ['https://plans.example', 'null', 'http://localhost:1'])
      expectProblem(await get({ origin }), 403, 'foreign-origin');
    for (const headers of [
      { origin: server.url },
      { host: 'localhost:8080' },
      { host: '[::1]:3000' },
      { host: 'Cordon.Internal' },
    ])
      await get(headers).expect(200);
  });

  test('behind a proxy that rewrites Host, pages from an allowed name are answered, and no others', async () => {
    for (const host of ['127.0.0.1:3000', 'cordon.internal']) {
      for (const origin of ['https://cordon.internal', 'http://Cordon.Internal:8443'])
        await get({ host, origin }).expect(200);
      for (const origin of ['https://cordon.internal.example', 'https://my.cordon.internal', 'cordon.internal', ''])
        expectProblem(await get({ host, origin }), 403, 'foreign-origin');
    }
  });

  test('a team link has the address by which its maker knows the server', async () => {
    for (const [headers, address] of [
      [{}, server.url],
      [{ origin: 'https://cordon.internal' }, 'https://cordon.internal'],
      [{ 'x-forwarded-proto': 'https', 'x-forwarded-host': 'plans.example, inner' }, 'https://plans.example'],
    ]) {
      const { body } = await server.api.post('/v1/rosters/example-roster/links').set(headers).send({ team: 'Alpha' });
      expect(body.url.replace(/[\da-f]{48}$/, 'secret')).toBe(`${address}/links/secret`);
    }
  });
});

test('a variable that is nearly a setting is named, unless the setting is there too', () => {
  for (const name of ['API_KEY', 'APIKEYS', 'api_keys', 'CORDON_API_KEY', 'API-KEYS'])
    expect(nearMisses({ [name]: 'x' })).toEqual([`${name} is no setting, and is ignored. Did you mean API_KEYS?`]);
  expect(nearMisses({ ALLOWED_HOST: 'x', API_KEYS: '' })).toHaveLength(2);
  expect(nearMisses({ API_KEY: 'x', API_KEYS: 'y', HOME: '/', POST: '1', MAPS_API_KEY: 'z' })).toEqual([]);
});
