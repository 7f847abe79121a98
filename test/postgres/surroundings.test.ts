/** Poolers, failovers, neighbours and earlier releases. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { Kysely, Migrator, PostgresDialect } from 'kysely';
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { backUp, restore } from '../../src/service/backups.js';
import { tablesOf } from '../../src/store/copy.js';
import { connectPostgres } from '../../src/store/postgres.js';
import { connectSqlite, sqliteFileIn } from '../../src/store/sqlite.js';
import { contents, fill } from '../store/backups.js';
import { eventually, finished, heldSolve, submit, untilPhase } from '../support/processes.js';
import { example, scratchFolder, startApp } from '../support/server.js';
import { freePort, useCluster } from './cluster.js';

const cluster = useCluster();
const folder = scratchFolder();
const small = example('port-smuggling');

async function query(url, text) {
  const client = new pg.Client(url);
  await client.connect();
  return client.query(text).finally(() => client.end());
}

async function newDatabase(name) {
  await query(cluster.url, `create database ${name}`);
  return cluster.url.replace(/postgres$/, name);
}

async function serve(environment) {
  const { app, api } = await startApp(environment);
  onTestFinished(() => app.close());
  return api;
}

/** Release 0.1.0 made the same tables in both databases, but for the name of the binary type. */
const inPostgresWords = (dump) => dump.replace(' blob ', ' bytea ').replace(/X'([\dA-F]*)'/g, "'\\x$1'");

const atPort = (url, port) => url.replace(/:\d+\//, `:${port}/`);

test('it works behind PgBouncer in session mode', async () => {
  const port = await freePort();
  const settings = `[databases]\n* = host=127.0.0.1 port=${new URL(cluster.url).port} user=cordon
[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = any\n`;
  writeFileSync(join(folder, 'pgbouncer.ini'), settings);
  chmodSync(folder, 0o755);
  const user = process.getuid() === 0 ? ['-u', 'postgres'] : [];
  const pooler = spawn('/usr/sbin/pgbouncer', [...user, join(folder, 'pgbouncer.ini')], { stdio: 'ignore' });
  onTestFinished(() => void pooler.kill('SIGKILL'));
  const DATABASE_URL = atPort(await newDatabase('pooled'), port);
  await eventually(() => query(DATABASE_URL, 'select 1'));
  await (await serve({ DATABASE_URL })).post('/v1/equilibria').send(small).expect(201);
});

test('a failover that leaves connections silent costs a running job nothing', async () => {
  const url = await newDatabase('failover');
  const sockets = [];
  const proxy = createServer((front) => {
    const back = connect(new URL(url).port, '127.0.0.1');
    for (const socket of [front, back]) sockets.push(socket.on('error', () => {}));
    front.pipe(back).pipe(front);
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  onTestFinished(() => {
    proxy.close();
    for (const socket of sockets) socket.destroy();
  });
  const api = await serve({ DATABASE_URL: atPort(url, proxy.address().port) });
  const held = heldSolve();
  const path = await submit(api, held.request);
  await untilPhase(api, path, 'solving');
  await Promise.all(Array.from({ length: 10 }, () => api.get(path)));
  const job = async () => (await query(url, 'select starts, losses, lease_ends from jobs')).rows[0];

  for (const socket of sockets) socket.unpipe().resume();
  await Promise.all([api.get('/readyz').expect(503), api.get(path).expect(503)]);
  const before = await job();
  expect(Date.parse(before.lease_ends)).toBeGreaterThan(Date.now());
  await Promise.all(Array.from({ length: 10 }, () => api.get(path).expect(200)));
  await api.get('/readyz').expect(200);
  held.release();
  expect((await finished(api, path)).status).toBe('solved');
  expect(await job()).toMatchObject({ starts: 1, losses: 0 });
});

test('another user of Kysely migrates before and after Cordon', async () => {
  const DATABASE_URL = await newDatabase('neighbours');
  const db = new Kysely({ dialect: new PostgresDialect({ pool: new pg.Pool({ connectionString: DATABASE_URL }) }) });
  onTestFinished(() => db.destroy());
  const theirs = {};
  async function migrateTheirs(name) {
    theirs[name] = { up: async () => {} };
    const migrator = new Migrator({ db, provider: { getMigrations: async () => theirs } });
    expect((await migrator.migrateToLatest()).error).toBeUndefined();
  }
  await migrateTheirs('2024-people');
  await (await serve({ DATABASE_URL, SOLVERS: '0' })).get('/readyz').expect(200);
  await migrateTheirs('2025-pets');
});

test('the data of release 0.1.0 is backed up and opens whole, and its queued job is solved', async () => {
  const DATABASE_URL = await newDatabase('earlier');
  await query(DATABASE_URL, inPostgresWords(readFileSync('test/fixtures/format-1.sql', 'utf8')));
  const tables = ['games', 'networks', 'jobs', 'documents', 'receipts'];
  const before = await contents(connectPostgres(DATABASE_URL).db, tables);
  await backUp({ DATABASE_URL }, join(folder, 'earlier'));
  expect(await contents(connectSqlite(join(folder, 'earlier')), tables)).toEqual(before);

  const api = await serve({ DATABASE_URL, API_KEYS: 'a-key-from-before' });
  const get = async (path) => (await api.get(path).auth('a-key-from-before', { type: 'bearer' }).expect(200)).body;
  const readAll = async (collection, query = '') =>
    Promise.all((await get(`/v1/${collection}`)).items.map(({ id }) => get(`/v1/${collection}/${id}${query}`)));
  expect(await readAll('networks')).toMatchObject([{ name: 'border', edgeCount: 4 }]);
  expect(await readAll('games')).toMatchObject([{ kind: 'targets' }, { kind: 'flow-interdiction' }]);
  expect(await readAll('decompositions')).toMatchObject([{ result: { feasible: true } }]);
  expect(await readAll('equilibria', '?wait=50')).toMatchObject([
    { result: { payoffs: { attacker: 2, defender: -2 } } },
    { result: { certificate: { exact: true } } },
  ]);
});

test('every row goes from SQLite to PostgreSQL and back', async () => {
  const DATA_DIR = join(folder, 'data');
  await fill(await serve({ DATA_DIR }));
  const DATABASE_URL = await newDatabase('moved');
  await backUp({ DATA_DIR }, join(folder, 'there'));
  await restore({ DATABASE_URL }, join(folder, 'there'));
  await backUp({ DATABASE_URL }, join(folder, 'back'));

  const original = connectSqlite(sqliteFileIn(DATA_DIR));
  const tables = await tablesOf(original);
  const { rows } = await query(DATABASE_URL, "select tablename from pg_tables where schemaname = 'public'");
  expect(rows.map(({ tablename }) => tablename).sort()).toEqual([...tables, 'cordon_migrations'].sort());
  const expected = await contents(original, tables);
  expect(await contents(connectPostgres(DATABASE_URL).db, tables)).toEqual(expected);
  expect(await contents(connectSqlite(join(folder, 'back')), tables)).toEqual(expected);
  const api = await serve({ DATABASE_URL, SOLVERS: '0' });
  const [{ id }] = (await api.get('/v1/rosters').expect(200)).body.items;
  await api.get(`/v1/rosters/${id}/duties?format=csv`).expect(200, /Día/);
});
