/** Owns the SQLite connection. libsql blocks on the disk, so it runs here and not on the event loop. */
import { workerData } from 'node:worker_threads';
import Database from 'libsql';
import { Room } from './sqlite-room.js';

export interface SqliteFile {
  file: string;
  /** For a server's own database. */
  keepsRoom: boolean;
}

export interface Statement {
  sql: string;
  parameters: (string | number | null | Uint8Array)[];
  returnsRows: boolean;
}

export type Outcome = { rows: unknown[]; changes: number } | { code: string; message: string };

/** Documents are large, and are written a third faster than in pages of 4 KB. A file keeps the size it was made with. */
const PAGE_BYTES = 16_384;
/** A log of this length is moved into the file. */
const LOG_BYTES = 4 * 2 ** 20;

const { file, keepsRoom } = workerData as SqliteFile;
let connection: Database.Database | undefined;
let room: Room | undefined;

function open(): Database.Database {
  const opened = new Database(file);
  // FULL: what was acknowledged survives a power cut. secure_delete: a deleted plan leaves no trace in the file.
  for (const pragma of [
    'busy_timeout = 5000',
    `page_size = ${PAGE_BYTES}`,
    'journal_mode = WAL',
    'synchronous = FULL',
    'foreign_keys = ON',
    'secure_delete = ON',
    'journal_size_limit = 16777216',
  ]) {
    opened.exec(`PRAGMA ${pragma}`);
  }
  const [[pageBytes]] = opened.prepare('PRAGMA page_size').raw().all([]) as number[][];
  opened.exec(`PRAGMA wal_autocheckpoint = ${LOG_BYTES / pageBytes}`);
  if (keepsRoom) room = new Room(opened, file);
  return opened;
}

/** Under a limit on the size of files, a log that has met it would otherwise never be long enough to be emptied. */
function emptyLog(): void {
  try {
    if (!connection?.inTransaction) connection?.exec('PRAGMA wal_checkpoint(TRUNCATE)');
  } catch {
    // The log keeps it all, and the write's own error is the one to report.
  }
}

/** Prepared statements hold native memory that the garbage collector does not see, so each is made once. */
const prepared = new Map<string, Database.Statement>();

export default function execute(statement: Statement | 'close'): Outcome {
  try {
    if (statement === 'close') {
      if (keepsRoom) connection?.exec('PRAGMA wal_checkpoint(TRUNCATE)');
      // The file stays open while a statement lives, and a copy must be whole without its log.
      else connection?.exec('PRAGMA wal_checkpoint(PASSIVE)');
      connection?.close();
      return { rows: [], changes: 0 };
    }
    const { sql, parameters, returnsRows } = statement;
    connection ??= open();
    if (!returnsRows && !connection.inTransaction) room?.review();
    if (sql.startsWith('delete from "documents"')) room?.makeWay();
    const query = prepared.get(sql) ?? connection.prepare(sql);
    prepared.delete(sql);
    const values = parameters.map((value) => (value instanceof Uint8Array ? Buffer.from(value.buffer) : value));
    const outcome = returnsRows
      ? { rows: query.all(values), changes: 0 }
      : { rows: [], changes: query.run(values).changes };
    // A statement that threw is not kept: it may be left half run.
    prepared.set(sql, query);
    return outcome;
  } catch (error) {
    const { code = 'SQLITE_ERROR', message } = error as { code?: string; message: string };
    if (code.startsWith('SQLITE_IOERR')) emptyLog();
    return { code, message };
  }
}
