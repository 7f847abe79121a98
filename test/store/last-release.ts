/** Release 0.1.0's keys and data, on either database. `load` runs SQL in an empty one. */
import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { member, ROOT_KEY, withKey } from '../support/keys.js';
import { startApp } from '../support/server.js';

const GAME = '01a29276-75b5-73dc-a7af-84fcebcb50e6';
const PLAN = '01a29276-75b3-720b-9240-87be656c2163';
const sha256 = (text) => hash('sha256', text);

export async function checkLastRelease(environment, load) {
  const receipt = [sha256('/v1/games retry'), sha256(sha256('{}')), GAME, new Date().toISOString()];
  const fixture = readFileSync('test/fixtures/format-1.sql', 'utf8');
  await load(`${fixture} insert into receipts values ('${receipt.join("','")}');`);
  const server = await startApp({ ...environment, API_KEYS: `short,${ROOT_KEY}` });
  onTestFinished(() => server.app.close());
  const [first, second] = [withKey(server, 'short'), withKey(server, ROOT_KEY)];
  const [viewer, stranger] = [await member(server, 'viewer', 'default'), await member(server, 'admin', 'north')];

  for (const [collection, count] of Object.entries({ networks: 1, games: 2, equilibria: 2, decompositions: 1 })) {
    const { items } = (await first.get(`/v1/${collection}`).expect(200)).body;
    expect([items.length, (await stranger.get(`/v1/${collection}`)).body.items]).toEqual([count, []]);
    for (const { id, status } of items) {
      const path = `/v1/${collection}/${id}${status ? '?wait=50' : ''}`;
      for (const api of [second, viewer])
        expect((await api.get(path).expect(200)).body.status).toBe(status && 'solved');
      await stranger.get(path).expect(404);
    }
  }
  const { body } = await first.post(`/v1/equilibria/${PLAN}/samples`).send({ seed: 'cordon', count: 3 }).expect(200);
  expect(body.samples.map(({ inspect }) => inspect)).toEqual([['002', '003'], ['002'], ['003']]);
  const retry = (api) => api.post('/v1/games').set('idempotency-key', 'retry').send('{}');
  expect([(await retry(second)).body.id, (await retry(stranger)).status]).toEqual([GAME, 400]);
  await first.get('/metrics').expect(200);
  await first.delete(`/v1/games/${GAME}`).expect(204);
  await second.get(`/v1/equilibria/${PLAN}`).expect(404);
}
