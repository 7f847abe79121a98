import { drawRoster, solve } from '../../src/index.js';
import { range } from '../support/brute-force.js';
import { example } from '../support/server.js';

export const SEED = '5f1c9a07d3e84b62a9c0e7d41b3f8a26';
export const city = example('city-checkpoints').game;
export const cityPlan = { game: city, result: await solve(city) };

/** Zero-sum targets, named by their keys. */
export function targetsGame(values, teams) {
  const stakes = (uncovered) => ({ covered: 0, uncovered });
  const targets = Object.entries(values).map(([id, value]) => ({
    id,
    attacker: stakes(value),
    defender: stakes(-value),
  }));
  return { kind: 'targets', teams, targets };
}

export const THREE_SHIFTS = [
  { name: 'Early', start: '06:00', end: '14:00' },
  { name: 'Late', start: '14:00', end: '22:00' },
  { name: 'Night', start: '22:00', end: '06:00' },
];
export const MARCH = { timeZone: 'Europe/Berlin', startDate: '2027-03-01', days: 31, seed: SEED };

export function march({ shifts = THREE_SHIFTS, plan = cityPlan, ...changes } = {}) {
  return drawRoster({ ...MARCH, ...changes, shifts: shifts.map((shift) => ({ plan, ...shift })) });
}

/** From Monday 2027-01-04 on. */
export const dates = (days) =>
  range(days).map((day) => new Date(Date.UTC(2027, 0, 4 + day)).toISOString().slice(0, 10));

export function refusalOf(action) {
  try {
    action();
  } catch ({ code, detail, errors }) {
    return { code, detail, pointer: errors[0]?.pointer };
  }
}
