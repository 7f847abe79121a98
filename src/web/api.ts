/** The public routes, with the key of whoever is signed in. */
import { createParser } from 'eventsource-parser';
import type { Problem } from '../model/errors.js';
import type { Job } from '../store/jobs.js';
import type { Page } from '../store/pages.js';

const KEY_ITEM = 'cordon-key';
const RETRY_MILLISECONDS = 1500;
export const SIGN_IN_NEEDED = 'cordon-sign-in-needed';

/** A refusal by the server or by a form. `field` is its pointer, without the envelope of the request. */
export class Refusal extends Error {
  readonly field: string;

  constructor(readonly problem: Partial<Problem>) {
    super(problem.detail);
    this.field = (problem.errors?.[0]?.pointer ?? '').replace(/^\/(?:(?:game|changes|options)\/)?/, '');
  }
}

export function fault(field: string, detail: string): Refusal {
  return new Refusal({ detail, errors: [{ pointer: `/${field}`, detail }] });
}

export function hasCode(error: unknown, code: string): error is Refusal {
  return error instanceof Refusal && error.problem.code === code;
}

/** The key lasts as long as the tab. */
export function keepKey(key: string): void {
  sessionStorage.setItem(KEY_ITEM, key);
}

export function query(fields: Record<string, string | number | undefined>): string {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return `?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}`;
}

export async function send(method: string, path: string, body?: object, signal?: AbortSignal): Promise<Response> {
  const key = sessionStorage.getItem(KEY_ITEM);
  const isRaw = body instanceof FormData || body instanceof Blob;
  const type = body instanceof Blob ? 'application/octet-stream' : body && !isRaw && 'application/json';
  const response = await fetch(`v1/${path}`, {
    method,
    signal,
    headers: { ...(key && { authorization: `Bearer ${key}` }), ...(type && { 'content-type': type }) },
    body: isRaw ? body : JSON.stringify(body),
  }).catch(() => {
    throw new Error('The server cannot be reached. Nothing that you entered is lost; try again.');
  });
  if (response.ok) return response;
  const { status } = response;
  if (status === 401) dispatchEvent(new Event(SIGN_IN_NEEDED));
  throw new Refusal(await response.json().catch(() => ({ status, detail: `The server answered ${status}.` })));
}

export async function call<T>(method: string, path: string, body?: object, signal?: AbortSignal): Promise<T> {
  return (await send(method, path, body, signal)).json();
}

export function read<T>(collection: string, id: string, rest = ''): Promise<T> {
  return call('GET', `${collection}/${encodeURIComponent(id)}${rest}`);
}

export async function listAll<T>(path: string, fields: Record<string, string | undefined> = {}): Promise<T[]> {
  const all: T[] = [];
  for (let cursor: string | null | undefined; cursor !== null; ) {
    const page: Page<T> = await call('GET', path + query({ ...fields, limit: 1000, cursor }));
    all.push(...page.items);
    cursor = page.next;
  }
  return all;
}

/** Resolves when the job has ended. It outlasts a restart of the server. */
export async function follow(path: string, onProgress: (job: Job) => void, signal: AbortSignal): Promise<void> {
  let hasEnded = false;
  const parser = createParser({
    onEvent({ event, data }) {
      if (event === 'end') hasEnded = true;
      else onProgress(JSON.parse(data));
    },
  });
  for (;;) {
    try {
      const { body } = await send('GET', `${path}/progress`, undefined, signal);
      const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
      for (let piece = await reader?.read(); piece && !piece.done; piece = await reader?.read())
        parser.feed(piece.value);
    } catch (error) {
      if (signal.aborted || (error instanceof Refusal && Number(error.problem.status) < 429)) throw error;
    }
    if (hasEnded) return;
    parser.reset();
    await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
  }
}

export function saveFile(contents: Blob, name: string): void {
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(contents), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
