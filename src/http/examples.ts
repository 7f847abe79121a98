/**
 * The files in examples/. Each is also a stored resource with the id `example-<name>`, made when it is first asked for
 * and again after it is deleted, so that every operation in the documentation can be tried in any order.
 * Each workspace has its own copies.
 */

import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'node:path';
import { asBuffer } from '../formats/text/encodings.js';
import type { StoredRosterRequest } from '../model/roster.js';
import type { CallerBackend } from '../service/callers.js';
import { createGame, createJob, createNetwork, createTimetable } from '../service/create.js';
import { awaitJob } from '../service/lifecycle.js';
import { createRoster } from '../service/rosters.js';
import { findEntry } from '../store/entries.js';
import { findJob } from '../store/jobs.js';
import { EXAMPLE_PREFIX } from '../store/pages.js';
import type { Collection } from '../store/tables.js';
import { toBytes } from '../workers/bytes.js';
import type { App, Context } from './context.js';
import { bodyBytes, SMALL_BODY_BYTES } from './plugins/bodies.js';

const FOLDER = new URL('../../examples/', import.meta.url);
const SOLVE_SECONDS = 30;

interface ExampleBody {
  name?: string;
  game?: { name?: string };
  system?: object;
}

interface Example {
  name: string;
  bytes: Buffer;
  /** Nothing for a network file. */
  body?: ExampleBody;
}

const examples = new Map(
  readdirSync(FOLDER)
    .filter((file) => !file.endsWith('.md'))
    .sort()
    .map((file): [string, Example] => {
      const { name, ext } = parse(file);
      const bytes = readFileSync(new URL(file, FOLDER));
      return [EXAMPLE_PREFIX + name, { name, bytes, body: ext === '.json' ? JSON.parse(bytes.toString()) : undefined }];
    }),
);

export const EXAMPLE_GAME = `${EXAMPLE_PREFIX}port-smuggling`;
export const EXAMPLE_DECOMPOSITION = `${EXAMPLE_PREFIX}committee`;
export const EXAMPLE_AUDITED_GAME = `${EXAMPLE_PREFIX}city-checkpoints`;
export const EXAMPLE_NETWORK = `${EXAMPLE_PREFIX}river-town`;
export const EXAMPLE_SITES = `${EXAMPLE_PREFIX}airport-sites`;
export const EXAMPLE_TIMETABLE = `${EXAMPLE_PREFIX}bay-trams`;
export const EXAMPLE_RIDERS = `${EXAMPLE_PREFIX}bay-riders`;
export const EXAMPLE_ROSTER = `${EXAMPLE_PREFIX}roster`;

export function exampleRoster(startDate: string): StoredRosterRequest {
  const equilibriumId = EXAMPLE_AUDITED_GAME;
  const shifts = [
    { name: 'Day', start: '06:00', end: '14:00', equilibriumId },
    { name: 'Night', start: '22:00', end: '06:00', equilibriumId },
  ];
  return { name: 'A week', timeZone: 'Europe/Berlin', startDate, days: 7, teams: ['Alpha', 'Bravo'], shifts };
}

export function exampleText(id: string): string {
  return String(examples.get(id)?.bytes);
}

/** The request bodies that suit a collection, as OpenAPI examples, with `first` in front. */
export function exampleBodies(
  collection: Collection,
  first: string,
): Record<string, { summary: string; value: unknown }> {
  const ordered = [...examples].sort(([a], [b]) => Number(b === first) - Number(a === first));
  return Object.fromEntries(
    ordered.flatMap(([, { name, body }]) => {
      if (!(collection === 'decompositions' ? body?.system : body?.game)) return [];
      return [
        [name, { summary: body?.game?.name ?? body?.name ?? name, value: collection === 'games' ? body?.game : body }],
      ];
    }),
  );
}

export function provideExamples(app: App, context: Context): void {
  const underWay = new Map<string, Promise<void>>();
  function provide(backend: CallerBackend, collection: Collection, id: string): Promise<void> {
    const name = `${backend.caller.workspace}/${collection}/${id}`;
    if (!underWay.has(name))
      underWay.set(
        name,
        create(backend, collection, id).finally(() => underWay.delete(name)),
      );
    return underWay.get(name) as Promise<void>;
  }

  async function create(backend: CallerBackend, collection: Collection, id: string): Promise<void> {
    const { bytes, body, name } = examples.get(id) ?? {};
    const { db } = backend;
    const isEntry = collection !== 'equilibria' && collection !== 'decompositions';
    const exists = (): Promise<unknown> => (isEntry ? findEntry(db, collection, id) : findJob(db, { collection, id }));
    if (await exists()) return;
    try {
      if (collection === 'rosters' && id === EXAMPLE_ROSTER) {
        await provide(backend, 'equilibria', EXAMPLE_AUDITED_GAME);
        await createRoster(backend, exampleRoster('2026-01-05'), { id });
      } else if (!bytes) return;
      else if (collection === 'networks' && !body && id !== EXAMPLE_SITES)
        await createNetwork(backend, { network: bytes }, { name }, { id });
      else if (collection === 'timetables' && id === EXAMPLE_TIMETABLE)
        await createTimetable(backend, bytes, { name, date: '2027-03-01' }, { id });
      else if (collection === 'games' && body?.game) await createGame(backend, toBytes(body.game), { id });
      else if (collection === 'decompositions' && body?.system) await createJob(backend, collection, bytes, { id });
      else if (collection === 'equilibria' && body?.game) {
        await provide(backend, 'games', id);
        await createJob(backend, collection, toBytes({ gameId: id }), { id });
      } else return;
    } catch (error) {
      // Another machine may have been quicker.
      if (!(await exists())) throw error;
    }
    if (!isEntry) await awaitJob(backend, { collection, id }, SOLVE_SECONDS, () => context.phase() === 'closing');
  }

  app.addHook('preHandler', (request, _reply, done) => {
    const { backend } = request;
    if (!backend) return done();
    const id = (request.params as { id?: string } | undefined)?.id;
    if (request.method === 'POST' && request.routeOptions.url === '/v1/rosters') {
      const body = asBuffer(bodyBytes(request).subarray(0, SMALL_BODY_BYTES));
      const named = [...examples.keys()].filter((name) => body.includes(`"${name}"`));
      return void Promise.all(named.map((name) => provide(backend, 'equilibria', name))).then(() => done(), done);
    }
    if (id === undefined || !(examples.has(id) || id === EXAMPLE_ROSTER)) return done();
    const collection = request.routeOptions.url?.split('/')[2];
    if (collection === 'keys' || collection === 'links') return done();
    provide(backend, collection as Collection, id).then(() => done(), done);
  });
}
