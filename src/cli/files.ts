/** Reading and writing the files that a command names. "-" is standard input. */
import { readFileSync, writeFileSync } from 'node:fs';
import { readJson } from '../formats/text/json.js';
import { CordonError, refusal } from '../model/errors.js';
import { NO_LIMITS } from '../model/limits.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export function fileError(verb: string, path: string, error: unknown): CordonError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return refusal(400, 'file-error', `Cannot ${verb} ${path}: ${CAUSES[code] ?? message}.`);
}

export function readBytes(path: string): Buffer {
  try {
    return readFileSync(path === '-' ? 0 : path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

export function readDocument(path: string): unknown {
  const bytes = readBytes(path);
  try {
    return readJson(bytes, NO_LIMITS);
  } catch (error) {
    throw error instanceof CordonError
      ? new CordonError({ ...error.toJSON(), detail: `${path}: ${error.detail}` })
      : error;
  }
}

/** A file may hold the thing itself, or a request or an answer of the server with the thing under `field`. */
export function unwrap(document: unknown, field: string): unknown {
  return typeof document === 'object' && document !== null && field in document
    ? (document as Record<string, unknown>)[field]
    : document;
}

/** Plans and rosters are secrets, so a new file is for its owner alone. */
export function writeSecret(path: string, contents: string | Uint8Array): void {
  try {
    writeFileSync(path, contents, { mode: 0o600 });
  } catch (error) {
    throw fileError('write', path, error);
  }
}

export function writeDocument(path: string, document: unknown): void {
  writeSecret(path, `${JSON.stringify(document)}\n`);
}
