/** A year of three shifts for 50 teams, over HTTP on SQLite. */
import { withServer } from './server.js';
import { range, table, timed } from './tools.js';

const MOST_SECONDS = 5;

export async function rosters(): Promise<void> {
  const row = table('A year of three shifts for 50 teams', 'Step', 'Seconds', 'MB');
  await withServer(async ({ url }) => {
    async function ask(path: string, body?: object | Buffer): Promise<Buffer> {
      const sent = body instanceof Buffer ? body.toString() : JSON.stringify(body);
      const response = await fetch(url + path, body && { method: 'POST', body: sent });
      if (!response.ok) throw new Error(await response.text());
      return Buffer.from(await response.arrayBuffer());
    }
    async function step(name: string, path: string, body?: object): Promise<[seconds: number, answer: Buffer]> {
      const [seconds, answer] = await timed(() => ask(path, body));
      row(name, seconds, answer.length / 1e6);
      return [seconds, answer];
    }

    const targets = range(200).map((i) => ({
      id: `Target ${i}`,
      attacker: { covered: 0, uncovered: 100 + i },
      defender: { covered: 0, uncovered: -100 - i },
    }));
    const plan = JSON.parse(String(await ask('/v1/equilibria', { game: { kind: 'targets', teams: 50, targets } })));
    const shifts = ['06:00', '14:00', '22:00'].map((start, i, all) => ({
      name: `Shift ${i + 1}`,
      start,
      end: all[(i + 1) % 3],
      equilibriumId: plan.id,
    }));
    const request = { timeZone: 'Europe/Berlin', startDate: '2027-01-01', days: 365, shifts };
    const [seconds, answer] = await step('Draw and store', '/v1/rosters', request);
    const { id, dutyCount } = JSON.parse(String(answer));
    if (dutyCount !== 365 * 3 * 50) throw new Error(`The roster has ${dutyCount} duties.`);
    if (seconds > MOST_SECONDS) throw new Error(`Drawing and storing took more than ${MOST_SECONDS} s.`);

    const duties = `/v1/rosters/${id}/duties`;
    await step('A page of 1,000 duties', `${duties}?limit=1000&cursor=50000`);
    await step("One team's calendar", `${duties}?format=ics&team=Team%201`);
    for (const format of ['html', 'ics', 'xlsx']) await step(`All, as ${format}`, `${duties}?format=${format}`);
    const [, csv] = await step('All, as csv', `${duties}?format=csv`);
    await step('Audit of that CSV', `/v1/games/${plan.gameId}/audits`, csv);
  });
}
