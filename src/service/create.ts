/** Checks a request in a worker and stores what it describes, whole or not at all. */

import type { NetworkFiles } from '../formats/read/read-network.js';
import { firstLane } from '../jobs/turns.js';
import { refusal } from '../model/errors.js';
import type { FeedOptions } from '../model/feed.js';
import type { ImportOptions } from '../model/import.js';
import type { SiteListOptions } from '../model/site-list.js';
import { insertEntry, lockEntry } from '../store/entries.js';
import { recordEvent } from '../store/events.js';
import { countJobs, insertJob } from '../store/jobs.js';
import { newId } from '../store/pages.js';
import { insertReceipt, type Receipt, redeemReceipt } from '../store/receipts.js';
import { shareNetwork } from '../store/shared-networks.js';
import { type Collection, type Database, DEFAULT_WORKSPACE, type JobCollection } from '../store/tables.js';
import type { NewGame, Order } from '../workers/intake.js';
import type { Backend } from './backend.js';
import { check, type Source, unknownGame } from './check.js';
import { inputLimits } from './settings.js';

export interface Creation {
  receipt?: Receipt;
  /** A new one when left out. */
  id?: string;
}

const BYTES_OF_AN_EDGE = 80;

type Write = (transaction: Database, id: string) => Promise<void>;
/** Two workspaces may choose the same key. Those of the default one are stored as release 0.1.0 stored them. */
function ownReceipt(receipt: Receipt, workspace = DEFAULT_WORKSPACE): Receipt {
  return workspace === DEFAULT_WORKSPACE ? receipt : { ...receipt, key: `${receipt.key}@${workspace}` };
}

/** With a receipt that was seen before, answers the earlier id and stores nothing. */
export async function createOnce(
  backend: Backend,
  collection: Collection,
  creation: Creation,
  prepare: () => Promise<Write>,
): Promise<string> {
  const { db, caller } = backend;
  const receipt = creation.receipt && ownReceipt(creation.receipt, caller?.workspace);
  const earlier = receipt && (await redeemReceipt(db, receipt));
  if (earlier) return earlier;
  const write = await prepare();
  const created = creation.id ?? newId();
  const isFirst = await db.transaction().execute(async (transaction) => {
    if (receipt && !(await insertReceipt(transaction, receipt, created))) return false;
    await write(transaction, created);
    await recordEvent(transaction, caller, { action: 'create', collection, subject: created });
    return true;
  });
  return isFirst ? created : createOnce(backend, collection, creation, prepare);
}

export function createNetwork(
  backend: Backend,
  files: NetworkFiles,
  options: ImportOptions,
  creation: Creation,
): Promise<string> {
  return createOnce(backend, 'networks', creation, async () => {
    const entry = await backend.workers.run('checkNetwork', {
      ...files,
      options,
      limits: inputLimits(backend.settings),
    });
    return (transaction, id) => insertEntry(transaction, 'networks', id, entry);
  });
}

export function createTimetable(
  backend: Backend,
  file: Uint8Array,
  options: FeedOptions,
  creation: Creation,
): Promise<string> {
  return createOnce(backend, 'timetables', creation, async () => {
    const entry = await backend.workers.run('checkTimetable', { file, options, limits: inputLimits(backend.settings) });
    return (transaction, id) => insertEntry(transaction, 'timetables', id, entry);
  });
}

export function createGame(backend: Backend, body: Uint8Array, creation: Creation): Promise<string> {
  return createOnce(backend, 'games', creation, async () => {
    const { checked, source } = await check(backend, 'checkGame', body);
    return (transaction, id) => insertGame(transaction, id, checked, body, source);
  });
}

export function createGameOfSites(
  backend: Backend,
  file: Uint8Array,
  options: SiteListOptions,
  creation: Creation,
): Promise<string> {
  return createOnce(backend, 'games', creation, async () => {
    const entry = await backend.workers.run('checkSiteList', { file, options, limits: inputLimits(backend.settings) });
    return (transaction, id) => insertEntry(transaction, 'games', id, entry);
  });
}

export interface CreatedJob {
  id: string;
  /** False if an earlier request with the same receipt created it. */
  isNew: boolean;
  /** The game that was stored with it, if one was. */
  newGameId?: string;
}

export async function createJob(
  backend: Backend,
  collection: JobCollection,
  body: Uint8Array,
  creation: Creation,
): Promise<CreatedJob> {
  const { caller, queue, settings } = backend;
  let created: CreatedJob | undefined;
  const id = await createOnce(backend, collection, creation, async () => {
    await checkQueueLength(backend);
    const task = collection === 'equilibria' ? 'checkEquilibrium' : 'checkDecompositionRequest';
    const { checked, source } = await check(backend, task, body);
    const { game, gameId, input, name, options }: Order = checked;
    if ((options.timeLimit ?? 0) > settings.MAX_TIME_LIMIT) {
      const detail = `"timeLimit" is past the limit of ${settings.MAX_TIME_LIMIT} seconds (MAX_TIME_LIMIT).`;
      throw refusal(413, 'limit-exceeded', detail, '/options/timeLimit');
    }
    const lane = firstLane(
      ((game?.document ?? input)?.length ?? 0) + BYTES_OF_AN_EDGE * (game?.network?.edgeCount ?? 0),
    );
    return async (transaction, jobId) => {
      await checkQueueLength({ db: transaction, settings });
      const newGameId = game && (creation.id ?? newId());
      if (game && newGameId) {
        await insertGame(transaction, newGameId, game, body, source);
        await recordEvent(transaction, caller, { action: 'create', collection: 'games', subject: newGameId });
      }
      if (gameId !== undefined && !(await lockEntry(transaction, 'games', gameId))) throw unknownGame(gameId);
      await insertJob(transaction, {
        collection,
        id: jobId,
        lane,
        options,
        gameId: newGameId ?? gameId,
        input,
        name,
      });
      created = { id: jobId, isNew: true, newGameId };
    };
  });
  if (created) await queue.announceQueued();
  return created ?? { id, isNew: false };
}

async function checkQueueLength({ db, settings }: Pick<Backend, 'db' | 'settings'>): Promise<void> {
  if ((await countJobs(db, 'queued')) < settings.MAX_QUEUE) return;
  throw refusal(
    503,
    'queue-full',
    `The queue is at its limit of ${settings.MAX_QUEUE} jobs (MAX_QUEUE). Try again later.`,
  );
}

/** `source` is the stored network that the check was given, if any. */
async function insertGame(
  db: Database,
  id: string,
  { network, ...entry }: NewGame,
  body: Uint8Array,
  source?: Source,
): Promise<void> {
  if (!network) return insertEntry(db, 'games', id, entry);
  const { digest, json } = network;
  const bytes = Array.isArray(json) ? body.subarray(...json) : json;
  const sharedNetwork = await shareNetwork(db, { digest, read: async (from) => bytes ?? source?.read(from) });
  if (sharedNetwork === undefined) throw source?.gone;
  await insertEntry(db, 'games', id, { ...entry, sharedNetwork });
}
