import supertest from 'supertest';
import { example } from './server.js';

export const ROOT_KEY = 'the-key-in-the-environment';

export const withKey = ({ url }, key) => supertest.agent(url).set('authorization', `Bearer ${key}`);

/** A client with a new key. */
export async function member(server, role, workspace, name = `${role} of ${workspace}`) {
  const { body } = await withKey(server, ROOT_KEY).post('/v1/keys').send({ name, role, workspace }).expect(201);
  return Object.assign(withKey(server, body.key), { keyId: body.id, secret: body.key });
}

export const created = async (request) => (await request.expect(201)).body;

export function rosterRequest(equilibriumId, changes = {}) {
  const shifts = [{ name: 'Day', start: '06:00', end: '18:00', equilibriumId }];
  return { timeZone: 'UTC', startDate: '2027-03-01', days: 7, teams: ['Alpha', 'Bravo'], shifts, ...changes };
}

export const solved = (api) => created(api.post('/v1/equilibria').send(example('city-checkpoints')));
