/** A roster as iCalendar (RFC 5545). Times are in UTC, which every calendar shows in its reader's zone. */
import { hash } from 'node:crypto';
import ical, { ICalEventClass, ICalEventStatus } from 'ical-generator';
import { type Handout, lonLatOf, mapOf, positionOf, stepsInWords, titleOf, withoutControls } from './roster-text.js';

export function rosterAsCalendar(roster: Handout): string {
  const { series, revision, replacedBy, createdAt } = roster;
  const calendar = ical({ name: withoutControls(titleOf(roster)).replace(/\n/g, ' '), prodId: '//Cordon//Roster//EN' });
  const map = mapOf(roster);
  for (const duty of roster.duties) {
    const { date, shift, team, place } = duty;
    const [lon, lat] = lonLatOf(map, duty) ?? [];
    const lines = [`${shift}, ${team}`, place, positionOf(map, duty), ...stepsInWords(duty)];
    calendar.createEvent({
      // A replacement has the same ids and a higher sequence, so that it takes the place of the old events.
      id: `${hash('sha256', JSON.stringify([series, date, shift, team])).slice(0, 32)}@cordon`,
      sequence: 2 * revision + (replacedBy ? 1 : 0),
      status: replacedBy ? ICalEventStatus.CANCELLED : ICalEventStatus.CONFIRMED,
      class: ICalEventClass.PRIVATE,
      stamp: new Date(createdAt),
      start: new Date(duty.start),
      end: new Date(duty.end),
      summary: withoutControls(`${team}: ${place}`),
      location: { title: withoutControls(place), geo: lon === undefined ? undefined : { lon, lat } },
      description: withoutControls(lines.filter(Boolean).join('\n')),
    });
  }
  return `${calendar.toString()}\r\n`;
}
