/** What workspaces, keys, links and events need of every store. contract.ts runs it. */
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createLog } from '../../src/service/log.js';
import { created, member, ROOT_KEY, rosterRequest, solved, withKey } from '../support/keys.js';
import { allPages, example, exampleFile, expectProblem, startApp } from '../support/server.js';

export function accessContract(environment) {
  describe('with workspaces', () => {
    const [server, logged] = [{}, []];
    let [root, east, west] = [];
    beforeAll(async () => {
      const log = createLog('trace', { write: (line) => logged.push(line) });
      Object.assign(server, await startApp({ ...environment(), API_KEYS: ROOT_KEY }, log));
      root = withKey(server, ROOT_KEY);
      [east, west] = [await member(server, 'admin', 'east'), await member(server, 'admin', 'west')];
    });
    afterAll(() => server.app.close());

    test("ids in a body are looked for in the caller's workspace", async () => {
      const plan = await solved(east);
      const roster = await created(east.post('/v1/rosters').send(rosterRequest(plan.id)));
      const { network, ...game } = example('city-checkpoints').game;
      const networkId = (await created(east.post('/v1/networks').send(network))).id;
      const feed = readFileSync(exampleFile('bay-trams.zip'));
      const timetableId = (await created(east.post('/v1/timetables?date=2027-03-01').type('zip').send(feed))).id;
      const fares = { ...example('tram-fares').game, timetable: undefined, rides: undefined, timetableId };
      const own = await solved(west);
      for (const [path, body, code] of [
        ['games', { ...game, networkId }, 'unknown-network'],
        ['equilibria', { game: { ...game, networkId } }, 'unknown-network'],
        ['verifications', { game: { ...game, networkId }, result: plan.result }, 'unknown-network'],
        ['games', fares, 'unknown-timetable'],
        ['equilibria', { gameId: plan.gameId }, 'unknown-game'],
        ['equilibria', { gameId: plan.gameId, changes: { teams: 1 } }, 'unknown-game'],
        ['equilibria', { gameId: own.gameId, changes: { network: null, networkId } }, 'unknown-network'],
        ['rosters', rosterRequest(plan.id), 'unknown-equilibrium'],
        ['rosters', rosterRequest(own.id, { replaces: roster.id, reason: 'Mine now' }), 'unknown-roster'],
      ])
        expectProblem(await west.post(`/v1/${path}`).send(body), 422, code);
      expect((await west.get(`/v1/equilibria?gameId=${plan.gameId}`)).body.items).toEqual([]);
      expect((await east.get(`/v1/rosters/${roster.id}`)).body).toEqual(roster);
    });

    test('a strategy that is in memory for one workspace is not drawn from by another', async () => {
      const draw = (api, { id }) => api.post(`/v1/equilibria/${id}/samples`).then(({ status }) => status);
      const plan = await solved(east);
      expect(await Promise.all([draw(west, plan), draw(east, plan), draw(root, plan)])).toEqual([404, 200, 404]);
      expect(await draw(west, plan)).toBe(404);
    });

    test('an Idempotency-Key holds within a workspace', async () => {
      const { game } = example('port-smuggling');
      const post = (api, name) =>
        created(
          api
            .post('/v1/games')
            .set('idempotency-key', 'monday')
            .send({ ...game, name }),
        );
      const ids = [await post(east, 'a'), await post(west, 'a'), await post(root, 'b'), await post(east, 'a')];
      expect(ids.map(({ id }) => ids.findIndex((first) => first.id === id))).toEqual([0, 1, 2, 0]);
    });

    test('each workspace has examples of its own under the same ids, and draws from them on its own', async () => {
      const id = 'example-city-checkpoints';
      for (const api of [east, west, root]) {
        expect((await api.get(`/v1/equilibria/${id}`)).body).toMatchObject({ id, gameId: id, status: 'solved' });
        expect(await created(api.post('/v1/rosters').send(rosterRequest(id)))).toMatchObject({ warnings: [] });
      }
      expectProblem(await east.post('/v1/rosters').send(rosterRequest(id)), 409, 'already-drawn');
      const again = await created(east.post('/v1/equilibria').send({ gameId: id }));
      await west.delete(`/v1/games/${id}`).expect(204);
      await root.delete(`/v1/games/${id}`).expect(204);
      expect((await east.get(`/v1/equilibria?gameId=${id}`)).body.items).toMatchObject([{ id: again.id, gameId: id }]);
      for (const api of [east, west, root]) await api.get(`/v1/games/${id}@east`).expect(404);
      const { url } = await created(east.post('/v1/rosters/example-roster/links').send({ team: 'Alpha' }));
      await server.api.get(new URL(url).pathname).expect(200);
    });

    test('an admin has the keys of its own workspace, and a deleted key stops at once', async () => {
      const post = (api, body) => api.post('/v1/keys').send({ name: 'Night desk', role: 'viewer', ...body });
      const { id, key, workspace } = await created(post(east));
      const desk = withKey(server, key);
      expect([workspace, (await desk.get('/v1/me')).body]).toEqual([
        'east',
        { keys: true, name: 'Night desk', role: 'viewer', workspace: 'east' },
      ]);
      for (const api of [east, await member(server, 'admin', 'default')])
        expectProblem(await post(api, { workspace: 'west' }), 403, 'forbidden', '/workspace');
      for (const body of [{ role: 'operator' }, { workspace: 'East' }, { workspace: 'a@b' }, { name: '\0' }])
        expectProblem(await post(root, body), 400, 'invalid-request');
      const ids = async (api) => (await allPages(api, '/v1/keys', 2)).map((item) => item.id);
      expect(await ids(east)).toEqual([id, east.keyId]);
      expect(await ids(root)).toEqual(expect.arrayContaining([id, west.keyId]));
      await root.delete(`/v1/keys/${id}`).expect(204);
      await desk.get('/v1/me').expect(401);
      await east.delete(`/v1/keys/${id}`).expect(404);
      expect(await ids(east)).toEqual([east.keyId]);
    });

    test('the record says who did what, and nothing of what was refused or drawn', async () => {
      const [admin, ana] = [await member(server, 'admin', 'record'), await member(server, 'planner', 'record', 'Ana')];
      const plan = await solved(ana);
      await Promise.all([1, 2].map(() => ana.post(`/v1/equilibria/${plan.id}/samples`).send({ seed: 'seed-secret' })));
      const request = rosterRequest(plan.id, { seed: 'seed-secret' });
      const draw = () => created(ana.post('/v1/rosters').set('idempotency-key', 'once').send(request));
      const [roster] = [await draw(), await draw()];
      await ana.post('/v1/rosters').send(request).expect(409);
      await ana.get(`/v1/rosters/${roster.id}/duties?format=csv&team=Alpha`).expect(200);
      await ana.get(`/v1/rosters/${roster.id}/duties`).expect(200);
      const next = await created(ana.post('/v1/rosters').send({ ...request, replaces: roster.id, reason: 'Leak' }));
      await ana.patch(`/v1/games/${plan.gameId}`).send({ name: 'Old' }).expect(200);
      await ana.post(`/v1/equilibria/${plan.id}/cancel`).expect(200);
      await admin.delete(`/v1/games/${plan.gameId}`).expect(204);
      const events = (await allPages(admin, '/v1/events', 5)).reverse();
      expect(events.map(({ by, action, collection, subject }) => [by, action, collection, subject])).toEqual([
        ['API_KEYS 1', 'create', 'keys', admin.keyId],
        ['API_KEYS 1', 'create', 'keys', ana.keyId],
        ['Ana', 'create', 'games', plan.gameId],
        ['Ana', 'create', 'equilibria', plan.id],
        ['Ana', 'draw', 'equilibria', plan.id],
        ['Ana', 'draw', 'equilibria', plan.id],
        ['Ana', 'create', 'rosters', roster.id],
        ['Ana', 'download', 'rosters', roster.id],
        ['Ana', 'download', 'rosters', roster.id],
        ['Ana', 'replace', 'rosters', roster.id],
        ['Ana', 'create', 'rosters', next.id],
        ['Ana', 'rename', 'games', plan.gameId],
        ['admin of record', 'delete', 'equilibria', plan.id],
        ['admin of record', 'delete', 'games', plan.gameId],
      ]);
      expect(JSON.stringify(events)).not.toMatch(/secret|cordon_|bridge/);
      const { items } = (await admin.get(`/v1/events?subject=${roster.id}&action=download`)).body;
      expect(items).toMatchObject([{ detail: 'json' }, { detail: 'csv, Alpha', byId: ana.keyId }]);
    });

    test("a link shows one team's coming duties, follows a replacement, and ends when it is revoked", async () => {
      vi.useFakeTimers({ toFake: ['Date'], now: Date.parse('2027-03-02T12:00Z'), shouldAdvanceTime: true });
      onTestFinished(() => vi.useRealTimers());
      const request = rosterRequest((await solved(east)).id);
      const roster = await created(east.post('/v1/rosters').send(request));
      const post = (body, { id } = roster) => east.post(`/v1/rosters/${id}/links`).send(body);
      const [day, twoDays] = [
        await created(post({ team: 'Alpha' })),
        await created(post({ team: 'Bravo', hoursAhead: 48 })),
      ];
      const open = (url) => server.api.get(new URL(url).pathname);
      const starts = async ({ calendarUrl }) =>
        (await open(calendarUrl).expect(200)).text.match(/(?<=DTSTART:)2027\w+/g);
      expect(await starts(day)).toEqual(['20270302T060000Z', '20270303T060000Z']);
      expect(await starts(twoDays)).toHaveLength(3);
      expectProblem(await post({ team: 'Alfa' }), 422, 'unknown-team');

      const changes = { replaces: roster.id, reason: 'A suspicion', days: 3 };
      const next = await created(east.post('/v1/rosters').send({ ...request, ...changes }));
      const duties = (await east.get(`/v1/rosters/${next.id}/duties?team=Alpha`)).body.items;
      const page = await open(day.url)
        .expect(200)
        .expect('cache-control', 'no-store')
        .expect('referrer-policy', 'no-referrer');
      expect(page.text.match(/(?<=<td><bdi>)[^<]+/g)).toEqual(duties.slice(1).map(({ place }) => place));
      expect(page.text).toContain('Your duties in the next 24 hours');
      expect(page.text).not.toMatch(/Bravo|suspicion|Mon 2027-03-01|REPLACED/);
      expect((await open(day.calendarUrl)).text).toMatch(/REFRESH-INTERVAL[\s\S]*SEQUENCE:2/);
      expectProblem(await post({ team: 'Alpha' }), 409, 'replaced');
      expect(await allPages(east, `/v1/rosters/${next.id}/links`, 1)).toMatchObject([
        { id: twoDays.id },
        { id: day.id },
      ]);

      vi.setSystemTime('2027-03-03T18:00Z');
      expect([await starts(day), (await open(day.url)).text]).toEqual([null, expect.stringContaining('no duty')]);
      const uses = (await east.get(`/v1/events?subject=${next.id}`)).body.items.filter(({ byId }) => byId === day.id);
      expect(uses.map(({ by, detail }) => `${by}: ${detail}`)).toEqual([
        'link of Alpha: ics, Alpha',
        'link of Alpha: html, Alpha',
      ]);

      const secret = day.url.split('/').at(-1);
      await withKey(server, secret).get('/v1/me').expect(401);
      await east.delete(`/v1/links/${day.id}`).expect(204);
      for (const url of [day.url, day.calendarUrl, `${day.url}/other`]) await open(url).expect(404);
      await open(twoDays.url).expect(200);
      await east.delete(`/v1/rosters/${next.id}`).expect(204);
      await open(twoDays.url).expect(404);
      await east.delete(`/v1/links/${twoDays.id}`).expect(404);
      const written = logged.join() + (await root.get('/metrics')).text + (await east.get('/v1/events')).text;
      expect(written).toContain('/links/:secret');
      for (const hidden of [secret, east.secret]) expect(written).not.toContain(hidden);
    });
  });
}
