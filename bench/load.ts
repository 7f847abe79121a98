/** The server under load on loopback. Every run is bounded in time. */
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import autocannon from 'autocannon';
import { gridGame } from './grids.js';
import { roadCases, roadGame } from './roads.js';
import { type Server, solveOverHttp, withServer } from './server.js';
import { figure, type Inputs, isolated, median, range, table, timed } from './tools.js';

const CONNECTIONS = 50;
const MIXED_SECONDS = 30;
const MIXED_RUNS = 4;
const RATE_SECONDS = 4;

async function drawRates(server: Server, name: string, body: string): Promise<void> {
  const { id } = await solveOverHttp(server, body);
  const rates: number[][] = [[], []];
  for (const _ of range(3)) {
    for (const [i, request] of [
      { url: `${server.url}/healthz` },
      { url: `${server.url}/v1/equilibria/${id}/samples`, method: 'POST' as const, body: '{}' },
    ].entries()) {
      const { non2xx, errors, requests } = await autocannon({
        ...request,
        connections: CONNECTIONS,
        duration: RATE_SECONDS,
      });
      if (non2xx + errors > 0) throw new Error(`${request.url} was not always answered.`);
      rates[i].push(requests.average);
    }
  }
  const [health, draws] = rates.map(median);
  table(
    `Requests a second, on ${CONNECTIONS} connections`,
    '/healthz',
    `Single draws from ${name}`,
    'Share',
  )(health, draws, draws / health);
}

/** Runs in a process of its own, so that the load generator's delays are not counted. */
export async function probeHealth(url: string, seconds: number): Promise<{ p99: number; worst: number }> {
  const times: number[] = [];
  await fetch(`${url}/healthz`);
  for (const end = performance.now() + 1000 * seconds; performance.now() < end; await sleep(10)) {
    times.push(1000 * (await timed(async () => (await fetch(`${url}/healthz`)).text()))[0]);
  }
  times.sort((a, b) => a - b);
  return { p99: times[Math.floor(0.99 * times.length)], worst: times[times.length - 1] };
}

/** Four draws to each solve. With `large`, that game is solved again and again throughout. */
async function mixedRun(server: Server, large?: string): Promise<(string | number)[]> {
  const draw = { method: 'POST' as const, path: '/v1/equilibria/example-port-smuggling/samples', body: '{"count":7}' };
  const solve = {
    method: 'POST' as const,
    path: '/v1/equilibria',
    body: readFileSync('examples/port-smuggling.json', 'utf8'),
  };
  const end = performance.now() + 1000 * MIXED_SECONDS;
  async function keepSolving(): Promise<void> {
    while (large && performance.now() < end) await solveOverHttp(server, large);
  }
  const [{ statusCodeStats = {}, errors }, health] = await Promise.all([
    autocannon({
      url: server.url,
      connections: CONNECTIONS,
      duration: MIXED_SECONDS,
      timeout: 40,
      requests: [draw, draw, solve, draw, draw],
    }),
    isolated<{ p99: number; worst: number }>(import.meta.url, 'probeHealth', server.url, MIXED_SECONDS),
    keepSolving(),
  ]);
  const answers = Object.entries(statusCodeStats).map(([status, { count }]) => `${figure(count)} × ${status}`);
  return [answers.join(', '), String(errors), health.p99, health.worst, server.megabytes('VmRSS')];
}

export async function load({ roads }: Inputs): Promise<void> {
  const sydney = roads && roadCases(roads).find(({ file }) => file.startsWith('Sydney'));
  const body = JSON.stringify({ game: roads && sydney ? roadGame(roads, sydney) : gridGame(125) });
  await withServer((server) => drawRates(server, sydney ? 'Sydney' : 'a grid', body), { RATE_LIMIT: '1000000000' });
  await withServer(async (server) => {
    const row = table(
      `Solves and draws on ${CONNECTIONS} connections, ${MIXED_SECONDS} s a run`,
      'Run',
      'Answers',
      'Errors',
      '/healthz p99, ms',
      'Worst',
      'MB after',
    );
    for (const run of range(MIXED_RUNS)) row(String(run + 1), ...(await mixedRun(server)));
    row('With the 249,000-edge grid solving', ...(await mixedRun(server, JSON.stringify({ game: gridGame(250) }))));
  });
}
