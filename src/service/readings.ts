/**
 * Records draws and downloads. They change nothing else, so those that arrive together share one write.
 * When the database cannot be written they go to the log instead: a full disk must not keep rosters from the teams.
 */
import type { Caller } from '../model/access.js';
import { type Deed, eventRow, insertEvents } from '../store/events.js';
import type { EventRow } from '../store/tables.js';
import type { Backend } from './backend.js';

type OwnedEvent = EventRow & { workspace: string };

const MOST_IN_A_WRITE = 100;

export function download(rosterId: string, format: string, team?: string): Deed {
  const detail = team === undefined ? format : `${format}, ${team}`;
  return { action: 'download', collection: 'rosters', subject: rosterId, detail };
}

export class Readings {
  private waiting: OwnedEvent[] | undefined;
  private lastWrite = Promise.resolve();

  constructor(private readonly backend: Backend) {}

  /** Await it before answering. */
  record(caller: Caller, deed: Deed): Promise<void> {
    if (!this.waiting || this.waiting.length === MOST_IN_A_WRITE) {
      const rows: OwnedEvent[] = [];
      this.waiting = rows;
      this.lastWrite = this.lastWrite.then(() => this.write(rows));
    }
    this.waiting.push({ ...eventRow(caller, deed), workspace: caller.workspace });
    return this.lastWrite;
  }

  private async write(rows: OwnedEvent[]): Promise<void> {
    if (this.waiting === rows) this.waiting = undefined;
    const { db, log } = this.backend;
    await insertEvents(db, rows).catch((err) => log.warn({ err, events: rows }, 'events not recorded'));
  }
}
