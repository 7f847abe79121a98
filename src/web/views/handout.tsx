/** Hands a roster out: on paper, as files, or as a link for one team. */
import { zipSync } from 'fflate';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { RosterSummary } from '../../model/roster.js';
import { call, listAll, query, saveFile, send } from '../api.js';
import { Alert, Field, useAction } from '../parts/form.js';
import { nameOf } from '../plans/plan.js';
import { useLoad } from '../state.js';
import { momentInWords } from '../words.js';

interface TeamLink {
  id: string;
  team: string;
  hoursAhead: number;
  createdAt: string;
  url?: string;
  calendarUrl?: string;
}

const HORIZONS: [string, string][] = [
  ['24', 'The next 24 hours'],
  ['72', 'The next 3 days'],
  ['168', 'The next week'],
];

const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/;

function Address({ label, url = '' }: { label: string; url?: string }): VNode {
  return (
    <label class="field">
      {label}
      <input readOnly value={url} onFocus={({ currentTarget }) => currentTarget.select()} />
    </label>
  );
}

function TeamLinks({ roster, team }: { roster: RosterSummary; team: string }): VNode {
  const path = `rosters/${roster.id}/links`;
  const [hours, setHours] = useState(HORIZONS[0][0]);
  const [fresh, setFresh] = useState<TeamLink>();
  const { run, error } = useAction();
  const links = useLoad(() => listAll<TeamLink>(path), [fresh]);
  return (
    <details class="team-links">
      <summary>A link for {team}</summary>
      <p class="hint">It needs no key, and shows this team’s coming duties and nothing else.</p>
      <div class="actions">
        <Field name="hoursAhead" bare label="The link shows" value={hours} onValue={setHours} choices={HORIZONS} />
        <button
          type="button"
          onClick={() => run(async () => setFresh(await call('POST', path, { team, hoursAhead: Number(hours) })))}
        >
          Make a link
        </button>
      </div>
      {fresh && (
        <div class="choice" role="status">
          Copy it now. It is not shown again.
          <Address label="Page for a phone" url={fresh.url} />
          <Address label="Calendar to subscribe to" url={fresh.calendarUrl} />
          {LOOPBACK.test(location.hostname) && (
            <b>
              These addresses work on this computer only. For a phone, Cordon must run on a server that it can reach.
            </b>
          )}
        </div>
      )}
      <ul class="rows">
        {links.value
          ?.filter((link) => link.team === team)
          .map(({ id, createdAt, hoursAhead }) => (
            <li key={id}>
              <span class="name">
                Made {momentInWords(createdAt)}, {hoursAhead} hours ahead
              </span>
              <button
                type="button"
                class="plain"
                onClick={() =>
                  run(async () => {
                    await send('DELETE', `links/${id}`);
                    if (id === fresh?.id) setFresh(undefined);
                    links.reload();
                  })
                }
              >
                Revoke
              </button>
            </li>
          ))}
      </ul>
      <Alert error={error ?? links.error} />
    </details>
  );
}

/** `team` is empty for all teams. */
export function Handout({ roster, team }: { roster: RosterSummary; team: string }): VNode {
  const { run, error } = useAction();
  const fileOf = async (format: string, only = team): Promise<Blob> =>
    (await send('GET', `rosters/${roster.id}/duties${query({ format, team: only || undefined })}`)).blob();
  const fileName = [nameOf(roster), team].filter(Boolean).join(' - ');
  const save = async (format: string): Promise<void> => saveFile(await fileOf(format), `${fileName}.${format}`);

  async function print(): Promise<void> {
    // Opened before the wait, since browsers allow a new window only straight after a click.
    const sheet = open();
    if (!sheet) return save('html');
    const page = await fileOf('html').catch((failure) => {
      sheet.close();
      throw failure;
    });
    sheet.location.href = URL.createObjectURL(page);
    const watch = setInterval(() => {
      if (!sheet.closed && (sheet.location.protocol !== 'blob:' || sheet.document.readyState !== 'complete')) return;
      clearInterval(watch);
      if (!sheet.closed) sheet.print();
    }, 100);
  }
  async function saveCalendars(): Promise<void> {
    const files: Record<string, Uint8Array> = {};
    for (const [i, own] of roster.teams.entries()) {
      const plain = own.replace(/[\\/:*?"<>|]/g, '-');
      files[`${plain}.ics` in files ? `${plain} (${i + 1}).ics` : `${plain}.ics`] = new Uint8Array(
        await (await fileOf('ics', own)).arrayBuffer(),
      );
    }
    saveFile(new Blob([zipSync(files) as Uint8Array<ArrayBuffer>]), `${fileName} - calendars.zip`);
  }
  return (
    <section class="handout" aria-label="Hand it out">
      <div class="actions">
        <button type="button" class="primary" onClick={() => run(print)}>
          Print
        </button>
        <button type="button" onClick={() => run(team ? () => save('ics') : saveCalendars)}>
          {team ? 'Calendar' : 'A calendar for each team'}
        </button>
        <button type="button" onClick={() => run(() => save('xlsx'))}>
          Spreadsheet
        </button>
      </div>
      <Alert error={error} />
      {team && !roster.replacedBy ? (
        <TeamLinks key={team} roster={roster} team={team} />
      ) : (
        <p class="hint">Give each team only its own part: choose a team to print it, or to send it a link.</p>
      )}
    </section>
  );
}
