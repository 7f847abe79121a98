/** The worker task that audits a strategy or a roster, sent as JSON or as a file. */
import { InputFile } from '../formats/text/input-file.js';
import { readJson } from '../formats/text/json.js';
import type { Game } from '../games/kinds.js';
import { AuditBody, type RosterFileOptions } from '../model/audit.js';
import { limitExceeded } from '../model/errors.js';
import { type InputLimits, pastLimit } from '../model/limits.js';
import { validate } from '../model/validate.js';
import { auditRequest } from '../rosters/audit.js';
import { readKeptRoster } from '../rosters/kept.js';
import { fromBytes, toBytes } from './bytes.js';

/** An audit is no job: its caller waits on the line. */
const AUDIT_SECONDS = 60;

export interface AuditTask {
  game: Uint8Array;
  /** A stored equilibrium of the game. */
  result?: Uint8Array;
  body: Uint8Array;
  fileOptions: RosterFileOptions;
  limits: InputLimits & { duties: number };
}

/** What cannot be a table is left to the JSON reader, whose errors say more. */
function isTable({ body, fileOptions, limits }: AuditTask): boolean {
  if (body.length === 0) return false;
  const file = new InputFile(body, { options: { encoding: fileOptions.encoding }, limits, warnings: [] });
  return file.zip !== undefined || (!file.isJson && !/^\s*[{[]/.test(file.text) && /\S\s*[\r\n]\s*\S/.test(file.text));
}

export async function audit(task: AuditTask): Promise<Uint8Array> {
  const { body, result, limits } = task;
  const game = fromBytes<Game>(task.game);
  const kept = isTable(task) ? readKeptRoster(game, body, task.fileOptions, limits) : undefined;
  const request = validate(AuditBody, kept ? { roster: kept.roster } : readJson(body, limits));
  const { timeLimit = AUDIT_SECONDS } = request.options ?? {};
  if (timeLimit > AUDIT_SECONDS)
    throw limitExceeded(
      `"timeLimit" is past the limit of ${AUDIT_SECONDS} seconds for an audit.`,
      '/options/timeLimit',
    );
  if ((request.roster ?? []).reduce((sum, { inspect }) => sum + (inspect.length || 1), 0) > limits.duties)
    throw pastLimit('The number of duties in the roster', limits.duties, 'MAX_DUTIES');
  const wanted = request.roster && result;
  const audited = await auditRequest(game, { ...request, options: { timeLimit } }, wanted && fromBytes(wanted));
  return toBytes({ ...audited, warnings: [...(kept?.warnings ?? []), ...audited.warnings] });
}
