import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { expect, onTestFinished, test } from 'vitest';
import { readNetwork, verify } from '../../src/index.js';
import { example, scratchFolder, startApp } from '../support/server.js';

const folder = scratchFolder();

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
