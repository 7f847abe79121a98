/** Draws, replaces and reads stored rosters. Routes reach rosters through these steps alone. */

import { checkTeam, type RosterFormat } from '../formats/write/roster.js';
import type { Caller } from '../model/access.js';
import { type CordonError, refusal, senseless } from '../model/errors.js';
import { DAY_SECONDS, type RosterSummary, type StoredRosterRequest } from '../model/roster.js';
import type { Warning } from '../model/schema.js';
import { quote, quoteAll } from '../model/wording.js';
import { findEntry, insertEntry, lockEntry } from '../store/entries.js';
import { recordEvent } from '../store/events.js';
import { findJob } from '../store/jobs.js';
import { moveLinks } from '../store/links.js';
import { newId } from '../store/pages.js';
import { drawnBefore, findRoster, markReplaced, recordDrawn, type Spans } from '../store/rosters.js';
import type { Database } from '../store/tables.js';
import type { Stretch } from '../workers/paging.js';
import type { Backend } from './backend.js';
import { type Creation, createOnce } from './create.js';
import { requireDocument, requireEntry, requireResult } from './lifecycle.js';

/** How far back a chain of copies is followed. */
const MOST_ORIGINALS = 50;

export function createRoster(backend: Backend, request: StoredRosterRequest, creation: Creation): Promise<string> {
  const { caller, workers, settings } = backend;
  const id = creation.id ?? newId();
  return createOnce(backend, 'rosters', { ...creation, id }, async () => {
    const { gameIds, offers } = await readPlans(backend, request);
    const limits = { duties: settings.MAX_DUTIES, bytes: settings.MAX_DRAWN_BYTES };
    const { summary, document, spans } = await workers.run('drawRoster', { id, request, offers, limits });
    return async (transaction) => {
      // In one order, so that two requests never wait for each other.
      const games = [...new Set(gameIds)].sort();
      for (const gameId of games) await lockEntry(transaction, 'games', gameId);
      const lineage = await replaceEarlier(transaction, caller, request, summary);
      for (const gameId of games) {
        const covered = spans.flatMap((own, i) => (gameIds[i] === gameId ? own : [])).sort(([a], [b]) => a - b);
        summary.warnings.push(...(await checkNotDrawn(transaction, gameId, covered, request)));
        summary.warnings.push(...(await checkOriginals(transaction, gameId, covered, id)));
        await recordDrawn(transaction, id, gameId, covered);
      }
      await insertEntry(transaction, 'rosters', id, { summary: { ...summary, ...lineage }, document });
    };
  });
}

/** The game of each shift, and the postings of each plan. Only one game is in memory at a time. */
async function readPlans(
  backend: Backend,
  { shifts }: StoredRosterRequest,
): Promise<{ gameIds: string[]; offers: Map<string, Uint8Array> }> {
  const gameIds: string[] = [];
  const offers = new Map<string, Uint8Array>();
  for (const [i, { equilibriumId: id }] of shifts.entries()) {
    const key = { collection: 'equilibria', id } as const;
    const gameId = (await findJob(backend.db, key))?.gameId;
    if (gameId === undefined) {
      const detail = `No equilibrium has the id ${quote(id)}. GET /v1/equilibria lists them.`;
      throw senseless('unknown-equilibrium', `/shifts/${i}/equilibriumId`, detail);
    }
    gameIds.push(gameId);
    if (offers.has(id)) continue;
    const result = await requireResult(backend, key);
    const game = await requireDocument(backend, { collection: 'games', id: gameId, name: 'input' });
    offers.set(id, await backend.workers.run('listPostings', { game, result }));
  }
  return { gameIds, offers };
}

function alreadyDrawn(detail: string, pointer: string): CordonError {
  return refusal(409, 'already-drawn', detail, pointer);
}

/** Marks what the request replaces, and answers the fields that say so in the new roster. */
async function replaceEarlier(
  transaction: Database,
  caller: Caller | undefined,
  { replaces, reason }: StoredRosterRequest,
  roster: RosterSummary,
): Promise<Partial<RosterSummary>> {
  if (replaces === undefined) return {};
  const earlier: RosterSummary[] = [];
  for (const id of [...new Set([replaces].flat())].sort()) {
    const old = await findRoster(transaction, id);
    if (!old) throw senseless('unknown-roster', '/replaces', `No roster has the id ${quote(id)}.`);
    if (!reason?.trim()) throw alreadyDrawn('Replacing a roster needs a "reason", which is kept with both.', '/reason');
    if (!(await markReplaced(transaction, old, roster.id))) {
      const successor = old.replacedBy ? `, by ${quote(old.replacedBy)}` : '';
      throw alreadyDrawn(`The roster ${quote(id)} was already replaced${successor}.`, '/replaces');
    }
    await moveLinks(transaction, id, roster.id);
    await recordEvent(transaction, caller, {
      action: 'replace',
      collection: 'rosters',
      subject: id,
      detail: `by ${roster.id}`,
    });
    const lead = (Date.parse(old.startDate) - Date.parse(roster.startDate)) / (1000 * DAY_SECONDS);
    if (lead < 0 || lead + old.days > roster.days) {
      const detail = `All of the roster ${quote(id)} is withdrawn, also its days that this one does not cover.`;
      roster.warnings.push({ code: 'days-withdrawn', detail });
    }
    earlier.push(old);
  }
  const revision = 1 + Math.max(...earlier.map((old) => old.revision));
  return { replaces, reason, series: earlier[0].series, revision };
}

/** A roster that was withdrawn without this one replacing it does not stand in the way, but it leaves a warning. */
async function checkNotDrawn(
  transaction: Database,
  gameId: string,
  spans: Spans,
  { replaces }: StoredRosterRequest,
): Promise<Warning[]> {
  const earlier = await drawnBefore(transaction, gameId, spans);
  const standing = earlier.filter(({ state }) => state === 'standing').map(({ rosterId }) => rosterId);
  if (standing.length > 0) {
    const detail = `Some of these times are already drawn from this game, in ${quoteAll(standing)}. Drawing until one likes the result makes a roster predictable. If it must be done, add that to "replaces" and give a "reason".`;
    throw alreadyDrawn(detail, '/replaces');
  }
  const untold = earlier.filter(({ state }) => state === 'deleted' || replaces === undefined);
  const detail = `Some of these times were drawn before, in ${quoteAll(untold.map(({ rosterId }) => rosterId))}, since deleted or replaced.`;
  return untold.length > 0 ? [{ code: 'drawn-before', detail }] : [];
}

/** A changed copy may be meant for other teams, so a roster of what it was copied from only leaves a warning. */
async function checkOriginals(transaction: Database, gameId: string, spans: Spans, ownId: string): Promise<Warning[]> {
  const standing = new Set<string>();
  for (let id = gameId, steps = 0; steps < MOST_ORIGINALS; steps++) {
    const { basedOn } = ((await findEntry(transaction, 'games', id)) ?? {}) as { basedOn?: string };
    if (basedOn === undefined) break;
    id = basedOn;
    for (const { rosterId, state } of await drawnBefore(transaction, id, spans))
      if (state === 'standing' && rosterId !== ownId) standing.add(rosterId);
  }
  const detail = `Some of these times are also drawn in ${quoteAll([...standing])}, from a game that this one is a copy of. Both rosters stand.`;
  return standing.size > 0 ? [{ code: 'drawn-before', detail }] : [];
}

async function readDuties(
  backend: Backend,
  id: string,
  team: string | undefined,
): Promise<{ summary: RosterSummary; document: Uint8Array; team?: string }> {
  const summary = (await requireEntry(backend, 'rosters', id)) as RosterSummary;
  checkTeam(summary, team);
  return { summary, team, document: await requireDocument(backend, { collection: 'rosters', id, name: 'input' }) };
}

/** A page of duties, as JSON. */
export async function pageDuties(
  backend: Backend,
  id: string,
  { team, ...stretch }: Stretch & { team?: string },
): Promise<Uint8Array> {
  const { document } = await readDuties(backend, id, team);
  return backend.workers.run('pageDuties', { document, team, ...stretch });
}

export async function exportRoster(
  backend: Backend,
  id: string,
  { team, ...wanted }: { team?: string; format: RosterFormat; during?: Spans[number] },
): Promise<Uint8Array> {
  return backend.workers.run('exportRoster', { ...(await readDuties(backend, id, team)), ...wanted });
}
