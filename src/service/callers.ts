/** Who is asking, and the backend as they see it. */
import { timingSafeEqual } from 'node:crypto';
import type { Caller } from '../model/access.js';
import { countKeys, keyWithSecret } from '../store/keys.js';
import { hashOf } from '../store/secrets.js';
import { DEFAULT_WORKSPACE } from '../store/tables.js';
import { inWorkspace } from '../store/workspaces.js';
import type { Backend } from './backend.js';
import { commaList } from './settings.js';

/** How soon a server without keys notices that `cordon keys` has made one. */
const RECHECK_MILLISECONDS = 1000;

/** Its database has the rows of the caller's workspace and no others. */
export interface CallerBackend extends Backend {
  readonly caller: Caller;
}

export function actingAs(backend: Backend, caller: Caller): CallerBackend {
  return { ...backend, caller, db: inWorkspace(backend.db, caller.workspace) };
}

export function operator(name: string): Caller {
  return { name, role: 'operator', workspace: DEFAULT_WORKSPACE };
}

export const ANONYMOUS = operator('anonymous');

export class Keyring {
  private readonly configured: Buffer[];
  /** Never taken back: only a start, which checks HOST, may open a server. */
  private on: boolean;
  private lastCheck = { at: -Infinity, done: Promise.resolve() };

  constructor(private readonly backend: Backend) {
    this.configured = commaList(backend.settings.API_KEYS).map((key) => Buffer.from(hashOf(key)));
    this.on = this.configured.length > 0;
  }

  /** Throws if the database cannot say. */
  async check(): Promise<void> {
    if (!this.on && (await countKeys(this.backend.db)).ever > 0) this.on = true;
  }

  async areKeysOn(): Promise<boolean> {
    if (this.on) return true;
    // Without the database there is little to give away, and metrics are wanted most.
    if (performance.now() - this.lastCheck.at > RECHECK_MILLISECONDS)
      this.lastCheck = { at: performance.now(), done: this.check().catch(() => {}) };
    await this.lastCheck.done;
    return this.on;
  }

  async isLockedOut(): Promise<boolean> {
    return this.on && this.configured.length === 0 && (await countKeys(this.backend.db)).valid === 0;
  }

  /** Nothing if a key is needed and this is none. A stored key is looked up each time, so deleting it acts at once. */
  async identify(secret: string): Promise<Caller | undefined> {
    const position = this.positionOf(secret);
    if (position > 0) return operator(`API_KEYS ${position}`);
    const stored = await keyWithSecret(this.backend.db, secret);
    if (stored) this.on = true;
    return stored ?? ((await this.areKeysOn()) ? undefined : ANONYMOUS);
  }

  /** Compares hashes, which are of one length, and all of them, so that the time taken tells nothing. */
  private positionOf(secret: string): number {
    if (this.configured.length === 0) return 0;
    const given = Buffer.from(hashOf(secret));
    return this.configured.reduce((found, known, i) => (timingSafeEqual(given, known) ? i + 1 : found), 0);
  }
}
