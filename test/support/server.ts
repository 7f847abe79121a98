import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import supertest from 'supertest';
import { afterAll, beforeAll, expect } from 'vitest';
import { buildApp } from '../../src/http/app.js';
import { readSettings } from '../../src/service/settings.js';

export const exampleFile = (name) => new URL(`../../examples/${name}`, import.meta.url).pathname;
export const example = (name) => JSON.parse(readFileSync(exampleFile(`${name}.json`), 'utf8'));

/** A folder that is removed after the tests of the calling file. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'cordon-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export async function startApp(environment, log) {
  const app = await buildApp(readSettings({ LOG_LEVEL: 'silent', DRAIN_SECONDS: '0', ...environment }), log);
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  return { app, url, api: supertest(url) };
}

/** One server for the tests of the calling file or group. */
export function useServer(environment = {}, log = undefined) {
  const server = { folder: scratchFolder() };
  beforeAll(async () => {
    Object.assign(server, await startApp({ DATA_DIR: server.folder, ...environment }, log));
  });
  afterAll(() => server.app.close());
  return server;
}

export function expectProblem(response, status, code, pointer) {
  expect([response.status, response.body.code], response.text).toEqual([status, code]);
  expect(response.type).toBe('application/problem+json');
  if (pointer !== undefined) expect(response.body.errors[0].pointer).toBe(pointer);
  return response.body.detail;
}

export async function allPages(api, path, limit) {
  const items = [];
  for (let cursor = ''; cursor !== null; ) {
    const { body } = await api
      .get(path)
      .query(cursor ? { limit, cursor } : { limit })
      .expect(200);
    items.push(...body.items);
    cursor = body.next;
  }
  return items;
}
