import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { gridGame } from '../support/networks.js';
import { useServer } from '../support/server.js';

const server = useServer();
const post = async (path, body) => (await server.api.post(`/v1/${path}`).send(body).expect(201)).body;

function copies() {
  const file = new Database(join(server.folder, 'cordon.sqlite'));
  const count = (from) => file.prepare(`select count(*) as n from ${from}`).get().n;
  const counts = [count('shared_networks'), count("documents where collection = 'shared_networks'")];
  file.close();
  return counts;
}

test('games on one network share a copy, which outlives the stored network and goes with the last game', async () => {
  const game = gridGame(9);
  const { network, ...rest } = game;
  const inline = await post('equilibria', { game });
  const changed = await post('equilibria', { gameId: inline.gameId, changes: { attackerValue: 70 } });
  const twin = await post('games', game);
  expect(copies()).toEqual([1, 1]);
  expect(changed.result.defender).toEqual((await solve({ ...game, attackerValue: 70 })).defender);

  const { id: networkId } = await post('networks', gridGame(10).network);
  const stored = [await post('games', { ...rest, networkId }), await post('games', { ...rest, networkId })];
  await server.api.delete(`/v1/networks/${networkId}`).expect(204);
  expect(copies()).toEqual([2, 2]);
  expect((await server.api.get(`/v1/games/${stored[0].id}`)).body.game.network.edges).toHaveLength(180);

  for (const id of [inline.gameId, changed.gameId, stored[0].id])
    await server.api.delete(`/v1/games/${id}`).expect(204);
  expect((await server.api.get(`/v1/games/${twin.id}`)).body.game).toEqual(game);
  expect((await post('equilibria', { gameId: twin.id })).result.defender).toEqual(inline.result.defender);
  for (const { id } of [twin, stored[1]]) await server.api.delete(`/v1/games/${id}`).expect(204);
  expect(copies()).toEqual([0, 0]);
});

test('one game leaves no trace on the network that a worker keeps for the next', async () => {
  const { network, sources } = gridGame(9);
  const game = { kind: 'checkpoint', network, sources, targets: [{ node: '6,4', value: 8 }], teams: 2 };
  const first = await post('equilibria', { game });
  const sites = first.result.defender.sites.map(({ id }) => id);
  const banned = await post('equilibria', {
    gameId: first.gameId,
    changes: { never: sites.slice(1), always: sites.slice(0, 1) },
  });
  expect(banned.result.payoffs).not.toEqual(first.result.payoffs);
  const oneWay = await post('equilibria', { gameId: first.gameId, changes: { network: { directed: true } } });
  expect(oneWay.result.payoffs.attacker).toBe(0);
  expect((await post('equilibria', { gameId: first.gameId })).result.defender).toEqual(first.result.defender);
});

test('a network that no worker holds any more is read again', async () => {
  const first = await post('equilibria', { game: gridGame(9) });
  for (let other = 0; other < 9; other++)
    await post(
      'games',
      gridGame(9, (i) => 1 + ((i + other) % 11)),
    );
  expect((await post('equilibria', { gameId: first.gameId })).result.defender).toEqual(first.result.defender);
});

test.each([
  ['indented', (text) => JSON.stringify(JSON.parse(text), null, 2)],
  ['with a byte order mark', (text) => `\uFEFF${text}`],
  ['in UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['gzipped', (text) => gzipSync(text)],
  ['with an escape in a field name', (text) => text.replace('"network":', '"n\\u0065twork":')],
])('a network that is posted %s is stored whole', async (_, save) => {
  for (const name of ['"network": {', 'Köln 🚓']) {
    const game = { name, ...gridGame(9) };
    game.network.edges[3].label = `${name} } \\`;
    for (const [path, body] of [
      ['games', game],
      ['equilibria', { options: { timeLimit: 60 }, game }],
    ]) {
      const { id, gameId = id } = (
        await server.api
          .post(`/v1/${path}`)
          .type('application/octet-stream')
          .send(Buffer.from(save(JSON.stringify(body))))
          .expect(201)
      ).body;
      expect((await server.api.get(`/v1/games/${gameId}`)).body.game).toEqual(game);
    }
  }
});
