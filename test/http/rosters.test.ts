import { pino } from 'pino';
import { expect, test } from 'vitest';
import { cityPlan, dates, MARCH, march, SEED, THREE_SHIFTS } from '../rosters/support.js';
import { allPages, expectProblem, useServer } from '../support/server.js';

const logged = [];
const server = useServer(
  { MAX_DUTIES: '200', MAX_DRAWN_BYTES: '100000' },
  pino({ level: 'trace' }, { write: (line) => logged.push(line) }),
);
const teams = ['Alpha', 'Brävo "B"'];
const shifts = THREE_SHIFTS.map((shift) => ({ ...shift, equilibriumId: 'example-city-checkpoints' }));
const post = (changes) => server.api.post('/v1/rosters').send({ ...MARCH, teams, shifts, ...changes });
const download = (id, query) => server.api.get(`/v1/rosters/${id}/duties`).query(query);

test('the server draws what the library draws, and keeps it out of caches and logs', async () => {
  const created = await post({}).set('idempotency-key', 'march').expect(201);
  const { id } = created.body;
  expect((await post({}).set('idempotency-key', 'march').expect(201)).body.id).toBe(id);
  const { duties } = march({ teams });
  expect(await allPages(server.api, `${created.headers.location}/duties`, 50)).toEqual(duties);
  const own = await download(id, { team: teams[1], limit: 3, cursor: '2' });
  expect(own.body.items).toEqual(duties.filter(({ team }) => team === teams[1]).slice(2, 5));
  const types = { csv: /csv/, xlsx: /spreadsheetml/, ics: /calendar/, html: /html/, geojson: /geo\+json/ };
  for (const [format, type] of Object.entries(types))
    await download(id, { format, team: teams[1] })
      .expect(200)
      .expect('content-type', type)
      .expect('cache-control', 'no-store');
  expect(expectProblem(await download(id, { team: 'Alfa' }), 422, 'unknown-team')).toContain('"Alpha"');
  expect(logged.length).toBeGreaterThan(5);
  for (const secret of [SEED, 'Alpha', 'Ferry', 'north-gate']) expect(logged.join()).not.toContain(secret);
  expect(created.text).not.toContain(SEED);
});

test("a replacement updates a calendar's events, and the old copies say that they are withdrawn", async () => {
  const week = { startDate: '2028-01-03', days: 7 };
  const old = (await post(week).expect(201)).body;
  const { body } = await post({ ...week, days: 6, seed: undefined, replaces: old.id, reason: 'A copy was lost' });
  expect(body.warnings).toMatchObject([{ code: 'days-withdrawn' }]);
  const [before, after] = await Promise.all(
    [old, body].map(async ({ id }) => (await download(id, { format: 'ics' })).text),
  );
  expect(before.match(/^UID:.*/gm)).toEqual(expect.arrayContaining(after.match(/^UID:.*/gm)));
  expect(before).toMatch(/SEQUENCE:1.*STATUS:CANCELLED/s);
  expect(after).toMatch(/SEQUENCE:2.*STATUS:CONFIRMED/s);
  expect((await download(old.id, { format: 'html' })).text).toContain('REPLACED');
  expect((await download(body.id, { format: 'html' })).text).toContain('A copy was lost');
});

test('refusals name their cause', async () => {
  const unknown = await post({ shifts: [{ ...shifts[0], equilibriumId: 'none' }] });
  expectProblem(unknown, 422, 'unknown-equilibrium', '/shifts/0/equilibriumId');
  expectProblem(await post({ replaces: 'none', reason: 'Lost' }), 422, 'unknown-roster', '/replaces');
  expectProblem(await post({ teams: [{ name: 'A', grup: 'x' }] }), 400, 'invalid-request', '/teams/0/grup');
  expect(expectProblem(await post({ days: 34 }), 413, 'limit-exceeded')).toContain('MAX_DUTIES');
});

test('samples are bounded in bytes, and warn of a seed that can be guessed', async () => {
  const draw = (body, format = 'json') =>
    server.api.post('/v1/equilibria/example-city-checkpoints/samples').query({ format }).send(body);
  expect((await draw({ count: 1000, seed: 'week-12' }).expect(200)).body.warnings).toMatchObject([
    { code: 'weak-seed' },
  ]);
  expect(expectProblem(await draw({ count: 1000 }, 'csv'), 413, 'limit-exceeded')).toContain('MAX_DRAWN_BYTES');
  expect(expectProblem(await draw({ count: 5000 }), 413, 'limit-exceeded')).toContain('MAX_DRAWN_BYTES');
  await draw({ seed: 'week-12' }, 'csv').expect('cordon-warning', 'weak-seed');
});

test('a roster is audited from a file as from JSON', async () => {
  const roster = dates(42).map((date, day) => ({ date, inspect: day % 7 < 5 ? ['north-bridge', 'south-bridge'] : [] }));
  const audit = (body) => server.api.post('/v1/games/example-city-checkpoints/audits').send(body).expect(200);
  const { warnings, ...fromFile } = (
    await audit(`date,site\n${roster.map((row) => `${row.date},${row.inspect.join(';')}\n`).join('')}`)
  ).body;
  expect((await audit({ roster })).body).toEqual({ ...fromFile, warnings: [] });
  expect(warnings[0].detail).toContain('42 shifts on 42 days');
  expect(fromFile.patterns[0]).toMatchObject({ knows: 'weekday', worst: { payoffs: { attacker: 100 } } });
  expect(fromFile.equilibrium.payoffs).toEqual(cityPlan.result.payoffs);
});
