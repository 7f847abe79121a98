/** What the tests of backups share, on both databases. */
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { sql } from 'kysely';
import { gridGame } from '../support/networks.js';
import { example } from '../support/server.js';

export const cordon = (words, environment) =>
  promisify(execFile)(process.execPath, ['dist/cli/main.js', ...words], { env: environment });

/** Stores some of everything, with more rows and longer documents than are copied at once. */
export async function fill(api) {
  const { id } = (await api.post('/v1/equilibria').send(example('airport-dogs')).expect(201)).body;
  const shifts = [{ name: 'Día', start: '06:00', end: '18:00', equilibriumId: id }];
  const roster = { timeZone: 'UTC', startDate: '2027-03-01', days: 7, shifts };
  await api.post('/v1/rosters').set('idempotency-key', 'first').send(roster).expect(201);
  await api.post('/v1/networks').send(gridGame(70).network).expect(201);
  const feed = readFileSync('examples/bay-trams.zip');
  await api.post('/v1/timetables?date=2027-03-01').type('application/zip').send(feed).expect(201);
  for (let i = 0; i < 55; i++) await api.post('/v1/games').send(example('port-smuggling').game).expect(201);
}

/** Every row of these tables, in a form that is the same for both databases. Closes the database. */
export async function contents(db, tables) {
  const found = {};
  const plain = (value) => (value && typeof value === 'object' ? Buffer.from(value).toString('base64') : value);
  for (const table of tables) {
    const { rows } = await sql`select * from ${sql.table(table)}`.execute(db);
    found[table] = rows.map((row) => JSON.stringify(Object.values(row).map(plain))).sort();
  }
  await db.destroy();
  return found;
}
