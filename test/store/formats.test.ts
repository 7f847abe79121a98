import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { readNetwork, verify } from '../../src/index.js';
import { example, scratchFolder, startApp } from '../support/server.js';

const withSharing = scratchFolder();
const [folder, migrated, withRosters] = [scratchFolder(), scratchFolder(), scratchFolder()];

test('a database in format 1 opens whole, and its queued job is solved', async () => {
  const file = new Database(join(folder, 'cordon.sqlite'));
  file.exec(readFileSync('test/fixtures/format-1.sql', 'utf8'));
  file.close();
  const { app, api } = await startApp({ DATA_DIR: folder });
  onTestFinished(() => app.close());
  async function readAll(collection, query = '') {
    const { items } = (await api.get(`/v1/${collection}`).expect(200)).body;
    return Promise.all(
      items.map(async ({ id }) => (await api.get(`/v1/${collection}/${id}${query}`).expect(200)).body),
    );
  }

  const { network } = readNetwork(readFileSync('test/fixtures/border.csv'));
  expect(await readAll('networks')).toMatchObject([{ name: 'border', network }]);
  const [[queued, solved], [, { game }], [decomposition]] = [
    await readAll('equilibria', '?wait=50'),
    await readAll('games'),
    await readAll('decompositions'),
  ];
  expect(queued.result.payoffs).toEqual({ attacker: 2, defender: -2 });
  expect([game.network, (await verify(game, solved.result)).exact]).toEqual([network, true]);
  expect((await verify(example('committee'), decomposition.result)).exact).toBe(true);
  const { body } = await api.post(`/v1/equilibria/${solved.id}/samples`).send({ seed: 'cordon', count: 3 }).expect(200);
  expect(body.samples.map(({ inspect }) => inspect)).toEqual([['002', '003'], ['002'], ['003']]);
});

test('migrating leaves every row of format 1 as it was, and its plans get words for their places', async () => {
  const file = new Database(join(migrated, 'cordon.sqlite'));
  onTestFinished(() => file.close());
  file.exec(readFileSync('test/fixtures/format-1.sql', 'utf8'));
  const rows = () =>
    ['games', 'networks', 'jobs', 'documents'].map((table) => file.prepare(`select * from ${table}`).all());
  const before = rows();
  const { app, api } = await startApp({ DATA_DIR: migrated, SOLVERS: '0' });
  onTestFinished(() => app.close());
  expect(rows()).toMatchObject(before);

  const { id } = (await api.get('/v1/equilibria')).body.items.find(({ status }) => status === 'solved');
  const shifts = [{ name: 'Day', start: '06:00', end: '18:00', equilibriumId: id }];
  const { body } = await api
    .post('/v1/rosters')
    .send({ timeZone: 'UTC', startDate: '2027-03-01', days: 31, shifts })
    .expect(201);
  const files = [
    api.get(`/v1/rosters/${body.id}/duties?format=csv`),
    api.get(`/v1/equilibria/${id}?format=csv`),
    api.post(`/v1/equilibria/${id}/samples?format=csv`).send({ count: 31 }),
  ];
  for (const { text } of await Promise.all(files)) expect(text).toContain('Douane, nord from A3 to Zollweg');
});

test('stored rosters open whole, with the same ids for their events, and still stand in the way', async () => {
  const file = new Database(join(withRosters, 'cordon.sqlite'));
  file.exec(readFileSync('test/fixtures/format-1-rosters.sql', 'utf8'));
  file.close();
  const { app, api } = await startApp({ DATA_DIR: withRosters, SOLVERS: '0' });
  onTestFinished(() => app.close());
  const [{ id, timeZone, startDate, days, shifts }, old] = (await api.get('/v1/rosters')).body.items;
  expect(old.replacedBy).toBe(id);
  expect((await api.get(`/v1/rosters/${id}/duties`)).body.items).toMatchObject([
    { team: 'Alpha', place: 'Quay from port to city', end: '2027-03-28T06:00:00+02:00' },
    { date: '2027-03-28' },
  ]);
  const calendar = await api.get(`/v1/rosters/${id}/duties?format=ics`);
  expect(calendar.text).toContain('UID:a827dbe1289863842cdbcbd3b59935cd@cordon');
  await api.post('/v1/rosters').send({ timeZone, startDate, days, shifts }).expect(409);
});

test('a database in format 2 opens whole, with two games on one network', async () => {
  const file = new Database(join(withSharing, 'cordon.sqlite'));
  file.exec(readFileSync('test/fixtures/format-2.sql', 'utf8'));
  file.close();
  const { app, api } = await startApp({ DATA_DIR: withSharing });
  onTestFinished(() => app.close());
  const { items } = (await api.get('/v1/equilibria').expect(200)).body;
  expect(items.map(({ status }) => status).at(-1)).toBe('solved');
  const losses = [];
  for (const { id, gameId } of items) {
    const { result } = (await api.get(`/v1/equilibria/${id}?wait=50`).expect(200)).body;
    const { game } = (await api.get(`/v1/games/${gameId}`).expect(200)).body;
    expect([game.network.edges.length, (await verify(game, result)).exact]).toEqual([100, true]);
    losses.push(result.payoffs.attacker);
  }
  expect(losses).toEqual([98, 99]);
});
