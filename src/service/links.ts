/** Links that show one team its coming duties, without a key. */

import { checkTeam } from '../formats/write/roster.js';
import { DEFAULT_HOURS_AHEAD, type Link, type LinkRequest } from '../model/access.js';
import { refusal } from '../model/errors.js';
import type { RosterSummary } from '../model/roster.js';
import { quote } from '../model/wording.js';
import { lockEntry } from '../store/entries.js';
import { recordEvent } from '../store/events.js';
import { deleteLinks, insertLink, linkWithSecret } from '../store/links.js';
import type { Spans } from '../store/rosters.js';
import type { Backend } from './backend.js';
import { actingAs, type CallerBackend } from './callers.js';
import { notFound, requireEntry } from './lifecycle.js';
import { exportRoster } from './rosters.js';

const HOUR_MILLISECONDS = 3_600_000;

export function createLink(
  backend: CallerBackend,
  rosterId: string,
  { team, hoursAhead = DEFAULT_HOURS_AHEAD }: LinkRequest,
): Promise<{ link: Link; secret: string }> {
  return backend.db.transaction().execute(async (db) => {
    await lockEntry(db, 'rosters', rosterId);
    const roster = (await requireEntry({ ...backend, db }, 'rosters', rosterId)) as RosterSummary;
    checkTeam(roster, team);
    if (roster.replacedBy)
      throw refusal(409, 'replaced', `This roster no longer stands. Make the link for ${quote(roster.replacedBy)}.`);
    const made = await insertLink(db, rosterId, { team, hoursAhead });
    const detail = `${team}, ${hoursAhead} hours ahead, in ${rosterId}`;
    await recordEvent(db, backend.caller, { action: 'create', collection: 'links', subject: made.link.id, detail });
    return made;
  });
}

export function revokeLink({ db, caller }: CallerBackend, id: string): Promise<void> {
  return db.transaction().execute(async (transaction) => {
    if (!(await deleteLinks(transaction, { id }))) throw notFound('links', id);
    await recordEvent(transaction, caller, { action: 'delete', collection: 'links', subject: id });
  });
}

/** The link that has this secret, in whichever workspace, and the backend of that workspace. */
export async function openLink(backend: Backend, secret: string): Promise<{ link: Link; own: CallerBackend }> {
  const link = await linkWithSecret(backend.db, secret);
  if (!link) throw refusal(404, 'not-found', 'This link is incomplete or no longer valid. Ask for a new one.');
  const { id, team, workspace } = link;
  return { link, own: actingAs(backend, { id, name: `link of ${team}`, role: 'viewer', workspace }) };
}

/** The duties that are under way or start within the link's hours. */
export async function comingDuties(
  backend: CallerBackend,
  { rosterId: id, team, hoursAhead }: Link,
  format: 'html' | 'ics',
): Promise<string> {
  const now = Date.now();
  const during: Spans[number] = [now, now + hoursAhead * HOUR_MILLISECONDS];
  return new TextDecoder().decode(await exportRoster(backend, id, { team, format, during }));
}
