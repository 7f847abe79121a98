/**
 * Keeps it possible to delete on a full disk, although a deletion is itself a write to SQLite's log.
 *
 * The database may grow only by what fits on the disk twice, in the log and in the file, with a margin left. Against
 * other programs that fill the disk there is a reserve: a file that is given up when a deletion needs its room,
 * and no sooner, or they would take that too.
 */
import { randomBytes } from 'node:crypto';
import { existsSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import type Database from 'libsql';

const MARGIN_BYTES = 16 * 2 ** 20;
/** No one transaction writes this much. */
const PLENTY_BYTES = 2 ** 32;
const MOST_PAGES = 2 ** 32 - 2;

export class Room {
  private readonly reserve: string;
  private sizeQuery?: Database.Statement;
  private hadPlenty = false;

  constructor(
    private readonly connection: Database.Database,
    private readonly file: string,
  ) {
    this.reserve = `${file}-reserve`;
  }

  /** Call it before a write, outside any transaction. */
  review(): void {
    let free = this.freeBytes();
    if (free < MARGIN_BYTES / 2) {
      // Without the reserve there is room for this, and with it there may be none.
      if (!existsSync(this.reserve)) this.connection.exec('PRAGMA wal_checkpoint(TRUNCATE)');
      free = this.freeBytes();
    }
    if (free >= PLENTY_BYTES && this.hadPlenty) return;
    this.hadPlenty = free >= PLENTY_BYTES;
    if (free >= 2 * MARGIN_BYTES && !existsSync(this.reserve)) {
      this.setAside();
      free = this.freeBytes();
    }
    const [pages, pageBytes] = this.size();
    const spare = free - (existsSync(this.reserve) ? MARGIN_BYTES : 2 * MARGIN_BYTES);
    const most = this.hadPlenty ? MOST_PAGES : pages + Math.floor(Math.max(0, spare) / 2 / pageBytes);
    // Overwriting what is deleted puts all of it through the log. FAST overwrites only where that costs nothing.
    const canOverwrite = free > Math.min(PLENTY_BYTES - 1, 1.1 * pages * pageBytes);
    this.connection.exec(`PRAGMA max_page_count = ${most}; PRAGMA secure_delete = ${canOverwrite ? 'ON' : 'FAST'}`);
  }

  /** Call it before deleting documents. */
  makeWay(): void {
    if (!this.hadPlenty && this.freeBytes() < MARGIN_BYTES / 2) rmSync(this.reserve, { force: true });
  }

  private size(): number[] {
    this.sizeQuery ??= this.connection.prepare('select * from pragma_page_count, pragma_page_size').raw();
    return (this.sizeQuery.all([]) as number[][])[0];
  }

  private freeBytes(): number {
    const { blocks, bavail, bsize } = statfsSync(this.file);
    // Some file systems report no size at all.
    return blocks === 0 ? Infinity : bavail * bsize;
  }

  private setAside(): void {
    try {
      // Random, so that a file system cannot compress it.
      writeFileSync(this.reserve, randomBytes(MARGIN_BYTES), { mode: 0o600 });
    } catch {
      // The write that follows meets the same obstacle, if it matters, and reports it.
    }
  }
}
