import { once } from 'node:events';
import { request } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { range } from '../support/brute-force.js';
import { eventually } from '../support/processes.js';
import { example, expectProblem, useServer } from '../support/server.js';

const server = useServer();

function upload(length, start) {
  const opened = request(`${server.url}/v1/games`, { method: 'POST', headers: { 'content-length': length } });
  opened.on('error', () => {}).write(start);
  onTestFinished(() => void opened.destroy());
  return opened;
}

test.each([
  ['text/csv; charset=utf-8', 'text/csv'],
  ['application/json;q=0.5, text/csv;header=present;charset="utf-8";q=0.9', 'text/csv'],
  ['text/csv; charset=utf-8; q=0.1, application/json; charset=utf-8', 'application/json'],
  ['image/png', 'application/json'],
])('Accept: %s gets %s', async (accept, type) => {
  expect((await server.api.get('/v1/equilibria/example-port-smuggling').set({ accept })).type).toBe(type);
});

test('a wrong method gets 405 with the right ones, and a wrong address 404', async () => {
  expectProblem(
    await server.api.put('/v1/games?limit=1').expect('allow', 'GET, HEAD, POST'),
    405,
    'method-not-allowed',
  );
  expectProblem(await server.api.get('/v1/equilibria/any/cancel').expect('allow', 'POST'), 405, 'method-not-allowed');
  expectProblem(await server.api.put('/v1/plans'), 404, 'not-found');
});

test('uploads that declare much and send little hold up no other', async () => {
  for (const _ of range(4)) {
    const arrived = once(server.app.server, 'request');
    upload(128 * 2 ** 20, '{');
    await arrived;
  }
  const body = JSON.stringify(example('port-smuggling').game).padEnd(200_000);
  await server.api.post('/v1/games').type('json').send(body).expect(201);
});

test('an upload that stalls is ended', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  let status = 0;
  upload(1_000_000, ' '.repeat(500_000)).on('response', ({ statusCode }) => {
    status = statusCode;
  });
  await eventually(() => {
    vi.advanceTimersByTime(30_000);
    expect(status).toBe(408);
  });
});
