/** What every store and queue must do. sqlite.test.ts and ../postgres/contract.test.ts run it. */

import { randomBytes } from 'node:crypto';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { buildApp } from '../../src/http/app.js';
import { openBackend } from '../../src/service/backend.js';
import { actingAs } from '../../src/service/callers.js';
import { createGame, createJob } from '../../src/service/create.js';
import { awaitJob, cancel, remove } from '../../src/service/lifecycle.js';
import { createLog } from '../../src/service/log.js';
import { readSettings } from '../../src/service/settings.js';
import { readDocument, writeDocument } from '../../src/store/documents.js';
import { findEntry, insertEntry, listEntries } from '../../src/store/entries.js';
import { findJob } from '../../src/store/jobs.js';
import { backlogs, claimJob, finishJob, recoverLostJobs, renewLease } from '../../src/store/leases.js';
import { range } from '../support/brute-force.js';
import { example } from '../support/server.js';
import { accessContract } from './access-contract.js';
import { rosterContract } from './roster-contract.js';

const bytes = (value) => Buffer.from(JSON.stringify(value));
const { game } = example('port-smuggling');

export function storeContract(environment) {
  const settings = (more) => readSettings({ LOG_LEVEL: 'silent', ...environment(), ...more });
  let backend = {};
  beforeAll(async () => {
    backend = await openBackend(settings({ SOLVERS: '0' }), createLog('silent'));
  });
  afterAll(() => backend.close());
  const newJob = async () => ({
    collection: 'equilibria',
    ...(await createJob(backend, 'equilibria', bytes({ game }), {})),
  });
  const resultOf = (job) => readDocument(backend.db, { ...job, name: 'result' });

  test.each([1, 2 ** 20, 2 ** 21 + 1])('a document of %i bytes comes back whole', async (size) => {
    const [key, document] = [{ collection: 'networks', id: `n${size}`, name: 'input' }, randomBytes(size)];
    await writeDocument(backend.db, key, document);
    expect((await readDocument(backend.db, key)).equals(document)).toBe(true);
  });

  test('a transaction that fails leaves nothing', async () => {
    const failing = backend.db.transaction().execute(async (transaction) => {
      await insertEntry(transaction, 'games', 'half', { summary: {}, document: bytes(game) });
      throw new Error('stop');
    });
    await expect(failing).rejects.toThrow('stop');
    expect([
      await findEntry(backend.db, 'games', 'half'),
      await readDocument(backend.db, { collection: 'games', id: 'half', name: 'input' }),
    ]).toEqual([undefined, undefined]);
  });

  test('lists run from the newest, and hold while items are deleted', async () => {
    const ids = [];
    for (const i of range(5)) ids.unshift(await createGame(backend, bytes({ ...game, name: `\u0000ü${i}` }), {}));
    const first = await listEntries(backend.db, 'games', { limit: 2 });
    await remove(backend, 'games', ids[1]);
    const second = await listEntries(backend.db, 'games', { limit: 3, cursor: first.next });
    expect([...first.items, ...second.items].map(({ id }) => id)).toEqual(ids);
    expect([first.items[0].name, second.next]).toEqual(['\u0000ü4', null]);
  });

  test('a document from a newer release is refused, not misread', async () => {
    const id = await createGame(backend, bytes(game), {});
    await backend.db.updateTable('documents').set({ version: 99 }).where('owner_id', '=', id).execute();
    await expect(readDocument(backend.db, { collection: 'games', id, name: 'input' })).rejects.toMatchObject({
      code: 'newer-format',
    });
  });

  test('each workspace has a queue of its own, with its own limit', async () => {
    const tight = { ...backend, settings: settings({ MAX_QUEUE: '2' }) };
    const post = async (workspace) =>
      (await createJob(actingAs(tight, { name: 'test', workspace }), 'equilibria', bytes({ game }), {})).id;
    const ids = [await post('north'), await post('north')];
    await expect(post('north')).rejects.toMatchObject({ code: 'queue-full' });
    ids.push(await post('south'));
    expect((await backlogs(backend.db)).sort((a, b) => a.workspace.localeCompare(b.workspace))).toMatchObject([
      { workspace: 'north', oldest: ids[0], newest: ids[1] },
      { workspace: 'south', oldest: ids[2], newest: ids[2] },
    ]);
    for (const id of ids) await cancel(backend, { collection: 'equilibria', id });
  });

  test('of many claims on a job one succeeds, and a holder that lost its lease cannot finish it', async () => {
    const { db } = backend;
    const job = await newJob();
    const [first, ...others] = (await Promise.all(range(6).map(() => claimJob(db, job.id, -1)))).filter(Boolean);
    expect(others).toEqual([]);
    await recoverLostJobs(db);
    expect((await findJob(db, job)).status).toBe('queued');
    const second = await claimJob(db, job.id, 60);
    await recoverLostJobs(db);
    expect([await renewLease(db, first, 60), await finishJob(db, first, { result: bytes('stale') })]).toEqual([
      false,
      false,
    ]);
    expect([
      await finishJob(db, second, { result: bytes('fresh') }),
      await finishJob(db, second, { result: bytes('again') }),
    ]).toEqual([true, false]);
    expect(String(await resultOf(job))).toBe('"fresh"');
  });

  test.each([
    ['cancelled', (job) => cancel(backend, job), 'cancelled'],
    ['deleted with its game', (job) => remove(backend, 'games', job.newGameId), undefined],
  ])('a job that is %s takes no result', async (_name, stop, status) => {
    const job = await newJob();
    const lease = await claimJob(backend.db, job.id, 60);
    await stop(job);
    expect(await finishJob(backend.db, lease, { result: bytes('late') })).toBe(false);
    expect([(await findJob(backend.db, job))?.status, await resultOf(job)]).toEqual([status, undefined]);
  });

  test('requests with one receipt create one thing, even at the same moment', async () => {
    const receipt = { key: 'k', fingerprint: 'f' };
    const ids = await Promise.all(range(5).map(() => createGame(backend, bytes(game), { receipt })));
    expect(new Set(ids).size).toBe(1);
    await expect(createGame(backend, bytes(game), { receipt: { key: 'k', fingerprint: 'g' } })).rejects.toMatchObject({
      code: 'idempotency-key-reused',
    });
  });

  test('a server that starts later solves what is queued, but not a job that keeps ending its process', async () => {
    const [waiting, deadly] = [await newJob(), await newJob()];
    for (const _ of range(5)) {
      await claimJob(backend.db, deadly.id, -1);
      await recoverLostJobs(backend.db);
    }
    const app = await buildApp(settings());
    const outcomes = await Promise.all([waiting, deadly].map((job) => awaitJob(backend, job, 50, () => false)));
    await app.close();
    expect(outcomes).toMatchObject([{ status: 'solved' }, { status: 'failed', error: { code: 'solver-crashed' } }]);
  });

  rosterContract(environment);
  // Last, because its keys close the database to servers without any.
  accessContract(environment);
}
