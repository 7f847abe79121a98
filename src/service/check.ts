/** Runs a task on a request's body, with the stored game, network or timetable that it names. */
import { webcrypto } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { type CordonError, senseless } from '../model/errors.js';
import { quote } from '../model/wording.js';
import { readDocument } from '../store/documents.js';
import { findEntry } from '../store/entries.js';
import { type NetworkSource, readInParts } from '../store/shared-networks.js';
import type { BaseNeeded, NetworkNeeded, Submission } from '../workers/intake.js';
import type { TaskControl } from '../workers/pool.js';
import type { TaskOutput } from '../workers/tasks.js';
import type { Backend } from './backend.js';
import { inputLimits } from './settings.js';

type Check = 'checkGame' | 'checkEquilibrium' | 'checkDecompositionRequest' | 'verify';

export interface Source extends NetworkSource {
  /** The answer if it is deleted meanwhile. */
  readonly gone: CordonError;
}

/** Of stored networks, which never change, by workspace, id and time of creation. */
const digests = new LRUCache<string, string>({ max: 1000 });

export function unknownGame(id: string): CordonError {
  return senseless('unknown-game', '/gameId', `No game has the id ${quote(id)}. GET /v1/games lists them.`);
}

export async function check<N extends Check>(
  backend: Backend,
  task: N,
  body: Uint8Array,
  control?: TaskControl,
): Promise<{ checked: Exclude<TaskOutput<N>, NetworkNeeded | BaseNeeded>; source?: Source }> {
  const { db, workers, settings } = backend;
  const submission: Submission = { body, limits: inputLimits(settings) };
  let source: Source | undefined;
  function run(): Promise<TaskOutput<Check>> {
    const named = source;
    const network = named && {
      digest: named.digest,
      read: async () => (await named.read(db)) ?? Promise.reject(named.gone),
    };
    return workers.run<Check>(task, submission, { ...control, network });
  }
  let checked = await run();
  if ('baseId' in checked) {
    const gone = unknownGame(checked.baseId);
    const base = await readInParts(db, { collection: 'games', id: checked.baseId, name: 'input' });
    if (!base) throw gone;
    source = base.network && { ...base.network, gone };
    Object.assign(submission, { base: base.document, baseNetwork: source?.digest });
    checked = await run();
  }
  if ('networkId' in checked) {
    const { noun, networkId: id, pointer } = checked;
    const gone = senseless(
      `unknown-${noun}`,
      pointer,
      `No ${noun} has the id ${quote(id)}. GET /v1/${noun}s lists them.`,
    );
    if (noun === 'network') {
      source = await storedNetwork(backend, id, gone);
      // The changes have taken the base's own network out, or there would be no use for this one.
      Object.assign(submission, { network: source.digest, baseNetwork: undefined });
    } else {
      submission.network = await readDocument(db, { collection: 'timetables', id, name: 'input' });
      if (!submission.network) throw gone;
    }
    checked = await run();
  }
  return { checked: checked as Exclude<TaskOutput<N>, NetworkNeeded | BaseNeeded>, source };
}

async function storedNetwork({ db, caller }: Backend, id: string, gone: CordonError): Promise<Source> {
  const entry = await findEntry(db, 'networks', id);
  if (!entry) throw gone;
  let bytes: Buffer | undefined;
  async function read(from: Backend['db']): Promise<Buffer | undefined> {
    bytes ??= await readDocument(from, { collection: 'networks', id, name: 'input' });
    return bytes;
  }
  const name = `${caller?.workspace} ${id} ${entry.createdAt}`;
  let digest = digests.get(name);
  if (digest === undefined) {
    const json = await read(db);
    if (!json) throw gone;
    digest = Buffer.from(await webcrypto.subtle.digest('SHA-256', json as Uint8Array<ArrayBuffer>)).toString('hex');
    digests.set(name, digest);
  }
  return { digest, read, gone };
}
