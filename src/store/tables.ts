/** The tables, the same in SQLite and PostgreSQL. No column is a boolean: libsql aborts when one is bound. */

import type { ColumnType, Kysely } from 'kysely';
import type { Action, Key } from '../model/access.js';

export type JobStatus = 'queued' | 'running' | 'solved' | 'failed' | 'cancelled';
export type JobCollection = 'equilibria' | 'decompositions';
export type Collection = 'games' | 'networks' | 'timetables' | 'rosters' | JobCollection;
/** Short jobs have solvers of their own, so that they never wait for long ones. */
export type Lane = 'short' | 'long';

export const DEFAULT_WORKSPACE = 'default';

/** Ids sort by time of creation. `version` is that of the JSON in the row. */
interface Row {
  id: string;
  version: number;
  created_at: string;
}

export interface EntryRow extends Row {
  summary: string;
}

export interface JobRow extends Row {
  collection: JobCollection;
  game_id: string | null;
  /** A decomposition's, as JSON. An equilibrium goes by the name of its game. */
  name: string | null;
  status: JobStatus;
  lane: Lane;
  options: string;
  progress: string | null;
  error: string | null;
  /** How often it was started. The latest start alone may finish it. */
  starts: number;
  /** How many of those starts ended with their process. */
  losses: number;
  /** While it runs: when it counts as lost, unless renewed. */
  lease_ends: string | null;
  finished_at: string | null;
}

/** Large JSON, in parts, so that no single value holds up a connection or the event loop. */
export interface DocumentRow {
  collection: Collection | 'shared_networks';
  owner_id: string;
  name: 'input' | 'result';
  part: number;
  version: number;
  body: Uint8Array;
}

export interface ReceiptRow {
  key: string;
  fingerprint: string;
  resource_id: string;
  created_at: string;
}

/** The times for which a roster was drawn from a game. It outlives the roster, so that drawing again leaves a trace. */
export interface DrawnRow {
  roster_id: string;
  game_id: string;
  state: 'standing' | 'replaced' | 'deleted';
  spans: string;
}

export interface KeyRow extends Omit<Row, 'version'> {
  name: string;
  role: Key['role'];
  /** Null once it is deleted. */
  hash: string | null;
}

export interface LinkRow extends Omit<Row, 'version'> {
  roster_id: string;
  /** The team and the hours, as JSON. */
  shows: string;
  hash: string;
}

export interface EventRow extends Omit<Row, 'version'> {
  action: Action;
  collection: string;
  subject: string;
  /** Who did it, and any detail, as JSON. */
  about: string;
}

export interface SharedNetworkRow {
  id: string;
  digest: string;
}

interface Rows {
  games: EntryRow & { shared_network: string | null };
  shared_networks: SharedNetworkRow;
  networks: EntryRow;
  timetables: EntryRow;
  rosters: EntryRow;
  drawn: DrawnRow;
  jobs: JobRow;
  documents: DocumentRow;
  receipts: ReceiptRow;
  keys: KeyRow;
  links: LinkRow;
  events: EventRow;
}

/** Every row belongs to a workspace. workspaces.ts fills that column in, and narrows queries by it. */
export type Tables = { [T in keyof Rows]: Rows[T] & { workspace: ColumnType<string, string | undefined> } };

export type Database = Kysely<Tables>;
