/** Hands tours to rosters. A duty lasts its team's whole shift. */
import type { Defender } from '../../model/result.js';
import type { Posting } from '../postings.js';
import type { TeamGroup } from './schema.js';
import { readShifts } from './teams.js';

export function tourPostings<T extends { id: string; team: string }>(
  teams: readonly TeamGroup[],
  { sites, tours }: Defender & { tours: T[] },
  stepsOf: (tour: T) => NonNullable<Posting['steps']>,
): Posting[] {
  const hours = new Map(readShifts(teams).map((shift, i) => [teams[i].name, shift]));
  const tourOf = new Map(tours.map((tour) => [tour.id, tour]));
  return sites.map(({ id, label, intervals }) => {
    const tour = tourOf.get(id) as T;
    const steps = stepsOf(tour);
    const { x, y } = steps[0] ?? {};
    const place = label ? `Tour ${id}: ${label}` : `Tour ${id}`;
    return { site: id, place, x, y, intervals, group: tour.team, hours: hours.get(tour.team), steps };
  });
}
