/**
 * A roster as iCalendar (RFC 5545). Times are in UTC, which every calendar shows in its reader's zone.
 * The lines are written here because ical-generator folds them so slowly that a year's roster takes many seconds.
 */
import { hash } from 'node:crypto';
import { type Handout, Locator, stepsInWords, titleOf, withoutControls } from './roster-text.js';

const LINE_BYTES = 75;

function text(value: string): string {
  return withoutControls(value)
    .replace(/[\\;,]/g, '\\$&')
    .replaceAll('\n', '\\n');
}

function utc(time: string): string {
  return new Date(time).toISOString().replace(/[-:]|\.\d+/g, '');
}

/** A long line goes on after a line break and a space, and never breaks inside a character. */
function folded(line: string): string {
  if (Buffer.byteLength(line) <= LINE_BYTES) return `${line}\r\n`;
  const bytes = Buffer.from(line);
  const pieces: string[] = [];
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = start + LINE_BYTES - 1;
    while ((bytes[end] & 0xc0) === 0x80) end--;
    pieces.push(bytes.toString('utf8', start, end));
  }
  return `${pieces.join('\r\n ')}\r\n`;
}

export function rosterAsCalendar(roster: Handout): string {
  const { series, revision, replacedBy, createdAt } = roster;
  const locator = new Locator(roster);
  const events = roster.duties.map((duty) => {
    const { date, shift, team, place } = duty;
    const lonLat = locator.lonLat(duty);
    const details = [`${shift}, ${team}`, place, locator.inWords(duty), ...stepsInWords(duty)];
    const lines = [
      'BEGIN:VEVENT',
      // A replacement has the same ids and a higher sequence, so that it takes the place of the old events.
      `UID:${hash('sha256', JSON.stringify([series, date, shift, team])).slice(0, 32)}@cordon`,
      `SEQUENCE:${2 * revision + (replacedBy ? 1 : 0)}`,
      `STATUS:${replacedBy ? 'CANCELLED' : 'CONFIRMED'}`,
      'CLASS:PRIVATE',
      `DTSTAMP:${utc(createdAt)}`,
      `DTSTART:${utc(duty.start)}`,
      `DTEND:${utc(duty.end)}`,
      `SUMMARY:${text(`${team}: ${place}`)}`,
      `LOCATION:${text(place)}`,
      ...(lonLat ? [`GEO:${lonLat[1].toFixed(6)};${lonLat[0].toFixed(6)}`] : []),
      `DESCRIPTION:${text(details.filter(Boolean).join('\n'))}`,
      'END:VEVENT',
    ];
    return lines.map(folded).join('');
  });
  const name = text(titleOf(roster));
  const head = [
    'BEGIN:VCALENDAR',
    'VERSION:2.0',
    'PRODID:-//Cordon//Roster//EN',
    `NAME:${name}`,
    `X-WR-CALNAME:${name}`,
  ];
  return [...head.map(folded), ...events, folded('END:VCALENDAR')].join('');
}
