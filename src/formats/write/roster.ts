/** A roster as a file, whole or for one team. */
import { refusal, senseless } from '../../model/errors.js';
import type { Duty, Roster, RosterSummary } from '../../model/roster.js';
import { quote, quoteAll, suggestion } from '../../model/wording.js';
import { toCsv } from './csv.js';
import { toGeojson } from './geojson.js';
import { rosterAsCalendar } from './roster-calendar.js';
import { rosterAsPage } from './roster-page.js';
import { type Handout, Locator, stepsInWords } from './roster-text.js';

export const ROSTER_FORMATS = ['csv', 'xlsx', 'ics', 'html', 'geojson'] as const;
export type RosterFormat = (typeof ROSTER_FORMATS)[number];

function rosterAsCsv({ duties }: Handout): string {
  const fields = ['date', 'shift', 'team', 'start', 'end', 'site', 'place', 'x', 'y'] as const;
  const rows = duties.map((duty) => [...fields.map((field) => duty[field]), stepsInWords(duty).join('; ')]);
  return toCsv([[...fields, 'steps'], ...rows]);
}

/** A point for each duty, or a line through the steps of a tour. Properties are flat, as a GIS needs them. */
function rosterAsGeojson(roster: Handout): string {
  const pointOf = ({ x, y }: Pick<Duty, 'x' | 'y'>): number[][] => (x === undefined || y === undefined ? [] : [[x, y]]);
  const features = roster.duties.map((duty) => {
    const line = duty.steps?.flatMap(pointOf) ?? [];
    const points = line.length > 0 ? line : pointOf(duty);
    const steps = duty.steps && stepsInWords(duty).join('; ');
    return { points: points.length > 0 ? points : undefined, properties: { ...duty, steps } };
  });
  if (features.length === 0 || features.some(({ points }) => points))
    return toGeojson(new Locator(roster).map, features);
  throw refusal(422, 'no-coordinates', 'No place has "x" and "y", so there is no map. Ask for another format.');
}

/** The library for workbooks is loaded only when it is needed. */
const WRITERS: Record<RosterFormat, (roster: Handout) => string | Promise<string | Uint8Array>> = {
  csv: rosterAsCsv,
  xlsx: async (roster) => (await import('./roster-workbook.js')).rosterAsWorkbook(roster),
  ics: rosterAsCalendar,
  html: rosterAsPage,
  geojson: rosterAsGeojson,
};

export function checkTeam({ teams }: RosterSummary, team: string | undefined): void {
  if (team === undefined || teams.includes(team)) return;
  const advice = suggestion(team, teams) || ` Its teams are ${quoteAll(teams)}.`;
  throw senseless('unknown-team', '/team', `The roster has no team ${quote(team)}.${advice}`);
}

export async function rosterAsFile(roster: Roster, format: RosterFormat, team?: string): Promise<Uint8Array> {
  checkTeam(roster, team);
  const duties = roster.duties.filter((duty) => duty.team === (team ?? duty.team));
  const file = await WRITERS[format]({ ...roster, duties, team });
  return typeof file === 'string' ? new TextEncoder().encode(file) : file;
}
