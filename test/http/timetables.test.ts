import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { exampleFile, expectProblem, useServer } from '../support/server.js';

const server = useServer();
const upload = (path, file = 'bay-trams.zip') =>
  server.api
    .post(path)
    .type('application/octet-stream')
    .send(readFileSync(exampleFile(file)));

test('a feed and counts of riders lead to calendar events, which outlive the timetable', async () => {
  const { api } = server;
  const { body: created } = await upload('/v1/timetables?date=2027-03-01&lines=Tram 1').expect(201);
  expect(created).toMatchObject({ stationCount: 4, tripCount: 56, hopCount: 168 });
  expect((await api.get('/v1/timetables')).body.items).toEqual([created]);
  const { rides, placed } = (await upload(`/v1/timetables/${created.id}/rides`, 'bay-riders.csv').expect(200)).body;
  expect(placed).toBe(990);

  const teams = [{ name: 'early', count: 1, shift: ['07:00', '09:00'], base: 'Harbour' }];
  const game = { kind: 'fare-inspection', timetableId: created.id, rides, fare: 3, fine: 60, checkRate: 0.002, teams };
  const { body: solved } = await api.post('/v1/equilibria?wait=60').send({ game });
  expect(solved.result.certificate.exact).toBe(true);
  await api.delete(`/v1/timetables/${created.id}`).expect(204);
  expectProblem(await api.post('/v1/games').send(game), 422, 'unknown-timetable', '/timetableId');

  const shifts = [{ name: 'Early', equilibriumId: solved.id }];
  const { body: roster } = await api
    .post('/v1/rosters')
    .send({ timeZone: 'Europe/Berlin', startDate: '2027-03-01', days: 5, shifts })
    .expect(201);
  const { text } = await api.get(`/v1/rosters/${roster.id}/duties?format=ics`).expect(200);
  expect(text.replaceAll('\r\n ', '').match(/BEGIN:VEVENT.*?board Tram 1 to University at Harbour/gs)).toHaveLength(5);
});

test('a date without service is refused with the dates that have some', async () => {
  const refused = await upload('/v1/timetables?date=2028-01-01');
  expectProblem(refused, 422, 'no-service', '/date');
  expect(refused.body.dates).toHaveLength(365);
  expect((await upload('/v1/timetables/preview').expect(200)).body.dates).toEqual(refused.body.dates);
  expectProblem(await upload('/v1/timetables?date=2027-03-01', 'bay-riders.csv'), 400, 'unreadable-file');
});
