/** Audits a strategy or a roster against a stored game. */
import type { RosterFileOptions } from '../model/audit.js';
import { readDocument } from '../store/documents.js';
import { listJobs } from '../store/jobs.js';
import type { Backend } from './backend.js';
import { requireDocument } from './lifecycle.js';
import { inputLimits } from './settings.js';

const EQUILIBRIA_SEARCHED = 20;

/** The audit, as JSON. A roster is compared with the game's latest equilibrium, if it has one. */
export async function auditStoredGame(
  backend: Backend,
  gameId: string,
  body: Uint8Array,
  fileOptions: RosterFileOptions,
): Promise<Uint8Array> {
  const { db, settings, workers } = backend;
  const game = await requireDocument(backend, { collection: 'games', id: gameId, name: 'input' });
  const { items } = await listJobs(db, 'equilibria', { gameId, limit: EQUILIBRIA_SEARCHED });
  const solved = items.find(({ status }) => status === 'solved');
  const result = solved && (await readDocument(db, { collection: 'equilibria', id: solved.id, name: 'result' }));
  const limits = { ...inputLimits(settings), duties: settings.MAX_DUTIES };
  return workers.run('audit', { game, result, body, fileOptions, limits });
}
