/** Checks a request in a worker and stores what it describes, whole or not at all. */

import type { NetworkFiles } from '../formats/read/read-network.js';
import { firstLane } from '../jobs/turns.js';
import { type CordonError, refusal, senseless } from '../model/errors.js';
import type { FeedOptions } from '../model/feed.js';
import type { ImportOptions } from '../model/import.js';
import type { SiteListOptions } from '../model/site-list.js';
import { quote } from '../model/wording.js';
import { readDocument } from '../store/documents.js';
import { insertEntry, lockEntry } from '../store/entries.js';
import { recordEvent } from '../store/events.js';
import { countJobs, insertJob } from '../store/jobs.js';
import { newId } from '../store/pages.js';
import { insertReceipt, type Receipt, redeemReceipt } from '../store/receipts.js';
import { type Collection, type Database, DEFAULT_WORKSPACE, type JobCollection } from '../store/tables.js';
import type { BaseNeeded, NetworkNeeded, Order, Submission } from '../workers/intake.js';
import type { TaskControl } from '../workers/pool.js';
import type { TaskOutput } from '../workers/tasks.js';
import type { Backend } from './backend.js';
import { inputLimits } from './settings.js';

export interface Creation {
  receipt?: Receipt;
  /** A new one when left out. */
  id?: string;
}

type Write = (transaction: Database, id: string) => Promise<void>;
type Check = 'checkGame' | 'checkEquilibrium' | 'checkDecompositionRequest' | 'verify';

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

/** Runs a task on a request's body, with the stored game and network that it names. */
export async function check<N extends Check>(
  { db, workers, settings }: Backend,
  task: N,
  body: Uint8Array,
  control?: TaskControl,
): Promise<Exclude<TaskOutput<N>, NetworkNeeded | BaseNeeded>> {
  const submission: Submission = { body, limits: inputLimits(settings) };
  let checked = await workers.run<Check>(task, submission, control);
  if ('baseId' in checked) {
    submission.base = await readDocument(db, { collection: 'games', id: checked.baseId, name: 'input' });
    if (!submission.base) throw unknownGame(checked.baseId);
    checked = await workers.run<Check>(task, submission, control);
  }
  if ('networkId' in checked) {
    const { noun, networkId: id, pointer } = checked;
    submission.network = await readDocument(db, { collection: `${noun}s`, id, name: 'input' });
    if (!submission.network) {
      throw senseless(`unknown-${noun}`, pointer, `No ${noun} has the id ${quote(id)}. GET /v1/${noun}s lists them.`);
    }
    checked = await workers.run<Check>(task, submission, control);
  }
  return checked as Exclude<TaskOutput<N>, NetworkNeeded | BaseNeeded>;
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
    const entry = await check(backend, 'checkGame', body);
    return (transaction, id) => insertEntry(transaction, 'games', id, entry);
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
    const { game, gameId, input, name, options }: Order = await check(backend, task, body);
    if ((options.timeLimit ?? 0) > settings.MAX_TIME_LIMIT) {
      const detail = `"timeLimit" is past the limit of ${settings.MAX_TIME_LIMIT} seconds (MAX_TIME_LIMIT).`;
      throw refusal(413, 'limit-exceeded', detail, '/options/timeLimit');
    }
    const lane = firstLane((game?.document ?? input)?.length ?? 0);
    return async (transaction, jobId) => {
      await checkQueueLength({ db: transaction, settings });
      const newGameId = game && (creation.id ?? newId());
      if (game && newGameId) {
        await insertEntry(transaction, 'games', newGameId, game);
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

function unknownGame(id: string): CordonError {
  return senseless('unknown-game', '/gameId', `No game has the id ${quote(id)}. GET /v1/games lists them.`);
}
