/** What rosters need of every store. contract.ts runs it. */
import { expect, onTestFinished, test } from 'vitest';
import { allPages, example, expectProblem, startApp } from '../support/server.js';

export function rosterContract(environment) {
  test('rosters are stored whole, replaced once, and leave a trace', async () => {
    const { app, api } = await startApp(environment());
    onTestFinished(() => app.close());
    const plan = async () => (await api.post('/v1/equilibria').send(example('airport-dogs')).expect(201)).body;
    const [usual, other] = [await plan(), await plan()];
    const shift = (start, end, { id } = usual) => ({ name: start, start, end, equilibriumId: id });
    const march = { timeZone: 'UTC', startDate: '2027-03-01', days: 31, shifts: [shift('06:00', '18:00')] };
    const post = (changes) => api.post('/v1/rosters').send({ ...march, ...changes });
    const read = async (id) => (await api.get(`/v1/rosters/${id}`).expect(200)).body;
    async function race(changes) {
      const answers = await Promise.all([post(changes), post(changes), post(changes)]);
      expect(answers.map(({ status }) => status).sort()).toEqual([201, 409, 409]);
      return answers.find(({ status }) => status === 201).body;
    }

    const first = await race({});
    const duties = await allPages(api, `/v1/rosters/${first.id}/duties`, 25);
    expect(duties).toHaveLength(first.dutyCount);
    const nights = (await post({ shifts: [shift('18:00', '06:00')] }).expect(201)).body;
    const others = (await post({ shifts: [shift('06:00', '18:00', other)] }).expect(201)).body;
    expectProblem(await post({ replaces: first.id, reason: ' ' }), 409, 'already-drawn', '/reason');

    // This is refused only after the first roster was marked as replaced.
    const allDay = { shifts: [shift('06:00', '06:00')], reason: 'Longer hours' };
    expect(expectProblem(await post({ ...allDay, replaces: first.id }), 409, 'already-drawn')).toContain(nights.id);
    expect(await read(first.id)).toEqual(first);
    expect(await allPages(api, '/v1/rosters', 2)).toHaveLength(3);

    const second = await race({ ...allDay, replaces: [first.id, nights.id] });
    expect(second).toMatchObject({ reason: 'Longer hours', series: first.id, revision: 1, warnings: [] });
    expect(await read(first.id)).toEqual({ ...first, replacedBy: second.id });

    await api.delete(`/v1/rosters/${second.id}`).expect(204);
    await api.get(`/v1/rosters/${second.id}/duties`).expect(404);
    const [warning] = (await post({}).expect(201)).body.warnings;
    expect(warning).toEqual({ code: 'drawn-before', detail: expect.stringContaining(second.id) });

    const copyOf = async ({ gameId }) =>
      (
        await api
          .post('/v1/equilibria')
          .send({ gameId, changes: { name: 'Copy' } })
          .expect(201)
      ).body;
    const fromCopy = { shifts: [shift('06:00', '18:00', await copyOf(await copyOf(other)))] };
    expect((await post(fromCopy).expect(201)).body.warnings).toEqual([
      { code: 'drawn-before', detail: expect.stringContaining(others.id) },
    ]);
    expect((await post({ ...fromCopy, startDate: '2027-04-01' }).expect(201)).body.warnings).toEqual([]);

    for (const { gameId } of [usual, other]) await api.delete(`/v1/games/${gameId}`).expect(204);
    expect(await allPages(api, `/v1/rosters/${first.id}/duties`, 1000)).toEqual(duties);
  });
}
