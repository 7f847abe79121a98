/** Kills a server again and again while it is written to, and then reads back all that it acknowledged. */
import { randomUUID } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { sql } from 'kysely';
import { tablesOf } from '#dist/store/copy.js';
import { connectSqlite, sqliteFileIn } from '#dist/store/sqlite.js';
import { gridGame } from './grids.js';
import { startServer } from './server.js';
import { range, seeded, table } from './tools.js';

const KILLS = Number(process.env.KILLS ?? 1000);
const MOST_MILLISECONDS = 400;
const KEY = randomUUID();
const SETTINGS = { API_KEYS: KEY };
const exampleFile = (name: string): Buffer<ArrayBuffer> => readFileSync(`examples/${name}`);
const DOGS = exampleFile('airport-dogs.json');

type Body = string | Buffer<ArrayBuffer>;
type Fields = Record<string, unknown>;
/** What a read of each address must show; null once its deletion was acknowledged. */
type Promises = Map<string, Fields | null>;

/** An address may end in `#` and the key to ask with. */
function ask(url: string, method = 'GET', body?: Body): Promise<Response> {
  const key = url.split('#')[1] ?? KEY;
  return fetch(url, { method, body, headers: { authorization: `Bearer ${key}`, 'idempotency-key': randomUUID() } });
}

/** Each makes one write. Between them they must reach every table. */
function writersFor(url: string, promises: Promises, plan: string, nextDay: () => string): (() => Promise<unknown>)[] {
  async function post(path: string, body: Body): Promise<{ answer: Fields; location: string }> {
    const response = await ask(url + path, 'POST', body);
    const answer = (await response.json()) as Fields;
    if (!response.ok) throw new Error(`POST ${path}: ${answer.detail}`);
    return { answer, location: response.headers.get('location') as string };
  }
  async function create(path: string, body: Body): Promise<string> {
    const { answer, location } = await post(path, body);
    promises.set(location, 'status' in answer ? { id: answer.id, status: 'solved' } : answer);
    return location;
  }
  async function createAndDelete(): Promise<void> {
    const location = await create('/v1/games', JSON.stringify(gridGame(6)));
    promises.delete(location);
    if ((await ask(url + location, 'DELETE')).ok) promises.set(location, null);
  }
  async function createRosterAndLink(): Promise<void> {
    const roster = { timeZone: 'UTC', startDate: nextDay(), days: 1, teams: ['Alpha', 'Bravo'], shifts };
    const location = await create('/v1/rosters', JSON.stringify(roster));
    const { id } = (await post(`${location}/links`, '{"team":"Alpha"}')).answer;
    promises.set(`${location}/links`, { listed: id });
  }
  async function createKey(): Promise<void> {
    const { key } = (await post('/v1/keys', JSON.stringify({ name: randomUUID(), role: 'viewer' }))).answer;
    promises.set(`/v1/me#${key}`, { role: 'viewer' });
  }
  const shifts = [{ name: 'Day', start: '06:00', end: '18:00', equilibriumId: plan }];
  return [
    () => create('/v1/equilibria?wait=0', DOGS),
    createRosterAndLink,
    createKey,
    () => create('/v1/networks', exampleFile('river-town.tntp')),
    () => create('/v1/timetables?date=2027-03-01', exampleFile('bay-trams.zip')),
    () => create('/v1/games', JSON.stringify(gridGame(7))),
    createAndDelete,
  ];
}

async function isKept(url: string, path: string, promised: Fields | null): Promise<boolean> {
  const response = await ask(url + path + (promised?.status ? '?wait=60' : ''));
  const found = (await response.json()) as Fields;
  if (!promised) return response.status === 404;
  // A job that was running at five of the kills is given up, which is an answer and no loss.
  if (promised.status && /ended \d+ times/.test(JSON.stringify(found.error))) return true;
  if (promised.listed) return response.ok && (found.items as Fields[]).some(({ id }) => id === promised.listed);
  if (promised.dutyCount) {
    const { items = [] } = (await (await ask(`${url}${path}/duties`)).json()) as { items?: unknown[] };
    if (items.length !== promised.dutyCount) return false;
  }
  return Object.entries(promised).every(([field, value]) => isDeepStrictEqual(found[field], value));
}

async function checkTables(folder: string): Promise<void> {
  const db = connectSqlite(sqliteFileIn(folder));
  try {
    const { rows } = await sql<{ integrity_check: string }>`pragma integrity_check`.execute(db);
    if (rows[0].integrity_check !== 'ok') throw new Error(`The database is damaged: ${rows[0].integrity_check}`);
    for (const name of await tablesOf(db)) {
      const { rows } = await sql`select 1 from ${sql.table(name)} limit 1`.execute(db);
      if (rows.length === 0) throw new Error(`Nothing wrote to the table "${name}". Add a writer to bench/kills.ts.`);
    }
  } finally {
    await db.destroy();
  }
}

export async function kills(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'cordon-bench-'));
  const [random, promises]: [() => number, Promises] = [seeded(1), new Map()];
  let day = 0;
  const nextDay = (): string => new Date(Date.UTC(2027, 0, ++day)).toISOString().slice(0, 10);
  let server = await startServer(folder, SETTINGS);
  try {
    const plan = (await (await ask(`${server.url}/v1/equilibria`, 'POST', DOGS)).json()) as { id: string };
    for (const _ of range(KILLS)) {
      let isKilled = false;
      const writers = writersFor(server.url, promises, plan.id, nextDay);
      // The clock starts once each kind of write has been made. In turn, or each would wait for a worker of its own.
      for (const write of writers) await write();
      const writing = writers.map(async (write) => {
        while (!isKilled) await write().catch((error) => isKilled || Promise.reject(error));
      });
      await Promise.race([sleep(MOST_MILLISECONDS * random()), ...writing]);
      isKilled = true;
      await Promise.all([server.end('SIGKILL'), ...writing]);
      server = await startServer(folder, SETTINGS);
    }
    const lost: string[] = [];
    for (const [path, promised] of promises) if (!(await isKept(server.url, path, promised))) lost.push(path);
    const rosters = [...promises.values()].filter((promised) => promised?.dutyCount);
    const counts = [KILLS, promises.size, rosters.length, lost.length];
    table('SIGKILL under writes, on SQLite', 'Kills', 'Acknowledged', 'Of them rosters', 'Lost')(...counts.map(String));
    if (lost.length > 0) throw new Error(`Lost: ${lost.slice(0, 10).join(', ')}`);
    await checkTables(folder);
  } finally {
    await server.end('SIGKILL');
    rmSync(folder, { recursive: true });
  }
}
